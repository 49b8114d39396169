"""Paths, archives, file objects, standard input and the progress bar."""

import bz2
import gzip
import io
import lzma
import os
import sys
import threading
import zipfile
from pathlib import Path

import pytest

import lagraphpy as lg
from lagraphpy import progress
from lagraphpy.io.files import WRITABLE
from tests.io.contents import contents, edges, parse, random_graph, written


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


PACKERS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zip": lambda data: zipped(a=data)}


class Pipe(io.RawIOBase):
    """A stream that cannot seek, and gives a few bytes at a time."""

    def __init__(self, content):
        self.file = io.BytesIO(content)

    def readinto(self, buffer):
        return self.file.readinto(memoryview(buffer)[:5])


@pytest.mark.parametrize("packing", ["", ".gz", ".bz2", ".xz", ".zip"])
@pytest.mark.parametrize("suffix", ["mtx", "txt", "csv", "parquet", "graph", "gr", "wsg", "lgraph"])
def test_any_format_goes_through_any_compression(tmp_path, suffix, packing):
    graph, path = random_graph(6, 40), tmp_path / f"a.{suffix}{packing}"
    lg.write(graph, path)
    back = lg.read(path)
    assert list(edges(back).values()) == list(edges(graph).values())
    with path.open("rb") as file:
        assert contents(lg.read(file)) == contents(back)


@pytest.mark.parametrize("format", sorted(set(WRITABLE) - {"el", "wel"}))
def test_a_nameless_pipe_is_told_by_its_content(format):
    content = written(random_graph(12, 30, weighted=format != "sg"), format, lossy=True)
    expected = contents(parse(content, format=format))
    assert contents(lg.read(Pipe(content))) == contents(lg.read(Pipe(gzip.compress(content)))) == expected


@pytest.mark.parametrize("packing", PACKERS)
def test_a_damaged_archive_is_a_format_error(packing):
    content = PACKERS[packing]("".join(f"{i} {i * i}\n" for i in range(2000)).encode())
    assert parse(content).m == 2000
    for damaged in (content[:-9], content[:200] + bytes(20) + content[220:]):
        with pytest.raises(lg.FormatError, match=r"^graph"):
            parse(damaged)


def test_text_streams_and_standard_input_are_read(monkeypatch, tmp_path):
    assert lg.read(io.StringIO("é b\n")).ids.tolist() == ["b", "é"]
    (tmp_path / "a.el").write_text("0 5\n")
    with (tmp_path / "a.el").open() as file:
        assert lg.read(file).n == 6
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"1 2\n"))))
    assert edges(lg.read("-")) == {(1, 2): None}


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_named_pipe_is_written_to_and_read(tmp_path):
    os.mkfifo(path := tmp_path / "a.lgraph")
    graph = random_graph(5, 9)
    writer = threading.Thread(target=lg.write, args=(graph, path))
    writer.start()
    assert contents(lg.read(path)) == contents(graph)
    writer.join()


def test_a_zip_gives_its_one_graph_or_asks_which():
    assert parse(zipped(**{"readme.html": "<html>", "a/b.el": "0 3\n", "__MACOSX/._b.el": "x"})).n == 4
    both = zipped(**{"a.txt": "1 2\n", "b.txt": "3 4\n"})
    with pytest.raises(lg.FormatError, match=r"a\.txt, b\.txt.*member="):
        parse(both)
    assert edges(parse(both, member="b.txt")) == {(3, 4): None}


def test_graphalytics_finds_its_other_files_inside_a_zip():
    graph = parse(zipped(**{"g.e": "2 1\n", "g.v": "1\n2\n3\n", "g.properties": "graph.g.directed = true"}))
    assert (graph.n, edges(graph)) == (3, {(2, 1): None})


def test_a_missing_file_is_the_usual_error(tmp_path):
    with pytest.raises(FileNotFoundError):
        lg.read(tmp_path / "absent.mtx")


@pytest.mark.parametrize("terminal", [True, False])
def test_a_bar_shows_on_a_terminal_only(monkeypatch, terminal):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "_DELAY_SECONDS", 0)
    parse("1 2\n", "roads.txt")
    assert ("reading roads.txt" in screen.getvalue()) == terminal


def test_a_bar_shows_in_a_notebook():
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    code = "import io, lagraphpy as lg, lagraphpy.progress as p; p._DELAY_SECONDS = 0; G = lg.read(io.StringIO('1 2'))"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    nbclient.execute(notebook, cwd=Path(lg.__file__).parents[1])
    assert "reading" in str(notebook.cells[0].outputs)
