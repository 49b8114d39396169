"""The subcommands that run the further algorithms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import click

import lagraphpy as lg
from lagraphpy.cli.problems import chosen_sources, source_option
from lagraphpy.cli.reporting import problem
from lagraphpy.cli.specs import parse_vertex


class _Plain(NamedTuple):
    """What a subcommand needs of a result, for an answer that is a number or a Graph."""

    summary: Callable[[], dict[str, Any]]
    verify: Callable[[], None]
    to_pandas: Callable[[], Any]
    graph: lg.Graph | None = None


def _number(text: str) -> float:
    """Read an integer as one, so that it is not rounded."""
    return int(text) if text.strip().lstrip("+-").isdecimal() else click.FLOAT(text)


def _one_row(name: str, value: float, verify: Callable[[], None]) -> _Plain:
    def table() -> Any:
        import pandas as pd

        return pd.DataFrame({name: [value]})

    return _Plain(lambda: {name: value}, verify, table)


def _vertices(graph: lg.Graph, texts: Sequence[str]) -> list[Any] | None:
    return [parse_vertex(graph, text) for text in texts] or None


def _weighing(options: dict[str, Any]) -> dict[str, Any]:
    """Let ``--weight-column`` imply ``--weighted``."""
    named = click.get_current_context().params["read_weight"] is not None
    return options | {"weighted": options["weighted"] or named}


_WEIGHTED = click.option("--weighted", is_flag=True, help="Multiply by the weights; --weight-column implies it.")
_MAX_ITERATIONS = click.option("--max-iterations", type=click.IntRange(1), default=10_000, show_default=True)
_RESOLUTION = click.option("--resolution", default=1.0, show_default=True, help="Above 1 favours smaller communities.")
_BETWEENNESS = (
    click.option("--source", "sources", metavar="ID", multiple=True, help="Repeat for several.  [default: all]"),
    click.option("--normalized", is_flag=True, help="Divide by the number of pairs."),
)


@problem("sssp", source_option, weighs=True, paths=True)
def sssp(graph: lg.Graph, sources: Sequence[str]) -> Any:
    """Find the shortest paths from a source, by weight."""
    return lg.shortest_paths(graph, chosen_sources(graph, sources))


@problem(
    "pagerank",
    click.option("--damping", default=0.85, show_default=True, help="The probability of following an edge."),
    click.option("--tol", type=float, help="A bound on the L1 error.  [default: 1e-8]"),
    click.option("--iterations", type=click.IntRange(0), help="Take exactly this many steps; with --tol, at most."),
    click.option("--weighted", is_flag=True, help="Follow edges in proportion to weight; --weight-column implies it."),
    click.option(
        "--source", "sources", metavar="ID", multiple=True, help="Jump only to this vertex; repeat for several."
    ),
)
def pagerank(graph: lg.Graph, sources: Sequence[str], **options: Any) -> Any:
    """Rank the vertices by a random walk."""
    return lg.pagerank(graph, personalization=_vertices(graph, sources), **_weighing(options))


@problem("betweenness", *_BETWEENNESS)
def betweenness(graph: lg.Graph, sources: Sequence[str], normalized: bool) -> Any:
    """Count the shortest paths through each vertex."""
    return lg.betweenness(graph, sources=_vertices(graph, sources), normalized=normalized)


@problem("edge-betweenness", *_BETWEENNESS)
def edge_betweenness(graph: lg.Graph, sources: Sequence[str], normalized: bool) -> Any:
    """Count the shortest paths along each edge."""
    return lg.edge_betweenness(graph, sources=_vertices(graph, sources), normalized=normalized)


@problem("closeness", click.option("--harmonic", is_flag=True, help="Add up 1 / distance."))
def closeness(graph: lg.Graph, harmonic: bool) -> Any:
    """Score each vertex by how near the others are."""
    return lg.closeness(graph, harmonic=harmonic)


@problem(
    "eigenvector",
    _WEIGHTED,
    click.option("--tol", default=1e-8, show_default=True, help="Stop when a step moves the vector no further."),
    _MAX_ITERATIONS,
)
def eigenvector(graph: lg.Graph, **options: Any) -> Any:
    """Score each vertex by its neighbours' scores."""
    return lg.eigenvector_centrality(graph, **_weighing(options))


@problem(
    "katz",
    click.option("--alpha", default=0.1, show_default=True, help="The worth of each further step of a walk."),
    _WEIGHTED,
    click.option("--tol", default=1e-10, show_default=True, help="Stop when a step adds no greater share to a value."),
    _MAX_ITERATIONS,
)
def katz(graph: lg.Graph, **options: Any) -> Any:
    """Count the walks that end at each vertex."""
    return lg.katz(graph, **_weighing(options))


@problem(
    "jaccard",
    click.option(
        "--pair", "pairs", nargs=2, metavar="ID ID", multiple=True, help="Repeat for several.  [default: all]"
    ),
    click.option("--top", type=click.IntRange(0), metavar="N", help="List, or write, only the N most similar pairs."),
    only_a_table=True,
)
def jaccard(graph: lg.Graph, pairs: Sequence[tuple[str, str]], top: int | None) -> Any:
    """Score unjoined pairs by their shared neighbours."""

    def verify() -> None:
        u, v = (graph.positions(table[end]) for end in ("source", "target"))
        lg.verify.jaccard(graph, u, v, table["jaccard"], complete=not pairs, top=None if pairs else top)

    def summary() -> dict[str, Any]:
        return {"pairs": len(table), "greatest": float(table["jaccard"].max()) if len(table) else None}

    table = lg.jaccard(graph, [_vertices(graph, pair) for pair in pairs] or None, top=top)
    return _Plain(summary, verify, lambda: table)


@problem("triangles", ranks=False, only_a_table=True)
def triangles(graph: lg.Graph) -> Any:
    """Count the triangles."""
    count = lg.triangle_count(graph)
    return _one_row("triangles", count, partial(lg.verify.triangle_count, graph, count))


@problem(
    "clustering",
    click.option(
        "--definition",
        type=click.Choice(["graphalytics", "fagiolo"]),
        default="graphalytics",
        show_default=True,
        help="For a directed graph; NetworkX follows Fagiolo.",
    ),
)
def clustering(graph: lg.Graph, definition: str) -> Any:
    """Find the local clustering coefficients."""
    return lg.clustering(graph, definition=definition)


@problem("cores")
def cores(graph: lg.Graph) -> Any:
    """Find the core numbers."""
    return lg.core_numbers(graph)


@problem("truss", click.option("-k", "--k", type=click.IntRange(0), default=3, show_default=True))
def truss(graph: lg.Graph, k: int) -> Any:
    """Keep the edges that lie in K - 2 triangles of those kept."""
    kept = lg.k_truss(graph, k)
    return _Plain(
        lambda: {"k": k, "vertices": int((kept.degrees > 0).sum()), "edges": kept.m},
        lambda: lg.verify.k_truss(graph, k, *kept.edges()[:2]),
        kept.to_pandas,
        kept,
    )


@problem("scc")
def scc(graph: lg.Graph) -> Any:
    """Find the strongly connected components."""
    return lg.strongly_connected_components(graph)


@problem("label-propagation", click.option("--iterations", type=click.IntRange(0), default=10, show_default=True))
def label_propagation(graph: lg.Graph, iterations: int) -> Any:
    """Find communities by letting neighbours vote."""
    return lg.label_propagation(graph, iterations=iterations)


@problem(
    "leiden",
    _RESOLUTION,
    click.option("--iterations", type=click.IntRange(1), default=2, show_default=True, help="More may do better."),
    weighs=True,
)
def leiden(graph: lg.Graph, seed: int, **options: Any) -> Any:
    """Find connected communities of high modularity."""
    return lg.leiden(graph, seed=seed, **options)


@problem(
    "modularity",
    click.option("--by", default="community", show_default=True, metavar="COLUMN", help="A column of --vertices."),
    _RESOLUTION,
    weighs=True,
    ranks=False,
    only_a_table=True,
)
def modularity(graph: lg.Graph, by: str, resolution: float) -> Any:
    """Score the communities that the vertex data gives."""

    def verify() -> None:
        lg.verify.modularity(graph, graph.vertex_data[by].factorize()[0], score, resolution=resolution)

    score = lg.modularity(graph, by, resolution=resolution)
    return _one_row("modularity", score, verify)


@problem("coloring")
def coloring(graph: lg.Graph, seed: int) -> Any:
    """Colour the vertices so that neighbours differ."""
    return lg.coloring(graph, seed=seed)


@problem("matching")
def matching(graph: lg.Graph, seed: int) -> Any:
    """Find a maximal matching."""
    return lg.maximal_matching(graph, seed=seed)


@problem("coarsen")
def coarsen(graph: lg.Graph, seed: int) -> Any:
    """Group the vertices around a distance-2 independent set."""
    return lg.coarsen(graph, seed=seed)


@problem(
    "single-linkage",
    click.option("--clusters", type=click.IntRange(0), help="Stop at this many clusters."),
    click.option("--threshold", type=_number, metavar="NUMBER", help="Merge along edges of at most this weight."),
    weighs=True,
)
def single_linkage(graph: lg.Graph, **options: Any) -> Any:
    """Cluster the vertices by their lightest edges."""
    return lg.single_linkage(graph, **options)


COMMANDS = [
    sssp,
    pagerank,
    betweenness,
    edge_betweenness,
    closeness,
    eigenvector,
    katz,
    jaccard,
    triangles,
    clustering,
    cores,
    truss,
    scc,
    label_propagation,
    leiden,
    modularity,
    coloring,
    matching,
    coarsen,
    single_linkage,
]
