"""The adjacency matrix as an image."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize

from lagraphpy.algebra import Sparse
from lagraphpy.algebra.building import blocks
from lagraphpy.engine import Array
from lagraphpy.errors import require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.plot import style

_MOST_NAMES = 40


def adjacency(graph: Graph, ax: Any = None, *, cells: int = 256) -> Axes:
    """Show how many entries lie in each block of the adjacency matrix, with at most ``cells`` blocks a side.

    It reads the entries once, and copies none.

    >>> lg.plot.adjacency(lg.generators.path(4), cells=2).images[0].get_array().tolist()
    [[2, 1], [1, 2]]
    """
    require_graph(graph)
    side = max(-(-graph.n // require_count("cells", cells, 1)), 1)
    counts = np.ma.masked_equal(_block_counts(graph.pattern, side), 0)
    ax = style.axes(ax, (6.0, 4.8))
    most, end = int(counts.data.max()), len(counts) * side - 0.5
    least = int(counts.filled(most).min())
    skewed = most > 20 * least
    norm = LogNorm(least, most) if skewed else Normalize(least if least < most else 0, max(most, 1))
    extent = (-0.5, end, end, -0.5)
    image = ax.imshow(counts, style.theme(ax).scale, norm, extent=extent, interpolation="nearest", origin="upper")
    if side > 1:
        bar = ax.figure.colorbar(image, ax=ax, label=f"entries in a block of {side:,} × {side:,}")
        if not skewed:
            style.whole_numbers(bar.ax.yaxis)
    if graph.n <= _MOST_NAMES:
        names = [style.short(id) for id in graph.ids]
        ax.set_xticks(range(graph.n), names, rotation=90, fontsize=7, **style.PLAIN)
        ax.set_yticks(range(graph.n), names, fontsize=7, **style.PLAIN)
        ax.set(xlabel="target", ylabel="source")
    else:
        style.whole_numbers(ax.xaxis)
        style.whole_numbers(ax.yaxis)
        ax.locator_params(nbins=3)
        ax.set(xlabel="position of the target", ylabel="position of the source")
    last = max(graph.n, 1) - 0.5
    ax.set(xlim=(-0.5, last), ylim=(last, -0.5))
    return style.entitle(ax, graph)


def _block_counts(A: Sparse, side: int) -> Array:
    count = max(-(-A.shape[0] // side), 1)
    counts = np.zeros((count, count), np.int64)
    for strip, row in enumerate(counts):
        columns = A.row_range(strip * side, (strip + 1) * side).indices
        for block in blocks(len(columns)):
            row += np.bincount(columns[block] // side, minlength=count)
    return counts
