"""The graphs and filters that are compared: those of FilteredMIS's benchmark, and a user's own."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

import lagraphpy as lg
from benchmarks.cache import generated
from benchmarks.convert import simple
from benchmarks.graphs import SEED
from benchmarks.report import Row

# `latest` is uniform below this, so a cutoff of 100 keeps 1% of the edges.
DATES = 10_000
# For each family: its graph, and the percentages of edges kept.
CASES: dict[str, tuple[Callable[[int], lg.Graph], tuple[int, ...]]] = {
    "upstream": (lambda scale: lg.generators.rmat(scale, 5, seed=SEED), (1, 10, 25, 100)),
    "rmat-1": (lambda scale: generated("rmat", scale), (50, 100)),
    "rmat-2": (lambda scale: generated("rmat-2", scale), (50, 100)),
}


@dataclass
class Workload:
    """A graph whose edges carry count, follower and latest: as columns beside u and v, and as a Graph."""

    n: int
    edges: dict[str, np.ndarray]

    @cached_property
    def graph(self) -> lg.Graph:
        attributes = {name: self.edges[name] for name in ("count", "follower", "latest")}
        return lg.Graph.from_edges(self.edges["u"], self.edges["v"], n=self.n, attributes=attributes)

    def kept(self, cutoff: int) -> lg.Graph:
        """Filter the columns with NumPy, so that checks do not rest on the filter being timed."""
        keep = (self.edges["count"] > 0) & (self.edges["latest"] <= cutoff)
        return lg.Graph.from_edges(self.edges["u"][keep], self.edges["v"][keep], n=self.n)


def workload(graph: lg.Graph) -> Workload:
    """Drop an undirected graph's self-loops and isolated vertices, and date its edges, as upstream does."""
    u, v, _ = graph.edges()
    u, v = u[u != v], v[u != v]
    present = np.zeros(graph.n, dtype=bool)
    present[u] = present[v] = True
    position = np.cumsum(present) - 1
    edges = {
        "u": position[u],
        "v": position[v],
        "count": np.ones(len(u), dtype=np.int32),
        "follower": np.zeros(len(u), dtype=bool),
        "latest": np.random.default_rng(SEED).integers(DATES, size=len(u)),
    }
    return Workload(int(present.sum()), edges)


def is_recent(count: int, latest: int, cutoff: int) -> bool:
    return count > 0 and latest <= cutoff


def filtered_call(graph: lg.Graph, rule: int | str, as_function: bool = False, **options: Any) -> Callable[[], Any]:
    """Make the call that is timed, filter included. The rule is FilteredMIS's cutoff, or a condition as text."""

    def call() -> Any:
        if isinstance(rule, str):
            kept = graph.filter(rule)
        elif as_function:
            kept = graph.filter(is_recent, cutoff=rule)
        else:
            kept = graph.filter((lg.edge("count") > 0) & (lg.edge("latest") <= rule))
        chosen = lg.maximal_independent_set(kept, **options)
        _ = chosen.mask  # so that no work is left for later
        return chosen

    return call


@dataclass
class Trial:
    """A graph as we get it and as CombBLAS does. Each of its cutoffs has our rule, and the first cells of a row."""

    graph: lg.Graph
    work: Workload
    filters: dict[int, tuple[int | str, Row]]


def standard(family: str, scale: int) -> Trial:
    make, percentages = CASES[family]
    work = workload(make(scale))
    cutoffs = {percent * DATES // 100: percent for percent in percentages}
    filters = {c: (c, {"graph": family, "scale": scale, "kept %": percent}) for c, percent in cutoffs.items()}
    return Trial(work.graph, work, filters)


def own(graph: lg.Graph, name: str, text: str) -> Trial:
    """The driver knows one filter, so it gets the verdict of the user's on each edge, as a count of 1 or 0."""
    (u, v, _), (kept_u, kept_v, _) = simple(graph).edges(), simple(graph.filter(text)).edges()
    count = np.isin(u * graph.n + v, kept_u * graph.n + kept_v)
    if not len(u):
        raise lg.GraphError(f"{name} has no edge between two vertices")
    work = Workload(graph.n, {"u": u, "v": v, "count": count, "latest": np.zeros(len(u), np.int64)})
    return Trial(graph, work, {0: (text, {"graph": name, "filter": text, "kept %": 100 * float(count.mean())})})
