"""Work divided among the threads of SuiteSparse's own OpenMP team. There is no other pool.

``GrB_apply`` of a user-defined operator, to a vector with an entry for each thread and with a chunk of 1, calls that
operator once on each thread. Ours takes tasks until none is left. Tasks run side by side while they let go of the GIL,
as compiled loops and most of NumPy do.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from suitesparse_graphblas import ffi, lib

from lagraphpy.engine.library import NULL, Array, check
from lagraphpy.engine.loops import Loop
from lagraphpy.engine.settings import thread_count

# A block of this many cheap items takes a few times as long as handing it to a thread.
GRAIN = 1 << 13
# Several blocks for each thread even out their loads.
_BLOCKS_PER_THREAD = 8
# A Ctrl-C is seen between blocks.
_LONGEST_BLOCK = 1 << 20
# So many bytes are copied in about the time of a launch.
_LEAST_COPY = 1 << 19


def each(task: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
    """Return ``[task(item) for item in items]``, computed by the team. An exception or a Ctrl-C ends all the work."""
    threads = min(size(), len(items)) if len(items) > 1 else 1
    if threads == 1:
        return [task(item) for item in items]
    idle = _idle.setdefault(threads, [])
    try:
        team = idle.pop()
    except IndexError:
        team = _Team(threads)
    try:
        return team.run(task, items)
    finally:
        idle.append(team)


def size() -> int:
    """Return the number of threads that work may use now."""
    context = _users_context()
    return thread_count() if context is None else max(context["nthreads"], 1)


def spans(count: int, grain: int = GRAIN) -> list[tuple[int, int]]:
    """Cut ``range(count)`` into one ``(start, stop)`` or more. All but the last have at least ``grain`` items."""
    if count <= grain:
        return [(0, count)]
    length = max(min(-(-count // (_BLOCKS_PER_THREAD * size())), _LONGEST_BLOCK), grain)
    return [(start, min(start + length, count)) for start in range(0, count, length)]


def apply(kernel: Loop, blocks: int | Sequence[tuple[int, int]], *arguments: Any, grain: int = GRAIN) -> list[Any]:
    """Run ``kernel(start, stop, *arguments)`` on each block, and return what each returned, in order.

    ``blocks`` is a list of them, or a count to be cut by ``spans``. That cut depends on the number of threads.
    """
    entry, (_, _, *ready) = kernel.prepare((0, 0, *arguments))
    return each(lambda block: entry(*block, *ready), blocks if isinstance(blocks, Sequence) else spans(blocks, grain))


def concatenate(pieces: Sequence[Array]) -> Array:
    """Return ``np.concatenate(pieces)`` for one vector or more, copied by the team."""
    places = [0, *accumulate(map(len, pieces))]
    if places[-1] * pieces[0].itemsize < _LEAST_COPY:
        return np.concatenate(pieces)
    whole = np.empty(places[-1], pieces[0].dtype)
    each(lambda k: np.copyto(whole[places[k] : places[k + 1]], pieces[k]), range(len(pieces)))
    return whole


def packed(array: Array, starts: Sequence[int], counts: Sequence[int]) -> Array:
    """Return the pieces ``array[start : start + count]``, which blocks have filled, end to end in a new array."""
    return concatenate([array[start : start + count] for start, count in zip(starts, counts, strict=True)])


def copy(array: Array) -> Array:
    """Return a contiguous copy of a vector, made by the team."""
    result = np.empty(len(array), array.dtype)
    blocks = [slice(*span) for span in spans(len(array), _LEAST_COPY // result.itemsize)]
    each(lambda block: np.copyto(result[block], array[block]), blocks)
    return result


def collect(kernel: Loop, count: int, *arguments: Any, dtype: Any = np.int64, grain: int = GRAIN) -> Array:
    """Return, in order, what a kernel finds among ``count`` items, which is at most one value for each.

    ``kernel(start, stop, *arguments, found)`` writes from ``found[start]`` on, and returns how many it wrote.
    """
    blocks, found = spans(count, grain), np.empty(count, dtype)
    counts = apply(kernel, blocks, *arguments, found)
    return found[: counts[0]] if len(blocks) == 1 else packed(found, [start for start, _ in blocks], counts)


def full(count: int, value: Any, dtype: Any) -> Array:
    """Return ``np.full(count, value, dtype)``, with the cost of touching its fresh pages shared by the team."""
    array = np.empty(count, dtype)
    each(lambda block: array[slice(*block)].fill(value), spans(count, _LEAST_COPY // array.itemsize))
    return array


def running_sums(array: Array, out: Array) -> Array:
    """Return ``np.cumsum(array, out=out)`` for a vector of integers, summed by the team."""
    blocks = [slice(*span) for span in spans(len(array), _LEAST_COPY // out.itemsize)]
    each(lambda block: np.cumsum(array[block], out=out[block]), blocks)
    carries = zip(blocks[1:], accumulate(out[block.stop - 1] for block in blocks[:-1]), strict=True)
    each(lambda carry: np.add(out[carry[0]], carry[1], out=out[carry[0]]), list(carries))
    return out


def _users_context() -> Any:
    """Return the Context that this Python thread has engaged through python-graphblas, if any."""
    contexts = sys.modules.get("graphblas.core.ss.context")
    engaged = getattr(getattr(contexts, "threadlocal", None), "context", None)
    return None if engaged is getattr(contexts, "global_context", None) else engaged


def _new(kind: str, *arguments: Any) -> Any:
    cell = ffi.new(f"{kind}*")
    check(getattr(lib, f"{kind}_new")(cell, *arguments))
    return cell[0]


class _Team:
    """The engine's objects for launches on so many threads. It serves one launch at a time, and is kept for good."""

    def __init__(self, threads: int) -> None:
        self._job: tuple[Callable[[Any], Any], Iterator[tuple[int, Any]], dict[int, Any]] | None = None
        self._failures: list[BaseException] = []
        self._callback = ffi.callback("void(void*, void*, uint64_t, uint64_t, void*)", self._work, onerror=self._fail)
        function = ffi.cast("GxB_index_unary_function", self._callback)
        self._operator = _new("GrB_IndexUnaryOp", function, lib.GrB_BOOL, lib.GrB_BOOL, lib.GrB_BOOL)
        self._seats, self._unread = (_new("GrB_Vector", lib.GrB_BOOL, threads) for _ in range(2))
        check(lib.GrB_Vector_assign_BOOL(self._seats, NULL, NULL, True, lib.GrB_ALL, threads, NULL))
        self._context = _new("GxB_Context")
        check(lib.GxB_Context_set_FP64(self._context, lib.GxB_CONTEXT_CHUNK, 1.0))
        check(lib.GxB_Context_set_INT32(self._context, lib.GxB_CONTEXT_NTHREADS, threads))

    def run(self, task: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
        results: dict[int, Any] = {}
        theirs, self._failures, self._job = _users_context(), [], (task, enumerate(items), results)
        try:
            check(lib.GxB_Context_engage(self._context))
            check(lib.GrB_Vector_apply_IndexOp_BOOL(self._unread, NULL, NULL, self._operator, self._seats, True, NULL))
        finally:
            lib.GxB_Context_disengage(NULL) if theirs is None else lib.GxB_Context_engage(theirs.gb_obj[0])
            self._job = None
        if self._failures:
            del self._failures[1:]
            raise self._failures.pop()
        if len(results) < len(items):
            # Only a second Ctrl-C, while the first was being noted, can lose a task.
            raise KeyboardInterrupt
        return [results[k] for k in range(len(items))]

    def _work(self, *_: Any) -> None:
        assert self._job is not None
        task, waiting, results = self._job
        for k, item in waiting:
            if self._failures:
                break
            results[k] = task(item)

    def _fail(self, _: Any, error: BaseException, traceback: Any) -> None:
        """Keep an exception, which cffi would print and lose."""
        self._failures.append(error.with_traceback(traceback))


_idle: dict[int, list[_Team]] = {}
