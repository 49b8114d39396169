"""Collective operations on NumPy buffers, and errors that every rank learns of."""

from __future__ import annotations

import json
import os
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from lagraphpy import errors
from lagraphpy.distributed.packing import group, take
from lagraphpy.distributed.runtime import mpi
from lagraphpy.engine import Array

# MPI before version 4 counts in 32 bits, so no call is given more bytes than this.
MAX_BYTES = 1 << 30
_give_way = getattr(os, "sched_yield", lambda: None)
# A rank that has waited this many seconds for a late one sleeps between looks, for a small part of its wait so far.
_NAPS_FROM, _NAP_SHARE, _LONGEST_NAP = 0.003, 1 / 64, 0.001

# A finaliser may run on any thread, and in the middle of an MPI call, so it only leaves its communicator here.
_abandoned: list[Any] = []


def free_abandoned() -> None:
    """Give back the communicators of the teams that are gone. MPICH has only 2,048, and frees one without waiting."""
    while _abandoned:
        _abandoned.pop().Free()


class Team:
    """Some ranks that call the same methods in the same order. ``sent`` counts the bytes that left this rank.

    A team owns its communicator, which nothing else may use.
    """

    def __init__(self, comm: Any) -> None:
        self.comm, self.rank, self.size = comm, comm.rank, comm.size
        self.sent = 0
        weakref.finalize(self, _abandoned.append, comm)

    def _wait(self, request: Any) -> None:
        # MPI spins while it waits, which on a shared core keeps the awaited rank from running.
        while not request.Test():
            _give_way()

    def _meet(self, request: Any) -> None:
        """Wait for a short message, which comes only when the last rank does. A long one needs looks to move it."""
        start = time.perf_counter()
        while not request.Test():
            waited = time.perf_counter() - start
            _give_way() if waited < _NAPS_FROM else time.sleep(min(waited * _NAP_SHARE, _LONGEST_NAP))

    def combine(self, values: Any, operation: str = "SUM") -> Array:
        """Reduce integers over the ranks, by ``"SUM"``, ``"MIN"`` or ``"MAX"``."""
        result = np.array(values, np.int64)
        if self.size > 1:
            for start in range(0, len(result), step := MAX_BYTES // 8):
                part = result[start : start + step]
                self._meet(self.comm.Iallreduce(mpi().IN_PLACE, part, getattr(mpi(), operation)))
            self.sent += result.nbytes
        return result

    def total(self, count: Any) -> int:
        """Add up a count over the ranks."""
        return int(self.combine([count])[0])

    def exchange(self, counts: Array, *arrays: Array) -> tuple[Array, ...]:
        """Send the next ``counts[k]`` items of each array to rank k; return the counts and the arrays that arrive.

        A team of one gets the same arrays back, not copies.
        """
        if self.size == 1:
            return counts, *arrays
        header = np.empty((self.size, 2), np.int64)
        header[:, 0], header[:, 1] = counts, np.max(counts)
        heard = np.empty_like(header)
        self._meet(self.comm.Ialltoall(header, heard))
        arriving, longest = heard[:, 0], int(heard[:, 1].max())
        leaving = len(arrays[0]) - int(counts[self.rank])
        self.sent += 16 * (self.size - 1) + leaving * sum(array.itemsize for array in arrays)
        return arriving, *(self._transfer(array, counts, arriving, longest) for array in arrays)

    def _transfer(self, array: Array, counts: Array, arriving: Array, longest: int) -> Array:
        result = np.empty(arriving.sum(), array.dtype)
        step = max(MAX_BYTES // (self.size * array.itemsize), 1)
        if longest > step:
            sources, targets = split(array, counts), split(result, arriving)
            for start in range(0, longest, step):
                out, into = ([part[start : start + step] for part in parts] for parts in (sources, targets))
                piece = self._transfer(np.concatenate(out), lengths(out), lengths(into), step)
                for target, part in zip(into, split(piece, lengths(into)), strict=True):
                    target[:] = part
        elif longest:
            source = [np.ascontiguousarray(array).view(np.uint8), (counts * array.itemsize).tolist()]
            self._wait(self.comm.Ialltoallv(source, [result.view(np.uint8), (arriving * array.itemsize).tolist()]))
        return result

    def group(self, ranks: Array) -> tuple[Array, Array]:
        """Return the stable order that sorts items by their rank, and the number for each rank."""
        return group(ranks, self.size)

    def route(self, ranks: Array, *arrays: Array) -> tuple[Array, ...]:
        """Send item k of each array to ``ranks[k]``; return the arrays that arrive, in the order of their senders."""
        if self.size == 1:
            return arrays
        order, counts = self.group(ranks)
        return self.exchange(counts, *(take(array, order) for array in arrays))[1:]

    def hand_over(self, rank: int, *arrays: Array) -> tuple[Array, ...]:
        """Send whole arrays to one rank, which gets those of all the ranks, joined."""
        return self.exchange(np.bincount([rank], minlength=self.size) * len(arrays[0]), *arrays)[1:]

    def pool(self, array: Array) -> tuple[Array, ...]:
        """Give every rank the lengths of all the ranks' short arrays, and those arrays joined."""
        return self.exchange(np.full(self.size, len(array)), np.tile(array, self.size))

    def compare_notes(self, note: Any) -> list[Any]:
        """Give every rank the notes of all: small values that JSON can hold."""
        counts, text = self.pool(np.frombuffer(json.dumps(note).encode(), np.uint8))
        return [json.loads(part.tobytes()) for part in split(text, counts)]

    def pass_on(self, bits: Array) -> Array:
        """Send booleans to the next rank round the ring, and return as many from the one before."""
        packed = np.packbits(bits)
        result = np.empty_like(packed)
        for start in range(0, len(packed), MAX_BYTES):
            arrival = self.comm.Irecv(result[start : start + MAX_BYTES], (self.rank - 1) % self.size)
            self._wait(self.comm.Isend(packed[start : start + MAX_BYTES], (self.rank + 1) % self.size))
            self._wait(arrival)
        self.sent += len(packed)
        return np.unpackbits(result, count=len(bits)).view(bool)

    @contextmanager
    def agreeing(self, reword: Callable[[str], str] = str) -> Iterator[None]:
        """Run a block that does not communicate. If it raises on any rank, raise the first rank's error on all."""
        failure = None
        try:
            yield
        except Exception as error:
            failure = error
        if self.total(failure is not None):
            note = None if failure is None else _describe(failure, self.rank)
            kind, arguments = next(filter(None, self.compare_notes(note)))
            shared = _KINDS[kind](*(reword(part) if isinstance(part, str) else part for part in arguments))
            shared.on_every_rank = True
            raise shared from (failure if kind == "RuntimeError" else None)


_KINDS: dict[str, Any] = {"OSError": OSError, "MemoryError": MemoryError, "RuntimeError": RuntimeError} | {
    name: kind for name, kind in vars(errors).items() if isinstance(kind, type) and issubclass(kind, errors.GraphError)
}


def _describe(error: Exception, rank: int) -> tuple[str, list[Any]]:
    if isinstance(error, errors.FormatError):
        return "FormatError", [error.cause, error.file and str(error.file), error.line and int(error.line)]
    if isinstance(error, OSError) and error.errno is not None:
        return "OSError", [error.errno, error.strerror, error.filename and str(error.filename)]
    for kind in type(error).__mro__:
        if kind.__name__ in _KINDS and kind is not RuntimeError:
            return kind.__name__, [str(error)]
    return "RuntimeError", [f"rank {rank} failed: {error!r}"]


def is_shared(error: BaseException) -> bool:
    """Whether every rank is raising this error."""
    return hasattr(error, "on_every_rank")


def lengths(parts: list[Array]) -> Array:
    """Return the length of each part."""
    return np.fromiter(map(len, parts), np.int64, len(parts))


def split(array: Array, counts: Array) -> list[Array]:
    """Cut an array into views of these lengths."""
    return np.split(array, np.cumsum(counts[:-1]))
