"""The exceptions that bad input raises."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral
from typing import Any


class GraphError(ValueError):
    """A graph, or a request made of one, that makes no sense."""


class FormatError(GraphError):
    """A file that cannot be read, or a graph that a format cannot hold."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = [] if self.file is None else [str(self.file)]
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class VertexError(GraphError, KeyError):
    """An id that is not a vertex of the graph."""

    def __str__(self) -> str:
        # KeyError would put the sentence in quotes.
        return ValueError.__str__(self)


class GraphTooLarge(GraphError):
    """A graph that would not fit in memory."""


class VerificationError(GraphError):
    """An answer that is wrong for its graph."""


class ConvergenceError(GraphError):
    """An iteration that did not reach its tolerance, or that has no fixed point."""


class NegativeCycleError(GraphError):
    """A cycle of negative weight, round which no path is shortest.

    ``cycle`` has the ids along it, with the first again at the end.
    """

    def __init__(self, *args: object, cycle: Sequence[Any] = ()) -> None:
        super().__init__(*args)
        self.cycle = list(cycle)


class TooManyPaths(GraphError):
    """The vertex at ``position`` has too many more shortest paths than others of its level for double precision."""

    def __init__(self, position: int) -> None:
        super().__init__(position)
        self.position = position

    def __str__(self) -> str:
        return f"position {self.position} has too many more shortest paths than others for double precision"


def require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    """Raise a GraphError that lists the choices unless ``value`` is one of them."""
    if not isinstance(value, str) or value not in choices:
        raise GraphError(f"unknown {name} {value!r}: choose from {', '.join(map(repr, choices))}")


def require_count(name: str, value: object, least: int = 0) -> int:
    """Return ``value`` as an int, or raise a GraphError unless it is a whole number of at least ``least``."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise GraphError(f"{name} must be an integer of at least {least}, not {value!r}")
    return int(value)


def require_integer(name: str, value: object) -> int:
    """Return ``value`` as an int, or raise a GraphError unless it is a whole number."""
    if not isinstance(value, Integral):
        raise GraphError(f"{name} must be an integer, not {value!r}")
    return int(value)
