"""The answers on any grid are those of one machine. Every rank runs each case."""

import pickle

import numpy as np

import lagraphpy as lg
from lagraphpy import distributed as dist
from tests.distributed.comparing import (
    FIRST,
    WORLD,
    gathered,
    same_answers,
    same_components,
    same_graph,
    same_search,
    same_set,
    scattered,
)

WEIGHTS = [
    None,
    np.array([-1, 0, 1], np.int32),
    np.array([-(2**63), 2**53, 2**53 + 1, 2**63 - 1]),
    np.array([0, 2**63, 2**64 - 1], np.uint64),
    np.array([-np.inf, -0.0, 0.0, 1.5, np.inf], np.float32),
]


def drawn(rng, n, count, weights, directed):
    """A graph with ties, self-loops, parallel edges and isolated vertices."""
    u, v = rng.integers(0, n, (2, count))
    weights = None if weights is None else rng.choice(weights, count)
    return lg.Graph.from_edges(u, v, weights, n=n, directed=directed, duplicates="min")


def case_ranks_that_own_nothing(grid):
    for G in (lg.Graph.from_edges([], []), lg.Graph.from_edges([], [], n=1), lg.Graph.from_edges([7, 7], [7, 9])):
        same_answers(scattered(G, grid), G)


def case_awkward_sparse_and_dense_graphs(grid):
    rng = np.random.default_rng([*grid])
    for number in rng.permutation(len(WEIGHTS))[: 2 if WORLD.size > 2 else None]:
        n = int(rng.choice([5, 13, 37, 101]))
        G = drawn(rng, n, n * int(rng.choice([1, 12])), WEIGHTS[number], directed=bool((number + grid[1]) % 2))
        same_answers(scattered(G, grid), G)


def case_generated_graph_is_the_same_and_switches_direction(grid):
    G, D = lg.generators.rmat(11, seed=4), dist.rmat(11, seed=4, grid=grid)
    same_answers(D, G)
    assert set(dist.bfs(D, int(np.flatnonzero(G.degrees == 1)[0]), beta=5).trace["direction"]) == {"push", "pull"}
    options = {"a": 0.5, "b": 0.1, "c": 0.1, "directed": True, "weighted": False, "shuffle": False}
    same_graph(dist.rmat(7, 3, grid=grid, **options), lg.generators.rmat(7, 3, **options))


def case_long_chains_outlast_the_painting_search(grid):
    rising = lg.Graph.from_edges(np.arange(1500), np.arange(1, 1501), np.arange(1500))
    for G in (rising, lg.generators.grid(41, 31, isolated=6, shuffle=True)):
        D = scattered(G, grid)
        same_graph(D, G)
        same_set(D, G)
        same_search(D, G, [3, 1000, 3], max_depth=9)


def case_dense_graph_without_a_giant(grid):
    rng = np.random.default_rng(1)
    u, number = rng.integers(0, 600, 12_000), rng.permutation(600)
    G = lg.Graph.from_edges(
        number[u], number[u // 20 * 20 + rng.integers(0, 20, len(u))], rng.integers(0, 4, len(u)), duplicates="min"
    )
    same_graph(scattered(G, grid), G)


def case_priority_candidates_and_include(grid):
    rng = np.random.default_rng(3)
    u, v = rng.integers(0, 61, (2, 150))
    names = np.array([f"v{k:02}" for k in range(67)], object)
    for ids, directed in ((range(5, 72), False), (names, True)):
        G = lg.Graph.from_edges(np.asarray(ids)[u], np.asarray(ids)[v], ids=ids, directed=directed)
        D, candidates, tied = scattered(G, grid), rng.random(G.n) < 0.6, rng.integers(0, 3, G.n)
        include = list(lg.maximal_independent_set(G, seed=9))[::4]
        by_id = dict(zip(G.ids.tolist(), (tied - 0.5).tolist(), strict=True))
        same_set(D, G, priority=np.datetime64("2024-01-01") + tied if directed else np.zeros(G.n, bool))
        same_set(D, G, priority=by_id, candidates=lg.VertexSet(G, candidates), include=set(include))
        same_set(D, G, method="luby-a" if directed else "luby-b", candidates=candidates, include=include)
        same_set(D, G, candidates=[])

        # The same arguments, split.
        first = dist.maximal_independent_set(D, candidates=candidates[D.positions])
        second = gathered(dist.maximal_independent_set(D, priority=D.count_degrees(), include=first))
        if FIRST:
            first = lg.maximal_independent_set(G, candidates=candidates)
            assert second == lg.maximal_independent_set(G, priority=G.degrees, include=first)
    for n in (0, 1):
        same_set(scattered(G := lg.Graph.from_edges([], [], n=n), grid), G, priority=[7] * n, include=[0] * n)


def case_text_attributes_and_vertex_data_are_kept(grid):
    rng = np.random.default_rng(4)
    kinds = rng.choice(np.array(["rail", "road", "färja", None]), 90)
    G = lg.Graph.from_edges(*rng.integers(0, 40, (2, 90)), n=40, attributes={"kind": kinds}, duplicates="first")
    G = G.with_vertex_data(height=np.arange(40) ** 2)
    D = scattered(G, grid)
    for condition in (lg.edge("kind") == "rail", lg.edge("kind").isin(["färja", "air"]), lg.edge("kind") != "road"):
        same_graph(D.filter(condition), G.filter(condition))
    parts = dist.connected_components(D.filter("kind == 'rail'")).gather()
    assert not FIRST or parts.input_graph.vertex_data.equals(G.vertex_data)


def case_filters(grid):
    rng = np.random.default_rng(2)
    u, v, count = rng.integers(0, [[203], [203], [3]], (3, 2500))
    attributes = {"count": count, "latest": np.datetime64("2024-01-01") + rng.integers(0, 100, len(u))}
    for directed in (False, True):
        G = lg.Graph.from_edges(u, v, rng.random(len(u)), directed=directed, attributes=attributes, duplicates="min")
        condition = (lg.edge("count") > 0) & (lg.edge("latest") <= "2024-02-15")
        D, H = scattered(G, grid).filter(condition), G.filter(condition)
        for method in ("luby-av",) if directed else ("luby-a", "luby-b"):
            same_set(D, H, method=method, seed=5)
        same_graph(D.filter("weight < 0.2"), H.filter("weight < 0.2"))
        same_search(D, H, 0)
    same_components(D.filter("weight < 0"), H.filter("weight < 0"))


def case_a_function_filters_as_the_condition_that_it_spells(grid):
    rng = np.random.default_rng(6)
    u, v, count = rng.integers(0, [[43], [43], [4]], (3, 200))
    G = lg.Graph.from_edges(u, v, rng.random(len(u)), attributes={"count": count}, duplicates="min")
    wanted, H = {1, 3}, G.filter(lg.edge("count").isin([1, 3]) & (lg.edge("weight") <= 0.7))
    D = scattered(G, grid).filter(lambda count, weight, most: count in wanted and np.abs(weight) <= most, most=0.7)
    wanted.clear()
    assert 0 < D.count_edges() == H.m < G.m
    same_set(D, H)
    parts = dist.connected_components(D.filter("weight > 0.2")).gather()
    assert not FIRST or pickle.loads(pickle.dumps(parts)).input_graph.m == H.filter("weight > 0.2").m
