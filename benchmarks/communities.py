"""Set Leiden's modularity and time beside those of igraph's Leiden and NetworKit's Louvain (PLM).

FILES are graphs of your own, taken as undirected and without self-loops. Both Leidens make two iterations.
"""

import statistics
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np

import lagraphpy as lg
from benchmarks.cache import cache_option, generated
from benchmarks.contest import blaming, installed
from benchmarks.convert import to_igraph, to_networkit
from benchmarks.graphs import SEED
from benchmarks.harness import timed
from benchmarks.problems import US
from benchmarks.report import Report, Row, Speedup, names_option, progress, record_option, scale_option, threads_option


class Contestant(NamedTuple):
    """A call that takes a seed and is timed, and the way from its answer to a label for each vertex."""

    solve: Callable[[int], Any]
    labels: Callable[[Any], Any]


def planted(scale: int, mixing: float, skewed: bool = False) -> lg.Graph:
    """Communities of 16 to 1,024 vertices, mean degree 20, and this share of the edges drawn without regard to them.

    With ``skewed``, the degrees follow a power law.
    """
    n, rng = 2**scale, np.random.default_rng(SEED)
    bounds = np.unique(np.append(0, 2 ** rng.uniform(4, 10, n // 16)).cumsum().astype(int).clip(max=n))
    # Each vertex has a stretch of a line, in proportion to its degree. An end of an edge is a point on that line.
    line = np.append(0, (1 + rng.pareto(2, n) if skewed else np.ones(n)).cumsum())
    u = line.searchsorted(rng.uniform(0, line[-1], 10 * n), "right") - 1
    community, anywhere = bounds.searchsorted(u, "right"), rng.random(len(u)) < mixing
    low, high = np.where(anywhere, 0, line[bounds[community - 1]]), line[np.where(anywhere, n, bounds[community])]
    v, number = line.searchsorted(rng.uniform(low, high), "right") - 1, rng.permutation(n)
    return lg.Graph.from_edges(number[u], number[v], n=n)


# Each has somewhat over 2^scale edges.
GRAPHS: dict[str, Callable[[int], lg.Graph]] = {
    "planted-0.2": lambda scale: planted(scale - 3, 0.2),
    "planted-0.5": lambda scale: planted(scale - 3, 0.5),
    "planted-skewed": lambda scale: planted(scale - 3, 0.4, skewed=True),
    "rmat": lambda scale: generated("rmat", scale - 3),
    "grid": lambda scale: generated("unweighted-grid", scale),
    "road": lambda scale: generated("road", scale),
}


def ours(graph: lg.Graph, threads: int) -> dict[str, Contestant]:
    def checked(parts: Any) -> Any:
        parts.verify()
        return parts.labels

    return {US: Contestant(lambda seed: lg.leiden(graph, seed=seed), checked)}


def igraph(graph: lg.Graph, threads: int) -> dict[str, Contestant]:
    def solve(seed: int) -> Any:
        return peer.community_leiden("modularity", weights, n_iterations=2)

    import igraph

    # Its own generator is faster than Python's, which it would call by default, but cannot be given a seed.
    igraph.set_random_number_generator(None)
    peer, weights = to_igraph(graph), graph.edges()[2].astype(float).tolist() if graph.weighted else None
    return {"igraph": Contestant(solve, lambda answer: answer.membership)}


def networkit(graph: lg.Graph, threads: int) -> dict[str, Contestant]:
    import networkit as nk

    def louvain(refine: bool) -> Contestant:
        def solve(seed: int) -> Any:
            nk.setSeed(seed, True)
            return nk.community.PLM(peer, refine=refine).run()

        return Contestant(solve, lambda answer: answer.getPartition().getVector())

    nk.setNumberOfThreads(threads)
    peer = to_networkit(graph)
    return {"PLM": louvain(False), "PLM, refined": louvain(True)}


PEERS = {"igraph": igraph, "networkit": networkit}


def without_loops(graph: lg.Graph) -> lg.Graph:
    u, v, w = graph.edges()
    proper = u != v
    return lg.Graph.from_edges(u[proper], v[proper], w[proper] if graph.weighted else None, n=graph.n, duplicates="sum")


def compare(name: str, graph: lg.Graph, peers: list[str], threads: int, seeds: int) -> tuple[Row, Row]:
    """Return the row of mean modularities, and that of median times. The libraries take turns, seed by seed."""
    progress(name)
    graph, contestants = without_loops(graph), {}
    for library in (ours, *map(PEERS.__getitem__, peers)):
        contestants |= library(graph, threads)
    # Compiling is not timed.
    lg.leiden(graph, seed=seeds)
    scores, seconds = ({who: [] for who in contestants} for _ in range(2))
    for seed in range(seeds):
        for who, (solve, labels) in contestants.items():
            elapsed, answer = timed(lambda: solve(seed))  # noqa: B023
            with blaming(who, name):
                found = np.array(labels(answer))
                lg.verify.modularity(graph, found, score := lg.modularity(graph, found))
            scores[who].append(score)
            seconds[who].append(elapsed)
    means = {who: statistics.mean(values) for who, values in scores.items()}
    ms = {who: 1e3 * statistics.median(values) for who, values in seconds.items()}
    quality: Row = {"graph": name, "edges": graph.m} | {who: f"{mean:.4f}" for who, mean in means.items()}
    if means.get("igraph", 0) > 0:
        share = means[US] / means["igraph"]
        quality["share of igraph's"] = f"{share:.1%}" if share >= 0.99 else f"**{share:.1%}**"
    speedups = {f"× {who}": Speedup(ms[who] / ms[US]) for who in ms if who != US}
    return quality, {"graph": name, "edges": graph.m} | ms | speedups


@click.command(help=__doc__)
@click.argument("files", nargs=-1, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@scale_option(20, help="Generated graphs have one to two times 2^SCALE edges.")
@names_option("--graphs", GRAPHS, default=[name for name in GRAPHS if name != "grid"])
@names_option("--peers", PEERS)
@click.option("--seeds", type=click.IntRange(1), default=2, show_default=True, help="Runs on a generated graph.")
@click.option("--file-seeds", type=click.IntRange(1), default=10, show_default=True, help="Runs on a file.")
@threads_option
@record_option
@cache_option
def main(
    files: tuple[Path, ...],
    scale: int,
    graphs: list[str],
    peers: list[str],
    seeds: int,
    file_seeds: int,
    threads: int,
    record: Path | None,
) -> None:
    report, peers = Report(record, scale=scale, seeds=seeds, file_seeds=file_seeds, threads=threads), installed(peers)
    with lg.threads(threads):
        try:
            rows = [compare(path.name, lg.read(path), peers, threads, file_seeds) for path in files]
        except lg.GraphError as error:
            raise click.ClickException(str(error)) from error
        rows += [compare(name, GRAPHS[name](scale), peers, threads, seeds) for name in graphs]
    report.table("Mean modularity; under 99% of igraph's is in bold", [quality for quality, _ in rows])
    report.table("Median milliseconds, and our speed over each peer's; losses are in bold", [ms for _, ms in rows])


if __name__ == "__main__":
    main()
