"""GraphML, through NetworkX. The tree is first rid of what that reader would refuse or silently pass over."""

from __future__ import annotations

import io
from xml.etree import ElementTree

from lagraphpy.errors import FormatError
from lagraphpy.extras import import_extra
from lagraphpy.graph import Graph
from lagraphpy.io.formats.exchange import xml_trees
from lagraphpy.io.formats.exchange.reading import build, networkx_reading
from lagraphpy.io.formats.exchange.writing import Limits, as_networkx
from lagraphpy.io.formats.exchange.xml_trees import Element
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.export import Chunks, Export

_SPACE = "http://graphml.graphdrawing.org/xmlns"
_GRAPH, _NODE, _EDGE, _KEY, _DATA = (f"{{{_SPACE}}}{name}" for name in ("graph", "node", "edge", "key", "data"))


def read_graphml(source: Input, options: Options) -> Graph:
    with networkx_reading("GraphML") as networkx:
        tree = xml_trees.parse(source, options, "graphml")
        xml_trees.move(tree, {xml_trees.namespace(tree): _SPACE})
        if len(graphs := tree.findall(_GRAPH)) != 1:
            raise FormatError(f"expected one <graph>, found {len(graphs)}")
        if tree.find(".//{*}hyperedge") is not None:
            raise FormatError("a <hyperedge> joins any number of nodes, and a graph's edge only two")
        _flatten(graphs[0])
        _complete(tree, graphs[0])
        parsed = networkx.parse_graphml(ElementTree.tostring(tree), force_multigraph=True)
    return build(parsed.nodes, parsed.edges(data=True), parsed.is_directed(), source, options)


def _flatten(graph: Element) -> None:
    """Bring the nodes and the edges of nested graphs to the top, and give all edges one direction."""
    nodes, edges, arcs = list(graph.iter(_NODE)), [], []
    for part in graph.iter(_GRAPH):
        default = "true" if part.get("edgedefault", graph.get("edgedefault")) == "directed" else "false"
        edges += (own := part.findall(_EDGE))
        arcs += [edge.attrib.pop("directed", default) in ("true", "1") for edge in own]
    graph[:] = nodes + xml_trees.one_direction(nodes, edges, arcs)
    if arcs:
        graph.set("edgedefault", "directed" if any(arcs) else "undirected")
    for item in graph:
        item.attrib.pop("yfiles.foldertype", None)
        item[:] = item.findall(_DATA)


def _complete(tree: Element, graph: Element) -> None:
    """Give each key a name and a type, and each node and edge the defaults. An empty number is a missing one."""
    numeric, defaults = set(), []
    for key in tree.findall(_KEY):
        key.attrib = {"attr.name": key.attrib["id"], "attr.type": "string"} | key.attrib
        if key.attrib["attr.type"] != "string":
            numeric.add(key.attrib["id"])
        if default := key.findtext("{*}default"):
            defaults.append((key.get("for", "all"), key.attrib["id"], default))
        key[:] = []
    for item in graph:
        given = {data.get("key") for data in item}
        for scope, name, default in defaults:
            if name not in given and scope in ("all", xml_trees.local(item)):
                ElementTree.SubElement(item, _DATA, key=name).text = default
        for data in [data for data in item if data.get("key") in numeric and not len(data)]:
            data.text = (data.text or "").strip()
            if not data.text:
                item.remove(data)


def write_graphml(export: Export) -> Chunks:
    graph, file = as_networkx(export, Limits(xml_trees.UNFIT)), io.BytesIO()
    import_extra("networkx", "networkx").write_graphml_xml(graph, file)
    yield file.getbuffer()
