"""Users' values in messages: spelled briefly, and matched with what may have been meant."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np

_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 60
_LONGEST = 120
_MOST_LISTED = 12


def show(value: Any) -> str:
    """Spell a value for a message, in a line at most."""
    try:
        text = _BRIEF.repr(value.item() if isinstance(value, np.number | np.str_) else value)
    except ValueError:  # An integer of more digits than Python will print.
        text = f"<{type(value).__name__}>"
    return text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "..."


def listed(values: Iterable[Any]) -> str:
    """Spell the first few of some values."""
    first = list(islice(values, _MOST_LISTED + 1))
    return ", ".join(map(show, first[:_MOST_LISTED])) + (", ..." if len(first) > _MOST_LISTED else "")
