"""Draw the experiments' tables."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, MaxNLocator

from benchmarks.report import Row

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLORS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7")
LABEL_BOX = {"facecolor": "white", "edgecolor": "none", "pad": 0}


@contextmanager
def _picture(path: Path, title: str, xlabel: str, ylabel: str) -> Iterator[Axes]:
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    axes.set(title=title, xlabel=xlabel, ylabel=ylabel)
    axes.spines[["top", "right"]].set_visible(False)
    yield axes
    figure.legend(loc="outside lower center", ncols=len(COLORS), frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)


def bars(
    path: Path, title: str, ylabel: str, rows: Sequence[Row], columns: Sequence[str], mark: float | None = None
) -> None:
    """Draw a group of bars for each graph, and a line across at `mark`."""
    with _picture(path, title, "", ylabel) as axes:
        width = 0.84 / len(columns)
        for k, column in enumerate(columns):
            places = np.arange(len(rows)) + (k - (len(columns) - 1) / 2) * width
            drawn = axes.bar(places, [row[column] for row in rows], width, color=COLORS[k], label=column)
            axes.bar_label(drawn, fmt=lambda y: f"{y:.0f}" if y >= 10 else f"{y:.1f}", fontsize=8, bbox=LABEL_BOX)
        axes.set_xticks(range(len(rows)), [row["graph"] for row in rows])
        if mark is not None:
            axes.axhline(mark, color="gray", linewidth=0.8, zorder=0)


def lines(path: Path, title: str, ylabel: str, rows: Sequence[Row], x: str, columns: Sequence[str]) -> None:
    """Draw each column against `x`, on a logarithmic scale."""
    with _picture(path, title, x, ylabel) as axes:
        for color, marker, column in zip(COLORS, "os^D", columns, strict=False):
            points = [(row[x], row[column]) for row in rows if row.get(column)]
            axes.plot(*zip(*points, strict=True), color=color, marker=marker, label=column.removesuffix(" ms"))
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(FormatStrFormatter("%.7g"))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
