"""Time the further algorithms beside the fastest of SciPy, NetworKit and igraph, and check the answers."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import numpy as np

import lagraphpy as lg
from benchmarks import analytics_peers
from benchmarks.analytics_peers import PAGERANK_TOLERANCE, VOTING_ROUNDS
from benchmarks.cache import cache_option, generated
from benchmarks.contest import blaming, installed
from benchmarks.convert import simple
from benchmarks.graphs import FAMILIES, SEED, sources
from benchmarks.harness import race
from benchmarks.problems import US
from benchmarks.report import Report, Row, Speedup, names_option, progress, record_option, scale_option, threads_option

SOURCES = 16
TRUSS = 4
CALLS: dict[str, Callable[[lg.Graph, list[int]], Any]] = {
    "shortest_paths": lambda graph, starts: lg.shortest_paths(graph, starts[0]),
    "pagerank": lambda graph, _: lg.pagerank(graph, tol=PAGERANK_TOLERANCE),
    "betweenness": lambda graph, starts: lg.betweenness(graph, sources=starts),
    "triangle_count": lambda graph, _: lg.triangle_count(graph),
    "clustering": lambda graph, _: lg.clustering(graph),
    "core_numbers": lambda graph, _: lg.core_numbers(graph),
    "k_truss": lambda graph, _: lg.k_truss(graph, TRUSS),
    "strong_components": lambda graph, _: lg.strongly_connected_components(graph),
    "label_propagation": lambda graph, _: lg.label_propagation(graph, iterations=VOTING_ROUNDS),
    "coloring": lambda graph, _: lg.coloring(graph),
    "maximal_matching": lambda graph, _: lg.maximal_matching(graph),
    "coarsen": lambda graph, _: lg.coarsen(graph),
    "single_linkage": lambda graph, _: lg.single_linkage(graph, threshold=analytics_peers.THRESHOLD),
}
# No peer gives these same answers, so they go to our own checks.
SELF_CHECKED = ("label_propagation", "coloring", "maximal_matching", "coarsen")
# The number of vertices in each link of a chain.
CHAINS = {"chain-path": 1, "chain-triangles": 3}
A_ROUND = "label_propagation, a round"
IN_PLACE = (
    "NetworKit's label propagation updates labels in place, which settles in fewer rounds and gives other "
    f"communities: compare `{A_ROUND}`, which is each side's time over its own number of rounds."
)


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


def check_ours(problem: str, graph: lg.Graph, answer: Any) -> None:
    if problem in SELF_CHECKED:
        answer.verify()
    elif problem == "k_truss" and graph.degrees @ graph.degrees <= analytics_peers.FEW_WEDGES:
        lg.verify.k_truss(graph, TRUSS, *answer.edges()[:2])
    elif problem == "k_truss":
        progress("    not checked at this size")


def compared(problem: str, ms: float, peers: dict[str, float]) -> Row:
    """Set our milliseconds beside those of the fastest peer, if there is one."""
    if not peers:
        return {"problem": problem, "ms": ms}
    peer = min(peers, key=peers.__getitem__)
    speedup = Speedup(peers[peer] / ms)
    return {"problem": problem, "ms": ms, "fastest peer": peer, "peer ms": peers[peer], "× peer": speedup}


def problem_rows(problem: str, graph: lg.Graph, starts: list[int], peers: dict[str, Any], repeats: int) -> list[Row]:
    entries = {name: getattr(peer, problem)(starts) for name, peer in peers.items() if hasattr(peer, problem)}
    calls = {name: call for library, entry in entries.items() for name, call in entry.calls(library).items()}
    timings = race({US: lambda: CALLS[problem](graph, starts)} | calls, repeats, budget=0.6)
    ours = timings.pop(US)
    with blaming(US, problem):
        check_ours(problem, graph, ours.answer)
    for library, entry in entries.items():
        for name in entry.calls(library):
            with blaming(name, problem):
                entry.check(ours.answer, timings[name].answer)
    rows = [compared(problem, ours.ms, {name: timing.ms for name, timing in timings.items()})]
    if problem == "label_propagation":
        theirs = {name: timing.ms / timing.answer.numberOfIterations() for name, timing in timings.items()}
        rows.append(compared(A_ROUND, ours.ms / len(ours.answer.trace), theirs))
    return rows


def workload(family: str, scale: int) -> tuple[lg.Graph, Callable[[], lg.Graph], list[int]]:
    """Return an undirected graph, a maker of its directed form for strong components, and the sources."""
    if family not in CHAINS:
        graph = simple(generated(family, scale))
        return graph, lambda: one_way(graph), list(dict.fromkeys(sources(graph, SOURCES)))
    arcs, head = chain(scale, CHAINS[family])
    graph = arcs.to_undirected()
    return graph, lambda: arcs, list(dict.fromkeys([head, *sources(graph, SOURCES - 1)]))


def family_table(
    family: str, scale: int, problems: list[str], peers: list[str], threads: int, repeats: int
) -> tuple[str, list[Row]]:
    def libraries(graph: lg.Graph) -> dict[str, Any]:
        return {name: analytics_peers.LIBRARIES[name](graph, threads) for name in peers}

    graph, directed, starts = workload(family, scale)
    undirected, rows = libraries(graph), []
    for problem in problems:
        progress(f"  {problem}")
        if problem == "strong_components":
            arcs = directed()
            rows += problem_rows(problem, arcs, starts, libraries(arcs), repeats)
        else:
            rows += problem_rows(problem, graph, starts, undirected, repeats)
    return f"{family}: {graph.n:,} vertices, {graph.m:,} edges", rows


def summary(tables: dict[str, list[Row]]) -> list[Row]:
    """Put the graphs side by side, with losses in bold."""

    def cell(row: Row) -> str:
        text = f"{row['ms']:,.0f}" if row["ms"] >= 100 else f"{row['ms']:.3g}"
        if "× peer" not in row:
            return text
        text += f" ({row['× peer']:.3g} × {analytics_peers.TITLES[row['fastest peer'].split()[0]]})"
        return f"**{text}**" if row["× peer"] < 1 else text

    return [
        {"problem": f"`{rows[0]['problem']}`"} | dict(zip(tables, map(cell, rows), strict=True))
        for rows in zip(*tables.values(), strict=True)
    ]


@click.command(help=__doc__)
@scale_option(18)
@scale_option(20, "--chain-scale", "The chains have 2^SCALE vertices.")
@names_option("--graphs", [*FAMILIES, *CHAINS], default=["rmat", "grid", "road", *CHAINS])
@names_option("--problems", CALLS)
@names_option("--peers", analytics_peers.LIBRARIES)
@click.option("--repeats", type=click.IntRange(1), default=9, show_default=True, help="Timed calls, at most.")
@threads_option
@record_option
@cache_option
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
    report, peers = Report(record, scale=scale, chain_scale=chain_scale, threads=threads), installed(peers)
    tables = {}
    with lg.threads(threads):
        for family in graphs:
            progress(family)
            size = chain_scale if family in CHAINS else scale
            title, tables[family] = family_table(family, size, problems, peers, threads, repeats)
            report.table(title, tables[family])
    report.table("Milliseconds, and our speed over the fastest peer's; losses are in bold", summary(tables))
    if "label_propagation" in problems and "networkit" in peers:
        click.echo(f"\n{IN_PLACE}")


if __name__ == "__main__":
    main()
