"""What to show for a graph and for each kind of result. The package's docstring lists the options."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lagraphpy.algebra import select
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.plot import charts, columns, marks, style
from lagraphpy.plot.density import adjacency
from lagraphpy.plot.drawing import Drawing
from lagraphpy.plot.options import begin
from lagraphpy.results import Coloring
from lagraphpy.results.vertex_set import connections


def graph(graph: Graph, ax: Any = None, **options: Any) -> Axes:
    """Draw a graph, or show the density of its adjacency matrix."""
    require_graph(graph)
    if not (drawing := begin(graph, ax, options)):
        return adjacency(graph, ax)
    if drawing.color is None:
        drawing.some_edges(slice(None), drawing.theme.mixed(drawing.theme.ink, 0.8 if drawing.is_map else 0.45))
    drawing.paint(style.SKY)
    return drawing.finish(graph)


def bfs_tree(tree: Any, ax: Any = None, **options: Any) -> Axes:
    """Draw the tree and its levels, or chart the frontier of each level, coloured by push or pull."""
    if drawing := begin(tree.input_graph, ax, options, color=tree):
        return _draw_search(drawing, tree)
    directions = tree.trace["direction"] if "direction" in tree.trace.columns else np.array([], str)
    sizes = np.diff(tree.level_index) if tree.reached else np.array([], int)
    charts.frontiers(ax := style.axes(ax), sizes, directions)
    return style.entitle(ax, tree)


def distances(paths: Any, ax: Any = None, **options: Any) -> Axes:
    """Draw the tree of shortest paths, or chart the distribution of the distances."""
    if drawing := begin(paths.input_graph, ax, options, color=paths):
        return _draw_search(drawing, paths)
    charts.histogram(ax := style.axes(ax), {"": paths.distances[paths._present()]}, "distance", "vertices")
    return style.entitle(ax, paths)


def _draw_search(drawing: Drawing, result: Any) -> Axes:
    reached, sources = result._present(), result._positions(result.sources, "sources")
    # On a map the tree would hide the colours, which show the way as well.
    if not drawing.is_map:
        parents = result._positions(result._parents_now(), "parents", -1)
        roots = parents == np.arange(len(parents))
        children, sources = np.flatnonzero((parents >= 0) & ~roots), np.flatnonzero(roots)
        drawing.edges(parents[children], children, drawing.theme.ink, 1.3, "to parent", zorder=1.5)
        drawing.vertices(~reached, drawing.blank, "unreached")
    drawing.paint(where=reached)
    star = max(1.5 * drawing.diameters[sources].max(initial=0), 2 * drawing.dot, 12)
    drawing.diameters[sources] = star
    drawing.vertices(sources, style.VERMILION, "source", "*")
    return drawing.finish(result, connections(drawing.graph) * reached, sources)


def partition(parts: Any, ax: Any = None, **options: Any) -> Axes:
    """Draw each part as a group, in its own colour and shape, or chart the distribution of the sizes."""
    if drawing := begin(parts.input_graph, ax, options, color=parts):
        drawing.paint()
        return drawing.finish(parts)
    charts.sizes(ax := style.axes(ax), parts.sizes, parts.name)
    return style.entitle(ax, parts)


def vertex_set(chosen: Any, ax: Any = None, **options: Any) -> Axes:
    """Draw the members, or chart the fall of undecided vertices; for a set without rounds, the members' degrees."""
    if drawing := begin(chosen.input_graph, ax, options):
        if not drawing.is_map:
            drawing.vertices(~chosen.mask, drawing.blank, "other vertices", scale=0.8)
        if drawing.color is None:
            drawing.vertices(chosen.mask, style.VERMILION, "in the set", scale=1.15)
        else:
            drawing.paint(where=chosen.mask, dots=True)
        return drawing.finish(chosen, among=chosen.mask)
    ax, trace, degrees = style.axes(ax), chosen.trace, chosen.input_graph.degrees
    if len(trace) and "undecided" in trace.columns:
        charts.rounds(ax, {"undecided": trace["undecided"], "selected so far": trace["selected"].cumsum()})
    else:
        charts.histogram(ax, {"all vertices": degrees, "in the set": degrees[chosen.mask]}, "degree", "vertices")
    return style.entitle(ax, chosen)


def edge_set(chosen: Any, ax: Any = None, **options: Any) -> Axes:
    """Draw the edges, or chart their weights among those of all edges; without weights, how many meet at a vertex."""
    whole, w = chosen.input_graph, chosen.edges[2]
    u, v = (chosen._positions(end, "edges") for end in chosen.edges[:2])
    degrees = np.bincount(np.concatenate([u, v]), minlength=whole.n)
    if drawing := begin(whole, ax, options):
        color = drawing.theme.palette[0] if drawing.color is None else drawing.theme.ink
        drawing.edges(u, v, color, 1.2 if drawing.is_map else 2.4, "chosen edges", arrows=False, zorder=1.5)
        drawing.paint(drawing.blank if drawing.roomy else color, scale=0.7 if drawing.roomy else 0.3)
        return drawing.finish(chosen, degrees + connections(whole) / (2 * whole.n + 1))
    ax = style.axes(ax)
    weights = (whole.adjacency if whole.directed else select(whole.adjacency, "triu")).values
    if weights is not None:
        charts.histogram(ax, {"all edges": weights, "chosen edges": w}, "weight", "edges")
    else:
        charts.histogram(ax, {"": degrees}, "chosen edges at the vertex", "vertices")
    return style.entitle(ax, chosen)


def values(result: Any, ax: Any = None, **options: Any) -> Axes:
    """Shade and size the vertices by their values (a colouring gets distinct colours), or chart the distribution."""
    own = {"color": result} if isinstance(result, Coloring) else {"color": result, "size": result}
    if drawing := begin(result.input_graph, ax, options, **own):
        drawing.paint()
        return drawing.finish(result)
    numbers = result.values.astype(np.int64) if result.values.dtype == bool else result.values
    known = result.present & (numbers == numbers)
    charts.histogram(ax := style.axes(ax), {"": numbers[known]}, columns.quantity(result), "vertices")
    return style.entitle(ax, result)


def edge_values(result: Any, ax: Any = None, **options: Any) -> Axes:
    """Shade and thicken the edges by their values, or chart the distribution."""
    numbers, title = result.values.astype(float), columns.quantity(result)
    if not (drawing := begin(result.input_graph, ax, options)):
        charts.histogram(ax := style.axes(ax), {"": numbers[numbers == numbers]}, title, "edges")
        return style.entitle(ax, result)
    importance = np.full(drawing.graph.n, -np.inf)
    if len(known := np.flatnonzero(np.isfinite(numbers))):
        scale = marks.color_scale(drawing.ax, numbers[known], title)
        for places, height in marks.shades(scale, numbers[known]):
            drawing.some_edges(known[places], scale.cmap(height), 0.7 + 4.5 * height**2)
        for ends in (drawing.u, drawing.v):
            np.maximum.at(importance, ends[known], numbers[known])
    drawing.paint(drawing.blank, scale=0.7)
    return drawing.finish(result, importance)
