"""The checks of modularity, and of communities that claim to be good by it."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import VerificationError
from lagraphpy.graph import Graph
from lagraphpy.verify.matrices import sums
from lagraphpy.verify.reading import connect, integers, refuse

_ROUNDING = 1e-9


def _shares(graph: Graph, labels: Array) -> tuple[Any, Array]:
    """Return the share of the weight that goes from each community to each, and the least member of each."""
    _, least, community = np.unique(labels, return_index=True, return_inverse=True)
    u, v, w = graph.edges()
    w = np.ones(len(u)) if w is None else w.astype(float) / (float(w.max(initial=0)) or 1)
    C = sums(len(least), community[u], community[v], w / (w.sum() or 1))
    return C if graph.directed else (C + C.T) / 2, least


def modularity(graph: Graph, labels: Any, value: float, *, resolution: float = 1) -> None:
    """Check that this is the modularity of the communities that the integer labels give.

    >>> lg.verify.modularity(lg.generators.path(3), [0, 0, 0], 0.5)
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the modularity is 0.5, and should be ...
    """
    C, _ = _shares(graph, integers(graph, labels, "labels"))
    expected = C.diagonal().sum() - resolution * (C.sum(axis=0) * C.sum(axis=1)).sum()
    if not abs(value - expected) <= _ROUNDING * max(resolution, 1):
        raise VerificationError(f"the modularity is {value:.12g}, and should be {expected:.12g}")


def communities(graph: Graph, labels: Any, *, resolution: float = 1) -> None:
    """Check that each community is connected, and that merging two would not raise the modularity.

    Direction is ignored. Whether some other division is better still, no quick check can tell.

    >>> lg.verify.communities(lg.generators.path(3), [0, 1, 0])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: no path within their community joins vertices 0 and 2
    """
    labels = integers(graph, labels, "labels")
    (u, v, _), (C, least) = graph.edges(), _shares(graph, labels)
    inside, first = labels[u] == labels[v], least[labels[least].searchsorted(labels)]
    piece = connect(graph.n, u[inside], v[inside])[1]
    complaint = "no path within their community joins vertices {} and {}"
    refuse(graph, piece != piece[first], complaint, first, np.arange(graph.n))

    between = ((C + C.T) / 2).tocoo()
    (a, b), volume = between.coords, between.sum(axis=1)
    gains = (a != b) & (between.data - resolution * volume[a] * volume[b] > _ROUNDING)
    refuse(graph, gains, "the communities of vertices {} and {} would gain by merging", least[a], least[b])
