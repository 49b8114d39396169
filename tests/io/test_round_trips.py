"""Write then read is the identity, or the writer refuses; a mutated file is a graph or a FormatError."""

import contextlib
import gzip
import struct

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy.io.files import WRITABLE
from tests.io.contents import contents, parse, random_graph, written
from tests.io.test_formats import FILES
from tests.io.test_inputs import zipped
from tests.io.test_tables import SAME

INT32 = st.integers(-(2**31), 2**31 - 1)
INT64 = st.integers(-(2**63), 2**63 - 1)
FLOATS = st.floats(allow_nan=False)
AWKWARD = ["=1+1", "'=1", "-", "<b>", "NA", "007", "1", "1.0", "source", "target", "a,b", 'a"', "#x", "% y", "c"]
NAMES = st.sampled_from(AWKWARD) | st.text(max_size=4) | st.text(" \t\n\r,;|\"'#%=a1", max_size=4)
DATES = st.datetimes().map(lambda moment: np.datetime64(moment, "us"))
# The first id of the formats that number their vertices.
BASES = {"mtx": 1, "dimacs": 1, "col": 1, "metis": 1, "el": 0, "wel": 0, "sg": 0, "wsg": 0}


@st.composite
def graphs(draw, ids, weights, directed, values=None, loops=True):
    ids = sorted(draw(ids))
    end = st.integers(0, max(len(ids) - 1, 0))
    pairs = [(a, b) for a, b in draw(st.lists(st.tuples(end, end), max_size=12)) if ids and (loops or a != b)]

    def column(kind):
        return None if kind is None else np.array(draw(st.lists(kind, min_size=len(pairs), max_size=len(pairs))))

    names = draw(st.lists(st.sampled_from(["count", "día", "=x"]), unique=True)) if values and pairs else []
    return lg.Graph.from_positions(
        *np.array(pairs, int).reshape(-1, 2).T,
        column(draw(st.sampled_from(weights))),
        ids=np.array(ids, object if ids and isinstance(ids[0], str) else np.int64),
        directed=draw(directed),
        duplicates="first",
        attributes={name: column(draw(st.sampled_from(values))) for name in names},
    )


def numbered(first):
    return st.integers(0, 8).map(lambda n: range(first, first + n))


def sets(elements):
    return st.sets(elements, max_size=6)


ANY_WEIGHTS, ANY_VALUES, EITHER = [None, INT64, FLOATS], [INT64, FLOATS, st.booleans(), DATES], st.booleans()
ANYTHING = graphs(sets(INT64) | sets(NAMES) | numbered(0), ANY_WEIGHTS, EITHER, ANY_VALUES)
WORDS = st.sampled_from(["=1+1", "<b>", "NA", "007", "source", "target", "a,b", "é"])
HELD = {
    "lgraph": ANYTHING,
    "parquet": ANYTHING,
    "edgelist": graphs(sets(INT64) | sets(WORDS) | numbered(0), ANY_WEIGHTS, EITHER, ANY_VALUES),
    "mtx": graphs(numbered(1), ANY_WEIGHTS, EITHER),
    "dimacs": graphs(numbered(1), [None, INT64], EITHER),
    "col": graphs(numbered(1), [None, INT64], st.just(False)),
    "metis": graphs(numbered(1), [None, st.integers(1, 2**63 - 1)], st.just(False), loops=False),
    "sg": graphs(numbered(0), [None], EITHER),
    "wsg": graphs(numbered(0), [INT32], EITHER),
}


@pytest.mark.parametrize("format", HELD)
@settings(max_examples=40)
@given(data=st.data())
def test_write_then_read_is_the_identity(format, data):
    graph = data.draw(HELD[format])
    assert contents(parse(written(graph, format), format=format)) == contents(graph)


@pytest.mark.parametrize("format", ["csv", "tsv", "el", "wel"])
@settings(max_examples=40)
@given(data=st.data())
def test_write_then_read_is_the_identity_where_every_vertex_needs_an_edge(format, data):
    if format in BASES:
        graph = data.draw(graphs(numbered(0), [INT64, FLOATS] if format == "wel" else [None], st.just(True)))
        graph = graph.subgraph(list(range(np.concatenate(graph.edges()[:2]).max(initial=-1) + 1)))
    else:
        graph = data.draw(graphs(sets(INT64) | sets(WORDS), ANY_WEIGHTS, EITHER, ANY_VALUES).filter(lambda g: g.m))
        graph = graph.subgraph(np.isin(np.arange(graph.n), graph.edges()[:2]))
    assert contents(parse(written(graph, format), format=format)) == contents(graph)


@pytest.mark.parametrize("format", WRITABLE)
@settings(max_examples=60)
@given(data=st.data())
def test_nothing_is_lost_without_a_word(format, data):
    ids = numbered(BASES[format]) | sets(st.integers(2, 9)) if format in BASES else sets(NAMES)
    graph = data.draw(graphs(ids, ANY_WEIGHTS, EITHER, data.draw(st.sampled_from([None, ANY_VALUES]))))
    if format in ("csv", "tsv") and data.draw(st.booleans()):
        graph = graph.subgraph(np.isin(np.arange(graph.n), graph.edges()[:2]))
    try:
        content = written(graph, format)
    except lg.FormatError as error:
        assert "cannot hold" in str(error)
        assert parse(written(graph, format, lossy=True), format=format).n <= graph.n
    else:
        back, (*_, weights) = parse(content, format=format), graph.edges()
        if format in (*BASES, "gexf", "gml") and weights is not None and back.weighted:
            # A format of integers takes 2.0 as 2, and one of floats takes 2 as 2.0.
            assert back.edges()[2].tolist() == weights.tolist()
            back = lg.Graph.from_positions(*back.edges()[:2], weights, ids=back.ids, directed=back.directed)
        assert contents(back) == contents(graph)


def samples():
    graph = random_graph(5, 9, directed=True)
    binary = [(f"a.{format}", written(graph, format, lossy=True)) for format in ("sg", "wsg", "lgraph", "parquet")]
    packed = [("a.gz", gzip.compress(b"1 2\n2 3\n", mtime=0)), ("a.zip", zipped(a="1 2\n2 3\n"))]
    dated = "from,to,day,ok\na,b,13/01/2024 10:00,true\nb,c,01/02/2024,false\n"
    return {
        "formats": [(name, text.encode()) for name, text, *_ in FILES],
        "tables": [("a.csv", text.encode(code)) for text in (*SAME.values(), dated) for code in ("utf-8", "utf-16")],
        "binary": [*binary, *packed, ("a", struct.pack("<IQBx3Q2I2d", 2, 2, 0, 0, 1, 2, 1, 0, 0.5, 0.5))],
    }


SAMPLES = samples()
PIECES = [b"", b"-", b"9" * 19, b"9" * 40, b"1e9", b"nan", b"\xff" * 8, *(bytes([c]) for c in b'\0\n\r\t ,;."#%01\xe9')]
EDITS = st.tuples(st.integers(0, 4000), st.integers(0, 8), st.sampled_from(PIECES) | st.binary(max_size=4))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", SAMPLES)
@settings(max_examples=400)
@given(data=st.data(), edits=st.lists(EDITS, min_size=1, max_size=3), overwrite=st.booleans())
def test_a_mutated_file_gives_a_graph_or_a_format_error(kind, data, edits, overwrite):
    name, content = data.draw(st.sampled_from(SAMPLES[kind]))
    for place, length, piece in edits:
        place %= len(content) + 1
        content = content[:place] + piece + content[place + (len(piece) if overwrite else length) :]
    with pytest.MonkeyPatch.context() as patch, contextlib.suppress(lg.FormatError, lg.GraphTooLarge):
        patch.setenv("LAGRAPHPY_MAX_MEMORY", "16M")
        graph = parse(content, name)
        graph.to_scipy().check_format()
        assert contents(parse(written(graph, "lgraph"))) == contents(graph)
