"""KONECT's ``out.*`` files: edges numbered from 1, with a weight and a time if there are columns for them."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import require_room
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.edges import Edges, counts, redirect
from lagraphpy.io.text.layout import Layout
from lagraphpy.io.text.lines import Text
from lagraphpy.io.text.sample import first_row, preamble
from lagraphpy.io.text.tables import Declared, read_whole

KIND = re.compile(r"\s*%[ \t]*(sym|asym|bip)[ \t]+(\w+)[ \t]*$", re.MULTILINE)


def read_konect(source: Input, options: Options) -> Graph:
    text = Text(source, options.encoding)
    comments = preamble(text)
    kind = KIND.match(comments[0].text.decode("latin-1")) if comments else None
    if kind is None:
        raise FormatError("expected a first line such as '% sym unweighted'", line=1)
    sizes = []
    if len(comments) > 1 and re.fullmatch(rb"\s*%[\d\s]+", comments[1].text):
        sizes = counts(comments[1], comments[1].text.strip(b" \t%").split())
    two_sided, sides = kind[1] == "bip", sizes[1:3]
    require_room(sum(sides) if two_sided else max(sides, default=0), sum(sizes[:1]), 0)
    declared = Declared(range(1, max(sides, default=2**62) + 1), count=("line 2", sizes[0]) if sizes else None)
    names = ["source", "target", "weight", "timestamp"][: max(len(first_row(text)), 2)]
    layout = Layout(1, " ", names, weight=2 if len(names) > 2 else None, directed=kind[1] == "asym")
    edges = read_whole(text, layout, declared, options)
    # Such files have a column of ones only to put the time fourth.
    if kind[2] == "unweighted" and edges.weight is not None and (edges.weight == 1).all():
        edges.weight = None
    seen = [int(end.max(initial=0)) for end in (edges.source, edges.target)]
    left, right = np.maximum(seen, sides).tolist() if len(sides) == 2 else seen
    if two_sided:
        edges.target, edges.directed = np.add(edges.target, left, dtype=np.int64), bool(options.directed)
    edges.vertices = range(1, (left + right if two_sided else max(left, right, *sides)) + 1)
    if kind[2] == "dynamic" and edges.weight is not None:
        _replay(edges)
    elif kind[2] == "positive" and edges.weight is not None and options.weight is None and options.duplicates is None:
        return _with_multiplicities(edges, options, source.notes)
    return edges.build_as_stated(options)


def _replay(edges: Edges) -> None:
    """Keep the edges that are there in the end, where +1 adds one and -1 removes it."""
    assert edges.weight is not None
    if (odd := np.abs(edges.weight) != 1).any():
        raise FormatError(f"in a dynamic graph +1 adds an edge and -1 removes it, but one has {edges.weight[odd][0]}")
    u, v = edges.source, edges.target
    u, v = (u, v) if edges.directed else (np.minimum(u, v), np.maximum(u, v))
    order = np.lexsort((*edges.attributes.values(), v, u))
    last = np.ones(len(order), bool)
    last[:-1] = (np.diff(u[order]) != 0) | (np.diff(v[order]) != 0)
    edges.select(order[last & (edges.weight[order] > 0)])
    edges.weight = None


def _with_multiplicities(edges: Edges, options: Options, notes: list[str]) -> Graph:
    """Make the Graph of a file whose weights count parallel edges, and so add up."""
    lines = len(edges.source)
    graph = edges.build_as_stated(replace(options, duplicates="sum", directed=None))
    if graph.attributes and graph.m < lines:
        notes.append('repeated edges were counted, and keep one time each: give duplicates="sum" (--duplicates sum)')
    return redirect(graph, options)
