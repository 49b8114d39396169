"""Measure what the other benchmarks leave out: the first calls of a process, which compile or load our loops."""

from pathlib import Path
from tempfile import TemporaryDirectory

import click

import lagraphpy as lg
from benchmarks.cache import cache_option, generated, verify
from benchmarks.external import in_new_process
from benchmarks.graphs import sources
from benchmarks.harness import timed
from benchmarks.problems import PROBLEMS, our_call
from benchmarks.report import Report, Row, progress, record_option, scale_option, threads_option


def two_passes(snapshot: Path, source: int, threads: int) -> list[Row]:
    """Read a graph and solve each problem, and then do it all again. Give the seconds of both passes."""
    rows, answers = [], []
    with lg.threads(threads):
        for _ in range(2):
            seconds, graph = timed(lambda: lg.read(snapshot))
            row = {"read": seconds}
            for problem in PROBLEMS:
                row[problem], answer = timed(our_call(graph, problem, source))
                answers.append(answer)
            rows.append(row | {"in all": sum(row.values())})
        for answer in answers:
            verify(answer)
    return rows


@click.command(help=__doc__)
@scale_option(18)
@threads_option
@cache_option
@record_option
def main(scale: int, threads: int, record: Path | None) -> None:
    report = Report(record, scale=scale, threads=threads)
    graph = generated("rmat", scale)
    with TemporaryDirectory() as folder:
        lg.write(graph, snapshot := Path(folder, "graph.lgraph"))
        arguments, empty = (snapshot, *sources(graph, 1), threads), str(Path(folder, "numba"))
        progress("with an empty compiler cache")
        cold, _ = in_new_process(two_passes, *arguments, NUMBA_CACHE_DIR=empty)
        progress("with the cache that it left")
        warm, later = in_new_process(two_passes, *arguments, NUMBA_CACHE_DIR=empty)
    rows = {"first after installing": cold, "first in a process": warm, "later": later}
    report.table(f"R-MAT {scale}: seconds of each call, in this order", [{"calls": k} | v for k, v in rows.items()])


if __name__ == "__main__":
    main()
