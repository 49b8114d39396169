"""Cells such as NA, which may stand for no vertex at all."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lagraphpy.io.options import hint
from lagraphpy.io.text.cells import Column

# What R, pandas, databases and spreadsheets write in a gap.
_MARKERS = ("NA", "<NA>", "NaN", "nan", "NULL", "null", "None", "N/A", "n/a", "#N/A", "\\N")
# These are taken for gaps only among integers.
_SIGNS = ("-", "?", ".")


def without_missing(
    columns: list[Column], source: int, target: int, markers: Sequence[str]
) -> tuple[list[Column], Column | None]:
    """Leave out the rows that have a marker for an end. Return the rest, and the other ends of those rows."""
    ends, unpaired = (columns[source], columns[target]), None
    if markers:
        gaps = [pc.is_in(end.cells, pa.array(markers)).to_numpy(zero_copy_only=False) for end in ends]
        kept = [end.select(other & ~own) for end, own, other in zip(ends, gaps, gaps[::-1], strict=True)]
        unpaired = Column(pa.concat_arrays([end.cells for end in kept]), np.concatenate([end.lines for end in kept]))
        columns = [column.select(~(gaps[0] | gaps[1])) for column in columns]
    cause = f"a vertex is missing: {hint('missing', '')} leaves out such edges"
    for end in (columns[source], columns[target], *([unpaired] if unpaired else [])):
        end.refuse(end.lengths() == 0, cause)
    return columns, unpaired


def note_markers(names: np.ndarray, source: np.ndarray, target: np.ndarray, notes: list[str]) -> None:
    """Note the markers among sorted names: if all the others are integers, or if a marker joins two edges."""
    places = {marker: bisect_left(names, marker) for marker in (*_MARKERS, *_SIGNS)}
    found = {marker: at for marker, at in places.items() if at < len(names) and names[at] == marker}
    if not found:
        return

    def others_are(pattern: str) -> bool:
        return len(names) > len(found) and all(name in found or re.fullmatch(pattern, name) for name in names)

    uses = {marker: np.count_nonzero((source == at) | (target == at)) for marker, at in found.items()}
    if not others_are(r"-?\d+(\.0)?"):
        # Among codes of two letters, NA is Namibia.
        coded = others_are("[A-Z]{2}")
        uses = {name: count for name, count in uses.items() if count > 1 and name in _MARKERS[coded:]}
    if uses:
        given = hint("missing", *uses) if len(uses) == 1 else f"missing={list(uses)} (--missing for each)"
        notes.append(
            f"{' and '.join(map(repr, uses))} may mark a gap, but was read as a vertex, at the end of "
            f"{sum(uses.values()):,} of the edges: give {given} to leave those out, or missing=False (--no-missing)"
        )
