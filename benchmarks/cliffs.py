"""Look for graphs on which an algorithm falls off a cliff: awkward shapes, awkward weights, tiny sizes."""

from collections.abc import Callable
from pathlib import Path

import click

import lagraphpy as lg
from benchmarks.cache import cache_option, generated
from benchmarks.contest import BASELINE, Contest, installed
from benchmarks.graphs import FAMILIES, SEED, sources
from benchmarks.harness import BUDGET
from benchmarks.problems import PROBLEMS, US, our_call, our_calls, verified
from benchmarks.release import RELEASE, Release, release_option, started
from benchmarks.report import (
    MB,
    Report,
    Row,
    budget_option,
    names_option,
    progress,
    record_option,
    scale_option,
    threads_option,
    without_blank_columns,
)

SHAPES = [
    "shuffled-grid",
    "road",
    "path",
    "shuffled-path",
    "star",
    "ssca2",
    "small-components",
    "directed-rmat",
]
# These repeat another family's edges under new weights, which only the forest reads.
WEIGHTS = ["equal-weights", "few-weights", "rising-path", "unweighted-grid", "unweighted-ssca2"]
TINY: dict[str, Callable[[], lg.Graph]] = {
    "uniform": lambda: lg.generators.uniform(100, 4, seed=SEED),
    "grid": lambda: lg.generators.grid(10, 10, seed=SEED),
    "path": lambda: lg.generators.path(100, seed=SEED),
}
REPEATS = 5


def family_rows(
    family: str, scale: int, problems: list[str], peers: list[str], threads: int, budget: float, release: Release | None
) -> list[Row]:
    """Time each problem at three sizes, each four times the last, and the rivals at the largest."""
    progress(family)
    graphs = {size: generated(family, size) for size in (scale - 4, scale - 2, scale)}
    starts = {size: sources(graph, 1) for size, graph in graphs.items()}
    contest = Contest(graphs[scale], peers, threads=threads, repeats=REPEATS, budget=budget, release=release)
    rows = []
    for problem in problems:
        timings = {
            size: verified(our_call(graphs[size], problem, *starts[size]), repeats=REPEATS, budget=budget)
            for size in (scale - 4, scale - 2)
        }
        outcome = contest.run(problem, starts[scale], only=BASELINE[problem])
        timings[scale] = outcome.timings[US]
        per_item = {size: timings[size].seconds / (graph.n + graph.m) for size, graph in graphs.items()}
        row: Row = {"graph": family, "problem": problem}
        row |= {f"ms, 2^{size}": timing.ms for size, timing in timings.items()}
        row["growth"] = per_item[scale] / per_item[scale - 2]
        earlier = outcome.fastest(RELEASE)
        row["peak MB"], row["release's MB"] = timings[scale].memory / MB, earlier and earlier.memory / MB
        row["× release"] = outcome.speedup(RELEASE)
        row["× SciPy"], row["× NetworKit"] = outcome.speedup("scipy"), outcome.speedup("networkit")
        rows.append(row)
    return rows


def tiny_rows(problems: list[str]) -> list[Row]:
    rows = []
    for name, make in TINY.items():
        calls = our_calls(make())
        rows.append({"graph": name} | {problem: verified(calls[problem]).ms for problem in problems})
    return rows


@click.command(help=__doc__)
@scale_option(20)
@names_option("--graphs", FAMILIES, default=SHAPES + WEIGHTS)
@names_option("--problems", PROBLEMS)
@names_option("--peers", ["scipy", "networkit"])
@release_option
@budget_option(BUDGET)
@threads_option
@cache_option
@record_option
def main(
    scale: int,
    graphs: list[str],
    problems: list[str],
    peers: list[str],
    checkout: Path | None,
    budget: float,
    threads: int,
    record: Path | None,
) -> None:
    if scale < 8:
        raise click.BadParameter("must be at least 8, to leave room for two smaller sizes", param_hint="--scale")
    report = Report(record, scale=scale, threads=threads, budget=budget)
    peers = installed(peers)
    with lg.threads(threads), started(checkout, threads) as release:
        report.table("Milliseconds a call on 100 vertices", tiny_rows(problems))
        rows = []
        for family in graphs:
            if chosen := [problem for problem in problems if problem == "msf" or family not in WEIGHTS]:
                rows += family_rows(family, scale, chosen, peers, threads, budget, release)
    report.table("Awkward graphs; growth is 1 where time rises in step with size", without_blank_columns(rows))


if __name__ == "__main__":
    main()
