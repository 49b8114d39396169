"""The four problems: our calls, and the checks that hold a peer's answer against ours."""

from collections.abc import Callable
from typing import Any

import numpy as np

import lagraphpy as lg
from benchmarks.cache import verify
from benchmarks.graphs import sources
from benchmarks.harness import Timing, measure

PROBLEMS = ("bfs", "cc", "mis", "msf")
US = "lagraphpy"


class Disagreement(Exception):
    """A peer's answer is not the verified one."""


def require(agrees: Any, what: str) -> None:
    if not agrees:
        raise Disagreement(what)


def our_call(graph: lg.Graph, problem: str, source: Any = None, **options: Any) -> Callable[[], Any]:
    """Make the public call for a problem. It reads the answer's arrays, so no work is left for later."""
    solve, arrays = {
        "bfs": (lambda: lg.bfs(graph, source, **options), ("levels", "parents")),
        "cc": (lambda: lg.connected_components(graph, **options), ("labels",)),
        "mis": (lambda: lg.maximal_independent_set(graph, **options), ("mask",)),
        "msf": (lambda: lg.minimum_spanning_forest(graph, **options), ("edges",)),
    }[problem]

    def call() -> Any:
        result = solve()
        for name in arrays:
            getattr(result, name)
        return result

    return call


def our_calls(graph: lg.Graph) -> dict[str, Callable[[], Any]]:
    """Make the default call for each problem, with BFS from the first of the usual sources."""
    [source] = sources(graph, 1)
    return {problem: our_call(graph, problem, source) for problem in PROBLEMS}


def verified(call: Callable[[], Any], **limits: Any) -> Timing:
    """Time one of our calls and verify its answer."""
    timing = measure(call, **limits)
    verify(timing.answer)
    return timing


def searched_entries(graph: lg.Graph, tree: Any) -> int:
    """Count the stored entries in the rows that a search reached."""
    return int(np.diff(graph.adjacency.offsets)[tree.levels >= 0].sum())


def traversed(graph: lg.Graph, problem: str, result: Any) -> int:
    """Count the edges that TEPS refers to: those that a search reached, and otherwise all of them."""
    return searched_entries(graph, result) // (1 if graph.directed else 2) if problem == "bfs" else graph.m


def same_levels(tree: Any, levels: np.ndarray) -> None:
    require(np.array_equal(tree.levels, levels), "the levels differ")


def same_search(tree: Any, order: np.ndarray, parents: np.ndarray) -> None:
    """Check a search given as its vertices, source first, and a parent for each position."""
    require(np.array_equal(np.sort(order), np.flatnonzero(tree.levels >= 0)), "the reached vertices differ")
    children = order[1:]
    steps = tree.levels[children] - tree.levels[parents[children]]
    require((steps == 1).all(), "a parent is not on the level before its child")


def same_partition(parts: Any, labels: np.ndarray) -> None:
    _, least, group = np.unique(labels, return_index=True, return_inverse=True)
    require(np.array_equal(parts.labels, least[group]), "the components differ")


def same_weights(forest: Any, weights: np.ndarray) -> None:
    """All minimum spanning forests have the same weights, whichever way they break ties."""
    require(np.array_equal(np.sort(forest.edges[2]), np.sort(weights)), "the forests' weights differ")
