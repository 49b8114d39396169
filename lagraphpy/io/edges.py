"""Gathering the edges of a text file, block by block, and making a Graph of them."""

from __future__ import annotations

import unicodedata
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lagraphpy.algebra.building import blocks, index_type
from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import require_room
from lagraphpy.graph.ids import number
from lagraphpy.io.cells import Column
from lagraphpy.io.numerals import narrowed, plain_integers
from lagraphpy.io.options import Options
from lagraphpy.io.text import Line, Text, decode_names, map_in_order, show
from lagraphpy.limits import require_memory

# A whole number as pandas, R and numpy.savetxt write it from an array of floats. Not 1.000, which may be a
# thousand, nor 1.23457E+11, from which a spreadsheet has cut digits.
_WHOLE_FLOAT = r"-?((0|[1-9]\d*)(\.(0|00|00000*))?|\d(\.\d+)?[eE]\+0\d|\d(\.\d{18})?e\+1\d)"
# What a spreadsheet would run as a formula. An apostrophe in front keeps it text.
FORMULA = r"'*[=+@\t\r-]"
_ITEMS_PER_TASK = 1 << 18


class Growing:
    """An array built by appending. Its type widens to fit, and its spare room is never touched, so takes no memory."""

    def __init__(self, dtype: type = np.int32, expected: int = 0) -> None:
        self._array: np.ndarray = np.empty(0, dtype)
        self._expected = expected
        self.size = 0

    def append(self, values: np.ndarray) -> None:
        wider = np.promote_types(self._array.dtype, values.dtype)
        if wider.kind == "f" and values.dtype != self._array.dtype:
            _require_exact(self._array[: self.size])
            _require_exact(values)
        end = self.size + len(values)
        if end > len(self._array) or wider != self._array.dtype:
            # Sorting the edges into rows takes about four times what one column does.
            require_memory(4 * end * wider.itemsize, f"a graph of {end:,} edges or more")
            grown = np.empty(self._expected if end <= self._expected else 2 * end, wider)
            grown[: self.size] = self._array[: self.size]
            self._array = grown
        self._array[self.size : end] = values
        self.size = end

    def finish(self) -> np.ndarray:
        self._array.resize(self.size, refcheck=False)
        return self._array


def _require_exact(values: np.ndarray) -> None:
    if values.dtype.kind == "i":
        for value in values[(values > 2**53) | (values < -(2**53))].tolist():
            if value != float(value):
                raise FormatError(f"the weight {value} would be rounded, as others in its column are floats")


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
        codes, names = _distinct(pa.chunked_array(self._names))
        self._names.clear()
        if self._undecoded:
            names = pa.array(decode_names(names.to_pylist(), min(self._undecoded), notes), pa.large_string())
        names = names.cast(pa.large_string())
        if not verbatim and pc.all(pc.match_substring_regex(names, f"^{_WHOLE_FLOAT}$")).as_py():
            values = names.cast(pa.float64()).to_numpy()
            if (np.abs(values) < 2.0**53).all() and (values == np.trunc(values)).all():
                return [values.astype(np.int64)[codes][column] for column in columns], None
        if escaped:
            names = pc.replace_substring_regex(names, f"^'({FORMULA})", r"\1")
        if not verbatim:
            _note_lookalikes(names, notes)
        # UTF-8 sorts by code point, as Python's strings do.
        ranks = pc.rank(names, tiebreaker="dense").to_numpy().astype(np.int32) - 1
        ids = np.empty(ranks.max() + 1, object)
        ids[ranks] = names.to_pylist()
        return [ranks[codes][column] for column in columns], ids


def _note_lookalikes(names: pa.Array, notes: list[str]) -> None:
    accented = names.filter(pc.invert(pc.string_is_ascii(names))).to_pylist()
    loose = [unicodedata.normalize("NFC", name) for name in accented if not unicodedata.is_normalized("NFC", name)]
    if twins := set(loose).intersection(accented):
        notes.append(f"{min(twins)!r} is spelled in two Unicode forms, which are different vertices")


def _distinct(values: pa.ChunkedArray) -> tuple[np.ndarray, pa.Array]:
    encoded = values.dictionary_encode()
    return np.concatenate([chunk.indices for chunk in encoded.chunks]), encoded.chunks[-1].dictionary


def _as_names(values: np.ndarray) -> Ids:
    encoded = pa.array(values).dictionary_encode()
    return Ids(encoded.indices.to_numpy(), encoded.dictionary.cast(pa.large_string()))


@dataclass
class Edges:
    """What a file says. ``source``, ``target`` and ``isolated`` are ids, or indices into ``names``."""

    source: np.ndarray
    target: np.ndarray
    weight: np.ndarray | None
    directed: bool
    attributes: dict[str, np.ndarray] = field(default_factory=dict)
    names: np.ndarray | None = None
    isolated: np.ndarray = field(default_factory=lambda: np.empty(0, np.int32))
    vertices: range | None = None
    promised: int | None = None

    def select(self, rows: np.ndarray) -> None:
        """Keep the given rows, which may repeat."""
        self.source, self.target = self.source[rows], self.target[rows]
        self.weight = None if self.weight is None else self.weight[rows]
        self.attributes = {name: values[rows] for name, values in self.attributes.items()}

    def mirror(self, chosen: np.ndarray) -> int:
        """Add the reverse of each chosen edge, other than loops, after the rest; return where they start."""
        count = len(self.source)
        self.select(np.concatenate([np.arange(count), np.flatnonzero(chosen & (self.source != self.target))]))
        self.source[count:], self.target[count:] = self.target[count:], self.source[count:].copy()
        return count

    def orient(self, arcs: np.ndarray) -> None:
        """If any row is marked as an arc the graph is directed, and each other row is two arcs."""
        self.directed |= bool(arcs.any())
        if self.directed and not arcs.all():
            self.mirror(~arcs)

    def build(self, options: Options) -> Graph:
        """Make the Graph, using up the arrays."""
        ids = self._number()
        return Graph.from_positions(
            self.source,
            self.target,
            None if options.weight is False else self.weight,
            ids=ids,
            directed=self.directed,
            duplicates=options.duplicates,
            # A column called weight is an attribute only where another was chosen as the weight.
            attributes={name + "_" * (name == "weight"): values for name, values in self.attributes.items()},
        )

    def _number(self) -> range | np.ndarray:
        """Replace the ends by positions, so that the two are never held while sorting; return the ids."""
        if self.names is not None:
            return self.names
        if self.vertices is None:
            if (dense := _renumber_dense(self.source, self.target, self.isolated)) is not None:
                return dense
            count = len(self.source)
            if len(self.isolated):
                self.source, self.target = (np.append(end, self.isolated) for end in (self.source, self.target))
            ids, source, target = number(self.source, self.target)
            self.source, self.target = source[:count], target[:count]
            return ids.held
        if self.vertices.start and len(self.source):
            require_room(count := self.vertices.stop - self.vertices.start, 0, 0)
            if count >= 2**31:
                self.source, self.target = self.source.astype(np.int64), self.target.astype(np.int64)
            for end in (self.source, self.target):
                np.subtract(end, np.int64(self.vertices.start), out=end, casting="unsafe")
        return self.vertices


def _renumber_dense(*columns: np.ndarray) -> np.ndarray | None:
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


def gather(
    batches: Iterable[Sequence[np.ndarray]], expected: int, *, directed: bool, vertices: range | None = None
) -> Edges:
    """Join batches of (source, target) or (source, target, weight)."""
    columns = [Growing(dtype, expected) for dtype in (np.int32, np.int32, np.int64)]
    for batch in batches:
        for column, values in zip(columns, batch, strict=False):
            column.append(values)
    source, target, weight = (column.finish() for column in columns)
    return Edges(source, target, weight if len(weight) else None, directed, vertices=vertices)


def counts(line: Line, words: Sequence[bytes]) -> list[int]:
    """Parse the counts in a header."""
    for word in words:
        if not word.isdigit() or len(word) > 30:
            raise line.error(f"expected a count, found {show(word)} in {show(line.text)}")
    return [int(word) for word in words]


def wrong_count(header: str, promised: int, found: int, what: str, text: Text) -> FormatError:
    """Describe a file, read to its end, that has not the number of ``what`` that ``header`` promises."""
    cause = f"{header} promises {promised:,} {what}, and there are {found:,}"
    return FormatError(f"the file is cut off: {cause}" if found < promised else cause, line=text.last_line)


def redirect(graph: Graph, directed: bool | None) -> Graph:
    """Apply ``directed=`` to a graph whose format states its direction."""
    if directed is None or directed == graph.directed:
        return graph
    if not directed:
        return graph.to_undirected()
    rows = graph.adjacency
    return Graph.from_csr(
        rows.offsets,
        rows.indices,
        rows.values,
        directed=True,
        ids=graph.ids,
        attributes=dict(graph.attributes),
    )
