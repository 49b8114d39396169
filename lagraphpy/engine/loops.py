"""Python loops that numba compiles on their first call. Defining one imports nothing.

A loop takes arrays, numbers, None and tuples of those, returns numbers or nothing, and lets go of the GIL.

- It may write only to the parameters annotated ``Out``, and allocates nothing: the caller passes every array.
- An index is never checked, and a negative one does not count from the end.
- It is compiled anew for each combination of types, so keep those few. A test of ``x is None`` costs nothing.
- It may call ``@inline`` functions, the atomics and ``prefetch``, from any module. Globals are frozen.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any, TypeAlias, TypeVar

import numpy as np

from lagraphpy.engine.library import Array

Out: TypeAlias = Array
Function = TypeVar("Function", bound=Callable[..., Any])

# A fork waits for a compilation to end, so that the child does not inherit numba's own lock held.
_lock = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock._at_fork_reinit)  # type: ignore[attr-defined]


def inline(function: Function) -> Function:
    """Mark a function that loops may call. It is compiled into them, and stays an ordinary function for Python."""
    function.inlined = True  # type: ignore[attr-defined]
    return function


class Loop:
    """A function that runs compiled."""

    def __init__(self, function: Callable[..., Any], given: dict[str, Any] | None = None) -> None:
        self.function, self._given = function, given or {}
        code, notes = function.__code__, function.__annotations__
        self._writes = tuple(str(notes.get(name)).startswith("Out") for name in code.co_varnames[: code.co_argcount])
        self._entries: dict[tuple[Any, ...], Callable[..., Any]] = {}
        self._variants: dict[tuple[Any, ...], Loop] = {}

    def given(self, **values: Any) -> Loop:
        """Return this loop with other values for some global names, in it and in the functions that it inlines.

        A value is a number, an ``@inline`` function or one of numba's own. With the last, nothing is kept on disk.
        """
        key = tuple((name, type(value), value) for name, value in values.items())
        return self._variants.get(key) or self._variants.setdefault(key, Loop(self.function, self._given | values))

    def __call__(self, *arguments: Any) -> Any:
        entry, arguments = self.prepare(arguments)
        return entry(*arguments)

    def prepare(self, arguments: tuple[Any, ...]) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        """Return the machine code for these arguments, which checks nothing, and the arguments as it needs them."""
        kinds, ready = _described(arguments, self._writes)
        if kinds not in self._entries:
            self._entries[kinds] = aside(partial(_compile, self.function, self._given, kinds))
        return self._entries[kinds], ready


def _described(values: tuple[Any, ...], writes: tuple[bool, ...]) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
    """Return the kind of each value, and the values with their arrays contiguous.

    A kind is a type, an array's ``(dtype, ndim, written)``, or ``(tuple, kinds)``.
    """
    kinds: list[Any] = []
    ready = []
    for value, written in zip(values, writes, strict=True):
        if isinstance(value, np.ndarray):
            if written and not value.flags.carray:
                raise ValueError("a loop cannot write to a read-only or strided array")
            value = value if value.flags.c_contiguous else np.ascontiguousarray(value)
            kinds.append((value.dtype, value.ndim, written))
        elif isinstance(value, tuple):
            inner, value = _described(value, (written,) * len(value))
            kinds.append((tuple, inner))
        else:
            kinds.append(type(value))
        ready.append(value)
    return tuple(kinds), tuple(ready)


def loop(function: Callable[..., Any]) -> Loop:
    """Make a function into a Loop."""
    return Loop(function)


def _compile(function: Callable[..., Any], given: dict[str, Any], kinds: tuple[Any, ...]) -> Callable[..., Any]:
    from lagraphpy.engine import compiler

    return compiler.machine_code(function, given, kinds)


def aside(work: Callable[[], Any]) -> Any:
    """Do some work with numba on a thread of its own, where a Ctrl-C cannot leave it half done, and wait for it."""
    outcome: Future[Any] = Future()

    def run() -> None:
        with _lock:
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)

    thread = threading.Thread(target=run, name="lagraphpy compiler")
    thread.start()
    thread.join()
    return outcome.result()
