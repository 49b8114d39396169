"""Lines, arrows and dots in bulk, and the scale that colours them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize, PowerNorm
from matplotlib.lines import Line2D

from lagraphpy.engine import Array
from lagraphpy.plot import style

# A line of more segments than this can overflow the renderer.
_SEGMENTS = 2000
# Lines take one of this many shades, so that each shade is drawn as one broken line.
_SHADES = 64
# Where the greatest value is this many times the median, the colours follow the square root.
_SKEW = 10


def lines(ax: Axes, tails: Array, heads: Array, label: str | None = None, **look: Any) -> None:
    """Draw a segment from each tail to its head."""
    broken = np.stack([tails, heads, np.full_like(tails, np.nan)], axis=1)
    for start in range(0, len(broken), _SEGMENTS):
        x, y = broken[start : start + _SEGMENTS].reshape(-1, 2).T
        ax.add_artist(Line2D(x, y, label=None if start else label, in_layout=False, solid_capstyle="butt", **look))


def arrows(ax: Axes, tails: Array, heads: Array, color: Any, width: float, zorder: float) -> None:
    """Draw an arrow along each segment. Its head stops short of the far end, where a dot would hide it."""
    head: dict[str, Any] = {"headwidth": 7, "headlength": 9, "headaxislength": 8}
    scale: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1.4, "units": "inches"}
    if len(tails):
        ax.quiver(*tails.T, *(heads - tails).T, color=color, width=width / 72, zorder=zorder, **head, **scale)


def color_scale(ax: Axes, numbers: Array, title: str) -> ScalarMappable:
    """Show a scale that spans some finite numbers, and return it."""
    low, high = float(numbers.min()), float(numbers.max())
    skewed = low >= 0 and high > _SKEW * np.median(numbers) and high > 1e-300 and len(np.unique(numbers[:1000])) > 2
    high = high if high > low else low + (abs(low) or 1)
    scale = ScalarMappable(PowerNorm(0.5, low, high) if skewed else Normalize(low, high), style.theme(ax).scale)
    bar = ax.figure.colorbar(scale, ax=ax, shrink=0.6, fraction=0.04, pad=0.02)
    text = style.theme(ax).text
    bar.set_label(title, color=text, **style.PLAIN)
    bar.ax.tick_params(colors=text, labelsize=9)
    if (numbers == np.round(numbers)).all() and max(-low, high) < 1e12:
        style.whole_numbers(bar.ax.yaxis)
    return scale


def shades(scale: ScalarMappable, numbers: Array) -> Iterator[tuple[Array, float]]:
    """Yield the places of the numbers that share a shade, and how far up the scale it is, from 0 to 1."""
    steps = np.rint(np.asarray(scale.norm(numbers)).clip(0, 1) * (_SHADES - 1)).astype(np.int8)
    for step, places in grouped(steps):
        yield places, step / (_SHADES - 1)


def grouped(codes: Array) -> Iterator[tuple[int, Array]]:
    """Yield each of some small numbers that is not negative, ascending, with the places that hold it."""
    order = codes.astype(np.int16 if codes.max(initial=0) < 2**15 else np.int64).argsort(kind="stable")
    for places in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1):
        if len(places) and codes[places[0]] >= 0:
            yield int(codes[places[0]]), places
