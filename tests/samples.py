"""Graphs for tests: small awkward ones drawn by Hypothesis, and ones large enough for every tuned path."""

from contextlib import contextmanager
from functools import cache
from unittest.mock import patch

import numpy as np
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy.engine import team

INT64 = st.integers(-(2**63), 2**63 - 1)
WEIGHTS = {
    None: st.none(),
    "int32": st.integers(-2, 2),
    "int64": st.sampled_from([-(2**63), -(2**63) + 1, 0, 2**53, 2**53 + 1, 2**63 - 2, 2**63 - 1]) | INT64,
    "uint64": st.sampled_from([0, 1, 2**63, 2**64 - 2, 2**64 - 1]),
    "float32": st.floats(allow_nan=False, width=32),
    "float64": st.sampled_from([-np.inf, -1.5, -0.0, 0.0, 1.0, np.inf]) | st.floats(allow_nan=False),
}
THREADS = st.sampled_from([1, 2, 7])


@contextmanager
def finely_divided(threads):
    """Run on so many threads, with blocks so short that they share even the work on a tiny graph."""
    spans = team.spans
    with lg.threads(threads), patch.object(team, "spans", lambda count, grain=None: spans(count, 2)):
        yield


@st.composite
def graphs(draw, min_vertices=0):
    """Graphs with ties, extreme weights, self-loops, parallel edges, isolated vertices and huge ids."""
    n = draw(st.integers(min_vertices, 16))
    ids = draw(st.just(range(n)) | st.lists(INT64, min_size=n, max_size=n, unique=True).map(sorted))
    dtype = draw(st.sampled_from(list(WEIGHTS)))
    count = draw(st.integers(0, 3 * n))
    edge = st.tuples(st.sampled_from(ids), st.sampled_from(ids), WEIGHTS[dtype]) if n else st.none()
    edges = draw(st.lists(edge, min_size=count, max_size=count))
    u, v, w = ([edge[k] for edge in edges] for k in range(3))
    return lg.Graph.from_edges(
        u, v, dtype and np.array(w, dtype), ids=ids, directed=draw(st.booleans()), duplicates="min"
    )


def reweighted(graph, choices):
    u, v, _ = graph.edges()
    weights = np.random.default_rng(0).choice(choices, len(u))
    return lg.Graph.from_edges(u, v, weights, n=graph.n, directed=graph.directed)


def _groups(n=6000, size=12):
    rng = np.random.default_rng(1)
    u, number = rng.integers(0, n, 12 * n), rng.permutation(n)
    v = u // size * size + rng.integers(0, size, len(u))
    return lg.Graph.from_edges(number[u], number[v], rng.integers(0, 50, len(u)), n=n, duplicates="min")


def _line(weights):
    return lg.Graph.from_edges(np.arange(len(weights)), np.arange(len(weights)) + 1, weights)


LARGE = {
    "rmat": lambda: lg.generators.rmat(12, seed=1),
    "directed-rmat": lambda: lg.generators.rmat(12, seed=2, directed=True),
    "unweighted": lambda: lg.generators.uniform(3000, seed=3, weighted=False),
    "equal-weights": lambda: reweighted(lg.generators.uniform(2000, seed=4), [0.5]),
    "few-weights": lambda: reweighted(lg.generators.rmat(11, seed=5, directed=True), [-(2**63), 0, 2**63 - 1]),
    "infinite-weights": lambda: reweighted(lg.generators.rmat(11, seed=6), [np.inf] * 40 + [-np.inf, 0.0]),
    "ssca2": lambda: lg.generators.ssca2(11, seed=7),
    "small-components": _groups,
    "grid": lambda: lg.generators.grid(150, 130, isolated=50),
    "shuffled-grid": lambda: lg.generators.grid(150, 130, isolated=50, shuffle=True),
    "unweighted-grid": lambda: lg.generators.grid(70, 60, shuffle=True, weighted=False),
    "equal-arcs": lambda: reweighted(lg.generators.rmat(11, seed=8, directed=True), [-7]),
    "shuffled-path": lambda: lg.generators.path(20_000, shuffle=True),
    "rising-path": lambda: _line(np.arange(20_000)),
    "falling-path": lambda: _line(-np.arange(20_000)),
    "star": lambda: lg.Graph.from_edges(np.full(20_000, 9_000), np.arange(20_000), np.arange(20_000) % 7),
}


@cache
def large(name):
    return LARGE[name]()
