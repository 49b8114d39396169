"""The further columns of a table, as attributes: numbers, truth values, dates, or else text."""

from __future__ import annotations

import re
import warnings
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lagraphpy.errors import FormatError
from lagraphpy.graph.text import as_text
from lagraphpy.io.text.cells import Column
from lagraphpy.io.text.ids import unescaped
from lagraphpy.io.text.lines import decoded
from lagraphpy.io.text.numerals import Ambiguous, Notation, cast, numbers, plain_integers

_MISSING = pa.array(["", "-", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "None", "NaT"])
_ISO_TYPES = [
    pa.date32(),
    *(pa.timestamp(unit, zone) for zone in (None, "UTC") for unit in ("s", "us", "ns")),
]
_TIME = r"([ T,]+\d\d?:\d\d.*)?"
_YEAR_LAST = r"(\d\d?)(?:[/-](\d\d?)[/-](?:\d\d)?|\.(\d\d?)\.\d\d)\d\d" + _TIME
_MONTH = "(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_SPELLED = rf"(\d\d?[ -]{_MONTH}[ -](\d\d)?|{_MONTH} \d\d?,? \d\d)\d\d"
_DATE = rf"(\d{{4}}[./-]\d\d?[./-]\d\d?|{_SPELLED}){_TIME}|{_YEAR_LAST}"


def read_attributes(
    pieces: dict[str, list[Column]], notation: Notation, dayfirst: bool | None, notes: list[str]
) -> dict[str, Any]:
    """Convert whole columns, each given in pieces."""
    attributes = {}
    for name, columns in pieces.items():
        column = joined(columns)
        try:
            values: Any = typed(column, notation, dayfirst)
        except Ambiguous:
            raise
        except FormatError:
            try:
                values = as_text(text_cells(column, notation, notes))
            except FormatError as error:
                notes.append(f"the column {name!r} is left out: on line {error.line}, {error.cause}")
                continue
        if values is not None:
            attributes[name] = values
    return attributes


def joined(pieces: list[Column]) -> Column:
    """Make one column of some pieces, using them up."""
    cells = pa.chunked_array([piece.cells.cast(pa.large_string()) for piece in pieces], pa.large_string())
    lines = np.concatenate([np.empty(0, np.int64), *(piece.lines for piece in pieces)])
    pieces.clear()
    return Column(cells.combine_chunks(), lines)


def text_cells(column: Column, notation: Notation, notes: list[str]) -> pa.Array:
    """Return the cells letter for letter, as UTF-8. Only an empty one is missing."""
    cells = decoded(column.cells, column.lines, notes)
    cells = cells if notation.delimiter == " " else unescaped(cells)
    return cells if column.lengths().all() else pc.if_else(column.lengths() > 0, cells, None)


def iso_dates(cells: pa.Array) -> np.ndarray | None:
    """Return the cells as dates, in UTC, if all are spelled as ISO 8601 has it."""
    return next((values for kind in _ISO_TYPES if (values := cast(cells, kind)) is not None), None)


def typed(column: Column, notation: Notation, dayfirst: bool | None) -> np.ndarray | None:
    """Return the values, with NaN or NaT where missing; None if all are. Text raises a FormatError."""
    if (values := plain_integers(column.cells)) is not None:
        return values
    missing = pc.is_in(column.cells, _MISSING).to_numpy(zero_copy_only=False)
    if missing.all():
        return None
    present = column.select(~missing) if missing.any() else column
    first = present.select(np.zeros(1, np.int64))
    if first.matches("(?i)true|false")[0]:
        present.refuse(~present.matches("(?i)true|false"), "{} is neither true nor false")
        values = present.matches("(?i)true")
    elif first.matches(_DATE)[0]:
        values = _dates(present, dayfirst)
    else:
        first.refuse(~first.matches(r"(?i).*(\d|inf|nan).*"), "{} is not a number, a truth value or a date")
        values = numbers(present, notation, "the value")
    if not missing.any():
        return values
    if values.dtype.kind == "i":
        present.refuse((values > 2**53) | (values < -(2**53)), "{} is too large for a column with gaps")
    filled = np.full(len(missing), None, values.dtype if values.dtype.kind == "M" else np.float64)
    filled[~missing] = values
    return filled


def _dates(column: Column, dayfirst: bool | None) -> np.ndarray:
    if (values := iso_dates(column.cells)) is not None:
        return values
    import pandas as pd

    column.refuse(~column.matches(_DATE), "{} is not a date")
    encoded = column.cells.dictionary_encode()
    texts, codes = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()
    parts = [re.fullmatch(_YEAR_LAST, text) for text in texts]
    if dayfirst is None:
        dayfirst = _day_comes_first(column, parts, codes)
    # pandas would swap the day and the month of single dates to make them fit.
    texts = [_month_first(match, dayfirst) if match else text for text, match in zip(texts, parts, strict=True)]
    with warnings.catch_warnings(action="ignore"):
        dates = pd.to_datetime(texts, format="mixed", errors="coerce", utc=True).tz_localize(None)
    column.refuse(np.asarray(dates.isna())[codes], "{} is not a date")
    return dates.to_numpy()[codes]


def _day_comes_first(column: Column, parts: list[re.Match[str] | None], codes: np.ndarray) -> bool:
    pairs = np.array([(int(part[1]), int(part[2] or part[3])) if part else (0, 0) for part in parts])
    if (pairs[:, 1] > 12).any():
        return False
    # Only the day-first countries write dates with dots.
    if (pairs[:, 0] > 12).any() or any(part and part[3] for part in parts):
        return True
    cause = "in the date {}, the day or the month may come first: give dayfirst=True (--dayfirst) or "
    column.refuse((pairs[:, 0] != pairs[:, 1])[codes], cause + "dayfirst=False (--monthfirst)", Ambiguous)
    return False


def _month_first(date: re.Match[str], dayfirst: bool) -> str:
    """Respell a date as month/day/year, or as nothing if there is no such month."""
    second = 2 if date[2] else 3
    month, day = (date[second], date[1]) if dayfirst else (date[1], date[second])
    return f"{month}/{day}/{date.string[date.end(second) + 1 :]}" if int(month) <= 12 else ""
