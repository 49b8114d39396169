"""Time our filtered independent sets and CombBLAS's, verify every set, and lay out the tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import lagraphpy as lg
from benchmarks.answers import fingerprint
from benchmarks.combblas import driver
from benchmarks.combblas.protocol import Trial, filtered_call
from benchmarks.contest import blaming
from benchmarks.harness import Timing, race
from benchmarks.problems import require
from benchmarks.release import RELEASE, Release
from benchmarks.report import Row, Speedup

METHODS = {"luby-a": {"method": "luby-a"}, "default": {}}
FUNCTION = "Python function"
DROPPING, KEEPING = "Filters that drop edges", "Filters that keep every edge"


class SetUp(NamedTuple):
    strategy: str
    ranks: int

    def __str__(self) -> str:
        return f"{self.strategy}×{self.ranks}"


def every_set_up(ranks: Iterable[int]) -> list[SetUp]:
    return [SetUp(strategy, count) for count in ranks for strategy in driver.STRATEGIES]


@dataclass
class Measured:
    """The timings under one filter. Ours are named after METHODS, FUNCTION and "release METHOD"."""

    facts: Row
    ours: dict[str, Timing]
    theirs: dict[SetUp, driver.Runs]
    upstream: Row | None = None

    def best(self, strategies: Sequence[str] = driver.STRATEGIES) -> SetUp:
        set_ups = [set_up for set_up in self.theirs if set_up.strategy in strategies]
        return min(set_ups, key=lambda set_up: self.theirs[set_up].seconds)


def compare(
    trial: Trial, set_ups: Sequence[SetUp], runs: int, budget: float, release: Release | None = None
) -> list[Measured]:
    with TemporaryDirectory() as folder:
        file = driver.write_graph(Path(folder) / "graph", trial.work.n, trial.work.edges)
        timings = {set_up: driver.on_file(file, list(trial.filters), *set_up, runs, budget) for set_up in set_ups}
    measured = []
    for cutoff, (rule, facts) in trial.filters.items():
        ours = _our_timings(trial.graph, rule, runs, budget, release)
        theirs = {set_up: timings[set_up][cutoff] for set_up in set_ups}
        kept, where = trial.work.kept(cutoff), f"{facts['kept %']:g}% of {facts['graph']}"
        sets = {name: ours[name].answer.mask for name in METHODS} | {str(s): t.answer for s, t in theirs.items()}
        for name, chosen in sets.items():
            with blaming(name, where):
                lg.verify.independent_set(kept, chosen)
        if FUNCTION in ours:
            with blaming(FUNCTION, where):
                require(fingerprint(ours[FUNCTION].answer) == fingerprint(ours["default"].answer), "the sets differ")
        measured.append(Measured(facts, ours, theirs))
    return measured


def _our_timings(
    graph: lg.Graph, rule: int | str, runs: int, budget: float, release: Release | None
) -> dict[str, Timing]:
    calls = {name: filtered_call(graph, rule, **options) for name, options in METHODS.items()}
    if isinstance(rule, int):
        calls[FUNCTION] = filtered_call(graph, rule, as_function=True)
    earlier = {name: release.call(filtered_call, graph, rule, **METHODS[name]) for name in METHODS} if release else {}
    # CombBLAS's runs follow one another without a pause, so our turns are long too.
    timings = race(calls | {f"{RELEASE} {name}": earlier[name] for name in earlier}, runs, budget, turn=(runs + 1) // 2)
    for name, call in earlier.items():
        call.require_same(timings[name].answer, f"sets by {name}")
    return timings


def add_upstream(measured: Sequence[Measured], program: Path, scale: int) -> None:
    """Time FilteredMIS itself, on the number of ranks that served its strategy best in the driver."""
    own = [set_up for set_up in measured[0].theirs if set_up.strategy == "semiring"]
    ranks = min(own, key=lambda set_up: sum(one.theirs[set_up].seconds for one in measured)).ranks
    for one, timing in zip(measured, driver.upstream(program, scale, ranks).values(), strict=True):
        one.upstream = {f"FilteredMIS×{ranks}": timing.ms}


def winners(measured: Sequence[Measured]) -> list[SetUp]:
    """List the set-ups that were the fastest of their kind, sparse or dense, under some filter."""
    return sorted({one.best(kind) for one in measured for kind in (driver.SPARSE, driver.DENSE)})


def _speedups(one: Measured) -> Row:
    row = one.facts | {f"{name} ms": one.ours[name].ms for name in METHODS}
    for rival, strategies in (("sparse", driver.SPARSE), ("best", driver.STRATEGIES)):
        theirs = one.theirs[one.best(strategies)]
        row[f"{rival} CombBLAS ms"] = theirs.ms
        row |= {f"{name} × {rival}": Speedup(theirs.seconds / one.ours[name].seconds) for name in METHODS}
    return row | {"best set-up": str(one.best())}


def _set_ups(one: Measured) -> Row:
    return one.facts | (one.upstream or {}) | {str(set_up): timing.ms for set_up, timing in one.theirs.items()}


def _sets(one: Measured) -> Row:
    theirs, ours = one.theirs[one.best()], {name: one.ours[name].answer for name in METHODS}
    sizes = {"CombBLAS set": int(theirs.answer.sum())} | {f"{name} set": len(ours[name]) for name in ours}
    rounds = {"CombBLAS rounds": theirs.rounds} | {f"{name} rounds": len(ours[name].trace) for name in ours}
    return one.facts | sizes | rounds


def _our_calls(one: Measured) -> Row:
    row, default = one.facts | {"default ms": one.ours["default"].ms}, one.ours["default"].seconds
    if function := one.ours.get(FUNCTION):
        row |= {f"{FUNCTION} ms": function.ms, "÷ lg.edge": function.seconds / default}
    for name in METHODS:
        if earlier := one.ours.get(f"{RELEASE} {name}"):
            row[f"{name} × release"] = Speedup(earlier.seconds / one.ours[name].seconds)
    return row


def tables(measured: Sequence[Measured]) -> dict[str, list[Row]]:
    """Give each table's rows by its title. A filter that drops nothing costs us little, so those rows stand apart."""
    return {
        DROPPING: [_speedups(one) for one in measured if one.facts["kept %"] < 100],
        KEEPING: [_speedups(one) for one in measured if one.facts["kept %"] == 100],
        "CombBLAS by strategy and ranks, ms": list(map(_set_ups, measured)),
        "Set sizes and rounds": list(map(_sets, measured)),
        "Our own calls": list(map(_our_calls, measured)),
    }
