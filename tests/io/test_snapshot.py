"""The native snapshot: what it keeps, what it checks, and reading it in parts."""

import datetime
import io
import json
import struct
import zlib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lagraphpy as lg
from lagraphpy.io.formats import snapshot
from tests.io.contents import contents, edges, parse, random_graph, written

KEPT = Path(__file__).parent / "snapshots"


def by_the_manual(arrays, version=1, **header):
    """Lay a small snapshot out as docs/formats.md says, with right checksums whatever the content."""
    arrays = {name: np.asarray(values) for name, values in arrays.items()}
    listed = [
        {"name": name, "dtype": a.dtype.str, "length": len(a), "checksums": [zlib.crc32(a.tobytes())]}
        for name, a in arrays.items()
    ]
    text = json.dumps({"directed": False, "ids": "range", "first_id": 0, "arrays": listed} | header).encode()
    prefix = struct.pack("<8sIIQ", b"\x89LGRAPH\n", version, zlib.crc32(text), len(text))
    return prefix + text + b"".join(array.tobytes() for array in arrays.values())


def with_ids(ids):
    return lg.Graph.from_positions([0], [1], ids=np.fromiter(ids, object), directed=True)


def test_the_kept_files_of_version_1_still_open():
    graph = lg.read(KEPT / "version-1-names.lgraph")
    assert (graph.directed, graph.ids.tolist()) == (True, ["=1+1", "Zoë", "ann", "lonely"])
    assert edges(graph) == {("=1+1", "ann"): -0.5, ("ann", "Zoë"): np.inf}
    assert {name: values.tolist() for name, values in graph.attributes.items()} == {
        "count": [2**60 + 1, 2],
        "open": [True, False],
        "day": [datetime.date(2024, 1, 31), None],
    }
    graph = lg.read(KEPT / "version-1-range.lgraph")
    assert (graph.directed, graph.ids.tolist(), edges(graph)) == (False, [1, 2, 3], {(1, 3): 7})
    assert edges(lg.read(KEPT / "version-1-int64.lgraph")) == {(-5, 2**62): None}
    assert lg.read(KEPT / "version-1-json.lgraph").ids.tolist() == HASHABLES


def with_data():
    """Return the graph that version-2-data.lgraph holds: text on its edges, and each kind of vertex data."""
    columns = {
        "people": [7, 2**60 + 1, 3],
        "county": ["Ålo", None, "=1"],
        "size": pd.Categorical(["big", "small", None], ["small", "big"], ordered=True),
        "floors": pd.array([1, None, 3], "Int64"),
        "founded": np.array(["2024-01-31", "NaT", "1999-12-31"], "M8[s]"),
        "opens": pd.DatetimeIndex(np.array(["2024-01-31T08"] * 3, "M8[s]")).tz_localize("Europe/Oslo"),
        "wait": np.array([1, 2, 3], "m8[s]"),
        "place": [(1, 2.5), "far", None],
    }
    graph = lg.Graph.from_edges(["a", "b"], ["b", "c"], [1, 2], attributes={"kind": ["rail", None], "lanes": [4, 2]})
    return graph.with_vertex_data(pd.DataFrame(columns, index=["a", "b", "c"]))


@pytest.mark.parametrize("kept", [True, False], ids=["the kept file", "a new file"])
def test_version_2_holds_text_and_vertex_data(kept):
    graph = lg.read(KEPT / "version-2-data.lgraph") if kept else parse(written(with_data(), "lgraph"))
    assert contents(graph) == contents(with_data())
    pd.testing.assert_frame_equal(graph.vertex_data, with_data().vertex_data)


def test_only_a_graph_with_text_or_vertex_data_is_saved_as_version_2():
    assert written(with_data(), "lgraph")[8] == 2
    assert written(lg.read(KEPT / "version-1-names.lgraph"), "lgraph") == (KEPT / "version-1-names.lgraph").read_bytes()


def test_the_layout_is_as_documented():
    graph = parse(by_the_manual({"offsets": [0, 1, 2], "indices": [1, 0], "weights": [0.5, 0.5]}, first_id=7))
    assert edges(graph) == {(7, 8): 0.5}


HASHABLES = [
    (0, ("a", 1.5, None)),
    "a",
    7,
    2**70,
    b"\xff",
    frozenset({1, 2}),
    datetime.date(2024, 1, 31),
    datetime.datetime(2024, 1, 31, 12),
]


def test_plain_hashable_ids_are_kept_with_their_types():
    assert contents(parse(written(with_ids(HASHABLES), "lgraph"))) == contents(with_ids(HASHABLES))


def test_other_objects_are_refused_and_never_pickled():
    with pytest.raises(lg.FormatError, match="cannot hold ids of type object"):
        written(with_ids([object(), object()]), "lgraph")


def test_a_change_to_any_byte_is_noticed():
    content = written(lg.Graph.from_edges(["a"], ["b"], [0.5], attributes={"x": [1]}), "lgraph")
    for place in range(len(content)):
        with pytest.raises(lg.FormatError):
            parse(content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :], "a.lgraph")


@pytest.mark.parametrize(
    ("arrays", "header"),
    [
        ({"offsets": [0, 3, 2]}, {}),
        ({"offsets": [0, 1, 1]}, {}),
        ({"offsets": [0.0, 1.0, 2.0]}, {}),
        ({"indices": [1, 2]}, {}),
        ({"indices": [-1, 0]}, {}),
        ({"indices": [1, 1]}, {}),
        ({"offsets": [0, 2, 2]}, {"directed": True}),
        ({"weights": [1.0, 2.0]}, {}),
        ({"weights": [1.0, -1.0]}, {}),
        ({"weights": [np.nan, np.nan]}, {"directed": True}),
        ({"weights": [1.0]}, {}),
        ({"weights": np.array([1, 1], "M8[D]")}, {}),
        ({"weights": np.array([None, None])}, {}),
        ({"attribute:x": [1]}, {}),
        ({"ids": [4, 4]}, {"ids": "int64"}),
        ({"id-offsets": [0, 1, 2], "id-bytes": np.array([255, 97], "u1")}, {"ids": "text"}),
        ({"id-offsets": [0, 1, 2], "id-bytes": np.array([97, 97], "u1")}, {"ids": "text"}),
        ({"id-offsets": [0, 1, 2], "id-bytes": np.array([49, 123], "u1")}, {"ids": "json"}),
        ({}, {"ids": "pickle"}),
        ({}, {"first_id": 2**63}),
        ({}, {"first_id": "a"}),
        ({}, {"directed": "yes"}),
    ],
)
def test_nonsense_with_right_checksums_is_refused(arrays, header):
    with pytest.raises(lg.FormatError):
        parse(by_the_manual({"offsets": [0, 1, 2], "indices": [1, 0]} | arrays, **header))


def test_a_later_version_is_named():
    with pytest.raises(lg.FormatError, match="version 3"):
        parse(by_the_manual({"offsets": [0]}, version=3))


@pytest.mark.parametrize(("start", "stop"), [(0, 50), (0, 0), (50, 50), (7, 8), (13, 41)])
def test_a_range_of_rows_matches_the_matrix(monkeypatch, start, stop):
    monkeypatch.setattr(snapshot, "PAGE_BYTES", 64)
    u, v, w = random_graph(50, 300).edges()
    names = np.array([f"v{index:02}" for index in range(50)], object)
    graph = lg.Graph.from_positions(u, v, w, ids=names, directed=False, attributes={"twice": 2 * w})
    expected = graph.to_scipy().tocsr()[start:stop]
    with snapshot.open_snapshot(io.BytesIO(written(graph, "lgraph"))) as file:
        assert (file.n, file.entries, file.directed) == (50, 2 * graph.m, False)
        assert file.ids(start, stop).tolist() == names[start:stop].tolist()
        rows = file.rows(start, stop)
    assert rows.offsets.tolist() == expected.indptr.tolist()
    assert rows.indices.tolist() == expected.indices.tolist()
    assert rows.weights.tolist() == expected.data.tolist()
    assert rows.attributes["twice"].tolist() == (2 * expected.data).tolist()


def test_a_range_of_rows_reads_only_its_own_pages(monkeypatch):
    monkeypatch.setattr(snapshot, "PAGE_BYTES", 64)
    content = written(random_graph(50, 300), "lgraph")
    with snapshot.open_snapshot(io.BytesIO(content[:-1] + b"\xff")) as file:
        assert len(file.rows(0, 25).offsets) == 26
        with pytest.raises(lg.FormatError, match="checksum"):
            file.rows(25, 50)
