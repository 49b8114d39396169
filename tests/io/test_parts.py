"""The parts of an edge list add up to the whole."""

import gzip

import pytest

import lagraphpy as lg
from lagraphpy.io.parts import read_part

ROWS = [(i * 37 % 101, i * i, i + 0.5) for i in range(30)]


@pytest.mark.parametrize("parts", [1, 2, 7, 60])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("name", "head", "mark"),
    [("a.txt", ["# Directed"], " "), ("a.csv", ["\ufeffTitle", "", "from;to;weight"], ";"), ("a.wel", [], " ")],
)
def test_each_line_is_in_exactly_one_part(tmp_path, name, head, mark, ending, parts):
    (path := tmp_path / name).write_bytes(ending.join([*head, *(mark.join(map(str, r)) for r in ROWS)]).encode())
    shares = [read_part(path, part, parts, decimal=".") for part in range(parts)]
    assert [row for e in shares for row in zip(e.source, e.target, e.weight, strict=True)] == ROWS
    assert {share.directed for share in shares} == {name != "a.csv"}


def test_an_error_in_a_part_has_the_line_of_the_file(tmp_path):
    (path := tmp_path / "a.txt").write_text("# note\n" + "1 2 3\n" * 100 + "1 2 x\n")
    assert len(read_part(path, 0, 2).source) > 40
    with pytest.raises(lg.FormatError, match=r"a\.txt, line 102"):
        read_part(path, 1, 2)


def test_a_compressed_file_has_no_parts(tmp_path):
    (path := tmp_path / "a.txt.gz").write_bytes(gzip.compress(b"1 2\n"))
    with pytest.raises(lg.FormatError, match=r"convert it to \.lgraph"):
        read_part(path, 0, 2)
