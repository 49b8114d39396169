"""Graphs made from another: induced, contracted, powered, undirected and renumbered."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy import algebra
from lagraphpy.algebra import Sparse
from lagraphpy.algebra.building import index_type
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, require_choice, require_count
from lagraphpy.graph.assembly import Parts, assemble, name_edge
from lagraphpy.graph.ids import VertexIds
from lagraphpy.graph.values import taken
from lagraphpy.graph.vertex_data import declared, rows_at
from lagraphpy.limits import require_memory


def induced(parts: Parts, positions: Array) -> Parts:
    """Return ``A[positions, positions]``, with the vertices in that order."""
    A = parts.pattern
    if parts.columns:
        A = A.with_values(np.arange(A.nvals, dtype=index_type(A.nvals)))
    B = algebra.extract(A, positions, positions)
    columns = {} if B.values is None else taken(parts.columns, B.values)
    ids, data = VertexIds(parts.ids.at(positions)), rows_at(parts.vertex_data, positions)
    return Parts(B.with_values(None), columns, ids, parts.directed, data)


def redeclared(parts: Parts, table: Any) -> Parts:
    """Return the same edges on the vertices of a table, in its order and with its data."""
    ids, places, data = declared(table, parts.ids)
    if ids.same_as(parts.ids):
        return parts._replace(vertex_data=data)
    A, attributes = parts.pattern, dict(parts.columns)
    weights = attributes.pop("weight", None)
    arcs = assemble(places.repeat(A.row_sizes()), places[A.indices], weights, attributes, ids, True, "first")
    return arcs._replace(directed=parts.directed, vertex_data=data)


def contracted(parts: Parts, groups: Array, ids: VertexIds, combine: str) -> Parts:
    """Return ``Pᵀ A P``, where ``groups`` gives each vertex its position among ``ids``."""
    require_choice("combine", combine, ("min", "max", "sum", "plus"))
    monoid, weights = "plus" if combine == "sum" else combine, parts.columns.get("weight")
    if monoid == "plus" and weights is not None and weights.dtype == np.int32:
        weights = weights.astype(np.int64)
    Q = algebra.contract(parts.pattern.with_values(weights), groups, len(ids), monoid)
    if monoid == "plus" and weights is not None and Q.values is not None:
        spoiled = np.isnan(Q.values)
        if weights.dtype.kind != "f":
            rough = algebra.contract(parts.pattern.with_values(weights.astype(float)), groups, len(ids), monoid)
            spoiled = abs(rough.values - Q.values) > 2.0**63
        if spoiled.any():
            entry = int(spoiled.argmax())
            edge = name_edge(ids, Q.row_of(entry), Q.indices[entry])
            raise GraphError(f"the weights merged into {edge} have no sum in {weights.dtype}")
        if not parts.directed:
            # The two triangles add their floats in different orders.
            Q = algebra.mirror(algebra.select(Q, "triu"))
    return _with_edges(parts, Q)._replace(ids=ids, vertex_data=None)


def powered(parts: Parts, k: int) -> Parts:
    """Join the vertices within k steps: ``(I + A)ᵏ`` by repeated squaring, less the diagonal."""
    n, k = len(parts.ids), require_count("k", k, least=1)
    square = algebra.union(parts.pattern, Sparse._adopt(np.arange(n + 1), np.arange(n), None, n))
    power = None
    while k:
        if k & 1:
            power = square if power is None else _product(power, square)
        if k := k >> 1:
            square = _product(square, square)
    assert power is not None
    return _with_edges(parts, algebra.select(power, "offdiag"))


def _product(A: Sparse, B: Sparse) -> Sparse:
    # A row of the product is at least as long as the longest row that it draws on.
    least = int(algebra.pull(A, B.row_sizes(), "max_second", initial=0).sum())
    require_memory(8 * least, f"this power of the graph, with at least {least:,} entries,")
    return algebra.multiply(A, B, "any_pair")


def undirected(parts: Parts) -> Parts:
    """Merge opposite arcs as parallel edges are merged by ``"min"``."""
    A, attributes = parts.pattern, dict(parts.columns)
    weights = attributes.pop("weight", None)
    if attributes:
        merged = assemble(A.row_indices(), A.indices, weights, attributes, parts.ids, False, "min")
        return merged._replace(vertex_data=parts.vertex_data)
    A = A.with_values(weights)
    return _with_edges(parts, algebra.union(A, algebra.transpose(A), "min"))._replace(directed=False)


def spanned(parts: Parts, u: Array, v: Array, weights: Array | None) -> Parts:
    """Return the undirected graph of some of the edges, on all the vertices, with these weights and their data."""
    attributes = {}
    if set(parts.columns) - {"weight"}:
        whole = undirected(parts) if parts.directed else parts
        places = entries(whole.pattern, u, v)
        attributes = taken({name: whole.columns[name] for name in whole.columns if name != "weight"}, places)
    return assemble(u, v, weights, attributes, parts.ids, False, "min")._replace(vertex_data=parts.vertex_data)


def entries(A: Sparse, rows: Array, columns: Array) -> Array:
    """Return the place in ``A.indices`` of each of some entries, by a binary search of all their rows at once."""
    low, high = A.offsets[rows], A.offsets[rows + 1] - 1
    while (searching := low < high).any():
        middle = (low + high) // 2
        beyond = A.indices[middle] < columns
        low, high = np.where(searching & beyond, middle + 1, low), np.where(beyond, high, middle)
    return low


def renumbered(parts: Parts) -> Parts:
    """Put the vertices in reverse Cuthill–McKee order."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    A = parts.pattern
    if not A.nvals:
        return parts
    if parts.directed:
        A = algebra.union(A, algebra.transpose(A))
    matrix = csr_array((np.ones(A.nvals, bool), A.indices.copy(), A.offsets.copy()), shape=A.shape)
    order = reverse_cuthill_mckee(matrix, symmetric_mode=True).astype(np.int64)
    del matrix
    return induced(parts, order)


def _with_edges(parts: Parts, A: Sparse) -> Parts:
    columns: dict[str, Any] = {} if A.values is None else {"weight": A.values}
    return parts._replace(pattern=A.with_values(None), columns=columns)
