"""Measure the time and the memory of a call."""

import ctypes
import gc
import statistics
import sys
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

REPEATS = 9
# A contestant stops repeating once its timed calls add up to this many seconds.
BUDGET = 1.5
# Calls in a row before the next contestant's turn.
TURN = 3
# Idle OpenMP threads spin for some milliseconds, on cores that the next library needs.
PAUSE = 0.03


@dataclass
class Timing:
    """The seconds of each timed call, the last answer, and the first call's extra bytes of memory."""

    samples: list[float]
    answer: Any = None
    memory: int | None = None

    @property
    def seconds(self) -> float:
        return statistics.median(self.samples)

    @property
    def ms(self) -> float:
        return 1e3 * self.seconds


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    """Return the seconds that one call takes, and its answer."""
    start = time.perf_counter()
    answer = call()
    return time.perf_counter() - start, answer


class Elsewhere(ABC):
    """A call that another process makes and times."""

    @abstractmethod
    def first(self) -> tuple[float, int]:
        """Return the seconds and the extra bytes of `first_call`."""

    @abstractmethod
    def again(self) -> float:
        """Return the seconds of one more call."""


def first_call(call: Callable[[], Any]) -> tuple[float, Any, int]:
    """Return a call's seconds, answer and extra bytes. If numba compiled or loaded code in it, it is made again."""
    with peak_memory() as peak, _watching_numba() as was_used:
        seconds, answer = timed(call)
    if was_used():
        del answer
        with peak_memory() as peak:
            seconds, answer = timed(call)
    return seconds, answer, peak.extra


@contextmanager
def _watching_numba() -> Iterator[Callable[[], bool]]:
    """Give a function that tells whether the block imported numba or entered its compiler."""
    if "numba" not in sys.modules:
        yield lambda: "numba" in sys.modules
        return
    from numba.core import event

    with event.install_listener("numba:compiler_lock", event.TimingListener()) as listener:
        yield lambda: listener.done


def race(
    calls: Mapping[str, Callable[[], Any] | Elsewhere],
    repeats: int = REPEATS,
    budget: float = BUDGET,
    turn: int = TURN,
) -> dict[str, Timing]:
    """Time several calls in turns, so that a change in the machine's speed falls on all of them.

    Each starts with `first_call`, to warm up and to measure its memory. That call is the only sample if it
    alone exceeds `budget` seconds; otherwise it is dropped, and up to `repeats` timed calls follow.
    """
    timings = {}
    for name, call in calls.items():
        time.sleep(PAUSE)
        if isinstance(call, Elsewhere):
            (seconds, memory), answer = call.first(), None
        else:
            seconds, answer, memory = first_call(call)
        timings[name] = Timing([seconds] if seconds > budget else [], answer, memory)

    def unfinished(timing: Timing) -> bool:
        return len(timing.samples) < repeats and sum(timing.samples) <= budget

    while waiting := [name for name in calls if unfinished(timings[name])]:
        for name in waiting:
            timing, call = timings[name], calls[name]
            time.sleep(PAUSE)
            for _ in range(turn):
                if unfinished(timing):
                    timing.answer = None
                    seconds, timing.answer = (call.again(), None) if isinstance(call, Elsewhere) else timed(call)
                    timing.samples.append(seconds)
    return timings


def measure(call: Callable[[], Any], repeats: int = REPEATS, budget: float = BUDGET) -> Timing:
    """Time one call, as `race` does."""
    return race({"call": call}, repeats, budget)["call"]


def resident() -> int:
    """Return the bytes that this process holds in memory."""
    return psutil.Process().memory_info().rss


def trim() -> None:
    """Give freed pages back to the system (glibc only), so that their reuse counts as new memory."""
    with suppress(AttributeError, OSError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)


@dataclass
class Peak:
    """Resident bytes at the start of a block, and at their highest within it."""

    start: int
    highest: int

    @property
    def extra(self) -> int:
        return max(0, self.highest - self.start)


@contextmanager
def peak_memory() -> Iterator[Peak]:
    """Measure the peak resident memory of a block. Blocks must not nest."""
    gc.collect()
    trim()
    start = resident()
    peak = Peak(start, start)
    with _high_water_mark(peak) if _reset_high_water_mark() else _polling(peak):
        yield peak


def _reset_high_water_mark() -> bool:
    try:
        Path("/proc/self/clear_refs").write_text("5")
    except OSError:
        return False
    return True


@contextmanager
def _high_water_mark(peak: Peak) -> Iterator[None]:
    yield
    kibibytes = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
    peak.highest = 1024 * int(kibibytes)


@contextmanager
def _polling(peak: Peak) -> Iterator[None]:
    """Sample the memory from a thread, which misses peaks reached while a call holds the GIL."""
    done = threading.Event()

    def poll() -> None:
        while not done.wait(0.001):
            peak.highest = max(peak.highest, resident())

    thread = threading.Thread(target=poll)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        peak.highest = max(peak.highest, resident())
