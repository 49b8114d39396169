"""What to show for a graph and for each kind of result. The package's docstring lists the options."""

from __future__ import annotations

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lagraphpy.algebra import select
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.plot import charts, style
from lagraphpy.plot.density import adjacency
from lagraphpy.plot.drawing import Drawing, begin

# Six shapes and seven colours go 42 parts before a pair of them comes round again.
_MARKERS = "os^DvP"
_LOOKS = len(_MARKERS) * len(style.PALETTE)
_QUANTITIES = {
    "Betweenness": "betweenness",
    "Clustering": "clustering coefficient",
    "Coloring": "color",
    "CoreNumbers": "core number",
    "PageRank": "PageRank",
}


def graph(graph: Graph, ax: Any = None, **options: Any) -> Axes:
    """Draw a graph, or show the density of its adjacency matrix."""
    require_graph(graph)
    if not (drawing := begin(graph, ax, **options)):
        return adjacency(graph, ax)
    drawing.edges(drawing.u, drawing.v, style.GREY, 1, arrows=graph.directed)
    drawing.vertices(np.arange(graph.n), style.SKY)
    return drawing.finish(graph)


def bfs_tree(tree: Any, ax: Any = None, **options: Any) -> Axes:
    """Draw the tree and its levels, or chart the frontier of each level, coloured by push or pull."""
    if drawing := begin(tree.input_graph, ax, **options):
        return _draw_search(drawing, tree, tree.levels, "level")
    directions = tree.trace["direction"] if "direction" in tree.trace.columns else np.array([], str)
    charts.frontiers(ax := style.axes(ax), np.bincount(tree.levels[tree.levels >= 0]), directions)
    return style.entitle(ax, tree)


def distances(paths: Any, ax: Any = None, **options: Any) -> Axes:
    """Draw the tree of shortest paths, or chart the distribution of the distances."""
    if drawing := begin(paths.input_graph, ax, **options):
        return _draw_search(drawing, paths, paths.distances, "distance")
    charts.histogram(ax := style.axes(ax), {"": paths.distances[paths.parents >= 0]}, "distance", "vertices")
    return style.entitle(ax, paths)


def _draw_search(drawing: Drawing, result: Any, lengths: Array, label: str) -> Axes:
    parents = result.parents
    reached, sources = parents >= 0, parents == np.arange(len(parents))
    children = np.flatnonzero(reached & ~sources)
    drawing.edges(parents[children], children, style.INK, 1.3, "to parent", arrows=drawing.graph.directed)
    drawing.vertices(~reached, drawing.blank, "unreached")
    drawing.shaded(lengths, reached & np.isfinite(lengths), label)
    drawing.vertices(sources, style.VERMILION, "source", "*", max(2, 12 / drawing.dot))
    return drawing.finish(result, sources)


def partition(parts: Any, ax: Any = None, **options: Any) -> Axes:
    """Draw each part in its own colour and shape, or chart the distribution of the sizes."""
    if drawing := begin(parts.input_graph, ax, **options):
        return _draw_parts(drawing, parts)
    # The summary opens with the number of "components", "clusters" or the like.
    charts.sizes(ax := style.axes(ax), parts.sizes, next(iter(parts.summary())).removesuffix("s"))
    return style.entitle(ax, parts)


def _draw_parts(drawing: Drawing, parts: Any) -> Axes:
    """Give the largest parts the first looks, and list them if they are few."""
    _, firsts, groups, sizes = np.unique(parts.labels, return_index=True, return_inverse=True, return_counts=True)
    by_size = np.argsort(-sizes, kind="stable")
    looks = np.where(sizes > 1, by_size.argsort() % _LOOKS, -1)[groups]
    by_size = by_size[: np.count_nonzero(sizes > 1)]
    few = len(by_size) <= len(style.PALETTE)
    inside = groups[drawing.u] == groups[drawing.v]
    u, v = drawing.u[inside], drawing.v[inside]
    for look, (group, color, marker) in enumerate(zip(by_size[:_LOOKS], cycle(style.PALETTE), cycle(_MARKERS))):
        # A label must not open with a name, as a legend skips one that starts with an underscore.
        label = f"{sizes[group]:,} vertices, with {style.short(drawing.graph.ids[firsts[group]])}" if few else None
        drawing.edges(u[looks[u] == look], v[looks[u] == look], color, 1, arrows=drawing.graph.directed)
        drawing.vertices(looks == look, color, label, marker)
    drawing.vertices(looks < 0, drawing.blank, "alone", scale=0.8)
    return drawing.finish(parts)


def vertex_set(chosen: Any, ax: Any = None, **options: Any) -> Axes:
    """Draw the members, or chart the fall of undecided vertices; for a set without rounds, the members' degrees."""
    if drawing := begin(chosen.input_graph, ax, **options):
        drawing.vertices(~chosen.mask, drawing.blank, "other vertices", scale=0.8)
        drawing.vertices(chosen.mask, style.VERMILION, "in the set", scale=1.15)
        return drawing.finish(chosen)
    ax, trace, degrees = style.axes(ax), chosen.trace, chosen.input_graph.degrees
    if len(trace) and "undecided" in trace.columns:
        charts.rounds(ax, {"undecided": trace["undecided"], "selected so far": trace["selected"].cumsum()})
    else:
        charts.histogram(ax, {"all vertices": degrees, "in the set": degrees[chosen.mask]}, "degree", "vertices")
    return style.entitle(ax, chosen)


def edge_set(chosen: Any, ax: Any = None, **options: Any) -> Axes:
    """Draw the edges, or chart their weights among those of all edges; without weights, how many meet at a vertex."""
    whole, (u, v, w) = chosen.input_graph, chosen.edges
    if drawing := begin(whole, ax, **options):
        drawing.edges(u, v, style.BLUE, 2.4, "chosen edges")
        drawing.vertices(
            np.arange(whole.n), "white" if drawing.roomy else style.BLUE, scale=0.7 if drawing.roomy else 0.3
        )
        return drawing.finish(chosen)
    ax = style.axes(ax)
    weights = (whole.adjacency if whole.directed else select(whole.adjacency, "triu")).values
    if weights is not None:
        charts.histogram(ax, {"all edges": weights, "chosen edges": w}, "weight", "edges")
    else:
        degrees = np.bincount(np.concatenate([u, v]), minlength=whole.n)
        charts.histogram(ax, {"": degrees}, "chosen edges at the vertex", "vertices")
    return style.entitle(ax, chosen)


def values(result: Any, ax: Any = None, **options: Any) -> Axes:
    """Shade the vertices by their values (a colouring gets distinct colours), or chart the distribution."""
    quantity = _QUANTITIES.get(type(result).__name__, "value")
    numbers = result.values.astype(np.int64) if result.values.dtype == bool else result.values
    known = result.present & (numbers == numbers)
    if not (drawing := begin(result.input_graph, ax, **options)):
        charts.histogram(ax := style.axes(ax), {"": numbers[known]}, quantity, "vertices")
        return style.entitle(ax, result)
    if "colors" in result.summary():
        for look, color, marker in zip(range(_LOOKS), cycle(style.PALETTE), cycle(_MARKERS)):
            drawing.vertices(numbers % _LOOKS == look, color, str(look) if result.count <= 16 else None, marker)
    else:
        drawing.vertices(~(known & np.isfinite(numbers)), drawing.blank, "no finite value")
        drawing.shaded(numbers, known & np.isfinite(numbers), quantity)
    return drawing.finish(result)
