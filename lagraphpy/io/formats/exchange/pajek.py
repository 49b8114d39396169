"""Pajek's .net: numbered vertices with labels, and then sections of edges, arcs, lists or a matrix.

NetworkX's reader takes all that follows the first section of edges for more of the same, takes lists of neighbours
for weights, and merges vertices of one label. Its writer does not escape quotes. So this goes through neither.
"""

from __future__ import annotations

import re

import numpy as np
import pyarrow.compute as pc

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.io.formats.exchange.reading import Data, build, whole_text
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.export import Chunks, Export, constant, labelled, spell, table_lines
from lagraphpy.limits import require_memory

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf)", re.IGNORECASE | re.ASCII)
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
_BYTES_PER_VERTEX = 500


class _Network:
    """What the lines so far have said. Vertices are numbered from 1."""

    def __init__(self) -> None:
        self.nodes: dict[int, Data] | None = None
        self.first_mode = 0  # the number of rows, where a matrix joins two sets of vertices
        self.edges: list[tuple[int, int, Data]] = []
        self.arcs: list[tuple[int, int, Data]] = []
        self.matrix: list[float] | None = None
        self.section, self.sections = "", set[str]()

    def begin(self, section: str, words: list[str]) -> None:
        self.end()
        self.section = section
        self.sections.add(section)
        if section == "vertices":
            if self.nodes is not None or not words or not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
                raise FormatError("expected one line such as '*Vertices 5', for one network")
            require_memory(_BYTES_PER_VERTEX * int(words[0]), f"a network of {int(words[0]):,} vertices")
            self.nodes = {number: {} for number in range(1, int(words[0]) + 1)}
            self.first_mode = int(words[1]) if len(words) > 1 else 0
        elif section not in ("network", "edges", "arcs", "edgeslist", "arcslist", "matrix"):
            raise FormatError(f"*{section} is not part of a network: save the network alone, as a .net file")
        elif section != "network" and self.nodes is None:
            raise FormatError("expected '*Vertices' and their number first")
        self.matrix = [] if section == "matrix" else None

    def end(self) -> None:
        if self.matrix is None or self.nodes is None:
            return
        rows, columns = self.first_mode or len(self.nodes), len(self.nodes) - self.first_mode
        if len(self.matrix) != rows * columns:
            raise FormatError(f"the matrix has {len(self.matrix):,} values, not {rows:,} × {columns:,}")
        (self.edges if self.first_mode else self.arcs).extend(
            (place // columns + 1, place % columns + 1 + self.first_mode, {"weight": value})
            for place, value in enumerate(self.matrix)
            if value
        )

    def add(self, words: list[str]) -> None:
        if self.nodes is None or self.section == "network":
            raise FormatError("expected '*Vertices' and their number first")
        links = self.arcs if self.section.startswith("arcs") else self.edges
        if self.matrix is not None:
            self.matrix += map(_number, words)
        elif self.section == "vertices":
            if data := self.nodes[self.vertex(words[0])]:
                raise FormatError(f"the vertex {words[0]} is declared twice")
            rest = words[2:]
            data["label"] = "".join(words[1:2])
            for axis in "xyz":
                if rest and _NUMBER.fullmatch(rest[0]):
                    data[axis] = float(rest.pop(0))
            if rest and (rest[0] in _SHAPES or len(rest) % 2):
                data["shape"] = rest.pop(0)
            self.nodes[int(words[0])] = _pairs(rest) | data
        elif self.section.endswith("list"):
            links += [(self.vertex(words[0]), self.vertex(word), {}) for word in words[1:]]
        else:
            u, v, *rest = words if len(words) > 1 else [*words, ""]
            weighted = rest and (len(rest) % 2 or _NUMBER.fullmatch(rest[0])) and not rest[0].startswith("[")
            weight = {"weight": _number(rest.pop(0))} if weighted else {}
            links.append((self.vertex(u), self.vertex(v), _pairs(rest) | weight))

    def vertex(self, word: str) -> int:
        assert self.nodes is not None
        if not re.fullmatch("[0-9]{1,18}", word) or int(word) not in self.nodes:
            raise FormatError(f"expected a vertex from 1 to {len(self.nodes)}, found {word[:60]!r}")
        return int(word)


def _number(word: str) -> float:
    if not _NUMBER.fullmatch(word):
        raise FormatError(f"the weight {word[:60]!r} is not a number")
    return int(word) if len(word) < 21 and word.lstrip("+-").isdigit() else float(word)


def _pairs(words: list[str]) -> Data:
    """Read what ends a line: names, each with a value, and perhaps the times at which it exists, as [1-5]."""
    times = {"time": words.pop()} if len(words) % 2 and words[-1].startswith("[") else {}
    if len(words) % 2:
        raise FormatError(f"expected a value after {words[-1][:60]!r}; a label with spaces needs quotes")
    return dict(zip(words[::2], words[1::2], strict=True)) | times


def read_pajek(source: Input, options: Options) -> Graph:
    network, number = _Network(), 1
    lines = whole_text(source, options).rstrip().split("\n")
    try:
        for number, line in enumerate(map(str.strip, lines), 1):  # noqa: B007
            words = [quoted or plain for quoted, plain in _WORD.findall(line)]
            if line.startswith("*"):
                network.begin(words[0][1:].lower(), words[1:])
            elif words and not line.startswith(("%", "#")):
                network.add(words)
        network.end()
        if network.nodes is None or (network.nodes and network.sections <= {"network", "vertices"}):
            raise FormatError("the file is cut off: it has none of Pajek's *Edges, *Arcs or *Matrix")
    except FormatError as error:
        raise FormatError(error.cause, line=number) from None
    nodes, edges = network.nodes, network.arcs + network.edges
    directed = bool(network.arcs) or (not edges and not network.sections & {"edges", "edgeslist"})
    edges += [(v, u, data) for u, v, data in network.edges if directed and u != v]
    names = {vertex: data.get("label") or str(vertex) for vertex, data in nodes.items()}
    if len({*names.values()}) < len(names):
        source.notes.append("some vertices share a label, so all go by their numbers, with the labels as vertex data")
        return build(nodes, edges, directed, source, options)
    named = {names[vertex]: data | {"label": None} for vertex, data in nodes.items()}
    return build(named, ((names[u], names[v], data) for u, v, data in edges), directed, source, options)


def write_pajek(export: Export) -> Chunks:
    graph, labels = export.graph, spell(export.labels(r'["\r\n\\]'))
    export.drop_attributes()
    u, v, w = graph.edges()
    numbers = np.arange(1, graph.n + 1)
    yield b"*Vertices %d\n" % graph.n
    yield from table_lines(
        [numbers, pc.binary_join_element_wise(constant('"'), labels, constant('"'), constant(""))], " "
    )
    yield b"*Arcs\n" if graph.directed else b"*Edges\n"
    yield from table_lines([labelled(numbers, u), labelled(numbers, v), w], " ")
