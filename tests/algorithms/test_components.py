import pytest
from hypothesis import given

import lagraphpy as lg
from tests import oracles
from tests.samples import LARGE, THREADS, finely_divided, graphs, large

METHODS = ["fastsv", "shiloach-vishkin", "bfs-hybrid"]


@pytest.mark.parametrize("method", METHODS)
@given(graphs(), THREADS)
def test_labels_match_union_find(form, method, graph, threads):
    with finely_divided(threads):
        parts = lg.connected_components(graph, method=method)
    labels = oracles.components(graph)
    assert parts.labels.tolist() == labels
    assert parts.sizes.tolist() == [labels.count(root) for root in sorted(set(labels))]
    assert parts.count == parts.trace[-1].components == len(set(labels))
    parts.verify()


@pytest.mark.parametrize("name", LARGE)
def test_large_graphs_match_union_find(form, name):
    labels = oracles.components(large(name))
    for method in METHODS:
        for threads in (1, 2, 7) if form == "compiled" else (2,):
            with lg.threads(threads):
                parts = lg.connected_components(large(name), method=method)
            assert parts.labels.tolist() == labels
            assert parts.trace[-1].components == len(set(labels))


def test_the_large_graphs_enter_every_step():
    steps = {step for name in LARGE for step in lg.connected_components(large(name)).trace["step"]}
    assert steps == {"first neighbours", "sample", "outside the giant"}


def test_an_unknown_method_lists_the_known_ones():
    with pytest.raises(lg.GraphError, match="'fastsv', 'shiloach-vishkin', 'bfs-hybrid'"):
        lg.connected_components(lg.generators.path(2), method="afforest")
