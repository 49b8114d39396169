"""Time, bytes sent and peak memory of the MPI algorithms, on this machine:  python -m benchmarks.distributed"""

import json
import math
import shutil
import statistics
import sys
import time
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click
import numpy as np

import lagraphpy as lg
from benchmarks import graphs
from benchmarks.combblas import driver, protocol
from benchmarks.external import run
from benchmarks.harness import peak_memory, race
from benchmarks.report import MB, Report, Row, names_option, progress, record_option, scale_option
from benchmarks.traffic import predicted_bytes, rank_entries

GRIDS = ("1x1", "2x1", "1x2", "4x1", "2x2")
REPEATS = 7
# A call stops repeating once it has taken this many seconds.
BUDGET = 1.0
SINGLE_THREADS = 2
# The percentages of edges that are kept beside CombBLAS, and the dates that keep them.
CUTOFFS = {percent: percent * protocol.DATES // 100 for percent in (25, 100)}
METHODS = ("luby-av", "luby-a")
LARGE_SCALE, LARGE_GRIDS = 32, ((32, 32), (1024, 1))


def shape_of(grid: str) -> tuple[int, ...]:
    return tuple(map(int, grid.split("x")))


def calls(library: Any, graph: Any, source: int) -> dict[str, Callable[[], Any]]:
    """The same public calls, of `lagraphpy` or of `lagraphpy.distributed`."""
    return {
        "bfs": lambda: library.bfs(graph, source),
        "bfs push": lambda: library.bfs(graph, source, direction="push"),
        "cc": lambda: library.connected_components(graph),
        "mis": lambda: library.maximal_independent_set(graph),
        "mis luby-a": lambda: library.maximal_independent_set(graph, method="luby-a"),
        "mis luby-b": lambda: library.maximal_independent_set(graph, method="luby-b"),
        "msf": lambda: library.minimum_spanning_forest(graph),
    }


def filtered_calls(library: Any, graph: Any) -> dict[str, Callable[[], Any]]:
    def call(percent: int, method: str) -> Any:
        condition = (lg.edge("count") > 0) & (lg.edge("latest") <= CUTOFFS[percent])
        return library.maximal_independent_set(graph.filter(condition), method=method)

    return {f"{percent} {method}": partial(call, percent, method) for percent in CUTOFFS for method in METHODS}


def digest(result: Any) -> int:
    """Sum up an ordinary result. Parents are left to `verify`, since a 2-D search may choose others."""
    arrays = next(getattr(result, name) for name in ("levels", "labels", "mask", "edges") if hasattr(result, name))
    return zlib.crc32(np.concatenate(arrays[:2]) if isinstance(arrays, tuple) else arrays)


def on_ranks(grid: str, graph: str, source: int) -> None:
    """Measure on every rank of a job, and print what was found from the first. A call ends with its slowest rank."""
    from lagraphpy.distributed.grid import grid_of

    dist, shape = lg.distributed, shape_of(grid)
    team, found, results = grid_of(None, shape).everyone, {}, {}
    # The interpreter's own memory includes the modules that a first graph loads, and the compiler.
    with lg.compiled(True):
        for call in calls(dist, dist.rmat(12, grid=shape), 0).values():
            call()
    with lg.threads(1), peak_memory() as peak:
        start = time.perf_counter()
        generated = graph.isdecimal()
        D = dist.rmat(int(graph), seed=graphs.SEED, grid=shape) if generated else dist.read(graph, grid=shape)
        building = time.perf_counter() - start
        for name, call in (calls(dist, D, source) if generated else filtered_calls(dist, D)).items():
            call()
            samples: list[float] = []
            while len(samples) < REPEATS and (len(samples) < 3 or sum(samples) < BUDGET):
                team.total(0)
                start = time.perf_counter()
                results[name] = call()
                samples.append(max(team.compare_notes(time.perf_counter() - start)))
            found[name] = {"seconds": statistics.median(samples), "bytes": team.compare_notes(results[name].bytes_sent)}
    for name, result in results.items():
        if name.startswith("bfs"):
            result.verify()
        found[name]["digest"] = None if (whole := result.gather()) is None else digest(whole)
    memory, entries = team.compare_notes(peak.extra), team.compare_notes(D.local_entries)
    if team.rank == 0:
        print("measured", json.dumps({"calls": found, "memory": memory, "entries": entries, "building": building}))


def launch(grid: str, graph: Any, source: int, expected: dict[str, int]) -> dict[str, Any]:
    """Run a job, and hold its answers against those of one machine."""
    progress(f"{grid} ranks")
    mpiexec = shutil.which("mpiexec", path=Path(sys.executable).parent) or "mpiexec"
    program = f"from benchmarks.distributed import on_ranks; on_ranks({grid!r}, {str(graph)!r}, {source})"
    output = run([mpiexec, "-n", math.prod(shape_of(grid)), sys.executable, "-c", program])
    job = json.loads(output.partition("measured")[2].splitlines()[0])
    for name, call in job["calls"].items():
        if call["digest"] != expected[name]:
            raise click.ClickException(f"{name} on {grid} ranks differs from the answer of one machine")
    return job


def layouts(report: Report, scale: int, grids: list[str]) -> None:
    graph = graphs.rmat(scale)
    source = graphs.sources(graph, 1)[0]
    with lg.threads(SINGLE_THREADS):
        single = race(calls(lg, graph, source), REPEATS, BUDGET)
    expected = {name: digest(timing.answer) for name, timing in single.items()}
    jobs = {grid: launch(grid, scale, source, expected) for grid in grids}

    times, traffic = [], []
    for name, timing in single.items():
        row = {"call": name, f"{SINGLE_THREADS} threads": timing.ms}
        row |= {grid: 1e3 * job["calls"][name]["seconds"] for grid, job in jobs.items()}
        times.append(row | {f"{grid} ÷ threads": row[grid] / timing.ms for grid in ("2x1", "1x2") if grid in jobs})
        traffic.append({"call": name})
        for grid in (grid for grid in jobs if grid != "1x1"):
            model = predicted_bytes(scale, *shape_of(grid))[name]
            measured = statistics.mean(jobs[grid]["calls"][name]["bytes"])
            traffic[-1] |= {grid: measured / MB, f"{grid} model": model / MB}
    report.table("Milliseconds, on ranks of one thread", times)
    report.table("MB sent by a rank, on average", traffic)
    report.table("Memory and load", [_memory(grid, job, jobs.get("1x1")) for grid, job in jobs.items()])
    report.table(
        f"The model at scale {LARGE_SCALE}, for a rank",
        [
            {"grid": f"{r}x{c}", "million entries": rank_entries(LARGE_SCALE, r * c) / 1e6}
            | {f"{name} MB": sent / MB for name, sent in predicted_bytes(LARGE_SCALE, r, c).items()}
            for r, c in LARGE_GRIDS
        ],
    )


def _memory(grid: str, job: dict[str, Any], alone: dict[str, Any] | None) -> Row:
    share = {} if alone is None else {"% of one rank": 100 * max(job["memory"]) / alone["memory"][0]}
    load = {"most ÷ mean entries": max(job["entries"]) / statistics.mean(job["entries"])}
    return (
        {"grid": grid, "greatest peak MB": max(job["memory"]) / MB} | share | load | {"generating s": job["building"]}
    )


def beside_combblas(report: Report, scale: int) -> None:
    """Filter and choose on CombBLAS's own benchmark graph, on 2 × 2 ranks each."""
    if not driver.available():
        progress(f"CombBLAS is not installed, and is left out. {driver.INSTALL}")
        return
    work = protocol.workload(protocol.CASES["upstream"][0](scale))
    expected = {name: digest(call()) for name, call in filtered_calls(lg, work.graph).items()}
    with TemporaryDirectory() as folder:
        lg.write(work.graph, file := Path(folder) / "graph.lgraph")
        ours = launch("2x2", file, 0, expected)["calls"]
    rows = []
    for kind, strategies in (("sparse", driver.SPARSE), ("dense", driver.DENSE)):
        theirs = driver.filtered_mis(work.n, work.edges, list(CUTOFFS.values()), strategies=strategies, ranks=4)
        for percent, cutoff in CUTOFFS.items():
            lg.verify.independent_set(work.kept(cutoff), theirs[cutoff].answer)
            seconds = {method: ours[f"{percent} {method}"]["seconds"] for method in METHODS}
            rows.append(
                {"CombBLAS's vectors": kind, "kept %": percent, "CombBLAS ms": theirs[cutoff].ms}
                | {f"{method} ms": 1e3 * seconds[method] for method in METHODS}
                | {f"{method} speed-up": theirs[cutoff].seconds / seconds[method] for method in METHODS}
            )
    report.table("Filter and independent set on 4 ranks", rows)


@click.command(help=__doc__)
@scale_option(20)
@names_option("--grids", (*GRIDS, "3x1", "1x4", "2x3", "3x3"), GRIDS)
@click.option("--combblas/--no-combblas", default=True, help="Compare with CombBLAS, if it is installed.")
@record_option
def main(scale: int, grids: list[str], combblas: bool, record: Path | None) -> None:
    report = Report(record, scale=scale)
    if grids:
        layouts(report, scale, grids)
    if combblas:
        beside_combblas(report, scale)


if __name__ == "__main__":
    main()
