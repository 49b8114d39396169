"""The names in a drawing, each placed where it covers least."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.font_manager import FontProperties
from matplotlib.patheffects import withStroke
from matplotlib.textpath import text_to_path

from lagraphpy.engine import Array
from lagraphpy.plot import style

_FONT = 8
# The places tried for a name: in each direction, at each distance from its dot, in points.
_TURNS = np.radians([90, 270, 0, 180, 45, 135, 315, 225, 68, 112, 292, 248, 22, 158, 338, 202])
_GAPS = np.array([0.5, 8, 16, 26, 38, 54, 76, 105, 140])
_DIRECTIONS = np.tile(np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]), (len(_GAPS), 1))
_DISTANCES = _GAPS.repeat(len(_TURNS))
# What it costs to cover a dot, a dot that has a name, and another name; a point of distance costs 1.
_DOT, _NAMED_DOT, _CLASH = 7, 60, 10_000
# A name within so many points of another named dot would be taken for that one's.
_BESIDE = 5
# Among more dots than this, a name covers some wherever it goes.
_MOST_DOTS = 3000


class Names(Artist):
    """Places the names whenever the Axes is drawn at a new scale, since only then is the room for them known.

    The first names choose first. One that is not beside its dot gets a line to it. With ``optional``, a name is left
    out unless it fits beside its dot.
    """

    zorder = 2.5

    def __init__(self, ax: Axes, xy: Array, radii: Array, named: Array, names: list[str], optional: bool) -> None:
        super().__init__()
        self.set_in_layout(False)
        ax.add_artist(self)
        theme, font = style.theme(ax), FontProperties(size=_FONT)
        look: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": _FONT, "color": theme.text, **style.PLAIN}
        look["path_effects"] = [withStroke(linewidth=2.5, foreground=theme.paper)]
        self._texts = [
            ax.annotate(name, point, (0, 0), textcoords="offset points", in_layout=False, **look)
            for name, point in zip(names, xy[named], strict=True)
        ]
        widths = np.array([text_to_path.get_text_width_height_descent(name, font, False)[0] for name in names])
        # Half the width and height of each name, with room for the renderer's rounding.
        self._halves = np.column_stack([0.54 * widths + 1, np.full(len(names), 0.62 * _FONT)])
        others = np.setdiff1d(np.arange(len(xy)), named) if len(xy) <= _MOST_DOTS else named[:0]
        dots = np.concatenate([named, others])
        self._xy, self._radii, self._optional = xy[dots], radii[dots], optional
        self._leaders = LineCollection([], colors=theme.ink, linewidths=0.6, transform=ax.transData)
        self._leaders.set_figure(ax.figure)
        self._scale: Any = None
        ax.apply_aspect()
        self._place(ax)

    def draw(self, renderer: Any) -> None:
        assert isinstance(self.axes, Axes)
        self._place(self.axes)
        self._leaders.draw(renderer)

    def _place(self, ax: Axes) -> None:
        pixels = ax.figure.dpi / 72
        points, frame = ax.transData.transform(self._xy) / pixels, ax.bbox.get_points() / pixels
        if self._scale is not None and np.allclose(points, self._scale):
            return
        self._scale, count = points, len(self._texts)
        prices = np.where(np.arange(len(points)) < count, _NAMED_DOT, _DOT)
        # A name that was left out lies nowhere.
        centres, leaders = np.full((count, 2), np.inf), []
        for k, (text, half) in enumerate(zip(self._texts, self._halves, strict=True)):
            anchors = points[k] + _DIRECTIONS * (self._radii[k] + _DISTANCES)[:, None]
            places = anchors + half * np.clip(2 * _DIRECTIONS, -1, 1)
            costs = _DISTANCES + 0.2 * (np.arange(len(places)) % len(_TURNS))
            costs += _covered(places, half, points, 0.65 * self._radii[:, None]) @ prices
            if not self._optional:
                beside = _covered(places, half, points[:count], self._radii[:count, None] + _BESIDE)
                costs += (beside.sum(axis=1) - beside[:, k]) * _NAMED_DOT
            costs += _covered(places, half, centres[:k], self._halves[:k]).sum(axis=1) * _CLASH
            costs += 3 * np.maximum(np.maximum(frame[0] - places + half, places + half - frame[1]), 0).sum(axis=1)
            best = costs[: len(_TURNS) if self._optional else None].argmin()
            inside = ((frame[0] <= points[k]) & (points[k] <= frame[1])).all()
            text.set_visible(inside and not (self._optional and costs[best] >= 2 * _NAMED_DOT))
            if text.get_visible():
                centres[k], text.xyann = places[best], tuple(places[best] - points[k])
                if best >= len(_TURNS):
                    ends = np.array([points[k] + _DIRECTIONS[best] * self._radii[k], anchors[best]])
                    leaders.append(ax.transData.inverted().transform(ends * pixels))
        self._leaders.set_segments(leaders)


def _covered(places: Array, half: Array, centres: Array, halves: Array) -> Array:
    """Return whether a box at each place meets each of some other boxes."""
    return np.asarray((abs(places[:, None] - centres) < half + halves).all(axis=2))
