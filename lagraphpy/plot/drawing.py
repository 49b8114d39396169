"""Vertices as dots and edges as lines."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PathCollection
from matplotlib.colors import Normalize
from matplotlib.markers import MarkerStyle
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox, ScaledTranslation

from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, require_choice
from lagraphpy.graph import Graph
from lagraphpy.plot import coordinates, style

# Past these sizes a drawing without coordinates is a hairball.
_SMALL_VERTICES, _SMALL_EDGES = 400, 3000
# Past this many dots and lines, matplotlib takes minutes.
_MOST_MARKS = 2_000_000
# A line of more segments than this can overflow the renderer.
_SEGMENTS = 2000
_MOST_NAMES = 100
# Among more vertices than this, only the few best connected may have a name that covers a dot.
_CROWD, _HUBS = 40, 5
_FONT = 8
_MARGIN = 0.07


def begin(
    graph: Graph, ax: Any, *, pos: Any = None, kind: str = "auto", names: bool | None = None, **others: Any
) -> Drawing | None:
    """Draw the graph's edges faintly, or return None where a chart is wanted instead."""
    for option in others:
        require_choice("option", option, ("pos", "kind", "names"))
    require_choice("kind", kind, ("auto", "drawing", "chart"))
    small = graph.n <= _SMALL_VERTICES and graph.m <= _SMALL_EDGES
    if kind == "chart" or (kind == "auto" and pos is None and not small):
        return None
    if graph.n + graph.m > _MOST_MARKS:
        raise GraphError(
            f"{graph.n:,} vertices and {graph.m:,} edges are too many to draw (the limit is {_MOST_MARKS:,} in all): "
            'draw a subgraph, or ask for kind="chart"'
        )
    xy = coordinates.layout(graph) if pos is None else coordinates.given(graph, pos)
    return Drawing(graph, style.axes(ax, (6.4, 4.8)), xy, names)


class Drawing:
    """A graph on an Axes, to which a picture adds its vertices and the edges that it picks out."""

    def __init__(self, graph: Graph, ax: Axes, xy: Array, names: bool | None) -> None:
        self.graph, self.ax, self.xy, self.names = graph, ax, xy, names
        self.u, self.v, _ = graph.edges()
        # The diameter of a dot, and the width of a line, in points.
        spacing = min(style.size_in_points(ax)) / np.sqrt(max(graph.n, 1))
        self.dot = float(np.clip(min(0.9 * spacing, 0.2 * spacing + 3), 0.7, 12))
        self.stroke = float(np.clip(self.dot / 7, 0.2, 1))
        # Whether a dot is large enough to have an outline.
        self.roomy = self.dot > 5
        self.blank = "white" if self.roomy else style.FAINT
        if graph.n:
            margin = _MARGIN * np.ptp(xy, axis=0).max() or 1
            ax.update_datalim([xy.min(0) - margin, xy.max(0) + margin])
        ax.set_aspect("equal")
        ax.margins(0)
        ax.set_axis_off()
        self.edges(self.u, self.v, style.FAINT, 1, arrows=graph.directed)
        self._loops(self.u[self.u == self.v])

    def edges(
        self, u: Array, v: Array, color: str, weight: float = 2, label: str | None = None, arrows: bool = False
    ) -> None:
        """Draw lines from the positions u to the positions v."""
        tails, heads = self.xy[u[u != v]], self.xy[v[u != v]]
        broken = np.stack([tails, heads, np.full_like(tails, np.nan)], axis=1)
        for start in range(0, len(broken), _SEGMENTS):
            x, y = broken[start : start + _SEGMENTS].reshape(-1, 2).T
            self.ax.plot(x, y, color=color, linewidth=weight * self.stroke, label=None if start else label, zorder=1)
        if arrows and len(tails):
            # The head stops short of the far end, where a dot would hide it.
            shaft: dict[str, Any] = {
                "units": "inches",
                "width": self.stroke / 72,
                "headwidth": 7,
                "headlength": 9,
                "headaxislength": 8,
            }
            scale: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1.4}
            self.ax.quiver(*tails.T, *(heads - tails).T, color=color, zorder=1, **shaft, **scale)

    def _loops(self, vertices: Array) -> None:
        aside = ScaledTranslation(self.dot / 120, -self.dot / 120, self.ax.figure.dpi_scale_trans)
        ring: dict[str, Any] = {"facecolors": "none", "edgecolors": style.FAINT, "linewidths": self.stroke}
        if len(vertices):
            x, y = self.xy[vertices].T
            self.ax.scatter(x, y, self.dot**2, transform=self.ax.transData + aside, **ring)

    def vertices(self, where: Array, color: Any, label: str | None = None, marker: str = "o", scale: float = 1) -> None:
        """Draw the vertices of a mask, or at some positions."""
        x, y = self.xy[where].T
        if len(x):
            outline: dict[str, Any] = {"edgecolors": style.INK, "linewidths": self.stroke / 2 if self.roomy else 0}
            size = (scale * self.dot) ** 2
            self.ax.scatter(x, y, size, color=color, marker=MarkerStyle(marker), label=label, zorder=2, **outline)

    def shaded(self, values: Array, where: Array, label: str) -> None:
        """Colour the vertices of a mask by their values, and show the scale."""
        shown = values[where]
        if not len(shown):
            return
        low, high = float(shown.min()), float(shown.max())
        scale = ScalarMappable(Normalize(low, high if high > low else low + (abs(low) or 1)), style.SCALE)
        self.vertices(where, scale.to_rgba(shown.astype(float)))
        bar = self.ax.figure.colorbar(scale, ax=self.ax, shrink=0.7, fraction=0.05, pad=0.02)
        bar.set_label(label, **style.PLAIN)
        if (shown == np.round(shown)).all():
            style.whole_numbers(bar.ax.yaxis)

    def finish(self, subject: object, featured: Array | bool = False) -> Axes:
        """Add the legend, the title and the names, first those of a mask of ``featured`` vertices."""
        if self.graph.n and (self.names or (self.names is None and self.graph.n <= _MOST_NAMES)):
            self._write_names(featured)
        longest = max(map(len, self.ax.get_legend_handles_labels()[1]), default=0)
        columns = max(int(style.size_in_points(self.ax)[0] / (20 + 4.5 * longest)), 2)
        box = style.legend(
            self.ax, loc="upper center", bbox_to_anchor=(0.5, 0.01), ncols=columns, handletextpad=0.3, columnspacing=1
        )
        for handle in box.legend_handles if box else ():
            if isinstance(handle, PathCollection):
                handle.set(sizes=[50], linewidth=0.5)
            else:
                handle.set_linewidth(2)
        return style.entitle(self.ax, subject)

    def _write_names(self, featured: Array | bool) -> None:
        """Name the best connected first; unless all were asked for, skip a name that would cover another."""
        spans = np.ptp(self.xy, axis=0) * (1 + 2 * _MARGIN) / style.size_in_points(self.ax)
        points = self.xy / (spans.max() or 1)
        look = {"ha": "center", "va": "bottom", "fontsize": _FONT, **style.PLAIN}
        look["path_effects"] = [withStroke(linewidth=2.8, foreground="white")]
        taken: list[Bbox] = []
        for rank, position in enumerate(np.argsort(-self.graph.degrees - featured * (self.graph.n + 1), kind="stable")):
            name, (x, y) = style.short(self.graph.ids[position]), points[position]
            box = Bbox.from_bounds(
                x - 0.33 * _FONT * len(name), y + self.dot / 2, 0.66 * _FONT * len(name), 1.2 * _FONT
            )
            hides = self.graph.n > _CROWD and rank >= _HUBS and box.padded(self.dot / 4).count_contains(points)
            if self.names or not (hides or box.count_overlaps(taken)):
                taken.append(box)
                self.ax.annotate(name, self.xy[position], (0, self.dot / 2), textcoords="offset points", **look)
