"""Report how time and memory go with size and threads, up to graphs of 2^27 entries and beyond."""

import gc
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import numpy as np

import lagraphpy as lg
from benchmarks.cache import cache_option, generated, verify
from benchmarks.external import in_new_process
from benchmarks.graphs import FAMILIES, SEED
from benchmarks.harness import measure, peak_memory, race, resident, timed, trim
from benchmarks.problems import PROBLEMS, our_calls, verified
from benchmarks.report import (
    MB,
    Report,
    Row,
    Speedup,
    cores,
    names_option,
    progress,
    record_option,
    scale_option,
    threads_option,
)

LARGE = ("rmat", "ssca2", "uniform", "grid")
PINNING = {"unpinned": {"OMP_PROC_BIND": "false"}, "pinned": {"OMP_PROC_BIND": "spread", "OMP_PLACES": "cores"}}
# Calls before the first reading of a loop, by which caches and thread pools are full.
WARM_UP = 10
THREADED = ("rmat", "uniform", "grid", "road")


def stored_bytes(graph: lg.Graph) -> int:
    rows = graph.adjacency
    return rows.offsets.nbytes + rows.indices.nbytes + rows.values.nbytes


def by_size(report: Report, scales: range) -> None:
    times, memory = [], []
    for scale in scales:
        progress(f"R-MAT {scale}")
        graph = generated("rmat", scale)
        timings = {problem: verified(call, repeats=5) for problem, call in our_calls(graph).items()}
        size = stored_bytes(graph)
        times.append(
            {"scale": scale, "edges": graph.m}
            | {problem: 1e9 * timing.seconds / graph.m for problem, timing in timings.items()}
        )
        memory.append(
            {"scale": scale, "Graph MB": size / MB, "Graph, B/entry": size / len(graph.adjacency.indices)}
            | {f"{problem}, B/vertex": timing.memory / graph.n for problem, timing in timings.items()}
            | {"msf ÷ Graph": timings["msf"].memory / size}
        )
    report.table("R-MAT: nanoseconds an edge", times)
    report.table("R-MAT: peak memory of a call beyond the Graph, its answer included", memory)


def on_threads(count: int, call: Callable[[], Any]) -> Callable[[], Any]:
    def limited() -> Any:
        with lg.threads(count):
            return call()

    return limited


def divided_share(call: Callable[[], Any], repeats: int = 7) -> float:
    """Return the share of a call's work that two threads divide, given that idle threads sleep.

    With work s on one thread and p on both, the processor time is s + p and the wall time s + p/2.
    """
    shares = []
    with lg.threads(2):
        call()
        for _ in range(repeats):
            start = time.process_time()
            wall, _ = timed(call)
            cpu = time.process_time() - start
            shares.append(max(0.0, 2 * (cpu - wall) / cpu))
    return statistics.median(shares)


def divided_shares(scale: int) -> dict[str, Row]:
    return {
        family: {problem: divided_share(call) for problem, call in our_calls(generated(family, scale)).items()}
        for family in THREADED
    }


def by_threads(family: str, scale: int, threads: int, shares: Row) -> list[Row]:
    """Time each problem on one thread and on all, and hold it against one plain pass over the matrix."""
    progress(f"{family}: threads")
    graph = generated(family, scale)
    labels = np.arange(graph.n, dtype=np.int32)
    one_pass = measure(lambda: lg.algebra.pull(graph.adjacency, labels, "min_second"))
    rows = []
    for problem, call in our_calls(graph).items():
        one, many = race({"one": on_threads(1, call), "many": call}).values()
        verify(one.answer)
        verify(many.answer)
        rows.append(
            {
                "graph": family,
                "problem": problem,
                "ms, one thread": one.ms,
                f"ms, {threads} threads": many.ms,
                "speed-up": Speedup(one.seconds / many.seconds),
                "share divided": shares.get(problem),
                "ms, one pass": one_pass.ms,
                "passes": many.seconds / one_pass.seconds,
            }
        )
    return rows


def default_times(scale: int, threads: int) -> Row:
    with lg.threads(threads):
        return {problem: verified(call).ms for problem, call in our_calls(generated("rmat", scale)).items()}


def by_pinning(scale: int, threads: int) -> list[Row]:
    progress("pinning")
    free, pinned = (in_new_process(default_times, scale, threads, **setting) for setting in PINNING.values())
    return [
        {"problem": name, "ms, unpinned": free[name], "ms, pinned": pinned[name], "gain": free[name] / pinned[name]}
        for name in PROBLEMS
    ]


def growth(call: Callable[[], Any], count: int) -> int:
    """Return the bytes that the process gains over `count` calls with the garbage collector off."""

    def after(calls: int) -> int:
        for _ in range(calls):
            call()
        trim()
        return resident()

    gc.disable()
    try:
        before = after(WARM_UP)
        return after(count) - before
    finally:
        gc.enable()


def by_repetition(scale: int, count: int) -> list[Row]:
    progress(f"{count} calls")
    graph = generated("rmat", scale)
    return [
        {"problem": problem, "calls": count, "growth, MB": growth(call, count) / MB}
        for problem, call in our_calls(graph).items()
    ]


def end_to_end(family: str, scale: int, side: int, threads: int) -> Row:
    """Generate a graph, then solve and verify each problem once."""

    def generate(scale: int, side: int) -> lg.Graph:
        return lg.generators.grid(side, side, seed=SEED) if family == "grid" else FAMILIES[family](scale)

    # A small graph of the same kind comes first, and waits for the compiler.
    with lg.threads(threads):
        for call in our_calls(generate(min(scale, 16), min(side, 512))).values():
            call().verify()
    with lg.threads(threads), peak_memory() as peak:
        seconds, graph = timed(lambda: generate(scale, side))
        row = {"graph": family, "vertices": graph.n, "entries": len(graph.adjacency.indices)}
        row["generate"] = seconds
        checking = 0.0
        for problem, call in our_calls(graph).items():
            row[problem], answer = timed(call)
            checking += timed(answer.verify)[0]
            del answer
    return row | {"verify": checking, "Graph GB": stored_bytes(graph) / 1e9, "peak GB": peak.highest / 1e9}


@click.command(help=__doc__)
@names_option("--reports", ["sizes", "threads", "pinning", "loop", "large"])
@scale_option(20, help="Scale of the threads and pinning reports.")
@scale_option(16, "--smallest", "First scale of the sizes report.")
@scale_option(22, "--largest", "Last scale of the sizes report, and that of the large graphs.")
@scale_option(14, "--loop-scale", "Scale of the loop report.")
@click.option("--calls", type=click.IntRange(1), default=1000, show_default=True, help="Length of the loop.")
@names_option("--large", LARGE)
@click.option("--side", type=click.IntRange(2), default=8000, show_default=True, help="Of the large grid.")
@threads_option
@cache_option
@record_option
def main(
    reports: list[str],
    scale: int,
    smallest: int,
    largest: int,
    loop_scale: int,
    calls: int,
    large: list[str],
    side: int,
    threads: int,
    record: Path | None,
) -> None:
    report = Report(record, threads=threads)
    # First, while this process is small: the largest child needs most of a machine's memory.
    if "large" in reports:
        rows = []
        for family in large:
            progress(f"{family}: from generation to verified answers")
            rows.append(in_new_process(end_to_end, family, largest, side, threads))
        report.table("Large graphs: seconds from generation to verified answers, and peak memory", rows)
    if "pinning" in reports:
        report.table(f"R-MAT {scale}: pinned threads", by_pinning(scale, threads))
    with lg.threads(threads):
        if "threads" in reports:
            progress("the share that threads divide")
            # OpenMP reads its policy once, as it loads. On one core there is no share to be seen.
            shares = in_new_process(divided_shares, scale, OMP_WAIT_POLICY="passive") if cores() > 1 else {}
            rows = [row for name in THREADED for row in by_threads(name, scale, threads, shares.get(name, {}))]
            report.table(f"Scale {scale}: threads, and multiples of one plain pass over the matrix", rows)
        if "loop" in reports:
            title = f"R-MAT {loop_scale}: calls in a loop with the garbage collector off"
            report.table(title, by_repetition(loop_scale, calls))
        if "sizes" in reports:
            by_size(report, range(smallest, largest + 1))


if __name__ == "__main__":
    main()
