"""The colours, and the furniture that all pictures share."""

from __future__ import annotations

import textwrap
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from lagraphpy.errors import GraphError

# Okabe and Ito's colours, and the viridis scale, stay distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILION, YELLOW = PALETTE = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#F0E442",
)
SCALE = "viridis"
FAINT, GREY, INK = "#CCCCCC", "#888888", "#333333"

# Text properties under which a name with dollar signs or backslashes is not typeset.
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}

_NAME_WIDTH = 24


def axes(ax: Any, size: tuple[float, float] = (6.4, 4.0)) -> Axes:
    """Return ``ax``, or the Axes of a new figure."""
    if ax is None:
        from matplotlib import pyplot

        return pyplot.subplots(figsize=size, layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise GraphError(f"ax must be one matplotlib Axes, not a {type(ax).__name__}")
    return ax


def size_in_points(ax: Axes) -> tuple[float, float]:
    """Return the width and the height of the Axes."""
    points = 72 / ax.figure.dpi
    return ax.bbox.width * points, ax.bbox.height * points


def entitle(ax: Axes, subject: object) -> Axes:
    """Head the picture with what the graph or the result says of itself."""
    width = max(int(size_in_points(ax)[0] / 4.8), 20)
    ax.set_title(textwrap.fill(repr(subject)[1:-1], width, max_lines=3, placeholder=" …"), fontsize=10, **PLAIN)
    return ax


def short(id: object) -> str:
    """Spell an id on one short line."""
    text = " ".join(str(id).split())
    return text if len(text) <= _NAME_WIDTH else text[: _NAME_WIDTH - 1] + "…"


def legend(ax: Axes, **placing: Any) -> Any:
    """Explain whatever has a label."""
    if not ax.get_legend_handles_labels()[0]:
        return None
    box = ax.legend(frameon=False, fontsize=9, **placing)
    for text in box.get_texts():
        text.set(**PLAIN)
    return box


def whole_numbers(axis: Any) -> None:
    """Put the ticks of an axis at integers, written in full."""
    axis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.0f}"))
