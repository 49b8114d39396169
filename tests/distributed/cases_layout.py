"""How a graph, its messages and its results are split among the ranks."""

import pickle
from unittest import mock

import numpy as np

import lagraphpy as lg
from lagraphpy import distributed as dist
from lagraphpy.distributed import block, layout, sources, team
from tests.distributed.comparing import (
    FIRST,
    WORLD,
    same_forest,
    same_graph,
    same_search,
    same_set,
    scattered,
    total,
)


def case_no_message_exceeds_the_limit_on_counts(grid):
    """With the limit at 2 KiB and positions in 64 bits, the code for counts past 2^31 runs on a small graph."""
    G, largest = lg.generators.uniform(401, 6, seed=3), [0]

    class Watched(type(WORLD)):
        def Ialltoallv(self, source, target):
            largest[0] = max(largest[0], source[0].nbytes, target[0].nbytes)
            return super().Ialltoallv(source, target)

    D = scattered(G, grid)
    everyone = D._share.team
    with (
        mock.patch.object(team, "MAX_BYTES", 2048),
        mock.patch.object(layout, "index_type", lambda size: np.dtype(np.int64)),
        mock.patch.object(block, "CHUNK", 300),
        mock.patch.object(sources, "BATCH", 2000),
        mock.patch.object(everyone, "comm", Watched(everyone.comm)),
    ):
        same_graph(D := scattered(G, grid), G)
        same_search(D, G, 0)
        same_set(D, G)
    assert largest[0] <= 2048 and (largest[0] > 1024 or WORLD.size == 1)


def case_gathered_result_is_ordinary_and_does_not_hold_the_graph(grid):
    D = dist.rmat(8, seed=1, grid=grid).filter("weight < 0.5")
    G = lg.generators.rmat(8, seed=1).filter("weight < 0.5")
    source = int(G.degrees.argmax())
    results = [dist.bfs(D, source, direction="pull"), dist.connected_components(D)]
    results += [dist.maximal_independent_set(D), dist.minimum_spanning_forest(D)]
    expected = [lg.bfs(G, source), lg.connected_components(G)]
    expected += [lg.maximal_independent_set(G), lg.minimum_spanning_forest(G)]
    for result, right in zip(results, expected, strict=True):
        summary, whole = result.summary(), result.gather()
        assert summary.keys() == right.summary().keys()
        np.testing.assert_allclose(list(summary.values()), list(right.summary().values()), rtol=1e-12)
        if FIRST:
            assert isinstance(whole, type(right))
            assert repr(whole).partition(":")[2] == repr(right).partition(":")[2]
            whole = pickle.loads(pickle.dumps(whole))
            assert "_parts" not in vars(whole.input_graph)
            whole.verify()
            assert whole.input_graph.filter("weight < 0.1").m == G.filter("weight < 0.1").m


def case_load_is_even_and_state_is_split(grid):
    D = dist.rmat(14, 8, shuffle=False, grid=grid)
    assert D.local_entries < 1.15 * D.entries / WORLD.size
    parts = dist.connected_components(D)
    assert len(parts.labels) == len(parts.positions) <= -(-D.n // WORLD.size)
    assert total(parts.positions.sum()) == D.n * (D.n - 1) // 2
    assert (parts.bytes_sent > 0) == (WORLD.size > 1)


def case_blocks_are_hypersparse(grid):
    held = scattered(lg.Graph.from_edges([5, 70_000], [99_999, 5], n=100_003), grid)._share.block
    assert max(held.pattern.shape) <= held.pattern.nvals <= 4


def case_a_communicator_of_some_ranks(grid):
    half = WORLD.Split(WORLD.rank % 2)
    seed = WORLD.rank % 2
    D, G = dist.rmat(6, seed=seed, comm=half), lg.generators.rmat(6, seed=seed)
    forest = dist.minimum_spanning_forest(D).gather()
    assert D.grid[0] * D.grid[1] == half.size and (forest is None) == (half.rank > 0)
    assert forest is None or forest.weight == lg.minimum_spanning_forest(G).weight
    half.Free()


def case_tuples_as_ids(grid):
    G = lg.Graph.from_edges([(0, 0), (0, 1), (5, 5)], [(0, 1), (1, 1), (6, 6)])
    D = scattered(G, grid)
    assert dist.bfs(D, (0, 1)).summary() == {"source": (0, 1), "reached": 3, "depth": 1}
    same_search(D, G, {(0, 0), (6, 6)})
    same_forest(D, G)
