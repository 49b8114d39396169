"""What the readers share: the text of a file, its errors, and a Graph from nodes and edges that each have a dict."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from types import ModuleType
from typing import Any

import numpy as np
import pyarrow as pa

from lagraphpy.errors import FormatError, GraphError
from lagraphpy.extras import import_extra
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import name_edge
from lagraphpy.graph.ids import VertexIds, in_order
from lagraphpy.graph.spelling import listed, show, unused
from lagraphpy.graph.values import as_attributes
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.attributes import iso_dates
from lagraphpy.io.text.edges import Edges
from lagraphpy.io.text.lines import Text, decode_names
from lagraphpy.limits import require_memory

Data = dict[str, Any]

# A parsed tree and NetworkX's dicts take about this many bytes for each of the file.
_BLOAT = 30
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")
_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ][\d:.Z+-]+)?")


def whole_bytes(source: Input) -> bytes:
    file, size = source.whole()
    require_memory(_BLOAT * size, "parsing the file")
    return file.read().removeprefix(codecs.BOM_UTF8)


def whole_text(source: Input, options: Options) -> str:
    """Return the file as text with line feeds, decoded as a table would be."""
    data = bytearray()
    for block in Text(source, options.encoding).blocks():
        data += block.data
        require_memory(_BLOAT * len(data), "parsing the file")
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        return "".join(decode_names(re.split(rb'([\n"])', bytes(data)), line, source.notes))


@contextmanager
def networkx_reading(title: str) -> Iterator[ModuleType]:
    """Yield NetworkX, whose readers meet a malformed file with whatever error comes first."""
    networkx = import_extra("networkx", "networkx")
    faults = ValueError, TypeError, LookupError, AttributeError, RuntimeError, OverflowError, StopIteration
    try:
        yield networkx
    except GraphError:
        raise
    except (networkx.NetworkXException, *faults) as error:
        cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else " ".join(str(error).split())
        place = re.search(r" at \((\d+), \d+\)$", cause)
        cause = cause[: place.start() if place else None][:200]
        raise FormatError(f"this is not valid {title}: {cause}", line=place and int(place[1])) from None


def require_declared(nodes: Iterable[Any], ends: Iterable[Any]) -> None:
    """Refuse a node that is declared twice, and an edge to one that is not declared: NetworkX lets both pass."""
    declared = set()
    for node in nodes:
        if node is None or node in declared:
            raise FormatError("a node has no id" if node is None else f"the node {show(node)} is declared twice")
        declared.add(node)
    for end in ends:
        if end not in declared:
            cause = "lacks an end" if end is None else f"ends at {show(end)}, which is not among the nodes"
            raise FormatError(f"an edge {cause}")


def flattened(data: Data) -> Data:
    """Spread nested dicts: ``{"graphics": {"x": 1}}`` becomes ``{"graphics_x": 1}``."""
    flat = {name: value for name, value in data.items() if not isinstance(value, dict)}
    for name, value in data.items():
        if isinstance(value, dict):
            for inner, item in flattened(value).items():
                flat[unused(f"{name}_{inner}", flat)] = item
    return flat


def build(
    nodes: Mapping[Any, Data],
    rows: Iterable[tuple[Any, Any, Data]],
    directed: bool,
    source: Input,
    options: Options,
    *,
    typed_ids: bool = False,
) -> Graph:
    """Make the Graph. Unless the format has ``typed_ids``, names that are all plain integers are integers."""
    numbered = not typed_ids and all(_INTEGER.fullmatch(str(node)) and abs(int(node)) < 2**63 for node in nodes)
    order = sorted(nodes, key=int) if numbered else in_order(nodes)
    ids = VertexIds.checked([int(node) for node in order] if numbered else order)
    position, edge_list = {node: place for place, node in enumerate(order)}, list(rows)
    u, v = (np.fromiter((position[edge[end]] for edge in edge_list), np.int64, len(edge_list)) for end in (0, 1))
    columns = _columns([edge[2] for edge in edge_list])
    weight = _weight_name(columns, options) if columns or len(u) else None
    values = None if weight is None else [1 if value is None else value for value in columns.pop(weight)]
    edges = Edges(u, v, None if values is None else np.fromiter(values, object), directed, names=ids.array)
    for name, column in columns.items():
        try:
            typed = as_attributes({"column": column}, len(u), lambda k: name_edge(ids, u[k], v[k]))
            edges.attributes[name] = typed["column"]
        except GraphError:
            source.notes.append(f"the edges' {name!r} is left out: it is not numbers, dates or text, of one kind")
    edges.offer_weights(options, source.notes)
    source.reading |= {"weight": "none" if weight is None or options.weight is False else weight}
    return edges.build_as_stated(options).with_vertex_data(**_columns([nodes[node] for node in order]))


def _columns(rows: list[Data]) -> dict[str, Any]:
    """Turn dicts into lists, with None in the gaps. These formats hold dates as text."""
    columns: dict[str, Any] = {}
    for name in dict.fromkeys(name for row in rows for name, value in row.items() if value is not None):
        column = columns[name] = [row.get(name) for row in rows]
        if all(value is None or (isinstance(value, str) and _DATE.fullmatch(value)) for value in column):
            dates = iso_dates(pa.array(column, pa.string()))
            columns[name] = column if dates is None else dates
    return columns


def _weight_name(columns: Data, options: Options) -> str | None:
    asked = options.weight or "weight"
    found = asked if asked in columns else next((name for name in columns if name.lower() == asked.lower()), None)
    if found is None and options.weight:
        raise FormatError(f"no edge has {asked!r}: their data are [{listed(columns)}]")
    return found
