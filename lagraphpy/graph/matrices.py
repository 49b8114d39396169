"""Graphs from matrices: GraphBLAS, SciPy, NumPy and bare compressed rows."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from lagraphpy import algebra
from lagraphpy.algebra import Sparse, interop
from lagraphpy.algebra.building import blocks
from lagraphpy.algebra.sparse import as_indices, require_positions
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph.assembly import Parts, assemble, name_edge, require_room
from lagraphpy.graph.ids import VertexIds
from lagraphpy.graph.values import as_attributes, as_numbers, as_weights, like


def from_matrix(matrix: Any, directed: bool | None, ids: Any, duplicates: str) -> Parts:
    """Copy a square matrix of any kind."""
    if hasattr(matrix, "columns") and hasattr(matrix, "iloc"):
        matrix, ids = _aligned(matrix), matrix.index if ids is None else ids
    shape, rows, columns, values = _entries(matrix)
    vertices = _vertices(shape[0], ids)
    if values is not None and values.dtype == bool and values.all():
        values, duplicates = None, "min" if duplicates == "sum" else duplicates
    parts = assemble(rows, columns, values, None, vertices, True, duplicates)
    if directed:
        return parts
    fault = _asymmetry(parts)
    if fault is not None and directed is not None:
        raise _not_symmetric(fault)
    return parts._replace(directed=fault is not None)


def from_csr(offsets: Any, indices: Any, weights: Any, attributes: Any, ids: Any, directed: bool, copy: bool) -> Parts:
    """Check compressed rows, and adopt or copy them."""
    offsets, indices = as_indices(offsets, "offsets"), as_indices(indices, "indices")
    if copy:
        offsets, indices = offsets.copy(), indices.copy()
    pattern = Sparse._adopt(offsets, indices, None, len(offsets) - 1)
    pattern._check()
    vertices = _vertices(len(offsets) - 1, ids)

    def name(entry: int) -> str:
        return name_edge(vertices, pattern.row_of(entry), indices[entry])

    columns = as_attributes(attributes, len(indices), name)
    if weights is not None and (weights := as_weights(weights, len(indices), name)) is not None:
        columns = {"weight": weights, **columns}
    numbers = {key: np.array(column, copy=copy or None, order="C") for key, column in as_numbers(columns).items()}
    parts = Parts(pattern, numbers, vertices, bool(directed))
    if not directed and not _looks_symmetric(parts) and (fault := _asymmetry(parts)) is not None:
        raise _not_symmetric(fault)
    return parts._replace(columns=like(columns, numbers))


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


def _require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise GraphError(f"an adjacency matrix must be square, but this one has shape {tuple(shape)}")
    require_room(shape[0], 0, 0)


def _entries(matrix: Any) -> tuple[tuple[int, int], Array, Array, Array | None]:
    if isinstance(matrix, Sparse):
        _require_square(matrix.shape)
        return matrix.shape, matrix.row_indices(), matrix.indices, matrix.values
    if interop.is_graphblas(matrix):
        entries = interop.matrix_entries(matrix)
        _require_square(entries[0])
        return entries
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(matrix):
        return _scipy_entries(matrix)
    if isinstance(matrix, str | bytes) or not (hasattr(matrix, "__array__") or isinstance(matrix, list | tuple)):
        raise GraphError(
            f"expected a GraphBLAS, SciPy or NumPy matrix, not a {type(matrix).__module__}.{type(matrix).__name__}: "
            "see also lagraphpy.read, Graph.from_edges, Graph.from_pandas and Graph.from_networkx"
        )
    # Objects, so that a list of large integers and floats is not rounded on the way.
    dense = np.asarray(matrix, object if isinstance(matrix, list | tuple) else None)
    dense = dense.reshape(0, 0) if dense.shape == (0,) else dense
    _require_square(dense.shape)
    rows, columns = np.nonzero(~np.ma.getmaskarray(matrix) if np.ma.isMaskedArray(matrix) else dense != 0)
    return (len(dense), len(dense)), rows, columns, dense[rows, columns]


def _scipy_entries(matrix: Any) -> tuple[tuple[int, int], Array, Array, Array]:
    _require_square(matrix.shape)
    try:
        if hasattr(matrix, "indptr") and (np.diff(matrix.indptr) < 0).any():
            raise ValueError("its index pointers do not ascend")
        entries = matrix.tocoo(copy=False)
    except ValueError as error:
        raise GraphError(f"the SciPy matrix is malformed: {error}") from None
    rows, columns, values = entries.row, entries.col, entries.data
    for index in (rows, columns):
        require_positions(as_indices(index, "indices"), matrix.shape[0], "index")
    if matrix.format in ("bsr", "dia"):
        # These pad their blocks and diagonals with zeros, which are not edges.
        rows, columns, values = (array[entries.data != 0] for array in (rows, columns, values))
    return matrix.shape, rows, columns, values


def _not_symmetric(fault: str) -> GraphError:
    return GraphError(
        f"an undirected graph needs a symmetric matrix, but {fault}: build it as directed, then call to_undirected()"
    )


def _asymmetry(parts: Parts) -> str | None:
    """Describe an entry that differs from its mirror image, if there is one."""
    A = parts.pattern
    T = algebra.transpose(A.with_values(np.arange(A.nvals)) if parts.columns else A)
    if not (np.array_equal(A.offsets, T.offsets) and np.array_equal(A.indices, T.indices)):
        forward, backward = (M.with_values(np.full(M.nvals, k, np.int32)) for k, M in ((1, A), (2, T)))
        sides = algebra.union(forward, backward, "plus")
        entry = int(np.argmax(sides.values == 1))
        return f"{name_edge(parts.ids, sides.row_of(entry), sides.indices[entry])} has no reverse"
    for name, column in parts.columns.items():
        reverse = column[T.values]
        differs = (column != reverse) & ((column == column) | (reverse == reverse))
        if differs.any():
            entry = int(differs.argmax())
            return f"{name_edge(parts.ids, A.row_of(entry), A.indices[entry])} differs from its reverse in {name!r}"
    return None


def _looks_symmetric(parts: Parts) -> bool:
    """Freivalds' test, xᵀ B y = yᵀ B x modulo 2³², where B hashes the values: a tenth of the cost of transposing."""
    B, random = parts.pattern, np.random.default_rng()
    if parts.columns:
        hashes = np.ones(B.nvals, np.int32)
        for column in parts.columns.values():
            salt = random.integers(0, 2**64, dtype=np.uint64) | np.uint64(1)
            for block in blocks(B.nvals):
                # Folded first, so that a change of sign or exponent reaches the low bits of the product's high half.
                bits = column[block].view(f"u{column.itemsize}")
                mixed = np.right_shift(bits, 32, dtype=np.uint64)
                mixed ^= bits
                mixed *= salt
                hashes[block] += mixed.view(np.int32)[1::2]
        B = B.with_values(hashes)
    x, y = random.integers(-(2**31), 2**31, (2, B.shape[0]), np.int32)
    semiring = "plus_times" if parts.columns else "plus_second"
    return bool(x @ algebra.pull(B, y, semiring) == y @ algebra.pull(B, x, semiring))
