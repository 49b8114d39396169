import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import lagraphpy as lg
from tests.oracles import arcs, same_graph
from tests.samples import graphs

PEOPLE = lg.Graph.from_edges([("Valjean", "Cosette"), ("Cosette", "Marius"), ("Javert", "Fantine")])


@given(graphs())
def test_neighbors_degrees_and_edges_are_those_of_the_matrix(graph):
    ids, entries = graph.ids.tolist(), arcs(graph)
    for u, id in enumerate(ids):
        expected = [ids[v] for v in range(graph.n) if (u, v) in entries]
        assert (graph.neighbors(id), graph.degree(id)) == (expected, len(expected))
        assert [other for other in ids if graph.has_edge(id, other)] == expected
        assert graph.in_degrees[u] == sum(v == u for _, v in entries)
        assert not graph.has_edge(id, "nobody") and not graph.has_edge("nobody", id)


@pytest.mark.parametrize("kind", [list, iter, set, np.array, lambda rows: [list(row) for row in rows]])
def test_pairs_and_triples_are_edges(kind):
    triples = [(3, 1, 7), (1, 2, 8)]
    assert same_graph(lg.Graph.from_edges(kind(triples)), lg.Graph.from_edges([3, 1], [1, 2], [7, 8]))
    assert same_graph(lg.Graph.from_edges(kind([row[:2] for row in triples])), lg.Graph.from_edges([3, 1], [1, 2]))


def test_the_edges_of_networkx_are_pairs():
    theirs = nx.grid_2d_graph(2, 3)
    assert nx.utils.edges_equal(lg.Graph.from_edges(theirs.edges).to_networkx().edges, theirs.edges)
    assert lg.Graph.from_edges([]).n == 0


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        (["ab", "cd"], r"edges\[0\] is 'ab'"),
        ([1, 2], r"edges\[0\] is 1"),
        ([(1, 2, 3), (2, 3)], r"edges\[1\] is \(2, 3\)"),
        ([(1, 2, {"weight": 3})], "from_networkx"),
        ({(1, 2): 5}, "a list of pairs"),
        (pd.DataFrame({"ab": [1], "cd": [2]}), "from_pandas"),
        ([(1, 2, "x")], "not a number"),
    ],
)
def test_what_is_not_a_list_of_edges_is_refused(edges, message):
    with pytest.raises(lg.GraphError, match=message):
        lg.Graph.from_edges(edges)


def test_a_search_stands_for_the_vertices_that_it_reached():
    for graph in (PEOPLE, PEOPLE.renumbered()):
        for search in (lg.bfs(PEOPLE, "Marius"), lg.shortest_paths(PEOPLE, "Marius")):
            assert sorted(graph.subgraph(search).ids) == ["Cosette", "Marius", "Valjean"]


def test_results_join_by_id_whatever_graph_they_are_of():
    other = lg.Graph.from_pandas(PEOPLE.to_pandas(), ids=PEOPLE.ids[::-1])
    ranks, tree = lg.pagerank(other), lg.bfs(other, "Marius")
    data = PEOPLE.subgraph(["Cosette", "Javert", "Valjean"]).with_vertex_data(rank=ranks, level=tree).vertex_data
    assert data["rank"].to_dict() == {id: ranks[id] for id in data.index}
    assert data["level"].dropna().to_dict() == {"Cosette": 1, "Valjean": 2}
    chosen = [lg.maximal_independent_set(PEOPLE, priority=priority).ids.tolist() for priority in (ranks, dict(ranks))]
    assert chosen[0] == chosen[1]
    with pytest.raises(lg.GraphError, match="no value for vertex 'Fantine'"):
        lg.maximal_independent_set(PEOPLE, priority=tree)
    with pytest.raises(lg.VertexError, match="other vertices"):
        lg.generators.path(5).with_vertex_data(rank=ranks)


@pytest.mark.parametrize("crowd", [0, 5000])
@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Valjaen", "'Valjean'"),
        ("cosette ", "'Cosette'"),
        ("Havert", "'Javert'"),
        (17, "'17'"),
        ("Pont", "'M. de Pont"),
    ],
)
def test_a_mistyped_id_suggests_the_nearest(typed, meant, crowd):
    ids = [*(f"Valet {k}" for k in range(crowd)), *PEOPLE.ids, "17", "M. de Pontmercy", ("a", "tuple")]
    with pytest.raises(lg.VertexError, match=f"did you mean {meant}"):
        lg.Graph.from_edges([], ids=ids).neighbors(typed)


def test_a_mistyped_number_suggests_the_nearest():
    graph = lg.Graph.from_edges([(10, 50), (50, 90)])
    for typed, meant in (("50", r"50\?"), (51, "50 or 90"), (np.int64(-3), r"10\?")):
        with pytest.raises(lg.VertexError, match=f"did you mean {meant}"):
            graph.degree(typed)


LONG, MANY = "x" * 9000, {f"column {k}": [1] for k in range(2000)}


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: PEOPLE.position(LONG),
        lambda: PEOPLE.position(10**5000),
        lambda: PEOPLE.position((((LONG,) * 9,) * 9,) * 9),
        lambda: PEOPLE.filter(LONG),
        lambda: PEOPLE.filter(LONG + " > 1"),
        lambda: PEOPLE.filter(LONG + " ? " + LONG[:500]),
        lambda: PEOPLE.filter(lg.edge("weight") == LONG),
        lambda: lg.Graph.from_edges([1], [2], attributes=MANY).filter("z > 1"),
        lambda: lg.Graph.from_pandas(pd.DataFrame(MANY), "column 0", "column 1", attributes=[LONG]),
        lambda: lg.generators.rmat(3, a=LONG),
    ],
)
def test_no_error_echoes_a_long_input(mistake):
    with pytest.raises(lg.GraphError) as error:
        mistake()
    assert len(str(error.value)) < 500
