"""``lagraphpy convert`` and ``generate``, and the flags that the readers' errors name."""

import io
import json
import re
import sys
from pathlib import Path

import pytest

import lagraphpy as lg
from lagraphpy.cli.main import main
from tests.io.contents import contents, edges, parse


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder; return its status, stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        try:
            main(line.split())
        except SystemExit as end:
            return end.code, *capsys.readouterr()
        return 0, *capsys.readouterr()

    return run


@pytest.mark.parametrize("output", ["g.lgraph", "-o g.txt.gz", "--output g.parquet", "g.dat --to edgelist"])
def test_generate_writes_the_generators_graph(run, output):
    status, out, _ = run(f"generate rmat:5,edge_factor=2 --seed 3 --json {output}")
    graph = lg.generators.rmat(5, 2, seed=3)
    assert (status, json.loads(out)["graph"]["edges"]) == (0, graph.m)
    assert contents(lg.read(json.loads(out)["file"])) == contents(graph)


def test_convert_filters_from_standard_input_to_standard_output(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("from;to;weight\nb;a;0,5\nb;c;2\n"))
    status, out, err = run("convert - - --directed --filter weight<1")
    assert (status, err) == (0, "")
    assert (edges(parse(out)), parse(out).n) == ({("b", "a"): 0.5}, 3)


def test_a_loss_must_be_accepted(run):
    status, out, err = run("generate grid:2x3 g.graph")
    assert (status, out, Path("g.graph").exists()) == (2, "", False)
    assert re.fullmatch(r"lagraphpy: g\.graph: METIS cannot hold weights.*--lossy.*\n", err)
    assert run("generate grid:2x3 g.graph --lossy")[0] == 0
    assert lg.read("g.graph").m == 7


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("convert absent.mtx g.xyz", "--to"),
        ("convert absent.mtx g.mtx", "absent.mtx"),
        ("convert path:3 g --to konect", "konect"),
        ("convert path:3 nowhere/g.mtx", "nowhere/g.mtx"),
        ("convert path:3", "FILE"),
        ("convert path:3 a.mtx -o b.mtx", "FILE"),
        ("convert path:3 - --json", "standard output"),
        ("generate a.mtx b.mtx", "not a generator"),
        ("generate rmat:50 g.mtx", "memory"),
    ],
)
def test_bad_input_is_one_line_and_status_2(run, line, cause):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize(
    ("content", "flags", "expected"),
    [
        (b"boss,clerk\nann,bob\n", "--header", {("ann", "bob"): None}),
        (b"boss,clerk\nann,bob\n", "--no-header", {("ann", "bob"): None, ("boss", "clerk"): None}),
        (b"from;to;weight\n1;2;1.234\n", "--decimal ,", {(1, 2): 1234}),
        (b"year,buyer,seller\n9,1,2\n", "--source-column buyer --target-column seller", {(1, 2): None}),
        (b"from,to,day\n1,2,01/02/2024\n", "--monthfirst", {(1, 2): None}),
        ("from,to\na,Москва\n".encode("cp1251"), "--encoding cp1251", {("a", "Москва"): None}),
        (b"%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n", "--bipartite", {(1, 3): None}),
        (b"%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 0 1\n", "--unweighted", {(1, 2): None}),
        (b"1 2 3\n2\n3\n", "--format adjacency", {(1, 2): None, (1, 3): None}),
    ],
)
def test_the_flag_that_an_error_names_settles_it(run, content, flags, expected):
    Path("in").write_bytes(content)
    status, _, err = run("convert in out.lgraph")
    assert status == 2
    assert flags.split()[0] in err
    assert run(f"convert in out.lgraph {flags}")[0] == 0
    assert edges(lg.read("out.lgraph")) == expected
