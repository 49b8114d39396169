"""Time the further algorithms beside the fastest of SciPy, NetworKit and igraph, and check the answers."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click
import numpy as np

import lagraphpy as lg
from benchmarks import analytics_peers
from benchmarks.analytics_peers import EIGENVECTOR_TOLERANCE, KATZ_TOLERANCE, PAGERANK_TOLERANCE, VOTING_ROUNDS, Given
from benchmarks.cache import cache_option, generated
from benchmarks.contest import blaming, installed
from benchmarks.convert import simple
from benchmarks.graphs import FAMILIES, SEED, sources
from benchmarks.harness import race
from benchmarks.problems import US
from benchmarks.report import Report, Row, Speedup, names_option, progress, record_option, scale_option, threads_option

SOURCES = 16
TRUSS = 4
# The pairs for Jaccard similarity are random edges, whose ends have about this many neighbours in all.
NEIGHBORS = 1 << 21
CALLS: dict[str, Callable[[lg.Graph, Given], Any]] = {
    "shortest_paths": lambda graph, given: lg.shortest_paths(graph, given.sources[0]),
    "pagerank": lambda graph, _: lg.pagerank(graph, tol=PAGERANK_TOLERANCE),
    "personalized_pagerank": lambda graph, given: lg.pagerank(
        graph, tol=PAGERANK_TOLERANCE, personalization=dict.fromkeys(given.sources, 1)
    ),
    "betweenness": lambda graph, given: lg.betweenness(graph, sources=given.sources),
    "edge_betweenness": lambda graph, given: lg.edge_betweenness(graph, sources=given.sources),
    "closeness": lambda graph, _: lg.closeness(graph),
    "harmonic": lambda graph, _: lg.closeness(graph, harmonic=True),
    "eigenvector_centrality": lambda graph, _: lg.eigenvector_centrality(graph, tol=EIGENVECTOR_TOLERANCE),
    "katz": lambda graph, given: lg.katz(graph, given.alpha, tol=KATZ_TOLERANCE),
    "jaccard": lambda graph, given: lg.jaccard(graph, given.pairs),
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
# A contestant's calls stop when they add up to this many seconds.
BUDGET = 0.3
UNSETTLED = "**does not converge**"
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


def some_edges(graph: lg.Graph) -> np.ndarray:
    """Return the ends of random edges, in order, as two columns."""
    edges = np.column_stack(graph.edges()[:2])
    return edges[np.random.default_rng(SEED).random(len(edges)) * graph.degrees[edges].sum() < NEIGHBORS]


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


class Workload:
    """An undirected graph of a family, what else the problems take, and the peers' copies of it."""

    def __init__(self, family: str, scale: int, peers: list[str], threads: int) -> None:
        self._peers, self._threads = peers, threads
        self._arcs, head = chain(scale, CHAINS[family]) if family in CHAINS else (None, None)
        self.graph = graph = simple(generated(family, scale)) if self._arcs is None else self._arcs.to_undirected()
        starts = sources(graph, SOURCES) if head is None else [head, *sources(graph, SOURCES - 1)]
        # Below one over the greatest degree, Katz's sum is finite. This is NetworKit's default.
        self.given = Given(list(dict.fromkeys(starts)), some_edges(graph), 1 / (int(graph.degrees.max()) + 1))
        self.libraries = self._libraries(graph)

    def _libraries(self, graph: lg.Graph) -> dict[str, Any]:
        return {name: analytics_peers.LIBRARIES[name](graph, self._threads) for name in self._peers}

    def rows(self, problem: str, repeats: int) -> list[Row]:
        if problem != "strong_components":
            return problem_rows(problem, self.graph, self.given, self.libraries, repeats)
        arcs = one_way(self.graph) if self._arcs is None else self._arcs
        return problem_rows(problem, arcs, self.given, self._libraries(arcs), repeats)


def problem_rows(problem: str, graph: lg.Graph, given: Given, peers: dict[str, Any], repeats: int) -> list[Row]:
    offered = {name: getattr(peer, problem)(given) for name, peer in peers.items() if hasattr(peer, problem)}
    entries = {name: entry for name, entry in offered.items() if entry is not None}
    calls = {name: call for library, entry in entries.items() for name, call in entry.calls(library).items()}
    try:
        timings = race({US: lambda: CALLS[problem](graph, given)} | calls, repeats, budget=BUDGET)
    except lg.ConvergenceError:
        return [{"problem": problem, "ms": UNSETTLED}]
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


def needs_a_small_graph(problem: str, graph: lg.Graph) -> bool:
    """Closeness takes time n × m. So do the peers' eigenvectors on a graph as sparse as a mesh."""
    return problem in ("closeness", "harmonic") or (problem == "eigenvector_centrality" and graph.m <= 2 * graph.n)


def family_table(
    family: str, scale: int, small_scale: int, problems: list[str], peers: list[str], threads: int, repeats: int
) -> tuple[str, list[Row]]:
    large, small = (Workload(family, size, peers, threads) for size in (scale, min(scale, small_scale)))
    rows = []
    for problem in problems:
        progress(f"  {problem}")
        work = small if needs_a_small_graph(problem, large.graph) else large
        other_size = {"vertices": work.graph.n} if work.graph.n != large.graph.n else {}
        rows += [row | other_size for row in work.rows(problem, repeats)]
    return f"{family}: {large.graph.n:,} vertices, {large.graph.m:,} edges", rows


def summary(tables: dict[str, list[Row]]) -> list[Row]:
    """Put the graphs side by side, with losses in bold."""

    def cell(row: Row) -> str:
        if row["ms"] == UNSETTLED:
            return UNSETTLED
        text = f"{row['ms']:,.0f}" if row["ms"] >= 100 else f"{row['ms']:.3g}"
        if "× peer" not in row:
            return text
        text += f" ({row['× peer']:.3g} × {analytics_peers.TITLES[row['fastest peer'].split()[0]]})"
        return f"**{text}**" if row["× peer"] < 1 else text

    return [
        {"problem": f"`{rows[0]['problem']}`"}
        | {family: cell(row) + " †" * ("vertices" in row) for family, row in zip(tables, rows, strict=True)}
        for rows in zip(*tables.values(), strict=True)
    ]


@click.command(help=__doc__)
@scale_option(18)
@scale_option(20, "--chain-scale", "The chains have 2^SCALE vertices.")
@scale_option(12, "--small-scale", "Problems that take time n × m get 2^SCALE vertices.")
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
    small_scale: int,
    graphs: list[str],
    problems: list[str],
    peers: list[str],
    repeats: int,
    threads: int,
    record: Path | None,
) -> None:
    report = Report(record, scale=scale, chain_scale=chain_scale, small_scale=small_scale, threads=threads)
    peers, tables = installed(peers), {}
    with lg.threads(threads):
        for family in graphs:
            progress(family)
            size = chain_scale if family in CHAINS else scale
            title, tables[family] = family_table(family, size, small_scale, problems, peers, threads, repeats)
            report.table(title, tables[family])
    report.table("Milliseconds, and our speed over the fastest peer's; losses are in bold", summary(tables))
    if any("vertices" in row for rows in tables.values() for row in rows):
        click.echo(f"\n† On a graph of the same family with {2**small_scale:,} vertices.")
    if "label_propagation" in problems and "networkit" in peers:
        click.echo(f"\n{IN_PLACE}")


if __name__ == "__main__":
    main()
