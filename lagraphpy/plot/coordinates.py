"""Where the vertices of a drawing go.

Gansner, Koren, North, "Graph drawing by stress majorization", 2004.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.plot import columns
from lagraphpy.results.result import id_index
from lagraphpy.results.vertex_set import connections

# The layout holds a distance for every pair of vertices.
MOST_VERTICES = 2000
_STEPS = 300
_SETTLED = 1e-3
_ASPECT = 1.4
# Edges between vertices of up to this degree are one unit long.
_MESH_DEGREE = 4
# What is added to the distance between vertices of different groups, in edges.
_APART = 2.0
# The columns of vertex data that are taken for coordinates without being asked for.
_LONGITUDES, _LATITUDES = ("lon", "lng", "long", "longitude"), ("lat", "latitude")


def layout(graph: Graph, groups: Any = None) -> Array:
    """Return two coordinates for each position, such that distances on paper are close to those in the graph.

    The same graph always gets the same layout. Pass it as ``pos=`` to draw a filtered graph as the whole one lies.
    ``groups`` is a partition, or a value for each vertex in any form that ``color=`` takes: vertices that differ in
    it are set further apart.

    >>> lg.plot.layout(lg.generators.path(3)).shape
    (3, 2)
    """
    require_graph(graph)
    return arranged(graph, None if groups is None else pd.factorize(columns.by_position(graph, groups, "groups"))[0])


def arranged(graph: Graph, groups: Array | None) -> Array:
    """Return the layout, given the number of each vertex's group, or -1 for a vertex in none."""
    from scipy.sparse.csgraph import connected_components, shortest_path

    if graph.n > MOST_VERTICES:
        raise GraphError(
            f"{graph.n:,} vertices are too many to lay out (the limit is {MOST_VERTICES:,}): "
            "give coordinates in pos=, or draw a subgraph"
        )
    xy = np.zeros((graph.n, 2))
    if not graph.n:
        return xy
    A, degrees = graph.to_scipy(), connections(graph)
    # An edge between hubs is longer, to make room for their neighbours.
    A.data = np.maximum(degrees.repeat(graph.degrees) * degrees[A.indices] / _MESH_DEGREE**2, 1) ** 0.3
    hops = shortest_path(A, directed=False)
    if groups is not None and A.nnz:
        # A vertex in no group is half as far from each group as they are from one another.
        gap = _APART * A.data.mean()
        hops += gap / 2 * (groups[:, None] != groups) * np.add.outer(groups >= 0, groups >= 0, dtype=int)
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


def found(graph: Graph) -> tuple[str, str] | None:
    """Return the two columns of the vertex data that give every vertex coordinates, if their names say so."""
    data = graph.vertex_data
    numeric = {name.lower(): name for name in data if pd.api.types.is_any_real_numeric_dtype(data[name])}
    for x, y in [*product(_LONGITUDES, _LATITUDES), ("x", "y")]:
        if x in numeric and y in numeric:
            xy = data[[numeric[x], numeric[y]]].to_numpy(float, na_value=np.nan)
            if graph.n and np.isfinite(xy).all() and np.ptp(xy, axis=0).any():
                return numeric[x], numeric[y]
    return None


def _are_names(pos: Any) -> bool:
    return isinstance(pos, list | tuple) and len(pos) == 2 and all(isinstance(name, str) for name in pos)


def aspect(graph: Graph, pos: Any) -> float:
    """Return how much longer a unit of y is than one of x: 1, but for degrees of longitude and latitude."""
    if not (graph.n and _are_names(pos) and pos[0].lower() in _LONGITUDES and pos[1].lower() in _LATITUDES):
        return 1.0
    latitudes = graph.vertex_data[pos[1]].astype(float)
    middle = (latitudes.min() + latitudes.max()) / 2
    return float(1 / np.cos(np.radians(min(abs(middle), 80)))) if latitudes.abs().max() <= 90 else 1.0


def given(graph: Graph, pos: Any) -> Array:
    """Return the user's coordinates as an array by position. Those of other vertices are ignored."""
    if _are_names(pos):
        pos = np.column_stack([columns.by_position(graph, name, "pos") for name in pos])
    elif isinstance(pos, str) and pos in graph.vertex_data:
        pos = graph.vertex_data[pos].tolist()
    elif isinstance(pos, pd.Series):
        pos = pos.to_dict()
    elif isinstance(pos, pd.DataFrame):
        if (absent := ~id_index(graph.ids).isin(pos.index.to_flat_index())).any():
            raise GraphError(f"pos has no coordinates for vertex {vertex_ids(graph).name(absent.argmax())}")
        pos = columns.aligned(graph, pos[~pos.index.duplicated(keep="last")], "pos").to_numpy()
    if isinstance(pos, Mapping):
        ids = graph.ids.tolist()
        for position, id in enumerate(ids):
            if id not in pos:
                raise GraphError(f"pos has no coordinates for vertex {vertex_ids(graph).name(position)}")
        pos = [pos[id] for id in ids]
    try:
        xy = np.asarray(pos, float)
    except (TypeError, ValueError):
        raise GraphError("pos must give each vertex two numbers, or name two columns of the vertex data") from None
    if xy.shape != (graph.n, 2) and (graph.n or xy.size):
        raise GraphError(f"pos must give each of the {graph.n:,} vertices two numbers, but has shape {xy.shape}")
    xy = xy.reshape(graph.n, 2)
    if (bad := ~np.isfinite(xy).all(axis=1)).any():
        raise GraphError(f"the coordinates of vertex {vertex_ids(graph).name(bad.argmax())} are not finite")
    return xy
