"""Bad input gets a FormatError that names the file, the line and the cause."""

import struct

import pandas as pd
import pytest

import lagraphpy as lg
from tests.io.contents import parse, random_graph, written

MM = "%%MatrixMarket matrix coordinate real general\n"
BAD = [
    ("a.mtx", MM + "3 3 3\n1 2 1\n2 3 1\n", 4, "cut off: line 2 promises 3 entries, and there are 2"),
    ("a.mtx", MM + "3 3 1\n1 2 1\n2 3 1\n", 4, "promises 1 entries, and there are 2"),
    ("a.mtx", MM + "3 3 2\n1 2 1\n2 3", 4, "expected 3 fields, found 2"),
    ("a.mtx", MM + "3 3 2\n1 2 1\n% note\n\n2 4 1\n", 6, "'4' is out of range"),
    ("a.mtx", MM + "3 3 1\n0 2 1\n", 3, "'0' is out of range"),
    ("a.mtx", MM + "3 3 1\n1.5 2 1\n", 3, "'1.5' is not a whole number"),
    ("a.mtx", MM + "3 3 1\n0x1 2 1\n", 3, "'0x1' is not a whole number"),
    ("a.mtx", MM + "3 3 2\n1 2 1\n2 3 1.5x\n", 4, "'1.5x' is not a number"),
    ("a.mtx", MM + "3 3 1\n1 2 nan\n", 3, "NaN"),
    ("a.mtx", MM + "3 3 1\n1 2 1e999\n", 3, "'1e999' does not fit"),
    ("a.mtx", MM + "3 -3 1\n", 2, "expected a count"),
    ("a.mtx", MM, 1, "no size line"),
    ("a.mtx", MM + "2 3 0\n", 2, "2 × 3.*bipartite=True"),
    ("a.mtx", MM.replace("real", "complex") + "1 1 0\n", 1, "complex.*weight=False"),
    ("a.mtx", MM.replace("real", "integer") + f"1 1 1\n1 1 {2**63}\n", 3, "does not fit in 64 bits"),
    ("a.mtx", "1 2\n", 1, "expected a banner"),
    ("a.txt", "1 2\n2 3\n3\n", 3, "expected 2 fields, found 1"),
    ("a.txt", "1 2\n2 3 4\n", 2, "expected 2 fields, found 3"),
    ("a.txt", "1 2 1\n2 3 heavy\n", 2, "'heavy' is not a number"),
    ("a.txt", "# Nodes: 3 Edges: 3\n1 2\n2 3\n", 3, "cut off"),
    ("a.txt", "1 2\n2 3\n\0\0\0", 3, "zero byte"),
    ("a.el", "1 2\n-1 2\n", 2, "out of range"),
    ("a.csv", "source,target\n1,2\n3,\n", 3, "a vertex is missing"),
    ("a.csv", "source,target,weight\n1,2,1\n2,3,\n", 3, "the weight '' is not a number"),
    ("a.csv", "source,target,weight\n1,2,1\n2,3,1,5\n", 3, "expected 3 fields, found 4"),
    ("a.csv", 'source,target\na,b\nc,"d\n', 3, "quote is never closed"),
    ("a.csv", "1,2,\n2,3,1\n3,4,1\n", 1, "the weight '' is not a number"),
    ("a.csv", b"from,to\nZo\xc3\xab,a\nZo\xeb,a\n", 3, "not UTF-8, although 'Zoë' elsewhere is"),
    ("a.csv", "source,target,x,x\n1,2,3,4\n", 1, "two columns are named 'x'"),
    ("a.csv", "from;to;weight\n1;2;1,5\n2;3;2,5\n3;4;1.5\n", 4, "decimal point"),
    ("a.csv", "source,target,type\n1,2,Directed\n2,3,Dir\n", 3, "neither Directed nor Undirected"),
    ("a.gr", "p sp 2 2\na 1 2 3\n", 2, "cut off"),
    ("a.gr", "p sp 2 1\na 1 3 3\n", 2, "out of range"),
    ("a.gr", "p sp 2 2\na 1 2 3\nx 1 2 3\n", 3, "expected 'a'"),
    ("a.gr", "a 1 2 3\n", 1, "problem line"),
    ("a.col", "p edge 4 4\ne 1 2\ne 2 3\ne 3 4\n", 4, "cut off"),
    ("a.graph", "3 2\n2\n1 3\n", 3, "cut off"),
    ("a.graph", "2 1\n2\n3\n", 3, "out of range"),
    ("a.graph", "2 1\n2\n1\n1\n", 4, "promises 2 vertices"),
    ("a.graph", "3 1\n2\n3\n\n", 2, "vertex 1 lists 2, which does not list it back"),
    ("a.graph", "2 1 1\n2 5\n1\n", 3, "no weight"),
    ("out.a", "% sym unweighted\n% 2 3 3\n1 2\n", 3, "cut off"),
    ("out.a", "% sym unweighted\n% 1 3 3\n1 4\n", 3, "out of range"),
]


@pytest.mark.usefixtures("any_blocks")
@pytest.mark.parametrize(("name", "text", "line", "cause"), BAD)
def test_the_error_gives_the_file_the_line_and_the_cause(name, text, line, cause):
    with pytest.raises(lg.FormatError, match=cause) as error:
        parse(text, name)
    assert str(error.value).startswith(f"{name}, line {line}: ")


@pytest.mark.usefixtures("any_blocks")
@pytest.mark.parametrize("text", [f"1 2 0.5\n2 3 {2**53 + 1}\n", f"2 3 {2**53 + 1}\n1 2 0.5\n"])
def test_an_integer_weight_is_never_rounded_to_join_floats(text):
    with pytest.raises(lg.FormatError, match=f"{2**53 + 1}.* would be rounded"):
        parse(text)


def test_the_line_is_right_deep_in_a_large_file():
    with pytest.raises(lg.FormatError, match="line 700001: the weight 'x'"):
        parse("10 20 30\r\n" * 700_000 + "1 2 x\r\n" + "10 20 30\r\n" * 300_000)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"<?xml version='1.0'?>\n<graphml>", "XML"),
        (b"<!DOCTYPE html>\n<html>", "web page"),
        (b"graph [\n node [", "GML"),
        (b"*Vertices 3\n1 a\n", "Pajek"),
        (b'{"nodes": []}', "JSON"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b"\x28\xb5\x2f\xfd abc", "Zstandard"),
    ],
)
def test_a_file_of_another_kind_is_named_for_what_it_is(content, cause):
    with pytest.raises(lg.FormatError, match=cause):
        parse(content, "a.txt")


@pytest.mark.parametrize("format", ["sg", "wsg", "lgraph", "parquet"])
def test_a_binary_file_cut_anywhere_is_refused(format):
    content = written(random_graph(4, 5, directed=True, weighted=format != "sg"), format)
    for size in range(0, len(content), 1 + len(content) // 100):
        with pytest.raises(lg.FormatError):
            parse(content[:size], f"a.{format}")


@pytest.mark.parametrize(
    ("offsets", "indices", "cause"),
    [
        ((0, 3, 2), (1, 0), "offsets"),
        ((1, 1, 2), (1, 0), "offsets"),
        ((0, -1, 2), (1, 0), "offsets"),
        ((0, 1, 2), (1, 2), "vertex 2 is out of range"),
        ((0, 1, 2), (-1, 0), "vertex -1 is out of range"),
        ((0, 1, 2), (1, 1), "symmetric|reverse"),
    ],
)
def test_binary_rows_are_validated(offsets, indices, cause):
    with pytest.raises(lg.FormatError, match=cause):
        parse(struct.pack("<Bqq3q2i", 0, 2, 2, *offsets, *indices), "a.sg")
    with pytest.raises(lg.FormatError):
        parse(struct.pack("<IQBx3q2i2d", 2, 2, 0, *offsets, *indices, 1, 1), format="graphhpc")


def test_a_gap_in_parquet_is_named_by_its_row():
    with pytest.raises(lg.FormatError, match="row 2, 'target' is missing"):
        parse(pd.DataFrame({"source": [1, 2], "target": [2, None]}).to_parquet())


@pytest.mark.parametrize(
    "options",
    [{"format": "dot"}, {"duplicates": "mean"}, {"delimiter": "::"}, {"decimal": ";"}, {"encoding": "klingon"}],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(lg.GraphError, match=next(iter(options.values()))):
        parse("1 2\n", **options)


@pytest.mark.parametrize(
    "text",
    ["1" * 10**6 + "x 2 x\n3 4 x\n", "1 " * 10**5, "1 2" + " {'weight': " * 10**5],
    ids=["word", "row", "braces"],
)
def test_a_very_long_line_does_not_hang(text):
    with pytest.raises(lg.FormatError, match="line 1"):
        parse(text)


def test_one_column_cannot_be_both_ends():
    with pytest.raises(lg.FormatError, match="different columns"):
        parse("1 2\n", source="column2")


def test_an_option_that_the_format_lacks_is_refused():
    with pytest.raises(lg.FormatError, match="source does not apply to Matrix Market"):
        parse(MM + "1 1 0\n", source="a")


def test_a_repeated_edge_can_be_an_error():
    with pytest.raises(lg.FormatError, match=r"a\.txt: the edge \(9, 7\)"):
        parse("7 9\n9 7\n", "a.txt", duplicates="error")
