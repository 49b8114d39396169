"""Time the four main algorithms beside SciPy, NetworKit, igraph, GAP, GBBS, LAGraph and an earlier release."""

from pathlib import Path
from tempfile import TemporaryDirectory

import click

import lagraphpy as lg
from benchmarks.cache import cache_option, generated
from benchmarks.contest import Contest, Outcome, installed
from benchmarks.external import BINARY, LIBRARY, require_unpinned
from benchmarks.graphs import FAMILIES, sources
from benchmarks.harness import BUDGET, REPEATS
from benchmarks.native import SUITES
from benchmarks.peers import LIBRARIES
from benchmarks.problems import PROBLEMS, US
from benchmarks.release import RELEASE, release_option, started
from benchmarks.report import (
    MB,
    Report,
    Row,
    Speedup,
    budget_option,
    names_option,
    progress,
    record_option,
    scale_option,
    threads_option,
    without_blank_columns,
)

COLUMNS = {"scipy": "SciPy", "networkit": "NetworKit", "igraph": "igraph", "lagraph": "LAGraph", "textbook": "textbook"}


def details(problem: str, outcome: Outcome) -> list[Row]:
    return [
        {
            "problem": problem,
            "library": name,
            "ms": timing.ms,
            "samples": len(timing.samples),
            "MTEPS": outcome.edges / timing.seconds / 1e6,
            "peak MB": None if timing.memory is None else timing.memory / MB,
            "our speed-up": None if name == US else Speedup(timing.seconds / outcome.timings[US].seconds),
        }
        for name, timing in outcome.timings.items()
    ]


def summary(problem: str, outcome: Outcome) -> Row:
    ours, earlier = outcome.timings[US], outcome.fastest(RELEASE)
    return {
        "problem": problem,
        "ms": ours.ms,
        "MTEPS": outcome.edges / ours.seconds / 1e6,
        "peak MB": ours.memory / MB,
        "release's MB": earlier and earlier.memory / MB,
        "× release": outcome.speedup(RELEASE),
        "× GAP or GBBS": outcome.speedup(SUITES[problem]),
    } | {f"× {title}": outcome.speedup(peer) for peer, title in COLUMNS.items()}


def textbook(problem: str, outcome: Outcome) -> Row:
    return {
        "problem": problem,
        "textbook ms": outcome.timings["textbook"].ms,
        "LAGraph ms": outcome.timings["lagraph"].ms,
        "× LAGraph": outcome.speedup("lagraph", of="textbook"),
    }


@click.command(help=__doc__)
@scale_option(20)
@names_option("--graphs", FAMILIES, default=["rmat", "uniform", "grid", "road"])
@names_option("--problems", PROBLEMS)
@names_option("--peers", LIBRARIES)
@click.option("--gap-bfs", "bfs", type=BINARY, help="GAP's bfs program.")
@click.option("--gap-cc", "cc", type=BINARY, help="GAP's cc program.")
@click.option("--gbbs-mis", "mis", type=BINARY, help="GBBS's RandomGreedy MaximalIndependentSet program.")
@click.option("--gbbs-msf", "msf", type=BINARY, help="GBBS's Boruvka MinimumSpanningForest program.")
@click.option("--lagraph", type=LIBRARY, help="LAGraph's shared library, linked to the engine that Python loads.")
@release_option
@click.option("--searches", type=click.IntRange(1), default=5, show_default=True, help="BFS sources.")
@click.option("--repeats", type=click.IntRange(1), default=REPEATS, show_default=True, help="At most.")
@budget_option(BUDGET)
@threads_option
@cache_option
@record_option
def main(
    scale: int,
    graphs: list[str],
    problems: list[str],
    peers: list[str],
    lagraph: Path | None,
    checkout: Path | None,
    searches: int,
    repeats: int,
    budget: float,
    threads: int,
    record: Path | None,
    **paths: Path | None,
) -> None:
    report = Report(record, scale=scale, threads=threads, searches=searches, repeats=repeats, budget=budget)
    binaries = {problem: path for problem, path in paths.items() if path}
    if binaries:
        require_unpinned()
    peers = installed(peers)
    speedups, plain = [], []
    with lg.threads(threads), TemporaryDirectory() as folder, started(checkout, threads) as release:
        rivals = {"binaries": binaries, "folder": Path(folder), "lagraph": lagraph, "release": release}
        for family in graphs:
            graph = generated(family, scale)
            contest = Contest(graph, peers, threads=threads, repeats=repeats, budget=budget, **rivals)
            starts, rows = sources(graph, searches), []
            for problem in problems:
                progress(f"{family}: {problem}")
                outcome = contest.run(problem, starts)
                rows += details(problem, outcome)
                speedups.append({"graph": family} | summary(problem, outcome))
                if lagraph and "textbook" in peers:
                    plain.append({"graph": family} | textbook(problem, outcome))
            report.table(f"{family}: {graph.n:,} vertices, {graph.m:,} edges", rows)
    report.table("The textbook algorithms beside LAGraph", plain)
    report.table("Our speed-ups; every answer passed its check", without_blank_columns(speedups))


if __name__ == "__main__":
    main()
