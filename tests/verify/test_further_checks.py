"""Each check of the further algorithms refuses a wrong answer, and says where."""

import numpy as np
import pytest

import lagraphpy as lg
from lagraphpy import verify

# A triangle a b c with a tail c d e.
KITE = lg.Graph.from_edges(list("abccd"), list("bcade"), [1, 0, 1, 2, 3])
ARCS = lg.Graph.from_edges(list("abccd"), list("bcade"), directed=True)
ZERO_CYCLE = lg.Graph.from_edges([0, 1], [1, 2], [5, 0])


@pytest.mark.parametrize(
    ("check", "complaint"),
    [
        (lambda: verify.shortest_paths(KITE, [0], [0, 1, 1, 3, np.inf]), r"\('d', 'e'\) gives a shorter"),
        (lambda: verify.shortest_paths(KITE, [0], [0, 1, 1, 3, 5]), "gives vertex 'e' its distance"),
        (lambda: verify.shortest_paths(KITE, [0], [0, 1, 1, 3, np.nan]), "'e' is not a length"),
        (lambda: verify.shortest_paths(KITE, [0], [1, 2, 2, 4, 7]), "source 'a'"),
        (lambda: verify.shortest_paths(KITE, [0], [0, 1, 1, 3, 6], [0, 2, 1, 2, 3]), "along the parents"),
        (lambda: verify.shortest_paths(ZERO_CYCLE, [0], [0, 4, 4]), "gives vertex 1 its distance"),
        (lambda: verify.pagerank(KITE, [0.2] * 5), "most at vertex 'c'"),
        (lambda: verify.pagerank(KITE, 2 * lg.pagerank(KITE).values), "one more step"),
        (lambda: verify.pagerank(KITE, lg.pagerank(KITE).values, weighted=True), "one more step"),
        (lambda: verify.pagerank(KITE, lg.pagerank(KITE, iterations=3).values, iterations=2), "vertex 'a'"),
        (lambda: verify.betweenness(KITE, [0, 0, 4, 2, 0]), "'d' is 2, and should be 3"),
        (lambda: verify.triangle_count(KITE, 2), "is 1, not 2"),
        (lambda: verify.clustering(ARCS, lg.clustering(KITE).values), "'a' is 1, and should be 0.5"),
        (lambda: verify.core_numbers(KITE, [2, 2, 2, 2, 1]), "'d' is too great"),
        (lambda: verify.core_numbers(KITE, [1, 1, 1, 1, 1]), "'a' is too small"),
        (lambda: verify.k_truss(KITE, 3, [0, 1], [1, 2]), r"\('a', 'c'\) is missing"),
        (lambda: verify.strong_components(ARCS, [0, 0, 0, 3, 3]), "'d' and 'e' have one label"),
        (lambda: verify.strong_components(ARCS, [0, 0, 2, 3, 4]), "'a' and 'c' belong together"),
        (lambda: verify.strong_components(ARCS, [1, 1, 1, 3, 4], canonical=True), "not the least"),
        (lambda: verify.label_propagation(KITE, [1, 0, 0, 2, 2], iterations=1), "'e' should have .* 'd'"),
        (lambda: verify.aggregates(KITE, [0, 0, 0, 0, 0]), "'e' is over two steps"),
        (lambda: verify.aggregates(KITE, [0, 0, 0, 3, 3]), "centre 'd' has the neighbour 'c'"),
        (lambda: verify.single_linkage(KITE, [0, 0, 0, 3, 4], threshold=2), "'a' and 'd' belong together"),
        (lambda: verify.coloring(ARCS, [0, 1, 0, 1, 0]), r"\('a', 'c'\) have one colour"),
        (lambda: verify.coloring(KITE, [0, 1, 2, 0, 2], greedy=True), "'e' could take a lesser"),
        (lambda: verify.matching(KITE, [0, 1], [1, 2]), "'b' is matched twice"),
        (lambda: verify.matching(KITE, [0, 2], [1, 4]), r"\('c', 'e'\) is not in the graph"),
        (lambda: verify.matching(KITE, [2], [3]), r"\('a', 'b'\) could join"),
    ],
)
def test_a_wrong_answer_is_refused(check, complaint):
    with pytest.raises(lg.VerificationError, match=complaint):
        check()


@pytest.mark.parametrize("algorithm", [lg.pagerank, lg.betweenness, lg.clustering, lg.core_numbers, lg.coloring])
def test_a_result_checks_the_values_that_it_holds(algorithm):
    result = algorithm(KITE)
    result.values[3] += 3
    with pytest.raises(lg.VerificationError):
        result.verify()


@pytest.mark.parametrize(
    "algorithm", [lg.strongly_connected_components, lg.label_propagation, lg.coarsen, lg.single_linkage]
)
def test_a_result_checks_the_labels_that_it_holds(algorithm):
    result = algorithm(KITE)
    result.labels[:] = np.arange(5)
    with pytest.raises(lg.VerificationError):
        result.verify()
