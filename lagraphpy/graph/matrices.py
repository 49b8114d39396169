"""Graphs from matrices: GraphBLAS, SciPy, NumPy and bare compressed rows."""

from __future__ import annotations

import sys
from functools import partial
from typing import Any

import numpy as np

from lagraphpy import algebra
from lagraphpy.algebra import Sparse, interop
from lagraphpy.algebra.building import checked_rows, extremes
from lagraphpy.algebra.sparse import as_indices, require_positions
from lagraphpy.algebra.symmetry import is_symmetric
from lagraphpy.engine import Array, team
from lagraphpy.errors import GraphError, require_choice
from lagraphpy.graph import notices
from lagraphpy.graph.assembly import DUPLICATES, Parts, assemble, name_edge, require_room
from lagraphpy.graph.ids import VertexIds
from lagraphpy.graph.spelling import show
from lagraphpy.graph.values import as_attributes, as_numbers, as_weights, like

_FOR_EDGES = "for a list of edges, use Graph.from_edges(pairs)"


def from_matrix(matrix: Any, directed: bool | None, ids: Any, duplicates: str) -> Parts:
    """Copy a square matrix of any kind."""
    if hasattr(matrix, "columns") and hasattr(matrix, "iloc"):
        matrix, ids = _aligned(matrix), matrix.index if ids is None else ids
    require_choice("duplicates", duplicates, DUPLICATES)
    matrix = _square(matrix)
    vertices = _vertices(matrix.shape[0], ids)
    parts = _from_rows(matrix, vertices)
    by_column = parts is not None and getattr(matrix, "format", None) == "csc"
    if parts is None:
        rows, columns, values = _entries(matrix)
        if values.dtype == bool and values.all():
            values, duplicates = None, "min" if duplicates == "sum" else duplicates
        parts = assemble(rows, columns, values, None, vertices, True, duplicates)
    if not directed and is_symmetric(parts.pattern, list(parts.columns.values())):
        return parts._replace(directed=False)
    if by_column:
        A = algebra.transpose(parts.pattern.with_values(parts.columns.get("weight")))
        parts = parts._replace(pattern=A.with_values(None), columns=dict.fromkeys(parts.columns, A.values))
    if not directed and directed is not None:
        raise _not_symmetric(parts)
    return parts


def from_csr(offsets: Any, indices: Any, weights: Any, attributes: Any, ids: Any, directed: bool, copy: bool) -> Parts:
    """Check compressed rows, and adopt or copy them."""
    offsets, indices = as_indices(offsets, "offsets"), np.asarray(indices)
    indices = indices if indices.dtype == np.int32 and indices.ndim == 1 else as_indices(indices, "indices")
    pattern = checked_rows(offsets, indices, len(offsets) - 1, copy)
    if pattern is None:
        # The constructor names the fault.
        pattern = Sparse(offsets, indices, ncols=len(offsets) - 1)
    vertices = _vertices(len(offsets) - 1, ids)
    name = partial(_name_entry, pattern, vertices)
    columns = as_attributes(attributes, len(indices), name)
    if weights is not None and (weights := as_weights(weights, len(indices), name)) is not None:
        columns = {"weight": weights, **columns}
    numbers = {
        key: (team.copy if copy else np.ascontiguousarray)(column) for key, column in as_numbers(columns).items()
    }
    parts = Parts(pattern, numbers, vertices, bool(directed))
    if not directed and not is_symmetric(pattern, list(numbers.values())):
        raise _not_symmetric(parts)
    return parts._replace(columns=like(columns, numbers))


def _name_entry(A: Sparse, ids: VertexIds, entry: int) -> str:
    return name_edge(ids, A.row_of(entry), A.indices[entry])


def _aligned(frame: Any) -> Any:
    """Put the columns of a DataFrame in the order of its rows."""
    _require_square(frame.shape)
    if not frame.columns.is_unique or set(frame.columns) != set(frame.index):
        raise GraphError(
            "the rows and columns of an adjacency DataFrame must have the same labels, once each: "
            "pass frame.to_numpy() to ignore them, or use Graph.from_pandas for a table of edges"
        )
    return frame.iloc[:, frame.columns.get_indexer(frame.index)]


def _vertices(n: int, ids: Any) -> VertexIds:
    vertices = VertexIds(range(n)) if ids is None else VertexIds.checked(ids)
    if len(vertices) != n:
        raise GraphError(f"the matrix has {n:,} rows, but there are {len(vertices):,} ids")
    return vertices


def _require_square(shape: tuple[int, ...], advice: str = "") -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise GraphError(f"an adjacency matrix must be square, but this one has shape {tuple(shape)}{advice}")
    require_room(shape[0], 0, 0)


def _is_scipy(matrix: Any) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(matrix)


def _square(matrix: Any) -> Any:
    """Return a matrix of one of the kinds that are read here, having checked its shape."""
    if interop.is_graphblas(matrix):
        matrix = interop.computed_matrix(matrix)
    elif not isinstance(matrix, Sparse) and not _is_scipy(matrix):
        return _dense(matrix)
    _require_square(matrix.shape)
    require_room(matrix.shape[0], matrix.nnz if _is_scipy(matrix) else matrix.nvals, 0)
    return matrix


def _dense(matrix: Any) -> Array:
    listed = isinstance(matrix, list | tuple)
    if isinstance(matrix, str | bytes) or not (listed or hasattr(matrix, "__array__")):
        raise GraphError(
            f"expected a GraphBLAS, SciPy or NumPy matrix, not a {type(matrix).__module__}.{type(matrix).__name__}: "
            "see also lagraphpy.read, Graph.from_edges, Graph.from_pandas and Graph.from_networkx"
        )
    # Objects, so that a list of large integers and floats is not rounded on the way.
    dense = matrix if np.ma.isMaskedArray(matrix) else np.asarray(matrix, object if listed else None)
    dense = dense.reshape(0, 0) if dense.shape == (0,) else dense
    pairs = dense.ndim == 2 and dense.shape[1] in (2, 3)
    _require_square(dense.shape, f": {_FOR_EDGES}" if pairs else "")
    if pairs and listed and all(isinstance(row, tuple) for row in matrix):
        if any(isinstance(cell, str) for cell in dense.flat):
            raise GraphError(f"an adjacency matrix holds numbers, not text: {_FOR_EDGES}")
        notices.warn(f"these tuples are read as the rows of a {len(dense)} × {len(dense)} matrix: {_FOR_EDGES}")
    if dense.dtype.kind in "fO" and not np.ma.is_masked(dense) and (count := np.count_nonzero(dense == np.inf)):
        notices.warn(
            f"the matrix has inf in {count:,} of its cells, and each is an edge of infinite weight: if it stands for "
            "no edge, pass np.ma.masked_invalid(matrix), in which a zero is an edge, or set those cells to 0; "
            "if not, pass scipy.sparse.csr_array(matrix)"
        )
    return dense


def _from_rows(matrix: Any, ids: VertexIds) -> Parts | None:
    """Copy the compressed rows (or columns) of a matrix, if it has them and they are sorted and distinct."""
    if isinstance(matrix, Sparse):
        # It is immutable, but its values may be a view of the user's array.
        pattern, values, owned = matrix.with_values(None), matrix.values, False
    elif interop.is_graphblas(matrix):
        A = interop.from_matrix(matrix)
        pattern, values, owned = A.with_values(None), A.values, True
    elif getattr(matrix, "format", None) in ("csr", "csc"):
        if len(matrix.indptr) != len(ids) + 1 or matrix.data.shape != matrix.indices.shape:
            return None
        if (rows := checked_rows(matrix.indptr, matrix.indices, len(ids), True)) is None:
            return None
        pattern, values, owned = rows, matrix.data, False
    else:
        return None

    def name(entry: int) -> str:
        ends = pattern.row_of(entry), pattern.indices[entry]
        return name_edge(ids, *(reversed(ends) if getattr(matrix, "format", None) == "csc" else ends))

    if values is None or (weights := as_weights(values, pattern.nvals, name)) is None:
        return Parts(pattern, {}, ids, True)
    ours = weights.flags.c_contiguous and (owned or not np.may_share_memory(weights, values))
    return Parts(pattern, {"weight": weights if ours else team.copy(weights)}, ids, True)


def _entries(matrix: Any) -> tuple[Array, Array, Any]:
    """Return the rows, the columns and the values of a dense or a SciPy matrix."""
    if isinstance(matrix, np.ndarray):
        rows, columns = np.nonzero(~np.ma.getmaskarray(matrix) if np.ma.isMaskedArray(matrix) else matrix != 0)
        return rows, columns, np.asarray(matrix)[rows, columns]
    try:
        if hasattr(matrix, "indptr") and (np.diff(matrix.indptr) < 0).any():
            raise ValueError("its index pointers do not ascend")
        entries = matrix.tocoo(copy=False)
    except ValueError as error:
        raise GraphError(f"the SciPy matrix is malformed: {error}") from None
    rows, columns, values = entries.row, entries.col, entries.data
    for index in (rows, columns):
        if len(index) and not all(0 <= bound < matrix.shape[0] for bound in extremes(index)):
            require_positions(as_indices(index, "indices"), matrix.shape[0], "index")
    if matrix.format in ("bsr", "dia"):
        # These pad their blocks and diagonals with zeros, which are not edges.
        rows, columns, values = (array[entries.data != 0] for array in (rows, columns, values))
    return rows, columns, values


def _not_symmetric(parts: Parts) -> GraphError:
    """Describe an entry that differs from its mirror image."""
    A = parts.pattern
    T = algebra.transpose(A.with_values(np.arange(A.nvals)) if parts.columns else A)
    if np.array_equal(A.offsets, T.offsets) and np.array_equal(A.indices, T.indices):
        pairs = ((name, column, column[T.values]) for name, column in parts.columns.items())
        masks = ((name, (one != other) & ((one == one) | (other == other))) for name, one, other in pairs)
        name, differs = next((name, differs) for name, differs in masks if differs.any())
        fault = f"{_name_entry(A, parts.ids, int(differs.argmax()))} differs from its reverse in {show(name)}"
    else:
        forward, backward = (M.with_values(np.full(M.nvals, k, np.int32)) for k, M in ((1, A), (2, T)))
        sides = algebra.union(forward, backward, "plus")
        fault = f"{_name_entry(sides, parts.ids, int(np.argmax(sides.values == 1)))} has no reverse"
    return GraphError(
        f"an undirected graph needs a symmetric matrix, but {fault}: build it as directed, then call to_undirected()"
    )
