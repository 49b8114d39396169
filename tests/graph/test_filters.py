import datetime
import operator

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from tests import oracles

OPERATORS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
DAYS = [datetime.date(2024, 1, day) for day in (1, 2, 3)]
VALUES = {
    "weight": [0, 0.5, 1.0],
    "count": [-(2**70), 0, 1.5, 2**53 + 1, float(2**53), float("inf")],
    "open": [True, False],
    "day": [*DAYS, datetime.date(3000, 1, 1)],
}


def sample(m=60, n=14):
    rng = np.random.default_rng(0)
    u, v = np.array(np.triu_indices(n, 1))[:, :m]
    attributes = {
        "count": rng.choice([0, 1, 2, 2**53, 2**53 + 1], m),
        "open": rng.random(m) < 0.5,
        "day": rng.choice(np.array(DAYS, "datetime64[ns]"), m),
    }
    return lg.Graph.from_edges(u, v, rng.choice([0.0, 0.5, 0.75], m), n=n, attributes=attributes)


GRAPH = sample()


@st.composite
def comparisons(draw):
    """A condition, its text, and a test of a row in plain Python."""
    name, symbol = draw(st.sampled_from(list(VALUES))), draw(st.sampled_from(list(OPERATORS)))
    value, compare = draw(st.sampled_from(VALUES[name])), OPERATORS[symbol]
    return compare(lg.edge(name), value), f"{name} {symbol} {value}", lambda row: compare(row[name], value)


def joined(terms):
    both = st.tuples(terms, terms)
    return (
        terms.map(lambda a: (~a[0], f"~({a[1]})", lambda row: not a[2](row)))
        | both.map(lambda t: (t[0][0] & t[1][0], f"{t[0][1]} & {t[1][1]}", lambda row: t[0][2](row) and t[1][2](row)))
        | both.map(lambda t: (t[0][0] | t[1][0], f"({t[0][1]} | {t[1][1]})", lambda row: t[0][2](row) or t[1][2](row)))
    )


def rows(graph):
    return [row | {"day": row["day"].date()} for row in graph.to_pandas().to_dict("records")]


@given(st.recursive(comparisons(), joined, max_leaves=5))
def test_a_filter_keeps_the_edges_that_python_would(case):
    condition, text, passes = case
    expected = [row for row in rows(GRAPH) if passes(row)]
    kept = GRAPH.filter(condition)
    assert rows(kept) == rows(GRAPH.filter(text)) == rows(kept.filter(condition)) == expected
    assert lg.connected_components(kept).labels.tolist() == oracles.components(kept)
    assert lg.bfs(kept, 0).parents.tolist() == oracles.bfs(kept, [0])[1]
    lg.maximal_independent_set(kept).verify()
    lg.minimum_spanning_forest(kept).verify()


@pytest.mark.parametrize("cutoff", [-1, 0.01, 0.2, 0.5, 2])
def test_strict_and_lax_filters_of_a_large_graph_keep_the_right_entries(cutoff):
    u, v, w = lg.generators.rmat(12).edges()
    graph = lg.Graph.from_edges(u, v, w, n=4096, attributes={"k": np.arange(len(u)) % 5})
    wanted = (w <= cutoff) & (np.arange(len(u)) % 5 > 0)
    expected = lg.Graph.from_edges(
        u[wanted], v[wanted], w[wanted], n=4096, attributes={"k": np.flatnonzero(wanted) % 5}
    )
    assert oracles.same_graph(graph.filter((lg.edge("k") > 0) & (lg.edge("weight") <= cutoff)), expected)


def test_text_takes_chains_words_quoted_names_and_times():
    when = np.array(["2024-01-01T10", "NaT", "2024-01-02"], "datetime64[s]")
    graph = lg.Graph.from_edges([0, 1, 2], [1, 2, 3], attributes={"last seen": when, "in": [1, 2, 3]})
    kept = {
        "1 < in <= 3 and not in = 2": [2],
        "`last seen` > 2024-01-01T09:30": [0, 2],
        "`last seen` != '2024-01-02'": [0, 1],
        "weight == in": [0],
    }
    assert {text: graph.filter(text).edges()[0].tolist() for text in kept} == kept


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("cost < 1", "no attribute 'cost'.*'weight', 'count', 'open', 'day'"),
        ("__import__('os').getcwd()", "column 17"),
        ("print(weight)", "not comparisons"),
        ("weight <", "not comparisons"),
        ("", "not comparisons"),
        ("1 < 2", "not comparisons"),
        ("(" * 3000 + "open", "not comparisons"),
        ("count", "not boolean"),
        ("day < 5", "holds dates"),
        ("count < 2024-01-01", "holds numbers"),
        ("day < 2024-13-01", "not a date"),
        (3, "a filter is a condition"),
    ],
    ids=lambda value: str(value)[:20] if isinstance(value, str) else "function",
)
def test_a_bad_filter_is_explained(condition, message):
    with pytest.raises(lg.GraphError, match=message):
        GRAPH.filter(condition)


def test_pythons_own_connectives_are_refused_and_not_misread():
    with pytest.raises(lg.GraphError, match="join conditions with &"):
        GRAPH.filter(0 < lg.edge("count") < 2)


@pytest.mark.parametrize("bits", [7, 15, 31, 63])
def test_integer_attributes_keep_their_values_at_the_edges_of_each_width(bits):
    for values in ([-(2**bits), 2**bits - 1], [max(-(2**bits) - 1, -(2**63)), 0], [0, min(2**bits, 2**63 - 1)]):
        graph = lg.Graph.from_edges([0, 1], [1, 2], directed=True, attributes={"k": values})
        for held in (graph, graph.subgraph([0, 1, 2]), graph.filter(lg.edge("k") < 2**70)):
            for column in (held.attributes["k"], held.to_pandas()["k"]):
                assert (column.dtype, column.tolist()) == (np.int64, values)
        assert [graph.filter(lg.edge("k") >= bound).m for bound in (-(2**64), values[1], values[1] + 1)] == [2, 1, 0]
