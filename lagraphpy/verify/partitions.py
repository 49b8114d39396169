"""The check of connected components."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.graph import Graph
from lagraphpy.verify.reading import arcs, connect, integers, refuse


def components(graph: Graph, labels: Any, *, canonical: bool = False) -> None:
    """Check that two vertices have the same integer label exactly when a path joins them, in either direction.

    The canonical label is the least position in the component.

    >>> lg.verify.components(lg.generators.path(3), [0, 0, 2])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the edge (1, 2) joins two components
    """
    labels = integers(graph, labels, "labels")
    narrow = np.int32 if graph.n < 2**31 else np.int64
    ends = [np.empty((2, 0), narrow)]
    for u, v, _ in arcs(graph, once=True):
        refuse(graph, labels[u] != labels[v], "the edge ({}, {}) joins two components", u, v)
        ends.append(np.array([u, v], narrow))
    u, v = np.concatenate(ends, axis=1)
    del ends
    count, component = connect(graph.n, u, v)

    least = np.full(count, graph.n)
    np.minimum.at(least, component, np.arange(graph.n))
    by_label = least[labels[least].argsort(kind="stable")]
    a, b = by_label[:-1], by_label[1:]
    refuse(graph, labels[a] == labels[b], "vertices {} and {} have one label, but no path joins them", a, b)
    if canonical:
        refuse(graph, labels != least[component], "the label of vertex {} is not the least position in its component")
