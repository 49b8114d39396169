"""Finding the ends and the weight of an edge among the columns of a table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from lagraphpy.errors import GraphError

_ENDS = (
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
    ("origin", "destination"),
    ("origin", "dest"),
    (":start", ":end"),
    ("u", "v"),
    ("1", "2"),
)
_DECORATION = re.compile(r"[\s_]+|node|vertex|id")
# Neo4j's import files have :START_ID(Person) and weight:float.
_NEO4J_END = re.compile(r"\w*(:start|:end)_id(\(.*\))?")
_WEIGHT = re.compile(r"weights?(:(int|long|float|double))?")


def find_columns(
    names: Sequence[Any], source: Any = None, target: Any = None, weight: Any = None
) -> tuple[Any, Any, Any]:
    """Return the names of the source, the target and the weight (or None), in any case and any order."""
    names = list(names)
    source, target, weight = (None if asked is None else _named(names, asked) for asked in (source, target, weight))
    free = [name for name in names if name not in (source, target, weight)]
    for pair in _ENDS:
        starts, ends = (
            [given] if given is not None else [name for name in free if _bare(name) == word]
            for given, word in zip((source, target), pair, strict=True)
        )
        if starts and ends:
            source, target = _only(starts, "source"), _only(ends, "target")
            break
    else:
        raise GraphError(f"cannot tell which of the columns {_listed(names)} are the source and the target")
    if source == target:
        raise GraphError(f"the source and the target are both the column {source!r}")
    if weight is None:
        weights = [name for name in free if _WEIGHT.fullmatch(str(name).strip().lower())]
        weight = _only(weights, "weight") if weights else None
    return source, target, weight


def _bare(name: Any) -> str:
    """Reduce ``FromNodeId`` or ``source_id`` to its one telling word. A bare number tells nothing."""
    if end := _NEO4J_END.fullmatch(str(name).lower()):
        return end[1]
    return "" if str(name).strip().isdigit() else _DECORATION.sub("", str(name).lower())


def _listed(names: Sequence[Any]) -> str:
    return ", ".join(map(repr, names[:20])) + (", ..." if len(names) > 20 else "")


def _only(matches: list[Any], role: str) -> Any:
    if len(matches) > 1:
        raise GraphError(f"each of the columns {_listed(matches)} could be the {role}: choose with {role}=")
    return matches[0]


def _named(names: list[Any], asked: Any) -> Any:
    if asked in names:
        return asked
    alike = [name for name in names if str(name).strip().lower() == str(asked).strip().lower()]
    if len(alike) != 1:
        raise GraphError(f"there is no column {asked!r}: the columns are {_listed(names)}")
    return alike[0]
