"""The table of formats, and telling which one a file is in."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.io.formats import (
    adjacency,
    dimacs,
    gap,
    graphalytics,
    graphhpc,
    konect,
    matrix_market,
    metis,
    npz,
    parquet,
    snapshot,
)
from lagraphpy.io.formats.delimited import write_delimited
from lagraphpy.io.formats.edge_list import TGF, read_edge_list, write_edge_list
from lagraphpy.io.formats.exchange import gexf, gml, graphml, node_link, pajek
from lagraphpy.io.formats.matrix_text import read_matrix
from lagraphpy.io.inputs import COMPRESSED, Input, Location, open_input
from lagraphpy.io.options import Options, hint
from lagraphpy.io.text.export import Chunks, Export
from lagraphpy.io.text.lines import marked_encoding


class Format(NamedTuple):
    title: str
    suffixes: str
    options: str  # those that apply, beside directed, duplicates and weight=False
    read: Callable[[Input, Options], Graph]
    write: Callable[[Export], Chunks] | None = None
    vertex_data: bool = False  # whether it is written


_TEXT = "encoding decimal"
_EXCHANGE = "encoding weight"
_TABLE = f"{_TEXT} source target weight header delimiter dayfirst missing hashtags bipartite"

# fmt: off
FORMATS = {
    "mtx": Format("Matrix Market", ".mtx .mm", f"{_TEXT} bipartite",
                  matrix_market.read_matrix_market, matrix_market.write_matrix_market),
    "edgelist": Format("an edge list", ".txt .edges .edgelist", _TABLE, read_edge_list, write_edge_list),
    "csv": Format("CSV", ".csv", _TABLE,
                  partial(read_edge_list, delimiter=","), partial(write_delimited, delimiter=",")),
    "tsv": Format("TSV", ".tsv .tab", _TABLE,
                  partial(read_edge_list, delimiter="\t"), partial(write_delimited, delimiter="\t")),
    "matrix": Format("a matrix", "", f"{_TEXT} header delimiter missing bipartite", read_matrix),
    "parquet": Format("Parquet", ".parquet .pq", "source target weight",
                      parquet.read_parquet, parquet.write_parquet),
    "el": Format("GAP's .el", ".el", _TEXT, gap.read_text, partial(gap.write_text, weighted=False)),
    "wel": Format("GAP's .wel", ".wel", _TEXT, gap.read_text, partial(gap.write_text, weighted=True)),
    "sg": Format("GAP's .sg", ".sg", "", gap.read_packed, partial(gap.write_packed, weighted=False)),
    "wsg": Format("GAP's .wsg", ".wsg", "",
                  partial(gap.read_packed, weighted=True), partial(gap.write_packed, weighted=True)),
    "konect": Format("KONECT", "", f"{_TEXT} bipartite", konect.read_konect),
    "dimacs": Format("DIMACS", ".gr .dimacs", _TEXT, dimacs.read_dimacs, dimacs.write_arcs),
    "col": Format("DIMACS's .col", ".col .clq", _TEXT, dimacs.read_dimacs, dimacs.write_edges),
    "metis": Format("METIS", ".graph .metis", _TEXT, metis.read_metis, metis.write_metis),
    "graphalytics": Format("Graphalytics", ".e", _TEXT, graphalytics.read_graphalytics),
    "adjacency": Format("adjacency lists", ".adj .adjlist", "encoding delimiter", adjacency.read_adjacency),
    "graphhpc": Format("GraphHPC", "", "", graphhpc.read_graphhpc),
    "lgraph": Format("a snapshot", ".lgraph", "", snapshot.read_snapshot, snapshot.write_snapshot, True),
    "graphml": Format("GraphML", ".graphml", _EXCHANGE, graphml.read_graphml, graphml.write_graphml, True),
    "gexf": Format("GEXF", ".gexf", _EXCHANGE, gexf.read_gexf, gexf.write_gexf, True),
    "gml": Format("GML", ".gml", _EXCHANGE, gml.read_gml, gml.write_gml, True),
    "json": Format("node-link JSON", ".json", _EXCHANGE, node_link.read_node_link, node_link.write_node_link, True),
    "pajek": Format("Pajek", ".net .pajek", _EXCHANGE, pajek.read_pajek, pajek.write_pajek),
    "npz": Format("SciPy's .npz", ".npz", "bipartite", npz.read_npz, npz.write_npz),
}
# fmt: on

_HEAD_BYTES = 1 << 16
_XML = r"(<\?xml|<!--|<!doctype (?!html))(?s:.*?)<"
_SIGNATURES = {
    "graphml": rf"(<|{_XML})graphml\b",
    "gexf": rf"(<|{_XML})gexf\b",
    "gml": r"((#|creator\b|version\b).*+\s++)*+graph\s*\[",
    "pajek": r"(%.*+\s++)*+\*(vertices|network)\b",
    "json": r'\{\s*"\w+"\s*:|\[\s*[\[{]\s*["\d]',
}
# Files that users may hold, which would otherwise pass for lists of names.
_FOREIGN = {
    r"<(!doctype html|html)": "this is a web page, perhaps saved in place of a download",
    r"<\?xml": "this is XML, but neither GraphML nor GEXF",
    r"(strict\s+)?(di)?graph\s+(\S+\s*)?\{": "this is Graphviz's DOT: convert it to GML, as with gv2gml",
    r"dl[\s,]+n[rm]?\s*=": "this is UCINET's DL: save it in another format, such as Pajek's",
    r"<number of (zones|nodes)>": "this is TNTP, which has several columns that could be the weight: load the table "
    "below its <END OF METADATA> with pandas, then use Graph.from_pandas with weight= and directed=True",
    r"version https://git-lfs": "this is a Git LFS pointer: fetch the file with 'git lfs pull'",
}


def by_suffix(filename: str) -> str | None:
    suffix = os.path.splitext(COMPRESSED.sub("", filename))[1].lower()
    return next((name for name, format in FORMATS.items() if suffix in format.suffixes.split()), None)


def detect(source: Input) -> str:
    """Tell the format by a signature in the content, else by the name, else by the look of the content."""
    head, named = source.peek(_HEAD_BYTES), by_suffix(source.filename)
    if head.startswith(snapshot.MAGIC):
        return "lgraph"
    if head.startswith(b"PAR1\x15"):
        return "parquet"
    if head.startswith(b"PK\x03\x04"):
        return "npz"
    if named in ("lgraph", "parquet", "sg", "wsg", "npz"):
        return named
    if (binary := _detect_binary(head, source.size)) is not None:
        return binary
    text = head.decode(marked_encoding(head[:512]) or "utf-8", "replace").removeprefix("\ufeff")
    text = re.sub("\r\n?", "\n", text).replace("\N{NO-BREAK SPACE}", " ")
    if matrix_market.BANNER.match(text):
        return "mtx"
    if konect.KIND.match(text):
        return "konect"
    if dimacs.is_dimacs(text):
        return "dimacs"
    for name, pattern in _SIGNATURES.items():
        if re.match(pattern, text.lstrip(), re.IGNORECASE):
            return name
    for pattern, cause in _FOREIGN.items():
        if re.match(pattern, text.lstrip(), re.IGNORECASE):
            raise FormatError(cause)
    if source.filename.lower().endswith(".v"):
        raise FormatError("a .v file lists only vertices: read the .e file beside it")
    if source.filename.lower().endswith(".tgf"):
        raise FormatError(TGF)
    if not head:
        if named in ("el", "wel"):
            return named
        raise FormatError(f"the file is empty; {hint('format', 'edgelist')} reads it as the empty graph")
    if named == "pajek" and not re.search(r"^\s*\*", text, re.MULTILINE):
        named = None  # Edge lists are called .net too.
    if named in (None, "edgelist") and metis.is_metis(text, complete=len(head) < _HEAD_BYTES):
        return "metis"
    return named or "edgelist"


def _detect_binary(head: bytes, size: int | None) -> str | None:
    if head[257:262] == b"ustar" and 0 in head[:257]:
        raise FormatError("this is a tar archive: unpack it, and read the graph's file")
    if head.startswith(b"\x28\xb5\x2f\xfd"):
        raise FormatError("this is compressed with Zstandard: unpack it, or pipe it in from 'zstd -dc'")
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise FormatError("this is a spreadsheet or an office document: save it as CSV")
    if head.startswith(b"\x93NUMPY"):
        raise FormatError("this is a NumPy array: use numpy.load, then Graph or Graph.from_edges")
    if gap.is_packed(head):
        return "sg"
    return "graphhpc" if graphhpc.is_graphhpc(head, size) else None


def format_of(path: Location) -> str:
    """Return the name of the format that ``read`` would take a file to be in."""
    with open_input(path) as source:
        return detect(source)
