"""Semirings: the engine's own, by name, and those made of a user's Python functions.

A name is ``"<add>_<multiply>"``, as in GraphBLAS. In a product with a vector, the first operand is the matrix entry and
the second the vector entry, so ``"min_second"`` is the least value among the neighbours, ``"min_secondi"`` the least
neighbour, ``"plus_pair"`` their number and ``"min_plus"`` a relaxation of distances.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from lagraphpy.algebra.interop import is_graphblas
from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import Array, library
from lagraphpy.engine.functions import Frozen
from lagraphpy.engine.handles import BOOL, INDEX
from lagraphpy.errors import GraphError

Operator = Callable[[Any, Any], Any]

IGNORES_MATRIX_VALUES = ("second", "secondi", "pair")
_WIDEST = {"b": BOOL, "i": INDEX, "u": np.dtype(np.uint64), "f": np.dtype(np.float64)}


class Semiring:
    """A semiring of two Python functions, for the products of a matrix with vectors and for ``closure``.

    The functions see the values that their variables have now. On a large matrix they are compiled, and run on all
    threads. Their arguments and results have the common type of the matrix, the vector and ``identity``, in 64 bits.

    Parameters
    ----------
    add : function of two numbers
        ⊕, which combines what arrives at a vertex. It must be associative and commutative.
    multiply : function of two numbers
        ⊗, called as ``multiply(entry, x)``. The entries of a pattern are 1.
    identity : number
        The sum of nothing: ``add(identity, x)`` is ``x``.

    Examples
    --------
    >>> widest = lg.algebra.Semiring(add=max, multiply=min, identity=-np.inf)
    >>> A = lg.Graph.from_edges([0, 1], [1, 2], [5, 8]).adjacency
    >>> lg.algebra.pull(A, np.array([9, 6, 7]), widest)
    array([5., 7., 6.])
    """

    def __init__(self, add: Operator, multiply: Operator, identity: Any) -> None:
        if not isinstance(identity, Real | np.bool_) or identity != identity:
            raise GraphError(f"the identity must be a number, not {identity!r}")
        self._given, self._functions = (add, multiply, identity), (Frozen(add, 2), Frozen(multiply, 2))

    @property
    def identity(self) -> Any:
        """The sum of nothing."""
        return self._given[2]

    def __reduce__(self) -> tuple[Any, ...]:
        return Semiring, self._given

    def __repr__(self) -> str:
        add, multiply = self._functions
        return f"Semiring(add={add.name}, multiply={multiply.name}, identity={self.identity})"


def as_semiring(semiring: Any) -> str | Semiring:
    """Return a Semiring as it is, and any spelling of a built-in one as ``"<add>_<multiply>"``."""
    if isinstance(semiring, Semiring):
        return semiring
    if is_graphblas(semiring) and hasattr(semiring, "monoid") and hasattr(semiring, "binaryop"):
        ring = getattr(semiring, "parent", semiring)
        if any(getattr(part, "orig_func", None) for part in (ring.monoid.binaryop, ring.binaryop)):
            raise GraphError(f"{ring.name} is made of Python functions: give those to algebra.Semiring instead")
        # python-graphblas calls the engine's division cdiv, and its positional operators ss.secondi and so on.
        return f"{ring.monoid.name}_{ring.binaryop.name.removeprefix('ss.').replace('cdiv', 'div')}"
    if not isinstance(semiring, str):
        raise GraphError(
            f'a semiring is a name such as "min_plus", an algebra.Semiring or one of python-graphblas, not {semiring!r}'
        )
    return semiring.lower().replace(".", "_")


def split(name: str) -> tuple[str, str]:
    """Return the names of a built-in semiring's ⊕ and ⊗."""
    add, _, multiply = name.partition("_")
    return add, multiply


def identity_of(monoid: str, dtype: np.dtype) -> Any:
    """Return the value of an empty reduction."""
    return ~dtype.type(0) if monoid in ("band", "bxnor", "eq", "lxnor") else library.identity(monoid, dtype)


def with_room_for(initial: Any, dtype: np.dtype) -> np.dtype:
    """Widen the type of a result where its start would not survive in it."""
    if initial is None or (np.isscalar(initial) and (dtype.kind == "f" or library.holds(dtype, initial))):
        return dtype
    return np.result_type(dtype, np.asarray(initial))


def product_type(A: Sparse, x: Array | None, semiring: str | Semiring, initial: Any = None) -> np.dtype:
    """Return the type in which a product of a matrix and a vector is computed."""
    if isinstance(semiring, Semiring):
        dtype = np.result_type(A.dtype, BOOL if x is None else x.dtype, semiring.identity)
        dtype = with_room_for(initial, with_room_for(semiring.identity, dtype))
        if dtype.kind not in _WIDEST:
            raise GraphError(f"a Semiring works on real numbers, not {dtype}")
        return _WIDEST[dtype.kind]
    add, multiply = split(semiring)
    if multiply == "secondi" or x is None:
        logical = add in ("lor", "land") or semiring == "any_pair"
        dtype = A.dtype if multiply == "first" and A.values is not None else BOOL if logical else INDEX
    else:
        dtype = x.dtype
    dtype = with_room_for(initial, dtype)
    return dtype if multiply in IGNORES_MATRIX_VALUES else np.result_type(dtype, A.dtype)


def plain_operators(semiring: Semiring, dtype: np.dtype) -> tuple[Operator, Operator]:
    """Return ⊕ and ⊗ for Python to call on NumPy scalars of this type."""

    def call(function: Frozen, a: Any, b: Any) -> Any:
        if type(value := function.plain(a, b)) is dtype.type:
            return value
        _require_fit(function, np.asarray(value).dtype if np.isscalar(value) else np.dtype(object), dtype)
        return np.asarray(value).astype(dtype)[()]

    add, multiply = semiring._functions
    return partial(call, add), partial(call, multiply)


def compiled_operators(semiring: Semiring, dtype: np.dtype) -> dict[str, Any]:
    """Return ``add`` and ``multiply`` for ``Loop.given``, on values of this type."""
    operators = {}
    for role, function in zip(("add", "multiply"), semiring._functions, strict=True):
        operators[role], result = function.compiled(dtype, dtype)
        _require_fit(function, result, dtype)
    return operators


def _require_fit(function: Frozen, result: np.dtype, dtype: np.dtype) -> None:
    if result.kind not in _WIDEST:
        raise GraphError(f"the function {function.name} must return a number")
    if result.kind not in {"b": "b", "f": "biuf"}.get(dtype.kind, "biu"):
        raise GraphError(
            f"the function {function.name} returns {result}, which the product's {dtype} cannot hold: "
            f"give the vector or the identity as {result}"
        )
