"""The options that all pictures take, and the choice between a drawing and a chart."""

from __future__ import annotations

from numbers import Integral, Real
from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, require_choice, require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.graph.selections import as_sources
from lagraphpy.plot import columns, coordinates, style
from lagraphpy.plot.columns import Kinds, Scale
from lagraphpy.plot.drawing import Drawing

_OPTIONS = ("pos", "kind", "names", "color", "size")
# Past these sizes a drawing without coordinates is a hairball.
_SMALL_VERTICES, _SMALL_EDGES = 400, 3000
# Past this many dots and lines, matplotlib takes minutes.
_MOST_MARKS = 12_000_000
_MOST_NAMES = 2000
# A figure of the usual size has room for this many names.
_ROOM = 50
# Kinds are laid out as groups from this modularity up.
_GROUPED = 0.3


def begin(graph: Graph, ax: Any, options: dict[str, Any], **own: Any) -> Drawing | None:
    """Start a drawing, or return None where a chart is wanted. ``own`` is the picture's default color and size."""
    for option in options:
        require_choice("option", option, _OPTIONS)
    given = {option: value for option, value in options.items() if value is not None}
    require_choice("kind", kind := given.pop("kind", "auto"), ("auto", "drawing", "chart"))
    if kind == "chart":
        return None
    drawable = graph.n + graph.m <= _MOST_MARKS
    pos = given["pos"] if "pos" in given else coordinates.found(graph) if drawable else None
    asked = kind == "drawing" or any(not isinstance(value, bool) for value in given.values())
    if not asked and pos is None and (graph.n > _SMALL_VERTICES or graph.m > _SMALL_EDGES):
        return None
    if not drawable:
        raise GraphError(
            f"{graph.n:,} vertices and {graph.m:,} edges are too many to draw (the limit is {_MOST_MARKS:,} in all): "
            'draw a subgraph, or ask for kind="chart"'
        )
    if graph.n > coordinates.MOST_VERTICES:
        # There is no room for a dot to grow, unless the user insists.
        own.pop("size", None)
    given = own | given
    color = columns.colors(graph, given["color"]) if "color" in given else None
    size, names = _size(graph, given.get("size")), _names(graph, given.get("names"))
    if pos is None:
        xy, aspect = coordinates.arranged(graph, _groups(graph, color)), 1.0
    else:
        xy, aspect = coordinates.given(graph, pos), coordinates.aspect(graph, pos)
    count = len(names) if isinstance(names, np.ndarray) else names or 0
    stretch = float(np.clip(np.sqrt(count / _ROOM), 1.25 if graph.n > _ROOM else 1, 3))
    # A long legend gets room of its own.
    height = 4.8 * stretch + (0.7 if isinstance(color, Kinds) and len(color.labels) > 4 else 0)
    drawing = Drawing(graph, style.axes(ax, (6.4 * stretch, height)), xy, aspect, color, size, names)
    if ax is None and pos is None:
        # The box then keeps its size, which leaves room for names, and no title or legend is pushed off the figure.
        drawing.ax.set_adjustable("datalim")
    return drawing


def _size(graph: Graph, size: Any) -> Scale | float | None:
    if not isinstance(size, Real):
        return None if size is None else columns.sizes(graph, size)
    if not 0 <= float(size) < np.inf:
        raise GraphError(f"size is the diameter of a dot in points, which cannot be {size}")
    return float(size)


def _names(graph: Graph, names: Any) -> Array | int | None:
    """Return the positions to name, or how many, or None for the default."""
    if names is None:
        return None
    if isinstance(names, bool | np.bool_):
        return graph.n * bool(names) if graph.n <= _MOST_NAMES or not names else _MOST_NAMES
    if isinstance(names, Integral):
        return min(require_count("names", names), graph.n, _MOST_NAMES)
    if len(positions := as_sources(vertex_ids(graph), names)) > _MOST_NAMES:
        raise GraphError(f"{len(positions):,} names are too many to write (the limit is {_MOST_NAMES:,})")
    return positions


def _groups(graph: Graph, color: Scale | Kinds | None) -> Array | None:
    """Return the kinds, if they are parts or if most edges stay within them."""
    if not isinstance(color, Kinds) or not graph.m or graph.n > coordinates.MOST_VERTICES:
        return None
    u, v = (color.codes[end] + 1 for end in graph.edges()[:2])
    modularity = (u == v).mean() - ((np.bincount(np.append(u, v)) / (2 * graph.m)) ** 2).sum()
    return color.codes if color.hubs is not None or modularity >= _GROUPED else None
