"""Time the four main algorithms beside SciPy, NetworKit, igraph, GAP and GBBS."""

from pathlib import Path
from tempfile import TemporaryDirectory

import click

import lagraphpy as lg
from benchmarks.contest import BASELINE, Contest, Outcome, installed
from benchmarks.external import BINARY, require_unpinned
from benchmarks.graphs import FAMILIES, sources
from benchmarks.harness import REPEATS
from benchmarks.native import SUITES
from benchmarks.peers import LIBRARIES
from benchmarks.problems import PROBLEMS, US
from benchmarks.report import MB, Report, Row, names_option, progress, record_option, scale_option, threads_option


def details(problem: str, outcome: Outcome) -> list[Row]:
    return [
        {
            "problem": problem,
            "library": name,
            "ms": timing.ms,
            "samples": len(timing.samples),
            "MTEPS": outcome.edges / timing.seconds / 1e6,
            "peak MB": None if timing.memory is None else timing.memory / MB,
            "our speed-up": None if name == US else outcome.speedup(name),
        }
        for name, timing in outcome.timings.items()
    ]


def summary(problem: str, outcome: Outcome) -> Row:
    ratios = {name: outcome.speedup(name) for name in outcome.timings if name != US}
    return {
        "problem": problem,
        "ms": outcome.timings[US].ms,
        "over SciPy (mis: NetworKit)": ratios.get(BASELINE[problem]),
        "over the fastest library": outcome.speedup(outcome.fastest_library()),
        "over GAP or GBBS": ratios.get(SUITES[problem]),
        "we lose to": ", ".join(name for name, ratio in ratios.items() if ratio < 1),
    }


@click.command(help=__doc__)
@scale_option(20)
@names_option("--graphs", FAMILIES, default=["rmat", "uniform", "grid"])
@names_option("--problems", PROBLEMS)
@names_option("--peers", LIBRARIES)
@click.option("--gap-bfs", "bfs", type=BINARY, help="GAP's bfs program.")
@click.option("--gap-cc", "cc", type=BINARY, help="GAP's cc program.")
@click.option("--gbbs-mis", "mis", type=BINARY, help="GBBS's RandomGreedy MaximalIndependentSet program.")
@click.option("--gbbs-msf", "msf", type=BINARY, help="GBBS's Boruvka MinimumSpanningForest program.")
@click.option("--searches", type=click.IntRange(1), default=5, show_default=True, help="BFS sources.")
@click.option("--repeats", type=click.IntRange(1), default=REPEATS, show_default=True, help="At most.")
@threads_option
@record_option
def main(
    scale: int,
    graphs: list[str],
    problems: list[str],
    peers: list[str],
    searches: int,
    repeats: int,
    threads: int,
    record: Path | None,
    **paths: Path | None,
) -> None:
    report = Report(record, scale=scale, threads=threads, searches=searches, repeats=repeats)
    binaries = {problem: path for problem, path in paths.items() if path}
    if binaries:
        require_unpinned()
    peers = installed(peers)
    speedups = []
    with lg.threads(threads), TemporaryDirectory() as folder:
        for family in graphs:
            graph = FAMILIES[family](scale)
            contest = Contest(graph, peers, threads=threads, repeats=repeats, binaries=binaries, folder=Path(folder))
            rows = []
            for problem in problems:
                progress(f"{family}: {problem}")
                outcome = contest.run(problem, sources(graph, searches))
                rows += details(problem, outcome)
                speedups.append({"graph": family} | summary(problem, outcome))
            report.table(f"{family}: {graph.n:,} vertices, {graph.m:,} edges", rows)
    report.table("Our speed-ups; every answer passed its check", speedups)


if __name__ == "__main__":
    main()
