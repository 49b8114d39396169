"""The colours, and the furniture that all pictures share."""

from __future__ import annotations

import textwrap
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps, rcParams
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap, to_hex, to_rgb, to_rgba
from matplotlib.ticker import FuncFormatter, MaxNLocator

from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph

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
GREY = "#888888"
# Each scale leaves out the end of viridis that would not show against the paper.
_ON_LIGHT = ListedColormap(colormaps["viridis"](np.linspace(0.88, 0, 256)))
_ON_DARK = ListedColormap(colormaps["viridis"](np.linspace(0.2, 1, 256)))

# Text properties under which a name with dollar signs or backslashes is not typeset.
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}

_NAME_WIDTH = 24


class Theme(NamedTuple):
    """The colours that depend on the ``paper``, which may be dark. On either, the scale's high end stands out."""

    paper: str
    dark: bool
    ink: str
    text: str
    scale: Colormap
    palette: tuple[str, ...]

    def mixed(self, color: Any, share: float) -> str:
        """Return a colour thinned with that of the paper."""
        return to_hex(share * np.array(to_rgb(color)) + (1 - share) * np.array(to_rgb(self.paper)))

    @property
    def faint(self) -> str:
        """The colour of what is only background."""
        return self.mixed(self.ink, 0.28)

    def outline(self, fill: Any) -> str:
        """Return the colour of the rim of a dot."""
        hollow = isinstance(fill, str) and fill == self.paper
        return GREY if hollow else self.paper if self.dark else self.ink


def theme(ax: Axes) -> Theme:
    """Find the colours that show on what lies behind the Axes. Behind a transparent figure, the text is the clue."""
    text = to_hex(rcParams["text.color"])
    layers = [ax.get_facecolor()] * ax.axison + [ax.figure.get_facecolor(), ax.figure.figure.get_facecolor()]
    paper = next((to_hex(layer) for layer in layers if to_rgba(layer)[3]), "#ffffff" if _is_dark(text) else "#000000")
    dark = _is_dark(paper)
    ink = "#E6E6E6" if dark else "#333333"
    palette = (SKY, ORANGE, GREEN, PURPLE, BLUE, VERMILION, YELLOW) if dark else PALETTE
    return Theme(paper, dark, ink, ink if _is_dark(text) == dark else text, _ON_DARK if dark else _ON_LIGHT, palette)


def _is_dark(color: str) -> bool:
    return bool(np.dot(to_rgb(color), (0.3, 0.59, 0.11)) < 0.5)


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
    facts = repr(subject)[1:-1]
    if isinstance(subject, Graph):
        # The types and names of its columns say nothing about the picture.
        facts = ", ".join(facts.split(", ")[:3])
    title = textwrap.fill(facts, width, max_lines=3, break_on_hyphens=False, placeholder=" …")
    heading = ax.set_title(title, fontsize=10, **PLAIN)
    if not ax.axison:
        heading.set_color(theme(ax).text)
    return ax


def short(id: object) -> str:
    """Spell an id on one short line."""
    text = " ".join(str(id).split())
    return text if len(text) <= _NAME_WIDTH else text[: _NAME_WIDTH - 1] + "…"


def legend(ax: Axes, handles: list[Any] | None = None, **placing: Any) -> Any:
    """Explain some handles, or else whatever has a label."""
    if not (handles := handles or ax.get_legend_handles_labels()[0]):
        return None
    box = ax.legend(handles=handles, frameon=False, fontsize=9, title_fontsize=9, **placing)
    for text in (*box.get_texts(), box.get_title()):
        text.set(color=theme(ax).text, **PLAIN)
    return box


def whole_numbers(axis: Any) -> None:
    """Put the ticks of an axis at integers, written in full."""
    axis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.0f}"))
