"""LDBC Graphalytics: an edge file with a vertex file beside it."""

from __future__ import annotations

import re

import numpy as np

from lagraphpy.graph import Graph
from lagraphpy.io.inputs import Input, named_errors
from lagraphpy.io.options import Options
from lagraphpy.io.text.cells import split_words
from lagraphpy.io.text.growing import Growing
from lagraphpy.io.text.layout import Layout
from lagraphpy.io.text.lines import Text
from lagraphpy.io.text.numerals import integers
from lagraphpy.io.text.sample import first_row
from lagraphpy.io.text.tables import Declared, read_whole


def read_graphalytics(source: Input, options: Options) -> Graph:
    text, properties = Text(source, options.encoding), _properties(source)
    directed = properties.get("directed", "").lower() == "true" if options.directed is None else options.directed
    if "directed" not in properties and options.directed is None:
        source.notes.append(
            "no .properties file gives its direction, so it was read as undirected; "
            "give directed=True (--directed) or directed=False (--undirected)"
        )
    width = max(len(first_row(text)), 2)
    names = ["source", "target", *re.findall(r"[^\s,]+", properties.get("edge-properties.names", ""))]
    if len(set(names)) != width or len(names) != width:
        names = [f"column{place + 1}" for place in range(width)]
    weight = names.index("weight") if "weight" in names else 2 if width > 2 else None
    declared = Declared(members=_vertices(source, options))
    if (count := properties.get("meta.edges", "")).isdecimal() and len(count) < 19:
        declared.count = "its .properties file", int(count)
    return read_whole(text, Layout(1, " ", names, weight=weight, directed=directed), declared, options).build(options)


def _properties(source: Input) -> dict[str, str]:
    """Return the settings that matter here, without the prefix that names the graph."""
    if (beside := source.sibling(".properties")) is None:
        return {}
    setting = rb"\s*graph\.\S*?\.(directed|meta\.edges|edge-properties\.names)\s*=\s*(.*?)\s*$"
    with named_errors(beside.name):
        matches = [re.match(setting, line.text) for line in Text(beside).lines()]
    return {match[1].decode(): match[2].decode(errors="replace") for match in matches if match}


def _vertices(source: Input, options: Options) -> np.ndarray | None:
    if (beside := source.sibling(".v")) is None:
        source.notes.append("there is no .v file beside it, so isolated vertices are unknown")
        return None
    with named_errors(beside.name):
        ids = Growing(np.int64)
        for block in Text(beside, options.encoding).blocks():
            rows = split_words(block, b"#%")
            ids.append(integers(rows.words.select(rows.places() == 0), "the vertex"))
    return np.unique(ids.finish())
