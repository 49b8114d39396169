"""The matrix type of the algebra: read-only compressed rows that NumPy and GraphBLAS both see."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.engine.handles import BOOL, INDEX, MatrixHandle
from lagraphpy.errors import GraphError

# On rows up to this long, a running count of those that have ended is up to twice as fast as repeating their numbers.
_SHORT_ROW = 6


# Offsets, indices, and either None or a bit for each entry that says whether it counts.
Rows = tuple[Array, Array, Array | None]


class Entries(NamedTuple):
    """A sparse vector: ``values[k]`` stands at position ``indices[k]``, and the indices ascend.

    >>> lg.algebra.Entries(np.array([2, 5]), np.array([0.5, 1.5])).values
    array([0.5, 1.5])
    """

    indices: Array
    values: Array


def frozen(array: Array) -> Array:
    """Return a read-only view."""
    view = array.view()
    view.setflags(write=False)
    return view


class Sparse:
    """An immutable sparse matrix in compressed rows.

    Row i holds the columns ``indices[offsets[i]:offsets[i + 1]]``, in ascending order. Without ``values`` the
    matrix is a pattern, whose entries are all 1. The constructor copies and checks its arrays.
    ``Graph.adjacency`` is one of these.

    >>> A = lg.algebra.Sparse([0, 2, 3], [0, 2, 1], [0.5, 1.5, 2.5], ncols=3)
    >>> A.shape, A.nvals, A.row_indices()
    ((2, 3), 3, array([0, 0, 1]))
    """

    __slots__ = ("_handles", "indices", "offsets", "shape", "values")
    offsets: Array
    indices: Array
    values: Array | None
    shape: tuple[int, int]
    _handles: dict[np.dtype, MatrixHandle]

    def __init__(self, offsets: Any, indices: Any, values: Any = None, *, ncols: int) -> None:
        offsets, indices = as_indices(offsets, "offsets").copy(), as_indices(indices, "indices").copy()
        self._hold(offsets, indices, None if values is None else np.array(values), ncols)
        self._check()

    @classmethod
    def _adopt(cls, offsets: Array, indices: Array, values: Array | None, ncols: int) -> Sparse:
        """Wrap valid int64 arrays that nobody will write to again."""
        self = object.__new__(cls)
        self._hold(offsets, indices, values, ncols)
        return self

    @classmethod
    def _claim(cls, output: MatrixHandle, *, pattern: bool = False) -> Sparse:
        """Take over the result of an engine call."""
        offsets, indices, values = output.claim()
        return cls._adopt(offsets, indices, None if pattern else values, output.shape[1])

    def _hold(self, offsets: Array, indices: Array, values: Array | None, ncols: int) -> None:
        self.offsets, self.indices = frozen(offsets), frozen(indices)
        self.values = None if values is None else frozen(values)
        self.shape = len(offsets) - 1, int(ncols)
        self._handles = {}

    def _check(self) -> None:
        """Raise a GraphError unless the engine can safely read these arrays."""
        offsets, indices = self.offsets, self.indices
        if not len(offsets) or offsets[0] or offsets[-1] != len(indices) or (offsets[1:] < offsets[:-1]).any():
            raise GraphError(f"the offsets must rise from 0 to the number of entries, {len(indices)}")
        if self.values is not None and self.values.shape != indices.shape:
            raise GraphError(f"there are {len(indices)} entries but {self.values.size} values")
        require_positions(indices, self.shape[1], "column")
        rising = np.ones(len(indices) + 1, bool)
        np.greater(indices[1:], indices[:-1], out=rising[1:-1])
        rising[offsets] = True
        if not rising.all():
            raise GraphError(f"the columns of row {self.row_of(int(rising.argmin()))} do not strictly ascend")

    def __reduce__(self) -> tuple[Any, ...]:
        return Sparse._adopt, (self.offsets, self.indices, self.values, self.shape[1])

    def __repr__(self) -> str:
        kind = "pattern" if self.values is None else self.dtype
        return f"<Sparse {self.shape[0]:,} × {self.shape[1]:,}, {self.nvals:,} entries, {kind}>"

    @property
    def nvals(self) -> int:
        """The number of entries."""
        return len(self.indices)

    @property
    def dtype(self) -> np.dtype:
        """The type of the values; bool for a pattern."""
        return BOOL if self.values is None else self.values.dtype

    def with_values(self, values: Array | None) -> Sparse:
        """Return the same entries with other values, or with none. Nothing is copied."""
        if values is not None and values.shape != self.indices.shape:
            raise GraphError(f"there are {self.nvals} entries but {values.size} values")
        return Sparse._adopt(self.offsets, self.indices, values, self.shape[1])

    def row_sizes(self) -> Array:
        """Return the number of entries in each row."""
        return self.offsets[1:] - self.offsets[:-1]

    def row_indices(self) -> Array:
        """Return the row of each entry."""
        if self.nvals > _SHORT_ROW * self.shape[0]:
            return np.repeat(np.arange(self.shape[0]), self.row_sizes())
        ended = np.bincount(self.offsets[1:], minlength=1)[:-1]
        return ended.cumsum(out=ended)

    def row_of(self, entry: Any) -> Any:
        """Return the row of the entry (or entries) with that place in ``indices``."""
        return self.offsets.searchsorted(entry, "right") - 1

    def row_range(self, start: int, stop: int) -> Sparse:
        """Return ``A[start:stop, :]``, without copying the entries."""
        start, stop, _ = slice(start, stop).indices(self.shape[0])
        offsets = self.offsets[start : max(start, stop) + 1]
        span = slice(offsets[0], offsets[-1])
        values = None if self.values is None else self.values[span]
        return Sparse._adopt(offsets - offsets[0], self.indices[span], values, self.shape[1])

    @property
    def _rows(self) -> Rows:
        """The pattern as compiled loops read it."""
        return self.offsets, self.indices, None

    @property
    def _size(self) -> int:
        """The rows and the entries that a pass over ``_rows`` meets."""
        return self.shape[0] + len(self._rows[1])

    def _handle(self, dtype: np.dtype | None = None) -> MatrixHandle:
        """Return the engine's view of this matrix, with values of ``dtype``, or of any type if it is None."""
        dtype = self.dtype if dtype is None else dtype
        handle = self._handles.get(dtype)
        if handle is None:
            handle = MatrixHandle.borrow(self.offsets, self.indices, self.values, self.shape[1], dtype)
            # Converted values are a copy, which must not stay with the matrix.
            if self.values is None or dtype == self.dtype:
                self._handles[dtype] = handle
        return handle


def require_sparse(*matrices: object) -> None:
    """Raise a GraphError that says what to pass instead, unless each is a Sparse."""
    for matrix in matrices:
        if not isinstance(matrix, Sparse):
            raise GraphError(
                f"expected an algebra.Sparse, not a {type(matrix).__name__}: a Graph has them in .adjacency, .pattern "
                "and .transpose, and Graph(matrix) takes any other matrix"
            )


def as_indices(indices: Any, what: str) -> Array:
    """Return a contiguous int64 array, refusing what is not a list of integers."""
    array = np.asarray(indices)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise GraphError(f"{what} must be a one-dimensional array of integers, not {array.ndim}-D {array.dtype}")
    return np.ascontiguousarray(array, INDEX)


def require_positions(indices: Array, size: int, what: str) -> None:
    """Raise a GraphError unless every one of the ``indices`` is in ``range(size)``."""
    # Seen as unsigned, a negative index is a huge one, so one pass checks both ends.
    if indices.size and (unsigned := indices.view(f"u{indices.itemsize}")).max() >= size:
        raise GraphError(f"{what} {indices.flat[unsigned.argmax()]} is outside 0..{size - 1}")


def as_vertex_list(vertices: Any, size: int) -> Array:
    """Return a set of positions, given as a boolean mask or a list, as a strictly ascending list."""
    array = np.asarray(vertices)
    if array.dtype == BOOL:
        require_length(array, size, "mask")
        return np.flatnonzero(array)
    array = as_indices(array, "positions")
    if np.count_nonzero(array[1:] <= array[:-1]):
        raise GraphError("positions must strictly ascend; np.unique puts them in order")
    if len(array) and (array[0] < 0 or array[-1] >= size):
        require_positions(array[[0, -1]], size, "position")
    return array


def require_length(array: Array, size: int, what: str) -> None:
    """Raise a GraphError unless ``array`` is a vector of ``size`` values."""
    if array.shape != (size,):
        raise GraphError(f"the {what} has shape {array.shape}, but must have {size} values")
