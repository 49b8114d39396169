"""Generators and vertices as they are written on the command line."""

from __future__ import annotations

import inspect
import os
from contextlib import suppress
from typing import Any, NamedTuple

import lagraphpy as lg
from lagraphpy.errors import GraphError

_FAMILIES = ("rmat", "ssca2", "uniform", "grid", "path")


class Generator(NamedTuple):
    """A call of one of ``lagraphpy.generators``."""

    family: str
    sizes: list[int]
    keywords: dict[str, Any]


def parse_generator(text: str) -> Generator | None:
    """Parse ``rmat:20,edge_factor=8`` or ``grid:30x40``; return None for the name of a file."""
    family, colon, rest = text.partition(":")
    if not colon or os.path.exists(text) or not family.isalnum() or len(family) < 2:
        return None
    if family not in _FAMILIES:
        raise GraphError(f"{text} is neither a file nor one of the generators {', '.join(_FAMILIES)}")
    size, *settings = rest.split(",")
    sizes = size.lower().split("x") if family == "grid" else [size]
    if not all(part.isdecimal() and len(part) < 30 for part in sizes):
        example = "1000x1000" if family == "grid" else "20" if family in ("rmat", "ssca2") else "1000"
        raise GraphError(f"{text}: expected a size, as in {family}:{example}")
    known = list(inspect.signature(getattr(lg.generators, family)).parameters)[1:]
    keywords = {}
    for setting in settings:
        name, _, value = setting.partition("=")
        if name not in known:
            raise GraphError(f"{text}: {family} has no keyword {name!r}: choose from {', '.join(known)}")
        keywords[name] = _value(text, name, value)
    return Generator(family, [int(part) for part in sizes], keywords)


def _value(text: str, name: str, value: str) -> Any:
    if value.lower() in ("true", "false"):
        return value.lower() == "true"
    for number in (int, float):
        with suppress(ValueError):
            return number(value)
    raise GraphError(f"{text}: {name} must be a number, true or false, not {value!r}")


def parse_vertex(graph: lg.Graph, text: str) -> Any:
    """Return the id that a word names: itself, or the integer that it spells."""
    with suppress(ValueError):
        return text if text in graph else int(text)
    return text
