"""Charts whose cost to draw does not grow with the graph."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from lagraphpy.engine import Array
from lagraphpy.plot import style

_MOST_BARS = 60
_MOST_STEPS = 1000
_BINS = 50
# Values whose greatest is this many times their median are spread out on a logarithmic axis.
_SKEW = 30


def _counting(ax: Axes, xlabel: str, ylabel: str, most: float) -> None:
    """Label the axes, and make the vertical one logarithmic, for counts of up to ``most``."""
    ax.set_ylim(0.6, max(2 * most, 12))
    ax.set_yscale("log")
    _in_full(ax.yaxis)
    ax.set_xlabel(xlabel, **style.PLAIN)
    ax.set_ylabel(ylabel)
    ax.spines[["top", "right"]].set_visible(False)


def _in_full(axis: Any) -> None:
    axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axis.set_minor_formatter(NullFormatter())


def _thinned(counts: Array) -> tuple[Array, Array]:
    """Cut a long series into runs, and return where each starts and its greatest count."""
    starts = np.arange(0, len(counts), max(-(-len(counts) // _MOST_STEPS), 1))
    return starts, np.maximum.reduceat(counts, starts)


def frontiers(ax: Axes, sizes: Array, directions: Array) -> None:
    """Chart the size of each level, in the colour of the step that expanded it."""
    steps = np.full(len(sizes), "not expanded")
    steps[: len(directions)] = directions[: len(sizes)]
    looks = {"push": (style.BLUE, ""), "pull": (style.ORANGE, "//"), "not expanded": (style.GREY, "")}
    for step, (color, hatch) in looks.items():
        if not (taken := steps == step).any():
            continue
        label = step if len(directions) else None
        if len(sizes) <= _MOST_BARS:
            paper = style.theme(ax).paper
            ax.bar(np.flatnonzero(taken), sizes[taken], color=color, hatch=hatch, edgecolor=paper, label=label)
        else:
            starts, heights = _thinned(sizes * taken)
            ax.stairs(heights, np.append(starts, len(sizes)) - 0.5, fill=True, color=color, label=label)
    _counting(ax, "level", "vertices in the frontier", sizes.max(initial=1))
    style.whole_numbers(ax.xaxis)
    if 0 < len(sizes) <= 15:
        ax.set_xticks(range(len(sizes)))
    style.legend(ax, loc="best")


def rounds(ax: Axes, series: Mapping[str, Array]) -> None:
    """Chart numbers of vertices, round by round."""
    for (label, counts), color, marker in zip(series.items(), style.theme(ax).palette, "os^", strict=False):
        starts, heights = _thinned(counts)
        shown = np.where(heights > 0, heights, np.nan)
        ax.plot(starts, shown, color=color, marker=marker if len(counts) <= _MOST_BARS else "", label=label)
    _counting(ax, "round", "vertices", max(counts.max(initial=1) for counts in series.values()))
    style.whole_numbers(ax.xaxis)
    style.legend(ax, loc="best")


def sizes(ax: Axes, sizes: Array, part: str) -> None:
    """Chart how many parts there are of each size."""
    counts = np.bincount(sizes)
    found = np.flatnonzero(counts)
    ax.scatter(found, counts[found], color=style.theme(ax).palette[0], zorder=2)
    ax.vlines(found, 0.1, counts[found], color=style.theme(ax).faint, linewidth=1, zorder=1)
    ax.set_xlim(0.7, max(2 * len(counts), 12))
    ax.set_xscale("log")
    if len(counts) < 50_000:
        _in_full(ax.xaxis)
    _counting(ax, f"vertices in the {part}", f"{re.sub('y$', 'ie', part)}s of that size", counts.max(initial=1))


def histogram(ax: Axes, series: Mapping[str, Array], xlabel: str, ylabel: str) -> None:
    """Chart the distribution of one series, or of a whole and then a part of it."""
    finite = {label: _finite(values) for label, values in series.items()}
    edges, linear_below = _bins(next(iter(finite.values())))
    most = 1
    colors = (style.theme(ax).faint, style.theme(ax).palette[0])[-len(series) :]
    for (label, values), color in zip(finite.items(), colors, strict=True):
        counts = _counts(values, edges)
        ax.stairs(counts, edges, fill=True, color=color, label=label if len(series) > 1 else None)
        most = max(most, counts.max())
    if linear_below is not None and edges[0] > 0:
        ax.set_xscale("log")
    elif linear_below is not None:
        ax.set_xscale("symlog", linthresh=10 ** np.ceil(np.log10(linear_below)), linscale=0.5)
        ax.set_xlim(edges[0], 1.3 * edges[-1])
    elif (edges % 1 == 0.5).all():
        style.whole_numbers(ax.xaxis)
    left_out = len(next(iter(series.values()))) - len(next(iter(finite.values())))
    _counting(ax, xlabel + (f" (leaving out {left_out:,} that are infinite)" if left_out else ""), ylabel, most**1.1)
    style.legend(ax, loc="upper right", ncols=2)


def _finite(values: Array) -> Array:
    finite = np.isfinite(values)
    return values if finite.all() else values[finite]


def _counts(values: Array, edges: Array) -> Array:
    widths = np.diff(edges)
    if np.allclose(widths, widths[0], atol=0):
        return np.histogram(values, len(widths), (edges[0], edges[-1]))[0]
    return np.bincount(edges[1:-1].searchsorted(values, "right"), minlength=len(widths))


def _bins(values: Array) -> tuple[Array, float | None]:
    """Return the edges of the bins and, if they grow geometrically, the least positive value."""
    if not len(values):
        return np.array([-0.5, 0.5]), None
    low, high = float(values.min()), float(values.max())
    sample = values[:: len(values) // 10_000 + 1].astype(float)
    whole = high < 2**40 and low > -(2**40) and bool((sample == np.round(sample)).all()) and low % 1 == high % 1 == 0
    positive = sample[sample > 0]
    if low >= 0 and len(positive) and high > _SKEW * np.median(positive):
        least = float(values[values > 0].min())
        edges = np.geomspace(least, high, _BINS)
        edges = np.unique(np.append(np.round(edges[:-1]) - 0.5, high + 0.5)) if whole else edges
        return (np.append(-0.5 * whole, edges) if low == 0 else edges), least
    if whole:
        width = (high - low) // _BINS + 1
        return np.arange(low, high + width + 1, width) - 0.5, None
    margin = 0.0 if high - low > 1e-4 * abs(high) else 0.01 * abs(high) or 0.5
    return np.linspace(low - margin, high + margin, _BINS + 1), None
