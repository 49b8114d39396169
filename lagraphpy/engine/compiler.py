"""From a loop to machine code, through numba and its cache on disk. Importing this imports numba.

numba's cache notices a change only in a function's own file, and processes that save different signatures of one
function at once can overwrite each other's code. So each signature is compiled from a copy of the function that is
named after a digest of all that goes into it, and has files of its own.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from functools import cache, partial
from hashlib import blake2b
from inspect import getsource
from types import CodeType, FunctionType
from typing import Any

import numba
import numpy as np
from numba.core import event
from numba.extending import is_jitted

from lagraphpy.engine import lowering
from lagraphpy.progress import is_watched

# Without numba's runtime a loop cannot allocate, and never counts references to its arrays.
_jit: Any = partial(numba.njit, error_model="numpy", _nrt=False, no_cfunc_wrapper=True)
_SALT = repr([getsource(lowering), _jit.keywords, vars(numba.config)["BOUNDSCHECK"]])
# Machine code lives as long as its dispatcher.
_dispatchers: dict[str, Any] = {}


def machine_code(function: Callable[..., Any], given: dict[str, Any], kinds: tuple[Any, ...]) -> Callable[..., Any]:
    """Compile a function, or load it, for arguments of these kinds."""
    signature = tuple(map(_numba_type, kinds))
    copy = _linked(function, given, repr(signature))
    if copy.__qualname__ not in _dispatchers:
        if any(map(is_jitted, given.values())):
            dispatcher = _jit([signature], nogil=True)(copy)
        else:
            with event.install_listener("numba:compile", _Notice()):
                dispatcher = _through_the_cache(copy, signature)
        _dispatchers[copy.__qualname__] = dispatcher
    return _dispatchers[copy.__qualname__].get_overload(signature)


def _through_the_cache(function: Any, signature: tuple[Any, ...]) -> Any:
    try:
        return _jit([signature], nogil=True, cache=True)(function)
    except numba.NumbaError:
        raise
    except Exception:
        # There is nowhere to write, the disk is full, or a file in the cache is damaged.
        return _jit([signature], nogil=True)(function)


def _numba_type(kind: Any) -> Any:
    if kind is type(None):
        return numba.types.none
    if not isinstance(kind, tuple):
        return numba.from_dtype(np.dtype(kind))
    if kind[0] is tuple:
        return numba.types.Tuple(list(map(_numba_type, kind[1])))
    item, ndim, written = numba.from_dtype(kind[0]), *kind[1:]
    return lowering.Vector(item, written) if ndim == 1 else numba.types.Array(item, ndim, "C", readonly=not written)


def _linked(function: Any, given: dict[str, Any], variant: str = "") -> Any:
    """Return a copy of a function whose globals are fit for numba, under a name that changes whenever they do."""
    scope, facts = {"__name__": function.__module__}, [_SALT, function.__module__, variant, function.__defaults__]
    for code in _nested(function.__code__):
        facts += [code.co_code, code.co_names, [value for value in code.co_consts if not isinstance(value, CodeType)]]
        for name in code.co_names:
            if name in given or name in function.__globals__:
                value = given[name] if name in given else function.__globals__[name]
                scope[name], fact = _fit_for_numba(value, given)
                facts.append(fact)
    copy = FunctionType(function.__code__, scope, function.__name__, function.__defaults__)
    copy.__qualname__ = f"{function.__name__}_{blake2b(repr(facts).encode(), digest_size=8).hexdigest()}"
    return copy


def _fit_for_numba(value: Any, given: dict[str, Any]) -> tuple[Any, Any]:
    """Return what stands for a global in compiled code, and what tells it from any other."""
    if isinstance(value, FunctionType) and value in lowering.INTRINSICS:
        return lowering.INTRINSICS[value], value.__name__
    if isinstance(value, FunctionType) and getattr(value, "inlined", False):
        copy = _linked(value, given)
        if copy.__qualname__ not in _dispatchers:
            _dispatchers[copy.__qualname__] = _jit(forceinline=True, no_cpython_wrapper=True)(copy)
        return _dispatchers[copy.__qualname__], copy.__qualname__
    return value, id(value) if is_jitted(value) else getattr(value, "__name__", value)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for value in code.co_consts:
        if isinstance(value, CodeType):
            yield from _nested(value)


class _Notice(event.Listener):
    """Says why the call is slow, when a loop is not in the cache."""

    def on_start(self, _: Any) -> None:
        _say_once()

    def on_end(self, _: Any) -> None:
        pass


@cache
def _say_once() -> None:
    if is_watched():
        print("lagraphpy: compiling its loops, which takes some seconds; they are kept for next time", file=sys.stderr)
