"""GraphML, GEXF, GML, Pajek, node-link JSON and .npz, against public files and what NetworkX and SciPy make of them."""

import contextlib
import io
import json
import pickle
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import lagraphpy as lg
from tests.io.contents import contents, edges, parse, random_graph, written
from tests.io.test_public_files import figures
from tests.io.test_round_trips import EDITS

THEIRS = {
    "graphml": (nx.read_graphml, nx.write_graphml),
    "gexf": (nx.read_gexf, nx.write_gexf),
    "gml": (nx.read_gml, nx.write_gml),
    "json": (
        lambda file: nx.node_link_graph(json.load(file), edges="edges"),
        lambda graph, file: file.write(json.dumps(nx.node_link_data(graph, edges="links")).encode()),
    ),
    "pajek": (nx.read_pajek, nx.write_pajek),
}
WITH_DATA = ["graphml", "gexf", "gml", "json"]


def towns(directed=False):
    rows = pd.DataFrame(
        {"source": ["<Oslo>", "Bodø"], "target": ["Bodø", "a & b"], "weight": [0.5, 2.0], "kind": ["rail", "<b>"]}
    )
    places = pd.DataFrame(
        {"id": ["<Oslo>", "Bodø", "a & b", "alone"], "people": [7, 5, 3, 1], "county": [*"wxy", None]}
    )
    return lg.Graph.from_pandas(rows, vertices=places, directed=directed)


def test_public_files_have_their_published_figures(data):
    for name, expected in json.loads((data / "exchange/expected.json").read_text())["graphs"].items():
        options = {option: data / "exchange" / file for option, file in expected.pop("read_with", {}).items()}
        graph = lg.read(data / "exchange" / name, **options)
        for vertex, row in expected.pop("vertex_data", {}).items():
            assert graph.vertex_data.loc[vertex, list(row)].to_dict() == row
        found = figures(graph, graph.ids[0])
        assert {key: found[key] for key in expected} == expected, name


@pytest.mark.parametrize("format", WITH_DATA)
@pytest.mark.parametrize("directed", [False, True])
def test_text_and_vertex_data_survive_a_round_trip(format, directed):
    graph = towns(directed)
    back = parse(written(graph, format))
    assert contents(back) == contents(graph)
    pd.testing.assert_frame_equal(back.vertex_data[["people", "county"]], graph.vertex_data)


@pytest.mark.parametrize("format", THEIRS)
def test_networkx_reads_what_is_written(format):
    theirs = THEIRS[format][0](io.BytesIO(written(towns(), format, lossy=True)))
    assert (sorted(theirs), theirs.is_directed()) == (towns().ids.tolist(), False)
    assert {tuple(sorted((u, v))): w for u, v, w in theirs.edges(data="weight")} == edges(towns())
    if format in WITH_DATA:
        assert theirs.nodes["Bodø"]["people"] == 5


@pytest.mark.parametrize("format", THEIRS)
def test_what_networkx_writes_is_read_without_a_suffix(format):
    theirs, file = nx.les_miserables_graph(), io.BytesIO()
    THEIRS[format][1](theirs, file)
    assert edges(parse(file.getvalue())) == {tuple(sorted((u, v))): w for u, v, w in theirs.edges(data="weight")}


def test_pajek_warns_that_it_leaves_the_data_out():
    with pytest.warns(UserWarning, match=r"text \(kind\).*vertex data \(people, county\)"):
        written(towns(), "pajek")


@pytest.mark.parametrize(
    ("text", "directed", "expected"),
    [
        ('*Vertices 3\n1 "a b"\n2 c\n3 d\n*Edgeslist\n1 2 3\n', False, {("a b", "c"): None, ("a b", "d"): None}),
        ("*Vertices 3\n*Arcs\n1 2 5\n*Edges\n2 3 7\n", True, {(1, 2): 5, (2, 3): 7, (3, 2): 7}),
        ("*Vertices 2\n*Matrix\n0 4\n0 0\n", True, {(1, 2): 4}),
        ("graph [ node [ id 4 ] node [ id 9 ] edge [ source 4 target 9 weight 1e-05 ] ]", False, {(4, 9): 1e-5}),
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}', False, {(0, 1): None}),
    ],
)
def test_the_forms_that_other_programs_write(text, directed, expected):
    graph = parse(text)
    assert (graph.directed, edges(graph)) == (directed, expected)


def graphml(body):
    return f'<graphml><graph edgedefault="undirected">{body}</graph></graphml>'


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (graphml('<node id="a"/><edge source="a" target="b"/>'), "'b', which is not among the nodes"),
        (graphml('<node id="a"/><node id="a"/>'), "'a' is declared twice"),
        (graphml('<node id="a"/>')[:-9], "cut off or malformed"),
        ("<gexf></gexf>", "expected one <graph>"),
        ("graph [\n node [ id 1 ]\n edge [ source 1 target 2 ] ]", "not valid GML"),
        ('{"nodes": [', "cut off or malformed"),
        ('{"a": ["b"]}', "not in node-link form"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: expected a vertex from 1 to 2"),
    ],
)
def test_a_malformed_file_names_its_cause(text, cause):
    with pytest.raises(lg.FormatError, match=cause):
        parse(text)


@pytest.mark.parametrize("root", ["graphml", "gexf"])
def test_xml_entities_are_neither_expanded_nor_fetched(root, tmp_path):
    (tmp_path / "other.txt").write_text("other")
    for entity in ('"&#97;&#97;"', f'SYSTEM "{(tmp_path / "other.txt").as_uri()}"'):
        text = f'<!DOCTYPE {root} [<!ENTITY e {entity}>]><{root}><graph><node id="a">&e;</node></graph></{root}>'
        with pytest.raises(lg.FormatError, match="entity 'e' is not expanded"):
            parse(text)


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize("layout", ["csr", "csc", "coo"])
@pytest.mark.parametrize("directed", [False, True])
def test_npz_passes_to_and_from_scipy(compressed, layout, directed):
    graph, file = random_graph(9, 30, directed=directed), io.BytesIO()
    sparse.save_npz(file, graph.to_scipy().asformat(layout), compressed)
    assert contents(parse(file.getvalue())) == contents(graph)
    assert (sparse.load_npz(io.BytesIO(written(graph, "npz"))) != graph.to_scipy()).nnz == 0


class Touch:
    """Unpickling this makes a file."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def test_nothing_in_an_npz_is_unpickled(tmp_path):
    file, mark = io.BytesIO(), tmp_path / "unpickled"
    np.savez(file, format="csr", shape=[1, 1], indptr=[0, 1], indices=[0], data=np.array([Touch(mark)], object))
    bare = io.BytesIO()
    with zipfile.ZipFile(bare, "w") as archive:
        archive.writestr("format.npy", pickle.dumps(Touch(mark)))
    for content in (file, bare):
        with pytest.raises(lg.FormatError):
            parse(content.getvalue(), "a.npz")
    assert not mark.exists()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("format", [*THEIRS, "npz"])
@settings(max_examples=150)
@given(edits=st.lists(EDITS, min_size=1, max_size=2))
def test_a_mutated_file_gives_a_graph_or_a_format_error(format, edits):
    content = written(random_graph(4, 6) if format == "npz" else towns(), format, lossy=True)
    for place, length, piece in edits:
        place %= len(content) + 1
        content = content[:place] + piece + content[place + length :]
    with contextlib.suppress(lg.FormatError):
        parse(content, format=format).to_scipy().check_format()
