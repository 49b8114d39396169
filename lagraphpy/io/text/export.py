"""What the writers share: fitting a graph to a format, and spelling columns as lines."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lagraphpy.errors import FormatError, GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.columns import find_columns
from lagraphpy.graph.graph import stored_columns
from lagraphpy.graph.text import Text
from lagraphpy.graph.values import widened
from lagraphpy.io.text.attributes import typed
from lagraphpy.io.text.cells import Column
from lagraphpy.io.text.ids import IdColumns, parse_ids
from lagraphpy.io.text.lines import map_in_order
from lagraphpy.io.text.numerals import Ambiguous, Notation

Chunks = Iterator[Any]  # of buffers

ROWS_PER_CHUNK = 1 << 17


class Export:
    """A graph on its way into a format. A writer lists what it must give up before its first chunk."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.lost: list[str] = []  # refused, unless the caller accepts the loss
        self.left_out: list[str] = []  # vertex data and text, which are only warned of
        self.attributes = {name: column for name, column in stored_columns(graph).items() if name != "weight"}

    def id_range(self) -> range | None:
        """Return the ids as a range, if they are consecutive integers in any order."""
        ids = self.graph.ids
        if not len(ids):
            return range(0)
        if ids.dtype == object or int(ids.max()) - int(ids.min()) + 1 != len(ids):
            return None
        return range(int(ids.min()), int(ids.max()) + 1)

    def numbers(self, first: int) -> np.ndarray:
        """Number the vertices from ``first``. Ids that count from 0 or 1 keep their order, shifted if need be."""
        ids = self.id_range()
        if ids and ids.start in (0, 1):
            return self.graph.ids + (first - ids.start)
        if self.graph.n:
            self.lost.append("names" if self.graph.ids.dtype == object else "ids that do not count from 0 or 1")
        return np.arange(first, first + self.graph.n)

    def labels(self, unfit: str | None) -> np.ndarray | pa.Array:
        """Return the ids as integers or as text. In a text format, no name may match ``unfit``."""
        ids = self.graph.ids
        if ids.dtype != object or not len(ids):
            return ids.astype(np.int64)
        try:
            names = pa.array([str(vertex) for vertex in ids], pa.large_string())
        except UnicodeEncodeError:
            return self._positions("names that are not valid Unicode")
        # No text format can hold a zero byte, and readers drop a byte-order mark.
        bad = pc.index(pc.match_substring_regex(names, rf"{unfit}|^$|\x00|^\x{{feff}}"), True).as_py()
        if unfit is not None and bad >= 0:
            return self._positions(f"a name such as {ids[bad]!r}")
        if others := [vertex for vertex in ids if not isinstance(vertex, str)][:1]:
            what = f"the type of an id such as {others[0]!r}"
            if len(names.unique()) < len(names):
                return self._positions(what)
            self.lost.append(what)
        elif unfit is not None and _read_as_integers(names):
            self.lost.append(f"names that all look like integers, such as {ids[0]!r}, as text")
        return names

    def _positions(self, what: str) -> np.ndarray:
        self.lost.append(what)
        return np.arange(self.graph.n)

    def integer_weights(self, weights: np.ndarray | None, bits: int = 64) -> np.ndarray | None:
        """Return the weights if they are whole numbers that fit in ``bits``; otherwise give them up."""
        if weights is None or not len(weights):
            return weights
        if weights.dtype.kind == "f" and (weights != np.trunc(weights)).any():
            self.lost.append("weights that are not whole numbers")
        elif not -(2 ** (bits - 1)) <= weights.min().item() <= weights.max().item() < 2 ** (bits - 1):
            self.lost.append(f"weights beyond {bits} bits")
        else:
            return weights.astype(f"int{bits}", copy=False)
        return None

    def text_weights(self, weights: np.ndarray | None) -> np.ndarray | None:
        """Return weights that read back from text, which has no unsigned integers."""
        if weights is None or weights.dtype != np.uint64 or weights.max(initial=0) < 2**63:
            return weights
        self.lost.append("integer weights beyond 63 bits, except as floats")
        return weights.astype(np.float64)

    def undirected(self) -> Graph:
        if self.graph.directed:
            self.lost.append("direction")
        return self.graph.to_undirected()

    def drop_attributes(self) -> None:
        text = [name for name, column in self.attributes.items() if isinstance(column, Text)]
        if others := [name for name in self.attributes if name not in text]:
            self.lost.append(f"attributes ({', '.join(others)})")
        if text:
            self.left_out.append(f"attributes of text ({', '.join(text)})")

    def named_columns(self, weight: np.ndarray | None, attributes: dict[str, Any], unfit: str) -> dict[str, Any]:
        """Return the weight and each attribute whose name a reader would neither mistake nor mangle."""
        columns = {} if weight is None else {"weight": weight}
        roles = "source", "target", None if weight is None else "weight"
        for name, values in attributes.items():
            names = ["source", "target", *columns, name]
            try:
                fits = name and names.count(name) == 1 and find_columns(names) == roles
            except GraphError:
                fits = False
            if isinstance(values, Text) and name.lower() == "type":
                fits = fits and not {"directed", "undirected"} & {word.lower() for word in values.words}
            if fits and name.isprintable() and not re.search(unfit, name):
                columns[name] = values
            else:
                (self.left_out if isinstance(values, Text) else self.lost).append(f"an attribute named {name!r}")
        return columns

    def with_text(
        self,
        columns: dict[str, Any],
        unfit: str | None,
        *,
        gaps: bool = True,
        quote: Callable[[pa.Array], pa.Array] = lambda words: words,
    ) -> dict[str, Any]:
        """Return columns with their text as Arrow's. In a text format, no word may match ``unfit``."""
        kept = {}
        for name, column in columns.items():
            if not isinstance(column, Text):
                kept[name] = column
                continue
            used, codes = np.unique(column.codes, return_inverse=True)
            words = _fitting([column.words[code] if code >= 0 else None for code in used.tolist()], unfit)
            if words is None or (words.null_count and not gaps):
                self.left_out.append(f"the text in {name!r}")
                continue
            if unfit is not None and not _reads_as_text(words.drop_null()):
                self.left_out.append(f"{name!r} as text, which will read back as numbers, dates or gaps")
            kept[name] = labelled(words if unfit is None else quote(words).fill_null(""), codes)
        return kept

    def arcs(self) -> tuple[np.ndarray, np.ndarray, np.ndarray | None]:
        """Return every stored entry: an undirected edge in both directions."""
        rows = self.graph.adjacency
        return rows.row_indices(), rows.indices, rows.values

    def edges(self) -> tuple[np.ndarray, np.ndarray, np.ndarray | None, dict[str, Any]]:
        """Return each edge once, with its weight and attributes, which are arrays or Text."""
        if not self.attributes:
            return *self.graph.edges(), {}
        u, v, w = self.arcs()
        once = slice(None) if self.graph.directed else u <= v
        attributes = {name: values[once] for name, values in self.attributes.items()}
        attributes |= {name: widened(name, x) for name, x in attributes.items() if not isinstance(x, Text)}
        return u[once], v[once], None if w is None else w[once], attributes

    def isolated(self) -> np.ndarray:
        """Mark the vertices that are an end of no edge."""
        lonely = self.graph.degrees == 0
        if self.graph.directed:
            lonely[self.graph.adjacency.indices] = False
        return lonely


def _fitting(words: list[str | None], unfit: str | None) -> pa.Array | None:
    try:
        cells = pa.array(words, pa.large_string())
    except UnicodeEncodeError:
        return None
    return None if unfit and pc.any(pc.match_substring_regex(cells, rf"{unfit}|\x00")).as_py() else cells


def _reads_as_text(words: pa.Array) -> bool:
    try:
        typed(Column(words, np.arange(len(words))), Notation(), None)
    except FormatError as error:
        return not isinstance(error, Ambiguous)
    return not len(words)


def _read_as_integers(names: pa.Array) -> bool:
    if not pc.all(pc.match_substring_regex(names, r"^-?\d")).as_py():
        return False
    trial = IdColumns()
    trial.append(0, parse_ids(Column(names.cast(pa.string()), np.arange(len(names)))))
    return trial.finish([])[1] is None


def labelled(labels: np.ndarray | pa.Array, positions: np.ndarray) -> pa.Array:
    """Return ``labels[positions]``, to be looked up a chunk at a time."""
    return pa.DictionaryArray.from_arrays(positions, labels, safe=False)


def spell(values: np.ndarray | pa.Array) -> pa.Array:
    """Return text that reads back as the same values, of the same kind."""
    if isinstance(values, pa.DictionaryArray):
        values = values.dictionary_decode()
    elif isinstance(values, np.ndarray) and values.dtype.kind == "M":
        values = np.datetime_as_string(values.astype(np.promote_types(values.dtype, "M8[D]")))
    elif isinstance(values, np.ndarray) and values.dtype.kind == "f":
        text = pa.array(values, pa.float64()).cast(pa.large_string())
        whole = (values == np.trunc(values)).any()
        return pc.replace_substring_regex(text, r"^(-?\d+)$", r"\1.0") if whole else text
    return pa.array(values).cast(pa.large_string())


def constant(text: str) -> pa.Scalar:
    return pa.scalar(text, pa.large_string())


def as_lines(texts: pa.Array) -> pa.Buffer:
    """Join strings into one buffer, each followed by a line feed."""
    whole = pa.LargeListArray.from_arrays([0, len(texts) + 1], pa.concat_arrays([texts, spell(np.array([""]))]))
    return pc.binary_join(whole, constant("\n"))[0].as_buffer()


def table_lines(columns: Sequence[np.ndarray | pa.Array | str | None], delimiter: str) -> Chunks:
    """Yield the rows of some columns. A string is the same on every row, and None is no column."""
    present = [column for column in columns if column is not None]
    count = next(len(column) for column in present if not isinstance(column, str))

    def chunk(start: int) -> pa.Buffer:
        rows = slice(start, start + ROWS_PER_CHUNK)
        texts = [constant(column) if isinstance(column, str) else spell(column[rows]) for column in present]
        return as_lines(pc.binary_join_element_wise(*texts, constant(delimiter)))

    return map_in_order(chunk, range(0, count, ROWS_PER_CHUNK))
