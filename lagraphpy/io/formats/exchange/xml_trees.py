"""Parsing XML without expanding entities, for GraphML and GEXF."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from lagraphpy.errors import FormatError
from lagraphpy.io.formats.exchange.reading import require_declared, whole_bytes
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options

Element = ElementTree.Element

# XML has no way to spell the first of these, and its readers turn a carriage return into a line feed.
UNFIT = "[\\x01-\\x08\\x0b-\\x1f\ufffe\uffff]|\\x00"


def parse(source: Input, options: Options, root: str) -> Element:
    """Return the tree, whose top element must be ``root``. A file that declares an entity is refused."""
    data, builder = whole_bytes(source), ElementTree.TreeBuilder()
    parser = expat.ParserCreate("utf-8" if source.decoded or options.encoding else None, "}")

    def refuse(name: str, *details: Any) -> None:
        raise FormatError(f"the XML entity {name!r} is not expanded: write its text out", line=parser.CurrentLineNumber)

    def qualified(name: str) -> str:
        return "{" * ("}" in name) + name

    parser.buffer_text = parser.specified_attributes = True
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    parser.StartElementHandler = lambda tag, values: builder.start(
        qualified(tag), {name: value for name, value in values.items() if "}" not in name}
    )
    parser.EndElementHandler = lambda tag: builder.end(qualified(tag))
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(data.decode(options.encoding).encode() if options.encoding and not source.decoded else data, True)
    except expat.ExpatError as error:
        cause = f"the XML is cut off or malformed ({expat.ErrorString(error.code)})"
        raise FormatError(cause, line=error.lineno) from None
    except FormatError:
        raise
    except (ValueError, LookupError) as error:
        raise FormatError(f"the XML's encoding cannot be read ({error}): give encoding= (--encoding)") from None
    tree = builder.close()
    if local(tree) != root:
        raise FormatError(f"expected <{root}>, found <{local(tree)}>")
    return tree


def local(element: Element) -> str:
    """Return an element's name without its namespace."""
    return element.tag.rpartition("}")[2]


def move(tree: Element, namespaces: dict[str, str]) -> None:
    """Put the elements of some namespaces into others."""
    for element in tree.iter():
        space, _, name = element.tag.lstrip("{").rpartition("}")
        if space in namespaces:
            element.tag = f"{{{namespaces[space]}}}{name}"


def namespace(element: Element) -> str:
    return element.tag.lstrip("{").rpartition("}")[0]


def one_direction(nodes: Iterable[Element], edges: list[Element], arcs: list[bool]) -> list[Element]:
    """Check the edges' ends and give each an id of its own. Among arcs, an undirected edge becomes two."""
    ends = (edge.get(end) for edge in edges for end in ("source", "target"))
    require_declared((node.get("id") for node in nodes), ends)
    result, mixed = list(edges), any(arcs)
    for edge, is_arc in zip(edges, arcs, strict=True):
        source, target = edge.attrib["source"], edge.attrib["target"]
        if mixed and not is_arc and source != target:
            result.append(Element(edge.tag, edge.attrib | {"source": target, "target": source}))
            result[-1].extend(edge)
    for number, edge in enumerate(result):
        edge.set("id", str(number))
    return result
