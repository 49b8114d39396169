"""Gathering the edges of a text file, block by block, and making a Graph of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph, notices
from lagraphpy.graph.assembly import require_room
from lagraphpy.graph.ids import VertexIds, number
from lagraphpy.io.options import Options
from lagraphpy.io.text.growing import Growing
from lagraphpy.io.text.ids import renumber_dense
from lagraphpy.io.text.lines import Line, Text, show


@dataclass
class Edges:
    """What a file says. ``source``, ``target`` and ``isolated`` are ids, or indices into ``names``."""

    source: np.ndarray
    target: np.ndarray
    weight: np.ndarray | None
    directed: bool
    attributes: dict[str, Any] = field(default_factory=dict)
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

    def offer_weights(self, options: Options, notes: list[str]) -> None:
        """Note the attributes that look like weights, if there are none and the caller has not spoken of them."""
        if self.weight is None and options.weight is None and (notice := notices.passed_over(self.attributes)):
            notes.append(notice)

    def build_as_stated(self, options: Options) -> Graph:
        """Make the Graph of a format that states its direction, in which the order of an edge's ends means nothing."""
        if not self.directed and options.duplicates is None and (self.weight is not None or self.attributes):
            u, v = self.source, self.target
            if (u < v).any() and (u > v).any():
                # Then a warning of parallel edges does not take them for opposite arcs.
                self.source, self.target = np.minimum(u, v), np.maximum(u, v)
            del u, v
        return redirect(self.build(options), options)

    def build(self, options: Options) -> Graph:
        """Make the Graph, using up the arrays."""
        pa.default_memory_pool().release_unused()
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

    def _number(self) -> range | np.ndarray | VertexIds:
        """Replace the ends by positions, so that the two are never held while sorting; return the ids."""
        if self.names is not None:
            return VertexIds(self.names)
        if self.vertices is None:
            if (dense := renumber_dense(self.source, self.target, self.isolated)) is not None:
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


def gather(
    batches: Iterable[Sequence[np.ndarray]],
    expected: int,
    *,
    directed: bool,
    vertices: range | None = None,
    attributes: Sequence[str] = (),
) -> Edges:
    """Join batches of (source, target) or (source, target, *attributes, weight)."""
    columns = [Growing(dtype, expected) for dtype in (np.int32, np.int32, *[np.int64] * (len(attributes) + 1))]
    for batch in batches:
        for column, values in zip(columns, batch, strict=False):
            column.append(values)
    source, target, *others, weight = (column.finish() for column in columns)
    named = dict(zip(attributes, others, strict=True))
    return Edges(source, target, weight if len(weight) else None, directed, named, vertices=vertices)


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


def redirect(graph: Graph, options: Options) -> Graph:
    """Apply ``directed=`` to a graph whose format states its direction."""
    if options.directed is None or options.directed == graph.directed:
        return graph
    if options.directed:
        return Graph._of(graph._parts._replace(directed=True))
    lesser = graph.to_undirected()
    if graph.weighted and options.duplicates != "min":
        greater = Graph.from_positions(*graph.edges(), ids=range(graph.n), duplicates="max")
        if differ := np.count_nonzero(lesser.adjacency.values != greater.adjacency.values) // 2:
            notices.warn(notices.undirected(int(differ)))
    return lesser
