"""A file is read in the way that its contents support, and what is doubtful gets one warning."""

from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest

import lagraphpy as lg
from tests.io.contents import parse

pytestmark = pytest.mark.filterwarnings("error")


def rows(graph):
    return [tuple(row) for row in graph.to_pandas().itertuples(index=False)]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("labels", [None, "abcdef"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("framed", [False, True])
def test_a_saved_matrix_is_read_as_a_matrix(directed, labels, separator, framed):
    A = np.random.default_rng(1).integers(0, 4, (6, 6)) * (1 - np.eye(6, dtype=int))
    A = A if directed else np.minimum(A, A.T)
    names = list(labels or range(6))
    graph = parse(pd.DataFrame(A, names, names).to_csv(sep=separator, index=framed, header=framed), "a.csv")
    assert graph.directed == directed and graph.ids.tolist() == (names if framed else list(range(6)))
    assert np.array_equal(graph.to_scipy().toarray(), A)


@pytest.mark.parametrize("cell", ["#DIV/0!", "about 2", "\N{FULLWIDTH DIGIT TWO}"])
def test_a_bad_cell_does_not_turn_a_matrix_into_a_table_of_edges(cell):
    with pytest.raises(lg.FormatError, match=r"line 3: the weight .* is not a number"):
        parse(f",a,b,c\na,0,2,0\nb,{cell},0,3\nc,0,3,0\n", "a.csv")


def test_the_header_and_row_names_of_r_are_no_edges():
    graph = parse('"from" "to" "weight"\n"1" "ann" "bob" 2\n"2" "bob" "cy" 5\n')
    assert rows(graph) == [("ann", "bob", 2), ("bob", "cy", 5)]


def test_hashtags_that_may_be_comments_get_one_warning_until_the_option_is_given():
    text = "#rain #wind\n#wind ann\nann #snow\nbob #rain\n"
    with pytest.warns(UserWarning, match="hashtags=True") as caught:
        assert parse(text).m == 2
    assert len(caught) == 1
    graph = parse(text, hashtags=True)
    assert graph.m == 4 and graph.ids.tolist() == ["#rain", "#snow", "#wind", "ann", "bob"]


def test_a_marker_that_joins_edges_gets_one_warning_until_the_option_is_given():
    text = "source,target\nann,NA\nbob,NA\nbob,cy\n"
    with pytest.warns(UserWarning, match="missing='NA'") as caught:
        assert parse(text, "a.csv").m == 3
    assert len(caught) == 1
    graph = parse(text, "a.csv", missing="NA")
    assert rows(graph) == [("bob", "cy")] and graph.ids.tolist() == ["ann", "bob", "cy"]


def test_opposite_payments_get_one_warning_until_the_option_is_given():
    text = "source,target,weight\nann,bob,30\nbob,ann,5\n"
    with pytest.warns(UserWarning, match="directed=True") as caught:
        assert rows(parse(text, "a.csv")) == [("ann", "bob", 5)]
    assert len(caught) == 1
    assert rows(parse(text, "a.csv", directed=True)) == [("ann", "bob", 30), ("bob", "ann", 5)]
    assert rows(parse(text, "a.csv", duplicates="sum")) == [("ann", "bob", 35)]


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_names_are_numbered_in_order_after_they_are_decoded(compiled, encoding):
    text = "source,target\nZoë,'=x\nŠime,ann\nÉva,ann\n=x,Zoe\n"
    with lg.compiled(compiled), pytest.warns(match="Windows-1252") if encoding == "cp1252" else nullcontext():
        graph = parse(text.encode(encoding), "a.csv")
    assert graph.ids.tolist() == ["=x", "Zoe", "Zoë", "ann", "Éva", "Šime"]
    assert rows(graph) == [("=x", "Zoe"), ("=x", "Zoë"), ("ann", "Éva"), ("ann", "Šime")]
