"""Vertices as dots and edges as lines. A graph with no room for dots is a map, whose edges carry the colours."""

from __future__ import annotations

import re
from itertools import cycle, islice
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import ScaledTranslation

from lagraphpy import display
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.plot import columns, marks, style
from lagraphpy.plot.columns import Kinds, Scale
from lagraphpy.plot.names import Names
from lagraphpy.results.lookup import greatest
from lagraphpy.results.vertex_set import connections

# Six shapes and seven colours go 42 kinds before a pair of them comes round again.
_MARKERS = "os^DvP"
# How much to scale a shape, so that it looks as large as a circle.
_BULK = {"s": 0.88, "D": 0.82, "^": 1.1, "v": 1.1, "P": 1.1}
_LOOKS = len(_MARKERS) * len(style.PALETTE)
# A graph of more vertices than this is a map.
_MAP = 10_000
# By default, a graph of up to _ALL_NAMED vertices gets every name that fits, and a larger one _FEW_NAMES.
_ALL_NAMED, _FEW_NAMES = 100, 10
_MARGIN = 0.07


class Drawing:
    """A graph on an Axes, to which a picture adds its vertices and the edges that it picks out."""

    def __init__(
        self,
        graph: Graph,
        ax: Axes,
        xy: Array,
        aspect: float,
        color: Scale | Kinds | None,
        size: Scale | float | None,
        names: Array | int | None,
    ) -> None:
        self.graph, self.ax, self.xy, self.color, self.size, self.names = graph, ax, xy, color, size, names
        ax.set_axis_off()
        self.theme, self.is_map = style.theme(ax), graph.n > _MAP
        self.u, self.v, _ = graph.edges()
        # The edges that no picture has drawn, which are drawn faintly at the end.
        self.plain = np.ones(len(self.u), bool)
        # The diameter of a dot, and the width of a line, in points.
        spacing = min(style.size_in_points(ax)) / np.sqrt(max(graph.n, 1))
        self.dot = float(np.clip(min(0.9 * spacing, 0.15 * spacing + 3), 0.7, 12))
        self.stroke = float(np.clip(0.4 * spacing if self.is_map else self.dot / 8, 0.3, 1))
        # Whether a dot is large enough to have an outline.
        self.roomy = self.dot > 4.5
        self.blank = self.theme.paper if self.roomy else self.theme.faint
        self.diameters = self._diameters()
        self._notes: list[str] = []
        if graph.n:
            margin = (0.3 if self.is_map else 1) * _MARGIN * np.ptp(xy, axis=0).max() or 1
            ax.update_datalim([xy.min(0) - margin, xy.max(0) + margin])
        ax.set_aspect(aspect)
        ax.margins(0)
        ax.autoscale_view()

    def _diameters(self) -> Array:
        """Make a dot's area grow with its number, from a size that can still be seen."""
        if not isinstance(self.size, Scale):
            return np.full(self.graph.n, self.dot if self.size is None else self.size)
        numbers = self.size.numbers / 2
        known = numbers[numbers == numbers]
        if not len(known) or known.min() == known.max():
            return np.full(self.graph.n, self.dot)
        low = min(known.min(), 0)
        shares = np.nan_to_num((numbers - low) / (known.max() - low))
        # Where most dots are near the largest, that must be smaller for all to fit.
        largest = self.dot * float(np.clip(1 / np.sqrt(shares.mean()), 1.2, 3.2))
        largest = min(largest, 24) if self.roomy else max(largest, min(self.dot / np.sqrt(shares.mean()), 14))
        return np.hypot(0.55 * self.dot * np.sqrt(1 - shares), largest * np.sqrt(shares))

    def edges(
        self,
        u: Array,
        v: Array,
        color: Any,
        weight: float = 1,
        label: str | None = None,
        arrows: bool = True,
        zorder: float = 1,
    ) -> None:
        """Draw lines from the positions u to the positions v, with ``arrows`` if the graph is directed."""
        tails, heads = self.xy[u[u != v]], self.xy[v[u != v]]
        look = {"color": color, "linewidth": weight * self.stroke, "zorder": zorder, "rasterized": self.is_map}
        marks.lines(self.ax, tails, heads, label, **look)
        if arrows and self.graph.directed and not self.is_map:
            marks.arrows(self.ax, tails, heads, color, self.stroke * max(1, weight / 2), zorder)
        if (u == v).any() and not self.is_map:
            aside = ScaledTranslation(self.dot / 120, -self.dot / 120, self.ax.figure.dpi_scale_trans)
            ring: dict[str, Any] = {"facecolors": "none", "edgecolors": [color], "linewidths": weight * self.stroke}
            x, y = self.xy[loops := u[u == v]].T
            self.ax.scatter(x, y, self.diameters[loops] ** 2, transform=self.ax.transData + aside, **ring)

    def some_edges(self, which: Any, color: Any, weight: float = 1) -> None:
        """Draw some of the graph's edges, chosen from ``u`` and ``v``, in place of their faint lines."""
        self.edges(self.u[which], self.v[which], color, weight)
        self.plain[which] = False

    def vertices(self, where: Array, color: Any, label: str | None = None, marker: str = "o", scale: float = 1) -> None:
        """Draw the vertices of a mask, or at some positions."""
        x, y = self.xy[where].T
        if len(x):
            # One size and one colour let the renderer stamp a dot, which is far quicker than filling each.
            areas = (scale * _BULK.get(marker, 1) * self.diameters[where]) ** 2
            areas = areas[:1] if (areas == areas[0]).all() else areas
            rim = self.theme.outline(color) if self.roomy or marker == "*" else "none"
            look: dict[str, Any] = {"edgecolors": rim, "linewidths": 0.5, "marker": MarkerStyle(marker)}
            # On a map, the dots of vertices without a value must not hide the edges.
            look |= {"zorder": 0.4 if self.is_map and color is self.blank else 2, "rasterized": self.is_map}
            self.ax.scatter(x, y, areas, color=color, label=label, **look)

    def paint(self, default: Any = None, where: Array | None = None, scale: float = 1, dots: bool = False) -> None:
        """Draw all vertices, or those of a mask, as ``color=`` asks, or else in a default colour."""
        where = np.ones(self.graph.n, bool) if where is None else where
        # On a map, only a vertex that no edge would show needs a dot, unless `dots` or sizes are asked for.
        dotted = where if dots or not self.is_map or self.size is not None else where & (connections(self.graph) == 0)
        if isinstance(self.color, Scale):
            self._shade(self.color, where, dotted)
        elif self.color:
            self._sort(self.color, where, dotted)
        else:
            self.vertices(dotted, default, scale=scale)

    def _shade(self, color: Scale, where: Array, dotted: Array) -> None:
        numbers, known = color.numbers, where & (color.numbers == color.numbers)
        self.vertices(dotted & ~known, self.blank, "no finite value")
        if not known.any():
            return
        scale, shown = marks.color_scale(self.ax, numbers[known], color.title), np.flatnonzero(dotted & known)
        if not self.is_map:
            shown = shown[numbers[shown].argsort(kind="stable")]
            self.vertices(shown, scale.to_rgba(numbers[shown]))
            return
        joined = np.flatnonzero(known[self.u] & known[self.v] & self.plain)
        for places, height in marks.shades(scale, np.maximum(numbers[self.u[joined]], numbers[self.v[joined]])):
            self.some_edges(joined[places], scale.cmap(height), 1.5)
        for places, height in marks.shades(scale, numbers[shown]):
            self.vertices(shown[places], scale.cmap(height))

    def _sort(self, color: Kinds, where: Array, dotted: Array) -> None:
        """Give each kind a colour and a shape, and give the edges within it that colour too."""
        codes, palette = np.where(where, color.codes, -1), color.colors or self.theme.palette
        # Shapes do not show on a map, so its legend stops where the colours come round again.
        labels = color.labels[: len(palette) if self.is_map else None]
        markers = "o" if color.colors or self.is_map else _MARKERS
        listed, looks = len(labels), codes
        if labels and (unlisted := codes.max(initial=0) + 1 - listed) > 0:
            if color.distinct and self.is_map:
                # Paler colours, so that none is taken for one in the legend.
                looks = np.where(codes < listed, codes, listed + codes % listed)
                palette = [*palette, *(self.theme.mixed(shade, 0.45) for shade in palette)]
                self._notes.append(f"{unlisted:,} more, in faint colors")
            elif color.distinct:
                # The looks in the legend are not used again.
                looks = np.where(codes < listed, codes, listed + (codes - listed) % (_LOOKS - listed))
                self._notes.append(f"{unlisted:,} more not listed")
            else:
                looks = np.minimum(codes, listed)
                palette = [*islice(cycle(palette), listed), style.GREY]
                labels = [*labels, display.counted(unlisted, "other value")]
        inside = np.where((codes[self.u] == codes[self.v]) & self.plain, looks[self.u], -1)
        for look, places in marks.grouped(inside) if self.is_map or not color.colors else ():
            shade = palette[look % len(palette)]
            self.some_edges(places, shade if self.is_map else self.theme.mixed(shade, 0.6), 1.5 if self.is_map else 1)
        for look, places in marks.grouped(looks):
            # A legend skips a label that starts with an underscore.
            label = re.sub("^_", " _", labels[look]) if look < len(labels) else None
            # One dot, at least, gives the legend its entry.
            places = places[dotted[places]] if dotted[places].any() else places[:1]
            self.vertices(places, palette[look % len(palette)], label, markers[look % len(markers)])
        self.vertices(dotted & (codes < 0), self.blank, color.without, scale=0.8)

    def finish(self, subject: object, importance: Array | None = None, featured: Any = (), among: Any = True) -> Axes:
        """Add the faint edges, the legend, the title and the names.

        The positions ``featured`` are named first, then the most important ``among`` those of a mask, then others.
        """
        self.edges(self.u[self.plain], self.v[self.plain], self.theme.faint, 0.8 + 0.2 * self.is_map, zorder=0.5)
        self._legend()
        style.entitle(self.ax, subject)
        if len(named := self._named(importance, np.asarray(featured, int), among)):
            optional = self.names is None and self.graph.n <= _ALL_NAMED
            if len(named) < self.graph.n and (not isinstance(self.size, Scale) or isinstance(self.names, np.ndarray)):
                # A ring says which dot a name belongs to.
                ring: dict[str, Any] = {"facecolors": "none", "edgecolors": self.theme.ink, "linewidths": 0.9}
                self.diameters[named] += 3.5
                x, y = self.xy[named].T
                self.ax.scatter(x, y, self.diameters[named] ** 2, zorder=2.2, **ring)
            Names(self.ax, self.xy, self.diameters / 2, named, columns.spelled(self.graph, named), optional)
        return self.ax

    def _legend(self) -> None:
        if isinstance(self.size, Scale) and self.size.title and self.size.title != getattr(self.color, "title", ""):
            self._notes.append(f"size: {self.size.title}")
        handles = self.ax.get_legend_handles_labels()[0] + [Line2D([], [], ls="", label=note) for note in self._notes]
        longest = max((len(str(handle.get_label())) for handle in handles), default=0)
        placing: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0.01), "columnspacing": 1}
        placing["ncols"] = max(int(style.size_in_points(self.ax)[0] / (22 + 4.6 * longest)), 1)
        title = self.color.title if isinstance(self.color, Kinds) else ""
        box = style.legend(self.ax, handles, title=title or None, handletextpad=0.3, **placing)
        for handle in box.legend_handles if box else ():
            if isinstance(handle, PathCollection):
                handle.set(sizes=[50], linewidth=0.5)
            else:
                handle.set_linewidth(2)

    def _named(self, importance: Array | None, featured: Array, among: Any) -> Array:
        """Return the positions to name, the most important first."""
        n, count = self.graph.n, self.names
        if isinstance(self.size, Scale):
            importance = self.size.numbers
        elif importance is None and isinstance(self.color, Scale):
            importance = self.color.numbers
        if count is None and self.is_map and self.graph.ids.dtype != object and self.size is None:
            # The numbers of a few vertices say nothing about a map.
            count = 0
        elif count is None:
            count = n if n <= _ALL_NAMED else _FEW_NAMES
        if isinstance(count, int) and not count:
            return featured[:0]
        importance = connections(self.graph) if importance is None else importance
        importance = np.where(among & (importance == importance), importance, -np.inf)
        if isinstance(count, np.ndarray):
            return greatest(importance, len(count), count)
        if not len(featured) and isinstance(self.color, Kinds) and self.color.hubs is not None and self.size is None:
            featured = self.color.hubs[: (count + 1) * 2 // 3]
        leading = greatest(importance, count + 1)
        if self.names is None and count < n:
            # Of many equals, as in a mesh, none matters more than the rest.
            tied = importance == importance[leading[-1]]
            leading = leading[~tied[leading]] if tied.sum() > count else leading
        return np.array(list(dict.fromkeys([*featured[:count], *leading]))[:count], int)
