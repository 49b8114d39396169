"""Time our call and every peer's on one graph, and check that all the answers agree."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click

import lagraphpy as lg
from benchmarks.cache import verify
from benchmarks.harness import BUDGET, Timing, race
from benchmarks.lagraph import LAGraph
from benchmarks.native import SUITES, Programs
from benchmarks.peers import LIBRARIES
from benchmarks.problems import US, Disagreement, our_call, traversed
from benchmarks.release import RELEASE, Release
from benchmarks.report import Speedup, progress

# The Python library that speed-ups are quoted against. SciPy has no independent set.
BASELINE = {"bfs": "scipy", "cc": "scipy", "mis": "networkit", "msf": "scipy"}


@dataclass
class Outcome:
    """Each contestant's timing on one problem, and the number of edges that TEPS refers to."""

    timings: dict[str, Timing]
    edges: int

    def fastest(self, peer: str) -> Timing | None:
        """Return the timing of a peer's fastest call, if it ran."""
        calls = [timing for name, timing in self.timings.items() if peer in (name, name.partition(" (")[0])]
        return min(calls, key=lambda timing: timing.seconds, default=None)

    def speedup(self, peer: str, of: str = US) -> Speedup | None:
        """Return the time of a peer's fastest call over ours, if both ran."""
        theirs, ours = self.fastest(peer), self.fastest(of)
        return Speedup(theirs.seconds / ours.seconds) if theirs and ours else None


def installed(peers: Sequence[str]) -> list[str]:
    """Keep the libraries that can be imported, and name those that cannot."""
    present = [peer for peer in peers if find_spec("graphblas" if peer == "textbook" else peer)]
    if missing := [peer for peer in peers if peer not in present]:
        progress(f"Leaving out {' and '.join(missing)}: install with  pip install '.[bench]'")
    return present


@contextmanager
def blaming(name: str, problem: str) -> Iterator[None]:
    try:
        yield
    except (Disagreement, lg.VerificationError) as error:
        raise click.ClickException(f"{name} fails the check on {problem}: {error}") from error


class Contest:
    """One graph, in the structure of each peer; each conversion happens on first use."""

    def __init__(
        self,
        graph: lg.Graph,
        peers: Sequence[str],
        *,
        threads: int,
        repeats: int,
        budget: float = BUDGET,
        binaries: Mapping[str, Path] | None = None,
        folder: Path = Path(),
        lagraph: Path | None = None,
        release: Release | None = None,
    ) -> None:
        self.graph = graph
        self.repeats = repeats
        self.budget = budget
        self.libraries = {name: LIBRARIES[name](graph, threads) for name in peers}
        if lagraph:
            self.libraries["lagraph"] = LAGraph(graph, threads, lagraph)
        self.release = release
        self.programs = Programs(graph, binaries or {}, folder, threads, repeats, budget)

    def run(self, problem: str, sources: Sequence[int], only: str | None = None) -> Outcome:
        """Time one problem, against the release and all the libraries, or `only` one. BFS has a sample per source."""
        if problem != "bfs":
            return self._heat(problem, (), only, self.budget)
        heats = [self._heat(problem, (source,), only, self.budget / len(sources)) for source in sources]
        timings = {
            name: Timing([heat.timings[name].seconds for heat in heats], memory=first.memory)
            for name, first in heats[0].timings.items()
        }
        return Outcome(timings, sum(heat.edges for heat in heats) // len(heats))

    def _heat(self, problem: str, arguments: tuple[Any, ...], only: str | None, budget: float) -> Outcome:
        entries = {
            name: getattr(library, problem)(*arguments)
            for name, library in self.libraries.items()
            if hasattr(library, problem) and only in (None, name)
        }
        calls = {name: call for library, entry in entries.items() for name, call in entry.calls(library).items()}
        if self.release:
            calls = {RELEASE: self.release.call(our_call, self.graph, problem, *arguments)} | calls
        timings = race({US: our_call(self.graph, problem, *arguments)} | calls, self.repeats, budget)
        ours = timings[US].answer
        if problem in self.programs.binaries:
            with blaming(SUITES[problem], problem):
                timings[SUITES[problem]] = getattr(self.programs, problem)(ours, *arguments)
        with blaming(US, problem):
            verify(ours)
        if self.release:
            calls[RELEASE].require_same(ours, f"answers to {problem}")
        for library, entry in entries.items():
            for name in entry.calls(library):
                with blaming(name, problem):
                    entry.check(ours, timings[name].answer)
        return Outcome(timings, traversed(self.graph, problem, ours))
