"""What a user may set for the whole process: the number of threads, and when to compile."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from numbers import Integral
from typing import Any

from suitesparse_graphblas import ffi, lib

from lagraphpy.engine.library import NULL, check
from lagraphpy.errors import GraphError

_VARIABLE = "LAGRAPHPY_COMPILE"
# Below this many vertices and entries, a plain form is over in a small part of the time that importing numba takes.
_COMPILE_FROM = 1 << 17
# A plain round, however narrow, takes as long as so many entries do.
_ENTRIES_PER_ROUND = 64


class _Setting:
    """A value that blocks override. Blocks of different Python threads may end in any order: the newest one rules."""

    def __init__(self, get: Callable[[], Any], put: Callable[[Any], None]) -> None:
        self._get, self._put, self.lock = get, put, threading.Lock()
        # The value before any block, then that of each open block.
        self._requests: dict[object, Any] = {}

    @contextmanager
    def override(self, value: Any) -> Iterator[None]:
        block = object()
        try:
            with self.lock:
                self._requests.setdefault(None, self._get())
                self._requests[block] = value
                self._put(value)
            yield
        finally:
            with self.lock:
                self._requests.pop(block, None)
                self._put(next(reversed(self._requests.values())))
                if len(self._requests) == 1:
                    self._requests.clear()


def thread_count() -> int:
    """Return the number of threads that the engine may use.

    >>> with lg.threads(3):
    ...     lg.algebra.thread_count()
    3
    """
    count = ffi.new("int32_t*")
    check(lib.GxB_Global_Option_get_INT32(lib.GxB_NTHREADS, count))
    return int(count[0])


def _set_thread_count(count: int) -> None:
    check(lib.GxB_Global_Option_set_INT32(lib.GxB_NTHREADS, 1 if _forked else count))


def _set_compiling(choice: bool | None) -> None:
    global _compile
    _compile = choice


def _from_environment() -> bool | None:
    text = os.environ.get(_VARIABLE, "").strip()
    if text not in ("", "0", "1"):
        raise GraphError(f"{_VARIABLE} is {text!r}: expected 0 (never compile), 1 (always) or nothing (by size)")
    return text == "1" if text else None


_forked = False
_compile = _from_environment()
_threads = _Setting(thread_count, _set_thread_count)
_compiled = _Setting(lambda: _compile, _set_compiling)


@contextmanager
def threads(count: int) -> Iterator[None]:
    """Run a block on ``count`` threads, and then restore the engine's setting.

    The setting belongs to the process, so it covers your own python-graphblas code and other Python threads.
    A forked child always runs on one thread, because OpenMP hangs there on more.

    >>> with lg.threads(1):
    ...     lg.connected_components(lg.generators.path(5)).count
    1
    """
    if not isinstance(count, Integral) or not 1 <= count <= 1 << 16:
        raise GraphError(f"the number of threads must be a positive integer, not {count!r}")
    with _threads.override(int(count)):
        yield


def compiled(choice: bool | None = None) -> AbstractContextManager[None]:
    """Run a block on the primitives' compiled forms (True), on their plain forms (False), or by size (None).

    The answers are the same. Plain forms are built-in GraphBLAS calls and NumPy, and never wait for the compiler.
    The setting belongs to the process, and starts as the environment variable ``LAGRAPHPY_COMPILE`` (0 or 1) says.

    >>> with lg.compiled(False):
    ...     lg.bfs(lg.generators.path(5), 0).depth
    4
    """
    if choice is not None and not isinstance(choice, bool):
        raise GraphError(f"compiled takes True, False or None, not {choice!r}")
    return _compiled.override(choice)


def compiling(size: int, rounds: int = 0) -> bool:
    """Whether to use a compiled form on so many vertices and entries, in a loop that has run so many ``rounds``."""
    return size + _ENTRIES_PER_ROUND * rounds >= _COMPILE_FROM if _compile is None else _compile


def _after_fork() -> None:
    global _forked
    _forked, _threads.lock, _compiled.lock = True, threading.Lock(), threading.Lock()
    lib.GxB_Context_disengage(NULL)
    _set_thread_count(1)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
