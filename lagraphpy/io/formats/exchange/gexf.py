"""Gephi's GEXF, through NetworkX. The tree is first rid of what that reader would refuse or silently pass over."""

from __future__ import annotations

import io
from xml.etree import ElementTree

from lagraphpy.errors import FormatError
from lagraphpy.extras import import_extra
from lagraphpy.graph import Graph
from lagraphpy.graph.spelling import unused
from lagraphpy.io.formats.exchange import xml_trees
from lagraphpy.io.formats.exchange.reading import Data, build, networkx_reading
from lagraphpy.io.formats.exchange.writing import Limits, as_networkx
from lagraphpy.io.formats.exchange.xml_trees import Element
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.export import Chunks, Export

_SPACE = "http://www.gexf.net/1.2draft"
# NetworkX gives names such as id, type and start a meaning, so a column passes through it with this before its name.
_COLUMN = "_"
_TYPES = {"boolean": "boolean"} | dict.fromkeys(("integer", "long", "short", "byte", "biginteger", "int"), "long")
_TYPES |= dict.fromkeys(("float", "double", "bigdecimal"), "double")


def read_gexf(source: Input, options: Options) -> Graph:
    with networkx_reading("GEXF") as networkx:
        tree = xml_trees.parse(source, options, "gexf")
        viz = {xml_trees.namespace(element) for element in tree.iter() if "/viz}" in element.tag}
        xml_trees.move(tree, {xml_trees.namespace(tree): _SPACE} | dict.fromkeys(viz, f"{_SPACE}/viz"))
        if len(graphs := tree.findall("{*}graph")) != 1:
            raise FormatError(f"expected one <graph>, found {len(graphs)}")
        _flatten(graphs[0])
        _declare_columns(graphs[0])
        _stop_time(graphs[0], source.notes)
        parsed = networkx.read_gexf(io.BytesIO(ElementTree.tostring(tree)))
    of_nodes, of_edges = (parsed.graph.get(f"{scope}_default", {}) for scope in ("node", "edge"))
    nodes = {node: _named(of_nodes | data) for node, data in parsed.nodes(data=True)}
    edges = ((u, v, _named(of_edges | data)) for u, v, data in parsed.edges(data=True))
    return build(nodes, edges, parsed.is_directed(), source, options)


def _flatten(graph: Element) -> None:
    """Bring all edges into one list, with one direction."""
    edges, default = graph.findall(".//{*}edge"), graph.get("defaultedgetype", "undirected")
    kinds = [edge.attrib.pop("type", default) for edge in edges]
    edges = xml_trees.one_direction(graph.findall(".//{*}node"), edges, [kind == "directed" for kind in kinds])
    for group in graph.findall(".//{*}edges"):
        group[:] = []
    graph.insert(0, Element(f"{{{_SPACE}}}edges"))
    graph[0].extend(edges)
    for later in graph.findall("{*}nodes")[1:]:
        graph.findall("{*}nodes")[0].extend(later)
    if kinds:
        graph.set("defaultedgetype", "directed" if "directed" in kinds else "undirected")


def _declare_columns(graph: Element) -> None:
    """Give each column a safe name and a type that NetworkX knows. An empty value is a missing one."""
    for group in graph.findall("{*}attributes"):
        group.set("class", group.get("class", "node"))
        for column in group.findall("{*}attribute"):
            column.set("title", _COLUMN + column.get("title", column.attrib["id"]))
            column.set("type", _TYPES.get(column.get("type", "").lower(), "string"))
            column[:] = [default for default in column.findall("{*}default") if default.text]
    for values in graph.findall(".//{*}attvalues"):
        values[:] = [value for value in values if value.get("value")]
        for value in values:
            value.set("for", value.get("for", value.get("id", "")))


def _stop_time(graph: Element, notes: list[str]) -> None:
    """Keep when each node and edge starts and ends, but not the spells between, nor any but a value's last."""
    graph.set("timeformat", "date" if graph.get("timeformat", "").startswith("date") else "double")
    for group in graph.findall("{*}attributes"):
        group.set("mode", "static")
    spells = [*graph.findall(".//{*}spells/.."), *graph.findall(".//{*}slices/..")]
    for item in spells:
        item[:] = [part for part in item if xml_trees.local(part) not in ("spells", "slices")]
    changing = any(
        len({value.get("for") for value in group}) < len(group) for group in graph.findall(".//{*}attvalues")
    )
    if spells or changing or graph.find(".//{*}timestamps") is not None:
        notes.append("the graph changes over time: it was read with every node and edge, and the last of each value")


def _named(data: Data) -> Data:
    """Return a node's or an edge's columns under their own names, and then its label, position, size and colour."""
    named = {name.removeprefix(_COLUMN): value for name, value in data.items() if name.startswith(_COLUMN)}
    viz = data.get("viz", {})
    others = {name: value for name, value in data.items() if not name.startswith(_COLUMN) and name not in ("id", "viz")}
    others |= viz.get("position", {}) | {"size": viz.get("size")}
    if "color" in viz:
        others["color"] = "#{r:02x}{g:02x}{b:02x}".format(**viz["color"])
    first = {name: others.pop(name) for name in ("label", "weight") if name in others and name not in named}
    for name, value in others.items():
        if value is not None:
            named[unused(name, named)] = value
    return first | named


def write_gexf(export: Export) -> Chunks:
    graph, file = as_networkx(export, Limits(xml_trees.UNFIT), lambda name: _COLUMN + name), io.BytesIO()
    weights = export.graph.adjacency.values
    if weights is not None and weights.dtype.kind != "f" and weights.astype(float).tolist() != weights.tolist():
        export.lost.append("integer weights beyond 53 bits, except as floats")
    for data in (*graph.nodes.values(), *graph.edges.values()):
        if isinstance(data.get(_COLUMN + "label"), str):
            data["label"] = data.pop(_COLUMN + "label")
    import_extra("networkx", "networkx").write_gexf(graph, file)
    # Quotes in the user's text are escaped, so these are attributes of the XML. Java spells infinity in full.
    text = file.getvalue().replace(f' title="{_COLUMN}'.encode(), b' title="')
    yield text.replace(b' weight="inf"', b' weight="Infinity"').replace(b' weight="-inf"', b' weight="-Infinity"')
