"""The closure of a vector: ``x = x ⊕ (Aᵀ ⊕.⊗ x)`` until nothing changes.

A round pushes only from rows that have changed, and the order of the rows decides how often each does. Where ⊕ picks
the better of two values, a row waits until it is within the *horizon*. When no row within it is left, the horizon moves
to one light entry beyond the best waiting value. Over ``min.plus`` that is delta-stepping.

Meyer, Sanders, "Δ-stepping: a parallelizable shortest path algorithm", 2003.
Mohri, "Semiring frameworks and algorithms for shortest-distance problems", 2002.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lagraphpy.algebra import closure_rounds
from lagraphpy.algebra.products import as_vector, push
from lagraphpy.algebra.semirings import (
    IGNORES_MATRIX_VALUES,
    Semiring,
    as_semiring,
    compiled_operators,
    identity_of,
    plain_operators,
    product_type,
    split,
)
from lagraphpy.algebra.sparse import Sparse, require_length, require_sparse
from lagraphpy.engine import Array, compiling, library, team
from lagraphpy.errors import ConvergenceError, GraphError

_UFUNCS: dict[str, Any] = {"min": np.fmin, "max": np.fmax, "lor": np.logical_or, "land": np.logical_and}
_UFUNCS |= {"bor": np.bitwise_or, "band": np.bitwise_and}
# About this many entries of a typical row are light, but never more than this share of all.
_LIGHT_ENTRIES, _LIGHT_SHARE = 3.0, 0.75
_SAMPLE = 1024
# A search for a cycle is first made when each row has been read so many times, and again each time that doubles.
_READINGS = 8


def closure(A: Sparse, x: Array, semiring: Any) -> Array:
    """Return the fixed point of ``x = x ⊕ (Aᵀ ⊕.⊗ x)``: at each vertex, the best that any path can bring to it.

    ⊕ must be idempotent, as ``min``, ``max`` and ``or`` are, and a better x must never give a worse product. A vertex
    that holds the identity of ⊕ has no value yet, and passes nothing on. If values improve each time round a cycle,
    as distances do round a negative one, there is no fixed point, and that is a ConvergenceError.

    >>> A = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [5, 8, 2]).adjacency
    >>> lg.algebra.closure(A, [np.inf, 0, 0], "max_min")  # the widest paths from vertex 0
    array([inf,  5.,  5.])
    """
    relaxation = Relaxation(A, x, semiring)
    for _ in relaxation:
        pass
    return relaxation.values


class Relaxation:
    """The rounds of ``closure``. Iterating runs them, and yields arrays of the number of rows that each has read.

    ``values`` is x so far. With ``order``, a number for each row, a row waits until all of a lesser order have settled.

    >>> relaxation = lg.algebra.Relaxation(lg.generators.path(4).pattern, [0, np.inf, np.inf, np.inf], "min_plus")
    >>> np.concatenate(list(relaxation)), relaxation.values
    (array([1, 1, 1, 1]), array([0., 1., 2., 3.]))
    """

    def __init__(self, A: Sparse, x: Array, semiring: Any, *, order: Array | None = None) -> None:
        require_sparse(A)
        n, ring, x = A.shape[0], as_semiring(semiring), np.asarray(x)
        if A.shape[1] != n:
            raise GraphError(f"a closure needs a square matrix, not one of shape {A.shape}")
        require_length(x, n, "vector")
        dtype = product_type(A, x, ring)
        self._A, self._semiring, self.values = A, ring, x.astype(dtype)
        if isinstance(ring, Semiring):
            self._add, identity = _elementwise(plain_operators(ring, dtype)[0]), ring.identity
        else:
            library.semiring(ring, dtype)
            self._add, identity = _UFUNCS.get(split(ring)[0]), identity_of(split(ring)[0], dtype)
            self._A = A.with_values(None) if split(ring)[1] in IGNORES_MATRIX_VALUES else A
        # Keys rise as values get worse. Where ⊕ does not pick one of two values, all rows have the same key.
        self._sign = _preference(self._add, dtype, ring)
        self._order = np.zeros(0 if self._sign else n)
        if (order := as_vector(order)) is not None:
            require_length(order, n, "order")
            self._order = order.astype(float)
        for array, what in ((self.values, "vector"), (self._order, "order")):
            if (missing := array != array).any():
                raise GraphError(f"the {what} is NaN at position {missing.argmax()}")
        self._waiting, self._light = self.values != identity, _light_entry(self._A, self._sign, dtype)
        # Only a sum is sure to gain again, each time round a cycle that has gained once.
        self._parents = team.full(n if ring in ("min_plus", "max_plus") else 0, -1, np.int64)

    def __iter__(self) -> Iterator[Array]:
        n, read, allowance = len(self.values), 0, _READINGS * len(self.values)
        for sizes, age in self._rounds():
            yield sizes
            read += int(sizes.sum())
            # With the horizon at rest, round k brings what paths of k edges can. No path has n.
            if age > n + 1 or (read > allowance and len(self.cycle())):
                raise ConvergenceError(
                    "there is no fixed point: some values improve each time that they go round a cycle"
                )
            allowance *= 2 if read > allowance else 1

    def cycle(self) -> Array:
        """Over ``min.plus`` or ``max.plus``, return the positions along a cycle that has improved its own values.

        The least position comes first. The array is empty if no such cycle has shown itself.
        """
        # The -1 at the end is where every chain of parents ends, unless it leads into a cycle.
        ancestors, cycle = np.append(self._parents, -1), list[int]()
        for _ in range(len(ancestors).bit_length()):
            ancestors = ancestors[ancestors]
        v = start = ancestors.max()
        while v >= 0 and (not cycle or v != start):
            cycle.append(v := self._parents[v])
        backwards = np.array(cycle, np.int64)
        return np.roll(backwards, -1 - backwards.argmin())[::-1] if cycle else backwards

    def _rounds(self) -> Iterator[tuple[Array, int]]:
        """Yield the sizes of some rounds, and the number of rounds since the horizon last moved."""
        A, x, waiting, ring = self._A, self.values, self._waiting, self._semiring
        horizon, rounds, age = -np.inf, 0, 0
        while len(rows := np.flatnonzero(waiting)):
            if compiling(A.shape[0] + A.nvals, rounds) and (operators := _compiled_operators(ring, x.dtype)):
                waiting[rows], ordering = False, (self._order, self._sign, self._light)
                yield from closure_rounds.run(A, x, self._parents, rows, ordering, operators)
                return
            keys = self._order[rows] if len(self._order) else self._sign * x[rows].astype(float)
            if keys.min() > horizon:
                # A plain round is dear, so the horizon takes in half of the rows at least.
                horizon, age = keys.min() if len(self._order) else np.sort(keys)[(len(keys) - 1) // 2], 0
                horizon += abs(float(self._light)) if len(self._parents) and not len(self._order) else 0
            waiting[rows := rows[keys <= horizon]] = False
            columns, offers = push(A, rows, offered := x[rows], ring)
            held, x[columns] = x[columns], self._add(x[columns], offers)
            waiting[changed := columns[x[columns] != held]] = True
            if len(self._parents):
                self._note_parents(rows, offered, changed)
            rounds, age = rounds + 1, age + 1
            yield np.array([len(rows)]), age

    def _note_parents(self, rows: Array, offered: Array, changed: Array) -> None:
        """Give each changed column a row whose offer it took."""
        A, x = self._A, self.values
        sizes = A.offsets[rows + 1] - A.offsets[rows]
        places = np.arange(sizes.sum()) + (A.offsets[rows + 1] - sizes.cumsum()).repeat(sizes)
        with np.errstate(over="ignore", invalid="ignore"):
            offers = offered.repeat(sizes) + (1 if A.values is None else A.values[places].astype(x.dtype))
        taken, parents = offers == x[A.indices[places]], np.empty_like(self._parents)
        parents[A.indices[places[taken]]] = rows.repeat(sizes)[taken]
        self._parents[changed] = parents[changed]


def _elementwise(add: Any) -> Any:
    def apply(a: Array, b: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.array(list(map(add, a, b)), a.dtype)

    return apply


def _preference(add: Any, dtype: np.dtype, semiring: Any) -> float:
    """Return 1 if ⊕ picks the lesser of two values, -1 if the greater, and otherwise 0. Refuse one that accumulates."""
    trials = np.array([2, 5, 0.25]).astype(dtype)
    if add is None or not np.array_equal(add(twice := add(trials, trials), trials), twice):
        raise ConvergenceError(
            f"{semiring} has no fixed point, because an offer changes a value each time that it is added: "
            "a closure needs a ⊕ such as min, max or lor"
        )
    picked = add(trials[:2], trials[1::-1]).tolist()
    return 1.0 if picked == [2, 2] else -1.0 if picked == [5, 5] else 0.0


def _light_entry(A: Sparse, sign: float, dtype: np.dtype) -> Any:
    """Return a value such that a few entries of a typical row are better, from a sample."""
    places = np.arange(0, A.nvals, A.nvals // _SAMPLE | 1)
    if A.values is None or not len(sample := A.values[places][np.isfinite(A.values[places])]):
        return dtype.type(1)
    rows = A.row_of(places)
    share = min(_LIGHT_ENTRIES / np.sort(A.offsets[rows + 1] - A.offsets[rows])[len(rows) // 2], _LIGHT_SHARE)
    return dtype.type(np.sort(sample)[:: -1 if sign < 0 else 1][int(share * len(sample))])


def _compiled_operators(semiring: str | Semiring, dtype: np.dtype) -> dict[str, Any] | None:
    if isinstance(semiring, Semiring):
        return compiled_operators(semiring, dtype)
    add, multiply = map(closure_rounds.OPERATORS.get, split(semiring))
    return {"add": add, "multiply": multiply} if add and multiply else None
