"""Bad requests and wrong answers raise on every rank, and the job goes on."""

import os

import numpy as np
import pytest

import lagraphpy as lg
from lagraphpy import distributed as dist
from tests.distributed.comparing import FIRST, WORLD, scattered, total

# a - b - c - d, with a heavy chord from a to c; e - f; g alone.
G = lg.Graph.from_edges(list("abcae"), list("bcdcf"), [1, 2, 3, 9, 4], ids=list("abcdefg"))


def case_bad_requests(grid):
    D = scattered(G, grid)
    other = dist.maximal_independent_set(scattered(lg.generators.path(7), grid))
    for message, call in {
        "there is no vertex 'z': the 7 ids are 'a', ..., 'g'": lambda: dist.bfs(D, ["a", "z"]),
        "the ids are 0..7": lambda: dist.bfs(dist.rmat(3, grid=grid), 8),
        "unknown direction": lambda: dist.bfs(D, "a", direction="up"),
        "alpha must be": lambda: dist.bfs(D, "a", alpha=0),
        "unknown method": lambda: dist.maximal_independent_set(D, method="luby-c"),
        "priority= needs method": lambda: dist.maximal_independent_set(D, method="luby-a", priority=range(7)),
        "must have 7 values": lambda: dist.maximal_independent_set(D, priority=range(9)),
        "numbers or dates": lambda: dist.maximal_independent_set(D, priority=list("abcdefg")),
        "vertex 'c' is NaN": lambda: dist.maximal_independent_set(D, priority=np.where(D.positions == 2, np.nan, 0)),
        "there is no vertex 'y'": lambda: dist.maximal_independent_set(D, candidates=["y"]),
        r"both ends of the edge \('c', 'd'\)": lambda: dist.maximal_independent_set(D, include=["d", "c"]),
        "not a DistributedTree": lambda: dist.maximal_independent_set(D, include=dist.bfs(D, "a")),
        "another graph's": lambda: dist.maximal_independent_set(D, include=other),
        "choose from 'edge-array'": lambda: dist.minimum_spanning_forest(D, method="prim"),
        "no attribute 'age'": lambda: D.filter("age < 3"),
        "parameter 'age' of the filter": lambda: D.filter(lambda age: age < 3),
        "failed on weight=9: IndexError": lambda: D.filter(lambda weight: (0, 1, 0, 1, 0)[weight]),
        "expected a DistributedGraph": lambda: dist.connected_components(G),
        "expected a lagraphpy Graph": lambda: dist.scatter(None, grid=grid),
        "grid needs 35 ranks": lambda: dist.rmat(3, grid=(5, 7)),
        "probabilities": lambda: dist.rmat(3, a=2, grid=grid),
        "of memory": lambda: dist.rmat(50, grid=grid),
    }.items():
        with pytest.raises(lg.GraphError, match=message):
            call()
    if WORLD.size > 1:
        with pytest.raises(lg.GraphError, match=r"same call, but rank 0 has .*0\) and rank 1 has .*1\)"):
            dist.maximal_independent_set(D, seed=WORLD.rank)
        with pytest.raises(lg.GraphError, match="the same candidates, but ranks 0 and 1 differ"):
            dist.maximal_independent_set(D, candidates=["a" if FIRST else "b"])
        with pytest.raises(lg.GraphError, match="same call"):
            dist.maximal_independent_set(D, include=["a"] if FIRST else None)
        with pytest.raises(lg.GraphError, match="rank 1 gave one"):
            dist.scatter(G, grid=grid)
    assert len(dist.maximal_independent_set(D, seed=np.int64(3) if FIRST else 3)) in (3, 4)


def case_filters_that_differ_are_refused(grid):
    D, limit, many = scattered(G, grid), 3 + WORLD.rank, list(range(100, 200))
    differing = {
        r"rank 0 has edge\('weight'\) < 3 and rank 1 has edge\('weight'\) < 4": lambda: D.filter(f"weight < {limit}"),
        "with most=3> and rank 1 has .* most=4": lambda: D.filter(lambda weight, most: weight < most, most=limit),
        "values of <filter <lambda>.* ranks 0 and 1": lambda: D.filter(lambda weight: weight < limit),
        "code or the values": lambda: D.filter((lambda weight: weight < 3) if FIRST else lambda weight: weight > 3),
        "same filter": lambda: D.filter(lg.edge("weight").isin([*many, limit, *many])),
    }
    for message, call in differing.items() if WORLD.size > 1 else ():
        with pytest.raises(lg.GraphError, match=message):
            call()
    # The order of a set of texts differs from process to process.
    letters = set("abcdefghij")
    assert D.filter(lambda weight, x="a": x in letters and x in {"a", "b", "c", "d"} and weight < 3).count_edges() == 2
    assert D.filter(lg.edge("weight").isin([1, 9] if FIRST else np.array([9, 1]))).count_edges() == 2


def refused(result, message, **changes):
    """Change the values of some vertices, on whichever rank has them, and expect the check to object."""
    result.verify()
    for array, values in changes.items():
        for id, value in values.items():
            getattr(result, array)[result.positions == G.position(id)] = value
    with pytest.raises(lg.VerificationError, match=message):
        result.verify()


def case_wrong_answers_are_caught_without_gathering(grid):
    D = scattered(G, grid)

    def search():
        return dist.bfs(D, "b", direction="push")

    refused(search(), r"\('c', 'd'\) leads further", levels={"d": -1}, parents={"d": -1})
    refused(search(), "parent of vertex 'd'", parents={"d": 0})
    refused(search(), "parent of vertex 'g'", levels={"g": 1}, parents={"g": 1})
    refused(search(), "vertex 'e' must be on level 0", levels={"e": 0})
    refused(dist.bfs(D, ["a", "d"], direction="push"), "lesser parent", parents={"c": 3})
    refused(dist.connected_components(D), "label of vertex 'g'", labels={"g": 0})
    refused(dist.connected_components(D), "label of vertex 'd'", labels={"d": 3})
    refused(dist.maximal_independent_set(D), "both ends of the edge .'[ef]', '[ef]'", mask={"e": True, "f": True})
    refused(dist.maximal_independent_set(D), "vertex 'g' could be added", mask={"g": False})
    refused(dist.maximal_independent_set(D, candidates=["a"]), "'g' is in the set, and is not a", mask={"g": True})
    refused(dist.maximal_independent_set(D, include=["e"]), "'e' was to be included", mask={"e": False, "f": True})

    def forest(message, change):
        result = dist.minimum_spanning_forest(D)
        result.edges = change(*result.edges)
        with pytest.raises(lg.VerificationError, match=message):
            result.verify()

    forest(r"lacks the edge \('a', 'b'\)", lambda u, v, w: (u, np.where(u == 0, 2, v), w))
    forest(r"lacks the edge \('e', 'f'\)", lambda u, v, w: (u[u != 4], v[u != 4], w[u != 4]))
    forest(r"\('c', 'd'\) weighs 3, not 0", lambda u, v, w: (u, v, w * (u != 2)))
    heavy = dist.minimum_spanning_forest(D, maximum=True)
    heavy.maximum = False
    with pytest.raises(lg.VerificationError, match=r"lacks the edge \('a', 'b'\)"):
        heavy.verify()


def case_ranks_share_the_cores(grid):
    D = scattered(G, grid)
    assert D.threads >= 1 and total(D.threads) <= max(os.cpu_count(), WORLD.size)
    assert (D.rank == 0) == FIRST
    with lg.threads(1):
        assert D.threads == 1
