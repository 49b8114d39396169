"""The short cut for plain numbers agrees with Python's own reading, or stands aside."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lagraphpy.io.text.lines import Block
from lagraphpy.io.text.plain import plain_columns

ODD = ["07", "00", "-7", "+7", "", "-", ".", ".5", "e5", "-e5", "--1", "1e", "1.2.3", "0x1", "x1", "1e999", "1 ", "1,1"]
IDS = st.integers(0, 99).map(str) | st.sampled_from(["2147483648", str(2**63 - 1), str(2**63)])
WEIGHTS = st.integers(-99, 99).map(str) | st.floats(-1e9, 1e9).map(repr) | st.just(str(2**53 + 1))


def columns(rows, weight):
    data = "".join(",".join(row) + "\n" for row in rows).encode()
    found = plain_columns(Block(data, 1, len(rows)), 3, ",", weight)
    return found and [column.tolist() for column in found]


@pytest.mark.parametrize("weight", [None, "integer", "real", "either"])
@settings(max_examples=100)
@given(rows=st.lists(st.tuples(IDS, IDS, WEIGHTS), min_size=1, max_size=3))
def test_what_the_short_cut_returns_is_exact(weight, rows):
    if (found := columns(rows, weight)) is not None:
        values = [[int(cell) if re.fullmatch(r"-?\d+", cell) else float(cell) for cell in row] for row in rows]
        assert found == [list(column) for column in zip(*values, strict=True)]


@pytest.mark.parametrize("cell", ODD)
def test_the_short_cut_stands_aside_for_anything_odd(cell):
    plain = ["1", "2", "-0.5"]
    assert columns([plain] * 9, "either") == [[1] * 9, [2] * 9, [-0.5] * 9]
    for place in range(2 if cell in ("07", "00", "-7") else 3):
        odd = [*plain[:place], cell, *plain[place + 1 :]]
        assert columns([odd, plain], "either") is None
        assert columns([plain, odd], "either") is None
