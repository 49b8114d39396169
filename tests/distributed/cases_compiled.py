"""The compiled loops on ranks give the answers of one machine's plain forms. Few types are used, as each costs time."""

import fcntl
from functools import partial
from unittest import mock

import numpy as np

import lagraphpy as lg
from lagraphpy.distributed import graph, side
from lagraphpy.distributed.grid import Grid
from lagraphpy.engine import loops, team
from tests.distributed.comparing import same_answers, same_graph, same_search, same_set, scattered


def in_turn(compile, *arguments):
    """Let one rank compile a loop while the other sleeps, and then loads it."""
    with open("compiling", "w") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        return compile(*arguments)


def case_all_ranks_compile_at_once(grid):
    G = lg.generators.grid(9, 9)
    with mock.patch.object(graph, "compiling", return_value=True):
        same_search(scattered(G, grid), G, 0, direction="push")


def case_compiled_answers(grid):
    rng = np.random.default_rng(5)
    u, v = rng.integers(0, 1 + rng.integers(0, 2500, (2, 20_000)))
    dense = lg.Graph.from_edges(u, v, rng.choice([-0.0, 0.0, *range(40)], len(u)), directed=True, duplicates="first")
    mesh = lg.generators.grid(41, 31, isolated=6, shuffle=True)
    # Only what runs on the ranks is compiled, and it is cut into as many blocks as a large graph would be.
    with (
        mock.patch.object(loops, "_compile", partial(in_turn, loops._compile)),
        mock.patch.object(graph, "compiling", return_value=True),
        mock.patch.object(team, "GRAIN", 64),
        mock.patch.object(team, "spans", partial(lambda spans, count, grain=0: spans(count, 100), team.spans)),
        mock.patch.object(side, "_SEARCH_PENALTY", 8),
    ):
        for threads in (2, 7) if grid[1] == 1 else (1, 2):
            with mock.patch.object(Grid, "threads", threads):
                D = scattered(dense, grid)
                same_answers(D, dense) if threads == 2 else same_graph(D, dense)
                D, G = scattered(mesh, grid).filter(lambda weight: weight < 0.8), mesh.filter("weight < 0.8")
                same_graph(D, G)
                same_set(D, G, seed=threads)
                same_search(D, G, [3, 1000], max_depth=9, direction="pull" if threads == 2 else "push")
