"""The ids in a file: integers until a name appears, and then all names."""

from __future__ import annotations

import unicodedata
from collections import deque
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lagraphpy.algebra.building import blocks, gather, index_type
from lagraphpy.graph.interning import intern
from lagraphpy.io.text.cells import Column
from lagraphpy.io.text.growing import Growing
from lagraphpy.io.text.lines import decode_names, map_in_order
from lagraphpy.io.text.numerals import narrowed, plain_integers

# A whole number as pandas, R and numpy.savetxt write it from an array of floats. Not 1.000, which may be a
# thousand, nor 1.23457E+11, from which a spreadsheet has cut digits.
_WHOLE_FLOAT = r"-?((0|[1-9]\d*)(\.(0|00|00000*))?|\d(\.\d+)?[eE]\+0\d|\d(\.\d{18})?e\+1\d)"
# What a spreadsheet would run as a formula. An apostrophe in front keeps it text.
FORMULA = r"'*[=+@\t\r-]"
_ITEMS_PER_TASK = 1 << 18


class Ids(NamedTuple):
    """The ids of some cells: integers, or indices into ``names``."""

    values: np.ndarray
    names: pa.Array | None = None
    undecoded: int | None = None  # the first line that is not UTF-8


def parse_ids(column: Column) -> Ids:
    values = plain_integers(column.cells)
    if values is not None:
        return Ids(narrowed(values))
    column.refuse(column.lengths() == 0, "a vertex is missing")
    encoded = column.cells.dictionary_encode()
    codes, names, undecoded = encoded.indices.to_numpy(), encoded.dictionary.view(pa.binary()), None
    try:
        encoded.dictionary.validate(full=True)
    except pa.ArrowInvalid:
        faulty = np.array([name.decode(errors="ignore").encode() != name for name in names.to_pylist()])
        undecoded = int(column.lines[faulty[codes].argmax()])
    return Ids(codes, names, undecoded)


class IdColumns:
    """Columns of ids over one set of vertices: integers until the first name appears, then all names."""

    def __init__(self, expected: int = 0) -> None:
        # Sources, targets, and vertices that are only listed.
        self._columns = [Growing(expected=expected), Growing(expected=expected), Growing()]
        self._names: list[pa.Array] = []
        self._name_count = 0
        self._undecoded: list[int] = []

    def append(self, place: int, ids: Ids) -> None:
        if ids.names is not None and not len(ids.names):
            return
        if ids.names is not None and not self._names:
            earlier, self._columns = self._columns, [Growing() for _ in self._columns]
            for index, column in enumerate(earlier):
                self._append_names(index, _as_names(column.finish()))
        if not self._names:
            self._columns[place].append(ids.values)
        else:
            self._append_names(place, _as_names(ids.values) if ids.names is None else ids)

    def _append_names(self, place: int, ids: Ids) -> None:
        assert ids.names is not None
        first, self._name_count = self._name_count, self._name_count + len(ids.names)
        self._columns[place].append(np.add(ids.values, first, dtype=index_type(self._name_count)))
        self._names.append(ids.names.cast(pa.large_binary()))
        if ids.undecoded is not None:
            self._undecoded.append(ids.undecoded)

    def finish(
        self, notes: list[str], *, escaped: bool = False, verbatim: bool = False
    ) -> tuple[list[np.ndarray], np.ndarray | None]:
        """Return the columns, and the sorted names that they index, or None if they are integer ids.

        ``escaped`` undoes the guard against formulas. ``verbatim`` keeps names that all look like integers.
        """
        columns = [column.finish() for column in self._columns]
        if not self._names:
            return columns, None
        cells, self._names = pa.concat_arrays(self._names), []
        distinct, codes = intern(cells)
        del cells
        if self._undecoded:
            names = pa.array(decode_names(distinct.to_pylist(), min(self._undecoded), notes), pa.large_string())
        else:
            names = distinct.cast(pa.large_string())
        if not verbatim and pc.all(pc.match_substring_regex(names, f"^{_WHOLE_FLOAT}$")).as_py():
            values = names.cast(pa.float64()).to_numpy()
            if (np.abs(values) < 2.0**53).all() and (values == np.trunc(values)).all():
                return [values.astype(np.int64)[codes][column] for column in columns], None
        if escaped:
            names = unescaped(names)
        if not verbatim:
            _note_lookalikes(names, notes)
        if not names.cast(distinct.type).equals(distinct):
            names, changed = intern(names)
            codes = changed[codes]
        return [gather(codes, column) for column in columns], names.to_numpy(zero_copy_only=False)


def unescaped(texts: pa.Array) -> pa.Array:
    """Take off the apostrophes that guard against formulas."""
    if not pc.any(pc.starts_with(texts, "'")).as_py():
        return texts
    return pc.replace_substring_regex(texts, f"^'({FORMULA})", r"\1")


def _note_lookalikes(names: pa.Array, notes: list[str]) -> None:
    accented = names.filter(pc.invert(pc.string_is_ascii(names))).to_pylist()
    loose = [unicodedata.normalize("NFC", name) for name in accented if not unicodedata.is_normalized("NFC", name)]
    if twins := set(loose).intersection(accented):
        notes.append(f"{min(twins)!r} is spelled in two Unicode forms, which are different vertices")


def _as_names(values: np.ndarray) -> Ids:
    encoded = pa.array(values).dictionary_encode()
    return Ids(encoded.indices.to_numpy(), encoded.dictionary.cast(pa.large_string()))


def renumber_dense(*columns: np.ndarray) -> np.ndarray | None:
    """Turn small ids from 0 into positions, in place and on all threads, and return the ids; else do nothing."""
    parts = [column[block] for column in columns for block in blocks(len(column), _ITEMS_PER_TASK)]
    greatest = max((int(part.view(f"u{part.itemsize}").max()) for part in parts), default=0)
    if greatest >= min(4 * len(columns[0]), 2**31):
        return None
    seen = np.zeros(greatest + 1, bool)
    deque(map_in_order(lambda part: seen.put(part, True), parts), maxlen=0)
    if not seen.all():
        position = np.cumsum(seen, dtype=np.int32) - 1
        deque(map_in_order(lambda part: np.copyto(part, position.take(part)), parts), maxlen=0)
    return np.flatnonzero(seen)
