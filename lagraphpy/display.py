"""The HTML that graphs and results show in a notebook."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape
from itertools import islice
from typing import Any

import numpy as np

ROWS = 6
_CELL_WIDTH = 60
_MOST_COLUMNS = 12


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """Return, say, ``"1 vertex"`` or ``"1,024 vertices"``."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def summary_html(kind: str, facts: str, head: Mapping[str, Any], total: int) -> str:
    """Return a heading, and a table of ``head``: the columns of the first rows out of ``total``."""
    from tabulate import tabulate

    head = dict(islice(head.items(), _MOST_COLUMNS))
    rows = [[_cell(value) for value in row] for row in zip(*head.values(), strict=True)]
    table = tabulate(rows, [_cell(name) for name in head], "html", disable_numparse=True, stralign=None) if rows else ""
    more = f"<small>and {counted(total - len(rows), 'more row')}</small>" if total > len(rows) else ""
    # The classes stop notebooks from typesetting a name that holds dollar signs.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{escape(kind)}</strong>: {escape(facts)}</p>'
        f"{table}{more}</div>"
    )


def spelled(value: Any) -> str:
    """Spell a cell of a table. A gap is empty, and a list has commas."""
    import pandas as pd

    if isinstance(value, list):
        return ", ".join(map(spelled, value))
    if value is None or value is pd.NA or value is pd.NaT or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, float | np.floating):
        # Six digits, but no exponent for a number that is merely large.
        return f"{value:.0f}" if 999_999 < abs(float(value)) < 1e15 else f"{value:.6g}"
    return str(value)


def _cell(value: Any) -> str:
    text = spelled(value)
    return text if len(text) <= _CELL_WIDTH else text[: _CELL_WIDTH - 1] + "…"
