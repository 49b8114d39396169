"""Time the further algorithms beside the fastest of SciPy, NetworKit and igraph, and on long chains."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click
import numpy as np

import lagraphpy as lg
from benchmarks import analytics_peers
from benchmarks.analytics_peers import PAGERANK_TOLERANCE, VOTING_ROUNDS
from benchmarks.contest import blaming, installed
from benchmarks.convert import simple
from benchmarks.graphs import FAMILIES, SEED, sources
from benchmarks.harness import measure, race
from benchmarks.problems import US
from benchmarks.report import Report, Row, names_option, progress, record_option, scale_option, threads_option

SOURCES = 16
CALLS: dict[str, Callable[[lg.Graph, list[int]], Any]] = {
    "shortest_paths": lambda graph, starts: lg.shortest_paths(graph, starts[0]),
    "pagerank": lambda graph, _: lg.pagerank(graph, tol=PAGERANK_TOLERANCE),
    "betweenness": lambda graph, starts: lg.betweenness(graph, sources=starts),
    "triangle_count": lambda graph, _: lg.triangle_count(graph),
    "clustering": lambda graph, _: lg.clustering(graph),
    "core_numbers": lambda graph, _: lg.core_numbers(graph),
    "k_truss": lambda graph, _: lg.k_truss(graph, 4),
    "strong_components": lambda graph, _: lg.strongly_connected_components(graph),
    "label_propagation": lambda graph, _: lg.label_propagation(graph, iterations=VOTING_ROUNDS),
    "coloring": lambda graph, _: lg.coloring(graph),
    "maximal_matching": lambda graph, _: lg.maximal_matching(graph),
    "coarsen": lambda graph, _: lg.coarsen(graph),
    "single_linkage": lambda graph, _: lg.single_linkage(graph, threshold=analytics_peers.THRESHOLD),
}
# No peer gives these same answers, so they go to our own checks. That of a truss takes minutes on R-MAT.
SELF_CHECKED = ("label_propagation", "coloring", "maximal_matching", "coarsen")


def one_way(graph: lg.Graph) -> lg.Graph:
    """Give each edge one direction, at random."""
    u, v, _ = graph.edges()
    flip = np.random.default_rng(SEED).random(len(u)) < 0.5
    return lg.Graph.from_edges(np.where(flip, v, u), np.where(flip, u, v), n=graph.n, directed=True)


def chain(scale: int, cycle: int) -> tuple[lg.Graph, int]:
    """Return a shuffled directed path, with an arc back over each run of `cycle` vertices, and its first vertex."""
    n, rng = 2**scale, np.random.default_rng(SEED)
    first = np.arange(0, n - cycle + 1, cycle) if cycle > 1 else np.arange(0)
    u, v = np.append(np.arange(n - 1), first + cycle - 1), np.append(np.arange(1, n), first)
    number = rng.permutation(n)
    return lg.Graph.from_edges(number[u], number[v], rng.random(len(u)), n=n, directed=True), int(number[0])


def peer_row(problem: str, graph: lg.Graph, starts: list[int], libraries: dict[str, Any], repeats: int) -> Row:
    entries = {name: getattr(peer, problem)(starts) for name, peer in libraries.items() if hasattr(peer, problem)}
    calls = {name: call for library, entry in entries.items() for name, call in entry.calls(library).items()}
    timings = race({US: lambda: CALLS[problem](graph, starts)} | calls, repeats, budget=1.0)
    ours = timings.pop(US)
    if problem in SELF_CHECKED:
        with blaming(US, problem):
            ours.answer.verify()
    for library, entry in entries.items():
        for name in entry.calls(library):
            with blaming(name, problem):
                entry.check(ours.answer, timings[name].answer)
    row: Row = {"problem": problem, "ms": ours.ms}
    if timings:
        peer = min(timings, key=lambda name: timings[name].seconds)
        speedup = timings[peer].seconds / ours.seconds
        row |= {"fastest peer": peer, "peer ms": timings[peer].ms, "our speed-up": speedup}
        row["verdict"] = "slower" if speedup < 1 else ""
    return row


def family_rows(graph: lg.Graph, problems: list[str], peers: list[str], threads: int, repeats: int) -> list[Row]:
    def libraries(graph: lg.Graph) -> dict[str, Any]:
        return {name: analytics_peers.LIBRARIES[name](graph, threads) for name in peers}

    starts, undirected, rows = list(dict.fromkeys(sources(graph, SOURCES))), libraries(graph), []
    for problem in problems:
        progress(f"  {problem}")
        if problem == "strong_components":
            arcs = one_way(graph)
            rows.append(peer_row(problem, arcs, starts, libraries(arcs), repeats))
        else:
            rows.append(peer_row(problem, graph, starts, undirected, repeats))
    return rows


def chain_rows(scale: int, problems: list[str]) -> list[Row]:
    """Time each problem at two sizes, one four times the other."""
    rows: list[Row] = [{"problem": problem} for problem in problems]
    for name, cycle in (("path", 1), ("triangles", 3)):
        progress(f"chain: {name}")
        graphs = [chain(size, cycle) for size in (scale - 2, scale)]
        for row in rows:
            call = CALLS[row["problem"]]
            small, large = (measure(partial(call, graph, [head]), 3, 0.1).ms for graph, head in graphs)
            row |= {f"{name}, ms": large, f"{name}, growth": large / small / 4}
    return rows


@click.command(help=__doc__)
@scale_option(18)
@scale_option(14, "--chain-scale", "The chains have 2^SCALE vertices.")
@names_option("--graphs", [*FAMILIES, "chains"], default=["rmat", "grid", "chains"])
@names_option("--problems", CALLS)
@names_option("--peers", analytics_peers.LIBRARIES)
@click.option("--repeats", type=click.IntRange(1), default=5, show_default=True, help="Timed calls, at most.")
@threads_option
@record_option
def main(
    scale: int,
    chain_scale: int,
    graphs: list[str],
    problems: list[str],
    peers: list[str],
    repeats: int,
    threads: int,
    record: Path | None,
) -> None:
    report, peers = Report(record, scale=scale, threads=threads), installed(peers)
    with lg.threads(threads):
        for family in graphs:
            if family == "chains":
                title = f"Chains of 2^{chain_scale} vertices; growth is 1 if time is linear, and 4 if quadratic"
                report.table(title, chain_rows(chain_scale, problems))
                continue
            progress(family)
            graph = simple(FAMILIES[family](scale))
            title = f"{family}: {graph.n:,} vertices, {graph.m:,} edges"
            report.table(title, family_rows(graph, problems, peers, threads, repeats))


if __name__ == "__main__":
    main()
