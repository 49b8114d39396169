"""The catalogue of graph families. ``FAMILIES[name](scale)`` has about 2^scale vertices."""

from collections.abc import Callable

import numpy as np

import lagraphpy as lg

SEED = 1


def grid(scale: int, **options: bool) -> lg.Graph:
    return lg.generators.grid(2 ** (scale // 2), 2 ** (scale - scale // 2), seed=SEED, **options)


def road(scale: int) -> lg.Graph:
    """A grid with 60% of its streets and whole-number lengths: degree 2.4, thousands of levels."""
    rng = np.random.default_rng(SEED)
    u, v, _ = grid(scale).edges()
    kept = rng.random(len(u)) < 0.6
    lengths = np.ceil(rng.lognormal(7, 1, kept.sum())).astype(np.int64)
    return lg.Graph.from_edges(u[kept], v[kept], lengths, n=2**scale)


def star(scale: int) -> lg.Graph:
    """One hub, in the middle of the numbering, joined to every other vertex."""
    n = 2**scale
    leaves = np.delete(np.arange(n), n // 2)
    return lg.Graph.from_edges(np.full(n - 1, n // 2), leaves, np.random.default_rng(SEED).random(n - 1), n=n)


def small_components(scale: int) -> lg.Graph:
    """Groups of 8 vertices, each with 16 random edges, under shuffled numbers."""
    n = 2**scale
    rng = np.random.default_rng(SEED)
    u = np.arange(2 * n) // 2
    v = u ^ rng.integers(1, 8, len(u))
    number = rng.permutation(n)
    return lg.Graph.from_edges(number[u], number[v], rng.random(len(u)), n=n, duplicates="min")


def reweighted(graph: lg.Graph, weights: Callable[[int], np.ndarray]) -> lg.Graph:
    """Give a graph's m edges, in order, the weights ``weights(m)``."""
    u, v, _ = graph.edges()
    return lg.Graph.from_edges(u, v, weights(len(u)), n=graph.n)


def rmat(scale: int) -> lg.Graph:
    return lg.generators.rmat(scale, seed=SEED)


def path(scale: int, shuffle: bool = False) -> lg.Graph:
    return lg.generators.path(2**scale, seed=SEED, shuffle=shuffle)


FAMILIES: dict[str, Callable[[int], lg.Graph]] = {
    "rmat": rmat,
    "uniform": lambda scale: lg.generators.uniform(2**scale, seed=SEED),
    "grid": grid,
    "rmat-2": lambda scale: lg.generators.rmat(scale, a=0.5, b=0.1, c=0.1, seed=SEED),
    "ssca2": lambda scale: lg.generators.ssca2(scale, seed=SEED),
    "path": path,
    "shuffled-grid": lambda scale: grid(scale, shuffle=True),
    "shuffled-path": lambda scale: path(scale, shuffle=True),
    "road": road,
    "star": star,
    "small-components": small_components,
    "directed-rmat": lambda scale: lg.generators.rmat(scale, seed=SEED, directed=True),
    "equal-weights": lambda scale: reweighted(rmat(scale), np.ones),
    "few-weights": lambda scale: reweighted(rmat(scale), lambda m: np.random.default_rng(SEED).integers(1, 5, m)),
    "unweighted-grid": lambda scale: grid(scale, weighted=False),
    "unweighted-ssca2": lambda scale: lg.generators.ssca2(scale, seed=SEED, weighted=False),
    "rising-path": lambda scale: reweighted(path(scale), lambda m: np.arange(1.0, m + 1)),
}


def sources(graph: lg.Graph, count: int) -> list[int]:
    """Draw positions to search from, among the vertices of the largest component that have an out-edge."""
    eligible = lg.connected_components(graph).largest().mask & (np.diff(graph.adjacency.offsets) > 0)
    return np.random.default_rng(SEED).choice(np.flatnonzero(eligible), count).tolist()
