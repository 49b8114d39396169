"""The warnings that say what was merged, left out or passed over on the way to a graph. Each names its option."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from lagraphpy.graph.spelling import listed, show

_WEIGHTY = re.compile(
    r"(amount|capacity|cost|count|dist|distance|duration|flow|freq|frequency|km|len|length|mile|minute|price|score"
    r"|similarity|strength|val|value|volume|w|weight|wgt|wt)s?"
)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+")


def warn(message: str) -> None:
    """Give a UserWarning at the line outside this package that made the call."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith("lagraphpy."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def merged(count: int, example: str, column: str, opposite: bool) -> str:
    """Say that ``count`` edges were given several times with different values, ``example`` in ``column``."""
    what = "weights" if column == "weight" else f"values of {show(column)}"
    edges = f"{example} is" if count == 1 else f"{example} and {count - 1:,} more are"
    return (
        f"{edges} given more than once with different {what}, and parallel edges merge into the least: "
        'choose with duplicates="min", "max", "sum" or "first" (--duplicates)'
        + ("; if the direction of an edge matters, give directed=True (--directed)" if opposite else "")
    )


def undirected(count: int) -> str:
    """Say that ``count`` edges were made of opposite arcs with different weights."""
    return (
        f"opposite arcs differ in weight ({count:,} of the edges), and without direction the lesser is kept: "
        'give duplicates="min" (--duplicates min) to accept that, or keep the direction'
    )


def left_out(names: Sequence[Any]) -> str:
    """Say that some columns cannot be attributes."""
    return (
        f"left out {listed(names)}: an edge attribute holds numbers, booleans, dates or text, of one kind, and is not "
        "called 'weight'; list the ones that you want in attributes="
    )


def passed_over(attributes: Mapping[str, Any]) -> str | None:
    """Say which attributes of an unweighted graph look like its weights, if any do."""
    names = [
        name
        for name, column in attributes.items()
        if column.dtype.kind in "iuf" and len(column) and _sounds_like_a_weight(name)
    ]
    if not names:
        return None
    return (
        f"the graph is unweighted, with {listed(names)} among its attributes: give weight={show(names[0])} "
        "(--weight-column) to weigh the edges by it, or weight=False (--unweighted)"
    )


def _sounds_like_a_weight(name: str) -> bool:
    if name in ("V3", "X3"):  # R's names for a third column that had none.
        return True
    words = {word.lower() for word in _WORD.findall(name)}
    return "id" not in words and any(map(_WEIGHTY.fullmatch, words))
