"""``read`` and ``write``."""

from __future__ import annotations

import os
from collections.abc import Sequence
from itertools import chain
from typing import Any, Literal

from lagraphpy.errors import FormatError, require_choice
from lagraphpy.graph import Graph, notices
from lagraphpy.io.atomic import save
from lagraphpy.io.formats import FORMATS, by_suffix, detect
from lagraphpy.io.inputs import Location, open_input
from lagraphpy.io.options import Options
from lagraphpy.io.text.export import Export
from lagraphpy.progress import progress

WRITABLE = tuple(name for name, format in FORMATS.items() if format.write)


def read(
    path: Location,
    *,
    format: str | None = None,
    directed: bool | None = None,
    duplicates: str | None = None,
    source: str | None = None,
    target: str | None = None,
    weight: str | Literal[False] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    encoding: str | None = None,
    bipartite: bool = False,
    member: str | None = None,
    vertices: Any = None,
    missing: str | Sequence[str] | Literal[False] | None = None,
    hashtags: bool | None = None,
) -> Graph:
    """Read a graph from a file. The options are needed only where an error or a warning asks for one.

    Parameters
    ----------
    path : str, path or file object
        ``"-"`` is standard input. The content may be compressed with gzip, bzip2, xz or zip. A folder is read as the
        parts of one Parquet table.
    format : str, optional
        One of mtx, edgelist, csv, tsv, matrix, parquet, el, wel, sg, wsg, konect, dimacs, col, metis, graphalytics,
        adjacency, graphhpc, lgraph, graphml, gexf, gml, json, pajek, npz. By default the content and the name decide.
    directed : bool, optional
        Overrides the file. In an edge list or a table, True makes each line one arc. In a format that states
        its direction, True makes each edge two arcs, and False keeps the lesser weight of two opposite arcs.
    duplicates : {"min", "max", "sum", "first", "error"}, optional
        How parallel edges merge. By default the least is kept, with a warning if they differ.
    source, target : str, optional
        The columns of a table that hold the ends of an edge. With no header they are column1, column2, ...
    weight : str or False, optional
        The column of weights. False reads any format without weights.
    header : bool, optional
        Whether a table has a row of column names.
    delimiter : str, optional
        One character, ``"tab"``, or ``"space"`` for any white space.
    decimal : {".", ","}, optional
        The decimal mark.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February.
    encoding : str, optional
        The code page of text that is not UTF-8 or UTF-16.
    bipartite : bool
        Read a matrix as its rows joined to its columns. Without labels, the columns are numbered after the rows.
    member : str, optional
        The file to read in a zip archive that holds several.
    vertices : path, file object or DataFrame, optional
        A table with a row for each vertex, as CSV or Parquet. It declares the vertices, isolated ones too, and its
        other columns become ``vertex_data``.
    missing : str, list of str or False, optional
        What a table has in place of a missing end, such as ``"NA"``: those edges are left out. False says that
        every name is a vertex.
    hashtags : bool, optional
        Whether a line that starts as ``#ai`` does is an edge, and not a comment.

    Returns
    -------
    Graph

    Raises
    ------
    FormatError
        For a damaged or ambiguous file, with its name, the line and the cause.
    GraphTooLarge
        If the file claims more than memory can hold.

    Examples
    --------
    >>> import io
    >>> G = lg.read(io.StringIO("From;To;Weight\\nOslo;Bergen;463,5\\nOslo;Trondheim;494\\n"))
    >>> G.ids.tolist(), G.edges()[2].tolist()
    (['Bergen', 'Oslo', 'Trondheim'], [463.5, 494.0])
    """
    return read_explained(**locals())[0]


def read_explained(
    path: Location, *, format: str | None = None, member: str | None = None, vertices: Any = None, **keywords: Any
) -> tuple[Graph, dict[str, str]]:
    """Return what ``read`` does, and how the file was read: its format, delimiter, columns and so on."""
    options = Options(**keywords)
    if format is not None:
        require_choice("format", format, tuple(FORMATS))
    with open_input(path, member) as file:
        file.format_given, format = format is not None, format or detect(file)
        chosen, file.reading["format"] = FORMATS[format], format
        general = ["directed", "duplicates", *["encoding", "decimal", "dayfirst"] * (vertices is not None)]
        given = vars(options) | {"weight": options.weight or None, "bipartite": options.bipartite or None}
        for keyword, value in given.items():
            if value is not None and keyword not in (*general, *chosen.options.split()):
                raise FormatError(f"the option {keyword} does not apply to {chosen.title}")
        graph = chosen.read(file, options)
    file.warn()
    if vertices is not None:
        from lagraphpy.io.vertex_table import with_vertices

        graph = with_vertices(graph, vertices, options)
    return graph, file.reading


def write(graph: Graph, path: Location, *, format: str | None = None, lossy: bool = False) -> None:
    """Write a graph to a file, which is replaced only once the new one is complete.

    A snapshot (.lgraph) keeps everything and loads fastest. Formats that number their vertices take ids that
    count from 0 or from 1, and shift them to their own base.

    Parameters
    ----------
    graph : Graph
    path : str, path or file object
        ``"-"`` is standard output, by default as an edge list.
        A name that ends in .gz, .bz2, .xz or .zip is compressed.
    format : str, optional
        One of mtx, edgelist, csv, tsv, parquet, el, wel, sg, wsg, dimacs, col, metis, lgraph, graphml, gexf, gml,
        json, pajek, npz. By default the suffix decides.
    lossy : bool
        Leave out what the format cannot hold, instead of refusing; or, for vertex data and text, of warning.

    Raises
    ------
    FormatError
        If the format cannot hold the graph, saying what would be lost. Nothing is written.

    Examples
    --------
    >>> G = lg.Graph.from_edges(["a", "b"], ["b", "c"], [0.5, 2.0])
    >>> lg.write(G, "graph.csv.gz")
    >>> lg.read("graph.csv.gz").m
    2
    >>> lg.write(G, "graph.mtx")
    Traceback (most recent call last):
    lagraphpy.errors.FormatError: graph.mtx: Matrix Market cannot hold names: ...
    """
    if not isinstance(graph, Graph):
        raise TypeError(f"expected a Graph and then a path, not {type(graph).__name__} first")
    name = os.fspath(path) if isinstance(path, str | os.PathLike) else str(getattr(path, "name", "the stream"))
    chosen, export = FORMATS[output_format(name, format)], Export(graph)
    assert chosen.write is not None
    chunks = chosen.write(export)
    first = next(chunks)
    if export.lost and not lossy:
        raise FormatError(
            f"{chosen.title} cannot hold {', nor '.join(export.lost)}: "
            "write another format (.lgraph holds the most), or give lossy=True (--lossy) to accept the loss",
            name,
        )
    if (data := graph._parts.vertex_data) is not None and not chosen.vertex_data:
        export.left_out.append(f"vertex data ({', '.join(data)})")
    if export.left_out and not lossy:
        notices.warn(
            f"{name}: {chosen.title} cannot hold {', nor '.join(export.left_out)}: "
            "write another format (.lgraph holds the most), or give lossy=True (--lossy) to accept the loss"
        )
    with progress(f"writing {os.path.basename(name)}", unit="B") as bar:
        bar.unit_scale = True

        def counted(chunk: Any) -> Any:
            bar.update(len(chunk))
            return chunk

        save(map(counted, chain([first], chunks)), path)


def output_format(name: str, format: str | None) -> str:
    """Return the format in which a file of this name is to be written."""
    if format is not None:
        require_choice("format to write", format, WRITABLE)
    elif (format := "edgelist" if name == "-" else by_suffix(name)) not in WRITABLE:
        suffixes = ", ".join(FORMATS[known].suffixes.split()[0] for known in WRITABLE)
        raise FormatError(f"to tell the format, end the name in one of {suffixes}; or give format= (--to)", name)
    assert format is not None
    return format
