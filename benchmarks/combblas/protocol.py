"""FilteredMIS's benchmark: its graphs, its filter, and the comparison on them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

import lagraphpy as lg
from benchmarks.combblas import driver
from benchmarks.contest import blaming
from benchmarks.graphs import FAMILIES, SEED
from benchmarks.harness import race
from benchmarks.report import Row

# `latest` is uniform below this, so a cutoff of 100 keeps 1% of the edges.
DATES = 10_000
# For each family: its graph, and the percentages of edges kept.
CASES: dict[str, tuple[Callable[[int], lg.Graph], tuple[int, ...]]] = {
    "upstream": (lambda scale: lg.generators.rmat(scale, 5, seed=SEED), (1, 10, 25, 100)),
    "rmat-1": (FAMILIES["rmat"], (50, 100)),
    "rmat-2": (FAMILIES["rmat-2"], (50, 100)),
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


def filtered_call(graph: lg.Graph, cutoff: int, **options: Any) -> Callable[[], np.ndarray]:
    def call() -> np.ndarray:
        recent = graph.filter((lg.edge("count") > 0) & (lg.edge("latest") <= cutoff))
        return lg.maximal_independent_set(recent, **options).mask

    return call


def compare(
    family: str = "upstream",
    scale: int = 18,
    *,
    ranks: Sequence[int] = (1, 4),
    runs: int = driver.RUNS,
    budget: float = driver.BUDGET,
    upstream: Path | None = None,
) -> list[Row]:
    """Time filter and independent set beside CombBLAS, verify every set, and return a row per filter.

    A row's "set-ups" has the milliseconds on each number of ranks, and those of the `upstream` program on the
    number that served the driver best.
    """
    make, percentages = CASES[family]
    work = workload(make(scale))
    cutoffs = [percent * DATES // 100 for percent in percentages]
    theirs = {
        count: driver.filtered_mis(work.n, work.edges, cutoffs, ranks=count, runs=runs, budget=budget)
        for count in ranks
    }
    best_overall = min(ranks, key=lambda count: sum(timing.seconds for timing in theirs[count].values()))
    original = driver.upstream(upstream, scale, best_overall) if upstream else {}
    rows = []
    for percent, cutoff in zip(percentages, cutoffs, strict=True):
        calls = {
            "default": filtered_call(work.graph, cutoff),
            "luby-a": filtered_call(work.graph, cutoff, method="luby-a"),
        }
        # CombBLAS's runs follow one another without a pause, and so do ours.
        ours = race(calls, runs, budget, turn=runs)
        set_ups = {f"driver×{count}": timings[cutoff] for count, timings in theirs.items()}
        kept = work.kept(cutoff)
        for name, timing in (ours | set_ups).items():
            with blaming(name, f"{percent}% of {family}"):
                lg.verify.independent_set(kept, timing.answer)
        if original:
            set_ups[f"FilteredMIS×{best_overall}"] = original[cutoff]
        _, count = min((timings[cutoff].seconds, count) for count, timings in theirs.items())
        best = theirs[count][cutoff]
        rows.append(
            {"graph": family, "scale": scale, "vertices": work.n, "edges": work.graph.m, "kept %": percent}
            | {"CombBLAS ms": best.ms, "ranks": count, "runs": len(best.samples)}
            | {f"{name} ms": timing.ms for name, timing in ours.items()}
            | {f"{name} speed-up": best.seconds / timing.seconds for name, timing in ours.items()}
            | {"set-ups": {f"{name} ms": timing.ms for name, timing in set_ups.items()}}
        )
    return rows
