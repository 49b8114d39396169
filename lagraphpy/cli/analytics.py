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


def _number(text: str) -> float:
    """Read an integer as one, so that it is not rounded."""
    return int(text) if text.strip().lstrip("+-").isdecimal() else click.FLOAT(text)


@problem("sssp", source_option, weighs=True)
def sssp(graph: lg.Graph, sources: Sequence[str]) -> Any:
    """Find the shortest paths from a source, by weight."""
    return lg.shortest_paths(graph, chosen_sources(graph, sources))


@problem(
    "pagerank",
    click.option("--damping", default=0.85, show_default=True, help="The probability of following an edge."),
    click.option("--tol", type=float, help="A bound on the L1 error.  [default: 1e-8]"),
    click.option("--iterations", type=click.IntRange(0), help="Take exactly this many steps; with --tol, at most."),
    click.option("--weighted", is_flag=True, help="Follow edges in proportion to weight; --weight-column implies it."),
)
def pagerank(graph: lg.Graph, **options: Any) -> Any:
    """Rank the vertices by a random walk."""
    options["weighted"] |= click.get_current_context().params["read_weight"] is not None
    return lg.pagerank(graph, **options)


@problem(
    "betweenness",
    click.option("--source", "sources", metavar="ID", multiple=True, help="Repeat for several.  [default: all]"),
    click.option("--normalized", is_flag=True, help="Divide by the number of pairs."),
)
def betweenness(graph: lg.Graph, sources: Sequence[str], normalized: bool) -> Any:
    """Count the shortest paths through each vertex."""
    return lg.betweenness(graph, sources=[parse_vertex(graph, text) for text in sources] or None, normalized=normalized)


@problem("triangles")
def triangles(graph: lg.Graph) -> Any:
    """Count the triangles."""

    def table() -> Any:
        import pandas as pd

        return pd.DataFrame({"triangles": [count]})

    count = lg.triangle_count(graph)
    return _Plain(lambda: {"triangles": count}, partial(lg.verify.triangle_count, graph, count), table)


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
    )


@problem("scc")
def scc(graph: lg.Graph) -> Any:
    """Find the strongly connected components."""
    return lg.strongly_connected_components(graph)


@problem("label-propagation", click.option("--iterations", type=click.IntRange(0), default=10, show_default=True))
def label_propagation(graph: lg.Graph, iterations: int) -> Any:
    """Find communities by letting neighbours vote."""
    return lg.label_propagation(graph, iterations=iterations)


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
    triangles,
    clustering,
    cores,
    truss,
    scc,
    label_propagation,
    coloring,
    matching,
    coarsen,
    single_linkage,
]
