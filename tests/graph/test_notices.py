"""What is merged, left out or passed over gets one warning, and none once its option is given."""

import warnings

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import lagraphpy as lg

PAYMENTS = pd.DataFrame({"from": list("abab"), "to": list("babc"), "weight": [5, 70, 100, 3]})
COSTS = pd.DataFrame({"src": ["a", "b"], "dst": ["b", "c"], "year": [2001, 2002], "TravelCost": [40, 50]})


def notices(build, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        build(*arguments, **options)
    assert all(notice.filename == __file__ for notice in caught)
    return [str(notice.message) for notice in caught]


def test_parallel_edges_of_different_weights_get_one_warning():
    (message,) = notices(lg.Graph.from_pandas, PAYMENTS)
    assert all(words in message for words in ("('a', 'b')", "different weights", "duplicates=", "directed=True"))
    (message,) = notices(lg.Graph.from_pandas, PAYMENTS, directed=True)
    assert "directed" not in message
    assert not notices(lg.Graph.from_pandas, PAYMENTS, duplicates="min")


def test_parallel_edges_get_a_warning_only_if_a_value_is_lost():
    gaps = {"x": [float("nan")] * 2, "kind": ["bus", "bus"]}
    assert not notices(lg.Graph.from_edges, [0, 1], [1, 0], [2, 2], attributes=gaps)
    (message,) = notices(lg.Graph.from_edges, [0, 1], [1, 0], attributes={"kind": ["bus", "rail"]})
    assert "different values of 'kind'" in message


@pytest.mark.parametrize("option", [{"weight": "year"}, {"weight": False}, {"attributes": ["TravelCost"]}])
def test_a_likely_weight_is_not_passed_over_in_silence(option):
    (message,) = notices(lg.Graph.from_pandas, COSTS)
    assert "weight='TravelCost'" in message and "year" not in message
    assert not notices(lg.Graph.from_pandas, COSTS, **option)
    assert not notices(lg.Graph.from_pandas, lg.Graph.from_pandas(COSTS, weight=False).to_pandas())


def test_the_columns_left_out_are_named_together():
    frame = COSTS.assign(tags=[["x"], []], mixed=["x", 1], note=["x", None])
    (message,) = notices(lg.Graph.from_pandas, frame, weight=False)
    assert message.startswith("left out 'tags', 'mixed':")
    assert not notices(lg.Graph.from_pandas, frame, attributes=["note"])


def test_a_list_of_edges_is_not_silently_a_matrix():
    (message,) = notices(lg.Graph, [(0, 1), (1, 2)])
    assert "from_edges" in message
    assert not notices(lg.Graph, [[0, 1], [1, 2]])
    for edges in ([(0, 1), (1, 2), (2, 3)], [("a", "b"), ("b", "c")]):
        with pytest.raises(lg.GraphError, match="from_edges"):
            lg.Graph(edges)


def test_inf_in_a_dense_matrix_gets_a_warning_whose_advice_works():
    lengths = np.array([[np.inf, 2], [2, np.inf]])
    for matrix in (lengths, lengths.tolist(), pd.DataFrame(lengths)):
        (message,) = notices(lg.Graph, matrix)
        assert "inf in 2 of its cells" in message
    for matrix, edges in ((np.ma.masked_invalid(lengths), 1), (sp.csr_array(lengths), 3)):
        assert not notices(lg.Graph, matrix)
        assert lg.Graph(matrix).m == edges
