"""Writing loses nothing: not the old file, not part of the graph, not the meaning of a name."""

import csv
import errno
import io
import os

import pandas as pd
import pytest

import lagraphpy as lg
from lagraphpy.io.atomic import atomic_file
from lagraphpy.io.text import export
from tests.io.contents import contents, edges, parse, random_graph, written


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left on device")])
@pytest.mark.parametrize("name", ["a.mtx", "a.csv.gz", "a.zip", "a.lgraph", "a.parquet"])
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, name, failure):
    def fail(descriptor):
        raise failure

    (path := tmp_path / name).write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(type(failure)):
        lg.write(random_graph(5, 40), path, format="mtx" if name == "a.zip" else None)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_a_write_that_outgrows_the_disk_leaves_the_old_file(tmp_path):
    resource = pytest.importorskip("resource")
    (path := tmp_path / "a.mtx").write_text("old")
    graph, limits = random_graph(5000, 200_000), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, limits[1]))
    try:
        with pytest.raises(OSError, match=r"a\.mtx'"):
            lg.write(graph, path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_replacing_keeps_links_and_permissions(tmp_path):
    (real := tmp_path / "real").write_text("old")
    real.chmod(0o600)
    (tmp_path / "link").symlink_to(real)
    with atomic_file(tmp_path / "link") as file:
        file.write(b"new")
        assert real.read_text() == "old"
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o600)


@pytest.mark.parametrize(
    ("suffix", "graph", "lost"),
    [
        ("mtx", lg.Graph.from_edges(["a"], ["b"]), "names"),
        ("mtx", lg.Graph.from_edges([10], [20]), "ids"),
        ("mtx", lg.Graph.from_edges([0], [1], attributes={"year": [2020]}), r"attributes \(year\)"),
        ("graph", lg.Graph.from_edges([0], [1], [0.5]), "weights that are not whole"),
        ("graph", lg.Graph.from_edges([0], [1], directed=True), "direction"),
        ("graph", lg.Graph.from_edges([0, 0], [0, 1]), "self-loops"),
        ("gr", lg.Graph.from_edges([0], [1], [0.5]), "weights that are not whole"),
        ("sg", lg.Graph.from_edges([0], [1], [5]), "weights"),
        ("wsg", lg.Graph.from_edges([0], [1], [2**31]), "weights beyond 32 bits"),
        ("mtx", lg.Graph.from_edges([0], [1], [2**64 - 1]), "integer weights beyond 63 bits"),
        ("txt", lg.Graph.from_edges(["a b"], ["c"]), "a name such as 'a b'"),
        ("csv", lg.Graph.from_edges([0], [1], n=3), "isolated vertices"),
        ("csv", lg.Graph.from_edges(["1"], ["2"]), "names that all look like integers"),
    ],
)
def test_a_format_says_what_it_cannot_hold(tmp_path, suffix, graph, lost):
    path = tmp_path / f"a.{suffix}"
    with pytest.raises(lg.FormatError, match=f"cannot hold {lost}.*lossy=True"):
        lg.write(graph, path)
    assert not list(tmp_path.iterdir())
    lg.write(graph, path, lossy=True)
    assert lg.read(path).m == 1


def test_an_unknown_suffix_lists_the_known_ones(tmp_path):
    with pytest.raises(lg.FormatError, match=r"\.mtx.*\.lgraph"):
        lg.write(random_graph(2, 2), tmp_path / "a.xyz")


@pytest.mark.parametrize("format", ["mtx", "edgelist", "metis", "wsg"])
def test_chunks_join_into_the_same_file(monkeypatch, format):
    graph = random_graph(40, 90)
    whole = written(graph, format)
    monkeypatch.setattr(export, "ROWS_PER_CHUNK", 7)
    assert written(graph, format) == whole


@pytest.mark.parametrize("format", ["mtx", "metis", "dimacs", "wsg"])
def test_numbered_formats_follow_ids_and_not_positions(format):
    graph = lg.Graph.from_positions([0, 1], [1, 2], [5, 6], ids=[2, 0, 1], directed=False)
    first = int(format != "wsg")
    assert edges(parse(written(graph, format), format=format)) == {(first, first + 1): 6, (first, first + 2): 5}


NAMES = ["=1+1", "+1", "-x", "@a", "'=x", "<b>", "a;=b", 'say "hi"', "two\nlines"]


@pytest.mark.parametrize(("format", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_names_stay_text_in_a_spreadsheet_and_come_back(format, delimiter):
    graph = lg.Graph.from_edges(NAMES, NAMES[1:] + NAMES[:1], attributes={"=x": range(len(NAMES))})
    content = written(graph, format)
    cells = {cell for row in csv.reader(io.StringIO(content.decode()), delimiter=delimiter) for cell in row}
    assert {"'=1+1", "<b>", "'=x"} <= cells
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)
    assert contents(parse(content)) == contents(graph)


def test_a_table_of_results_guards_text_and_leaves_numbers_alone():
    frame = pd.DataFrame(
        {
            "id": ["=1+1", "a, b", (0, 1)],
            "parent": [None, -5, "-x"],
            "level": pd.array([-1, None, 2**60 + 1], "Int64"),
            "distance": [-0.5, float("inf"), float("nan")],
            "chosen": [True, False, True],
        }
    )
    file = io.StringIO()
    lg.io.write_table(frame, file)
    assert file.getvalue().splitlines() == [
        "id,parent,level,distance,chosen",
        "'=1+1,,-1,-0.5,True",
        '"a, b",-5,,inf,False',
        f'"(0, 1)",\'-x,{2**60 + 1},,True',
    ]
