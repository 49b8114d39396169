"""Hold a distributed graph's answers against those of the same graph on one machine."""

import numpy as np

import lagraphpy as lg
from lagraphpy import distributed as dist
from lagraphpy.distributed.grid import grid_of
from lagraphpy.distributed.runtime import mpi

WORLD = mpi().COMM_WORLD
FIRST = WORLD.rank == 0


def total(count):
    """Add over the ranks. It is also a barrier, which does not spin on a crowded host."""
    return grid_of(None, None).everyone.total(count)


def scattered(graph, grid):
    return dist.scatter(graph if FIRST else None, grid=grid)


def gathered(result):
    # Checking doubles the time, which tells where many ranks share a core or two.
    if WORLD.size <= 4:
        result.verify()
    whole = result.gather()
    assert (whole is not None) == FIRST
    return whole


def same_search(D, G, source, **options):
    tree = gathered(dist.bfs(D, source, **options))
    if FIRST:
        expected = lg.bfs(G, source, **options)
        np.testing.assert_array_equal(tree.levels, expected.levels)
        assert list(tree.trace["frontier"]) == list(expected.trace["frontier"])
        if D.grid[1] == 1 or "pull" not in tree.trace["direction"].tolist():
            np.testing.assert_array_equal(tree.parents, expected.parents)
        lg.verify.bfs(G, tree.sources, tree.levels, tree.parents, max_depth=options.get("max_depth"))
    return tree


def same_components(D, G):
    parts = gathered(dist.connected_components(D))
    if FIRST:
        np.testing.assert_array_equal(parts.labels, lg.connected_components(G).labels)
        np.testing.assert_array_equal(parts.input_graph.ids, G.ids)


def same_set(D, G, **options):
    chosen = gathered(dist.maximal_independent_set(D, **options))
    if FIRST:
        expected = lg.maximal_independent_set(G, **options)
        np.testing.assert_array_equal(chosen.mask, expected.mask)
        assert chosen.trace["selected"].sum() == len(chosen) - len(options.get("include", ()))
        if "candidates" in options:
            chosen.verify()


def same_forest(D, G, **options):
    forest = gathered(dist.minimum_spanning_forest(D, **options))
    if FIRST:
        for ours, theirs in zip(forest.edges, lg.minimum_spanning_forest(G, **options).edges, strict=True):
            np.testing.assert_array_equal(ours, theirs, strict=True)


def same_graph(D, G):
    assert (D.n, D.count_edges(), D.directed, D.weighted) == (G.n, G.m, G.directed, G.weighted)
    same_components(D, G)
    same_forest(D, G)


def same_answers(D, G, max_depth=None):
    same_graph(D, G)
    same_forest(D, G, maximum=True)
    for seed, method in enumerate(("luby-av", "luby-a", "luby-b")):
        same_set(D, G, method=method, seed=seed)
    for direction in ("auto", "push", "pull") if G.n else ():
        same_search(D, G, G.ids[G.degrees.argmax()], direction=direction, max_depth=max_depth)
