"""Run ready binaries of the GAP Benchmark Suite and of GBBS on our graphs, and read their own timers."""

import re
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import click
import numpy as np

import lagraphpy as lg
from benchmarks.convert import simple
from benchmarks.external import numbers, run, write_arrays
from benchmarks.harness import Timing
from benchmarks.problems import Disagreement, require, searched_entries

SUITES = {"bfs": "gap", "cc": "gap", "mis": "gbbs", "msf": "gbbs"}
GAP_CLOCK_TICK = 1e-5
BORUVKA_REPEATS = 3


def whole_weights(weights: np.ndarray, greatest: float) -> np.ndarray:
    """Map positive weights to int32 without reversing any two, so a minimum forest stays minimum."""
    return (weights * (2**30 / greatest)).astype(np.int32) + 1


class Programs:
    """The binaries, by problem, on one graph. Each method times one and checks it against our result."""

    def __init__(
        self, graph: lg.Graph, binaries: Mapping[str, Path], folder: Path, threads: int, repeats: int, budget: float
    ) -> None:
        self.graph = graph
        self.binaries = binaries
        self.folder = folder
        self.threads = threads
        self.repeats = repeats
        self.budget = budget

    def bfs(self, tree: Any, source: int) -> Timing:
        timing, output = self._gap("bfs", "-r", source)
        size = f"has {(tree.levels >= 0).sum()} nodes and {searched_entries(self.graph, tree)} edges"
        require(size in output, "the reached vertices differ")
        return timing

    def cc(self, parts: Any) -> Timing:
        timing, output = self._gap("cc")
        require(numbers("There are", output) == [parts.count], "the numbers of components differ")
        return timing

    def mis(self, chosen: Any) -> Timing:
        """Time both forms of the random greedy method, and keep the faster."""
        file = self._gbbs_file(self._simple.adjacency.indices.astype(np.uint32))
        timings = []
        for form in ([], ["-specfor"]):
            output = self._gbbs("mis", 1, *form, "-verify", file)
            require(re.search("^valid", output, re.MULTILINE), "its own verifier rejects its set")
            output = self._gbbs("mis", 1 + self._repeats_of(numbers("Running Time:", output)[0]), *form, file)
            timings.append(Timing(numbers("Running Time:", output)[1:]))
        return min(timings, key=lambda timing: timing.seconds)

    def msf(self, forest: Any) -> Timing:
        """Borůvka consumes its graph. A build that survives this gets warm rounds, any other a process a round."""
        rows = self._simple.to_scipy()
        greatest = float(rows.data.max())
        weights = whole_weights(rows.data, greatest)
        # An entry is a std::tuple<vertex, weight>, which libstdc++ lays out last member first.
        file = self._gbbs_file(np.column_stack([weights, rows.indices.astype(np.int32)]))
        total = whole_weights(forest.edges[2], greatest).sum(dtype=np.int64)

        def rounds(count: int) -> list[float]:
            output = self._gbbs("msf", count, file)
            require(set(numbers("edges in output mst:", output)) == {len(forest)}, "the forests' sizes differ")
            require(set(numbers("total weight =", output)) == {float(total)}, "the forests' weights differ")
            return numbers("Running Time:", output)

        repeats = min(self.repeats, BORUVKA_REPEATS)
        try:
            return Timing(rounds(1 + repeats)[1:])
        except (Disagreement, click.ClickException):
            return Timing([rounds(1)[0] for _ in range(repeats)])

    def _repeats_of(self, seconds: float) -> int:
        """Return how many calls of this length to time: one more than fit in the budget, as in `race`."""
        return min(self.repeats, 1 + int(self.budget / max(seconds, GAP_CLOCK_TICK)))

    def _gap(self, problem: str, *options: Any) -> tuple[Timing, str]:
        command = [self.binaries[problem], "-f", self._gap_file, *options]
        checked = run([*command, "-n", 1, "-v", "-a"], OMP_NUM_THREADS=self.threads)
        require("PASS" in checked, "its own verifier rejects its answer")
        repeats = self._repeats_of(numbers("Trial Time:", checked)[0])
        output = run([*command, "-n", 1 + repeats], OMP_NUM_THREADS=self.threads)
        samples = [max(seconds, GAP_CLOCK_TICK) for seconds in numbers("Trial Time:", output)[1:]]
        return Timing(samples), checked

    @cached_property
    def _gap_file(self) -> Path:
        rows = self.graph.to_scipy()
        arrays = [np.array(self.graph.directed), np.array([rows.nnz, self.graph.n], np.int64)]
        for side in [rows, rows.tocsc()] if self.graph.directed else [rows]:
            arrays += [side.indptr.astype(np.int64), side.indices.astype(np.int32)]
        return write_arrays(self.folder / "graph.sg", *arrays)

    def _gbbs(self, problem: str, rounds: int, *options: Any) -> str:
        command = [self.binaries[problem], "-s", "-b", "-rounds", rounds, *options]
        return run(command, PARLAY_NUM_THREADS=self.threads, OMP_NUM_THREADS=self.threads)

    def _gbbs_file(self, entries: np.ndarray) -> Path:
        offsets = self._simple.adjacency.offsets.astype(np.int64)
        header = np.array([self.graph.n, len(entries), 24 + offsets.nbytes + entries.nbytes], np.int64)
        return write_arrays(self.folder / "graph.gbbs", header, offsets, entries)

    @cached_property
    def _simple(self) -> lg.Graph:
        return simple(self.graph)
