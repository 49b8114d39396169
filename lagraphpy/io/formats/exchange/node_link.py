"""Node-link JSON, as NetworkX and D3 write it: ``nodes``, and ``links`` or ``edges``."""

from __future__ import annotations

import json
import math
from typing import Any

from lagraphpy.errors import FormatError
from lagraphpy.extras import import_extra
from lagraphpy.graph import Graph
from lagraphpy.io.formats.exchange.reading import build, flattened, networkx_reading, require_declared, whole_text
from lagraphpy.io.formats.exchange.writing import Limits, as_networkx
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.export import Chunks, Export

_ENDS = ("source", "target")
_LIMITS = Limits(None, "^id$", "^(source|target)$", lambda number: isinstance(number, int) or math.isfinite(number))


def read_node_link(source: Input, options: Options) -> Graph:
    with networkx_reading("node-link JSON") as networkx:
        try:
            document = json.loads(whole_text(source, options))
        except json.JSONDecodeError as error:
            raise FormatError(f"the JSON is cut off or malformed ({error.msg})", line=error.lineno) from None
        nodes, links = _lists(document)
        ids, ends = _ids(nodes, [[_hashable(link.pop(end, None)) for end in _ENDS] for link in links])
        if not isinstance(directed := document.get("directed", options.directed) or False, int):
            raise FormatError(f'"directed" must be true or false, not {directed!r}')
        if document.get("multigraph"):
            links = [{name: value for name, value in link.items() if name != "key"} for link in links]
        # The data goes under one key, as NetworkX gives some names a meaning; parallel edges are kept for merging.
        outline = {
            "nodes": [{"id": id, "data": flattened(data)} for id, data in zip(ids, nodes, strict=True)],
            "edges": [{"source": u, "target": v, "data": flattened(x)} for (u, v), x in zip(ends, links, strict=True)],
        }
        parsed = networkx.node_link_graph(outline, bool(directed), multigraph=True, edges="edges")
        named = dict(parsed.nodes(data="data"))
    return build(named, parsed.edges(data="data"), bool(directed), source, options, typed_ids=True)


def _lists(document: Any) -> list[list[dict[str, Any]]]:
    found = document if isinstance(document, dict) else {}
    lists: list[Any] = [found.get("nodes"), found.get("links") or found.get("edges", found.get("links"))]
    if not all(isinstance(items, list) and all(isinstance(item, dict) for item in items) for items in lists):
        raise FormatError(
            'this JSON is not in node-link form, with lists of objects under "nodes" and "links" or "edges": '
            "load it, then use Graph.from_edges or from_networkx"
        )
    return lists


def _ids(nodes: list[dict[str, Any]], ends: list[list[Any]]) -> tuple[list[Any], list[list[Any]]]:
    """Take the ids out of the nodes. D3's links may give a node's name, or its place in the list."""
    named = all(isinstance(end, str) for pair in ends for end in pair) and bool(ends)
    key = "id" if any("id" in node for node in nodes) else "name" if named else None
    ids = [_hashable(node.pop(key, None)) for node in nodes] if key else list(range(len(nodes)))
    if all(isinstance(id, str) for id in ids) and all(
        type(end) is int and 0 <= end < len(ids) for pair in ends for end in pair
    ):
        if ends and {str(end) for pair in ends for end in pair} <= {*ids}:
            raise FormatError("the nodes' ids are text, and the edges' ends are numbers, which may be ids or places")
        ends = [[ids[end] for end in pair] for pair in ends]
    require_declared(ids, (end for pair in ends for end in pair))
    return ids, ends


def _hashable(id: Any) -> Any:
    return tuple(map(_hashable, id)) if isinstance(id, list) else id


def write_node_link(export: Export) -> Chunks:
    document = import_extra("networkx", "networkx").node_link_data(as_networkx(export, _LIMITS), edges="edges")
    yield json.dumps(document, ensure_ascii=False, allow_nan=False).encode() + b"\n"
