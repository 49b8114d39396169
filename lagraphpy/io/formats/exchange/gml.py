"""GML, through NetworkX. Vertices go by their labels where each has its own, and otherwise by their ids."""

from __future__ import annotations

import re

from lagraphpy.extras import import_extra
from lagraphpy.graph import Graph
from lagraphpy.io.formats.exchange.reading import build, flattened, networkx_reading, whole_text
from lagraphpy.io.formats.exchange.writing import Limits, as_networkx
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.export import Chunks, Export

# Comments and strings, and then the numbers that NetworkX lacks: it takes 1e-05 for 1, and a key e of value -5.
_TOKEN = re.compile(r'#.*|("[^"]*")|(?<![\w.])(\d+)([eE][+-]?\d+)|\b(NaN|Inf)\b')
_NOT_A_KEY = r"^(?![A-Za-z][0-9A-Za-z_]*\Z)"
_LIMITS = Limits(
    r"^(\(\)|\[\])$",
    _NOT_A_KEY + "|^(id|label|self|node_for_adding)$",
    _NOT_A_KEY + "|^(source|target|self|u_of_edge|v_of_edge)$",
    lambda number: isinstance(number, float) or -(2**31) <= number < 2**31,
)


def read_gml(source: Input, options: Options) -> Graph:
    text = _TOKEN.sub(_respelled, whole_text(source, options))
    with networkx_reading("GML") as networkx:
        try:
            parsed = networkx.parse_gml(text.split("\n"), label=None)
        except networkx.NetworkXError as error:
            if not re.match("edge #.* is duplicated", str(error)):
                raise
            # Only NetworkX itself marks a file that has parallel edges.
            parsed = networkx.parse_gml(
                re.sub(r"\bgraph\s*\[", r"\g<0> multigraph 1 ", text, count=1).split("\n"), label=None
            )
        nodes = {node: flattened(data) for node, data in parsed.nodes(data=True)}
        edges = [(u, v, flattened(data)) for u, v, data in parsed.edges(data=True)]
    labels = {node: str(data["label"]) for node, data in nodes.items() if isinstance(data.get("label"), str | int)}
    if len({*labels.values()} - {""}) == len(nodes):
        nodes = {labels[node]: data | {"label": None} for node, data in nodes.items()}
        edges = [(labels[u], labels[v], data) for u, v, data in edges]
    return build(nodes, edges, parsed.is_directed(), source, options)


def _respelled(token: re.Match[str]) -> str:
    if token[1]:
        # The line breaks move behind the string, so that later lines keep their numbers.
        return token[1].replace("\n", "&#10;") + "\n" * token[1].count("\n")
    return f"{token[2]}.{token[3]}" if token[2] else (token[4] or "").upper()


def write_gml(export: Export) -> Chunks:
    lines = import_extra("networkx", "networkx").generate_gml(as_networkx(export, _LIMITS))
    yield "".join(f"{line}\n" for line in lines).encode()
