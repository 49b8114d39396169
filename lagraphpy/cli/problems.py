"""The subcommands that describe a graph, and that run the four main algorithms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import click

import lagraphpy as lg
from lagraphpy.cli.loading import graph_options, take_graph
from lagraphpy.cli.reporting import emit, graph_facts, json_option, problem
from lagraphpy.cli.specs import parse_vertex

source_option = click.option(
    "--source", "sources", metavar="ID", multiple=True, help="Repeat for several.  [default: greatest degree]"
)


def method_option(*methods: str, flags: Sequence[str] = ("--method",)) -> Callable[..., Any]:
    """Make ``--method``, with the first as the default."""
    return click.option(*flags, "method", type=click.Choice(methods), default=methods[0], show_default=True)


def chosen_sources(graph: lg.Graph, sources: Sequence[str]) -> list[Any]:
    """Return the ids given with ``--source``, or else that of a vertex of greatest degree."""
    if sources or not graph.n:
        return [parse_vertex(graph, text) for text in sources]
    return [graph.ids[graph.degrees.argmax()]]


@click.command()
@json_option
@graph_options
def info(as_json: bool, **options: Any) -> None:
    """Describe a graph, and say how its file was read."""
    reading: dict[str, str] = {}
    graph = take_graph(options, reading)
    loops = lg.algebra.select(graph.pattern, "diag").nvals
    degrees = graph.degrees + graph.transpose.row_sizes() if graph.directed else graph.degrees
    facts = graph_facts(graph) | {"self_loops": loops, "isolated_vertices": int((degrees == 0).sum())}
    facts["greatest_degree"] = int(graph.degrees.max(initial=0))
    if graph.n:
        facts["ids"] = dict(zip(("first", "last"), graph.ids[[0, -1]].tolist(), strict=True))
    if (weights := graph.adjacency.values) is not None and len(weights):
        facts["weights"] = {"type": str(weights.dtype), "least": weights.min().item(), "greatest": weights.max().item()}
    if graph.attributes:
        facts["attributes"] = {name: str(values.dtype) for name, values in graph.attributes.items()}
    if types := {name: str(dtype) for name, dtype in graph.vertex_data.dtypes.items()}:
        facts["vertex_data"] = types
    emit(facts | ({"read_as": reading} if reading else {}), as_json)


@problem(
    "bfs",
    source_option,
    method_option("auto", "push", "pull", flags=("--method", "--direction")),
    click.option("--max-depth", type=click.IntRange(0), help="The last level to visit."),
    click.option("--alpha", type=float, help="Pull when the frontier has 1/ALPHA of the unexplored edges."),
    click.option("--beta", type=float, help="Push again when the frontier has under 1/BETA of the vertices."),
    on_ranks=True,
    paths=True,
)
def bfs(graph: lg.Graph, sources: Sequence[str], method: str, **options: Any) -> Any:
    """Search breadth first."""
    given = {name: value for name, value in options.items() if value is not None}
    return lg.bfs(graph, chosen_sources(graph, sources), direction=method, **given)


@problem("cc", method_option("fastsv", "shiloach-vishkin", "bfs-hybrid"), on_ranks=True)
def cc(graph: lg.Graph, method: str) -> Any:
    """Find the connected components."""
    return lg.connected_components(graph, method=method)


@problem("mis", method_option("luby-av", "luby-a", "luby-b"), on_ranks=True)
def mis(graph: lg.Graph, method: str, seed: int) -> Any:
    """Find a maximal independent set."""
    return lg.maximal_independent_set(graph, method=method, seed=seed)


@problem(
    "msf",
    method_option("edge-array", "adjacency-lists", "vertex-lists", "kruskal", "prim"),
    click.option("--maximum", is_flag=True, help="Prefer heavy edges."),
    on_ranks=True,
    weighs=True,
)
def msf(graph: lg.Graph, method: str, maximum: bool) -> Any:
    """Find the minimum spanning forest."""
    return lg.minimum_spanning_forest(graph, method=method, maximum=maximum)


COMMANDS = [info, bfs, cc, mis, msf]
