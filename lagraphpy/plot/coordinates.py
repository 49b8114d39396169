"""Where the vertices of a drawing go.

Gansner, Koren, North, "Graph drawing by stress majorization", 2004.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids

# The layout holds a distance for every pair of vertices.
MOST_VERTICES = 2000
_STEPS = 300
_SETTLED = 1e-3
_ASPECT = 1.4


def layout(graph: Graph) -> Array:
    """Return two coordinates for each position, such that distances on paper are close to those in hops.

    The same graph always gets the same layout. Pass it as ``pos=`` to draw a filtered graph as the whole one lies.

    >>> lg.plot.layout(lg.generators.path(3)).shape
    (3, 2)
    """
    from scipy.sparse.csgraph import connected_components, shortest_path

    require_graph(graph)
    if graph.n > MOST_VERTICES:
        raise GraphError(
            f"{graph.n:,} vertices are too many to lay out (the limit is {MOST_VERTICES:,}): "
            "give coordinates in pos=, or draw a subgraph"
        )
    xy = np.zeros((graph.n, 2))
    if not graph.n:
        return xy
    A = graph.to_scipy()
    A.data = np.ones(A.nnz)
    hops = shortest_path(A, directed=False, unweighted=True)
    count, labels = connected_components(A, directed=False)
    components = sorted((np.flatnonzero(labels == label) for label in range(count)), key=len, reverse=True)
    pieces = [_least_stress(hops[np.ix_(members, members)]) for members in components]
    for members, piece in zip(components, _shelved(pieces), strict=True):
        xy[members] = piece
    return xy


def _least_stress(hops: Array) -> Array:
    """Place a connected graph so as to minimise Σ (|xᵢ - xⱼ| - dᵢⱼ)² / dᵢⱼ², with its long side level."""
    from scipy.linalg import eigh
    from scipy.spatial.distance import cdist

    n = len(hops)
    if n <= 2:
        return np.column_stack([np.arange(n, dtype=float), np.zeros(n)])
    # Classical scaling gives the start, and noise parts the vertices that it puts on one spot.
    squares = hops**2
    gram = (squares.mean(0) + squares.mean(1)[:, None] - squares - squares.mean()) / 2
    spreads, directions = eigh(gram, driver="evd")
    xy = directions[:, -2:] * np.sqrt(abs(spreads[-2:])) + np.random.default_rng(0).normal(0, 0.05, (n, 2))

    inverse_hops = np.divide(1, hops, out=np.zeros_like(hops), where=hops > 0)
    weights = inverse_hops**2
    inverse_laplacian = np.linalg.inv(np.diag(weights.sum(1)) - weights + 1 / n)
    for _ in range(_STEPS):
        pulls = inverse_hops / np.maximum(cdist(xy, xy), 1e-9)
        xy, before = inverse_laplacian @ (pulls.sum(1)[:, None] * xy - pulls @ xy), xy
        if abs(xy - before).max() < _SETTLED:
            break
    return _levelled(xy)


def _levelled(xy: Array) -> Array:
    """Turn the points so that the box around them is lowest, and put its corner at the origin."""
    turned = (xy @ [1, 1j]) * np.exp(1j * np.radians(np.arange(180)))[:, None]
    points = turned[np.ptp(turned.imag, axis=1).argmin()]
    return np.column_stack([points.real - points.real.min(), points.imag - points.imag.min()])


def _shelved(pieces: list[Array]) -> list[Array]:
    """Set the pieces side by side in rows, one hop apart."""
    boxes = [piece.max(0) + 1 for piece in pieces]
    width = max(max(box[0] for box in boxes), np.sqrt(_ASPECT * sum(box.prod() for box in boxes)))
    left = top = height = 0.0
    placed = []
    for piece, box in zip(pieces, boxes, strict=True):
        if left and left + box[0] / 2 > width:
            left, top, height = 0.0, top - height, 0.0
        placed.append(piece + np.array([left, top - box[1]]))
        left, height = left + box[0], max(height, box[1])
    return placed


def given(graph: Graph, pos: Any) -> Array:
    """Return the user's coordinates as an array by position. Those of other vertices are ignored."""
    if hasattr(pos, "iloc"):
        pos = dict(zip(pos.index, pos.to_numpy(), strict=True))
    if isinstance(pos, Mapping):
        ids = graph.ids.tolist()
        for position, id in enumerate(ids):
            if id not in pos:
                raise GraphError(f"pos has no coordinates for vertex {vertex_ids(graph).name(position)}")
        pos = [pos[id] for id in ids]
    try:
        xy = np.asarray(pos, float)
    except (TypeError, ValueError):
        raise GraphError("pos must give each vertex two numbers") from None
    if xy.shape != (graph.n, 2) and (graph.n or xy.size):
        raise GraphError(f"pos must give each of the {graph.n:,} vertices two numbers, but has shape {xy.shape}")
    xy = xy.reshape(graph.n, 2)
    if (bad := ~np.isfinite(xy).all(axis=1)).any():
        raise GraphError(f"the coordinates of vertex {vertex_ids(graph).name(bad.argmax())} are not finite")
    return xy
