"""``read`` and ``write``."""

from __future__ import annotations

import os
from itertools import chain
from typing import Any, Literal

from lagraphpy.errors import FormatError, require_choice
from lagraphpy.graph import Graph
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
    duplicates: str = "min",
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
) -> Graph:
    """Read a graph from a file. The options are needed only where an error asks for one.

    Parameters
    ----------
    path : str, path or file object
        ``"-"`` is standard input. The content may be compressed with gzip, bzip2, xz or zip.
    format : str, optional
        One of mtx, edgelist, csv, tsv, parquet, el, wel, sg, wsg, konect, dimacs, col, metis, graphalytics,
        adjacency, graphhpc, lgraph. By default the content and the name decide.
    directed : bool, optional
        Overrides the file. In an edge list or a table, True makes each line one arc. In a format that states
        its direction, True makes each edge two arcs, and False keeps the lesser weight of two opposite arcs.
    duplicates : {"min", "max", "sum", "first", "error"}
        How parallel edges merge.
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
        Read an r × c Matrix Market file as rows 1..r joined to columns r + 1..r + c.
    member : str, optional
        The file to read in a zip archive that holds several.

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
    options = Options(
        directed,
        duplicates,
        source,
        target,
        weight,
        header,
        delimiter,
        decimal,
        dayfirst,
        encoding,
        bipartite,
    )
    if format is not None:
        require_choice("format", format, tuple(FORMATS))
    with open_input(path, member) as file:
        chosen = FORMATS[format or detect(file)]
        given = vars(options) | {"weight": weight or None, "bipartite": bipartite or None}
        for keyword, value in given.items():
            if value is not None and keyword not in ("directed", "duplicates", *chosen.options.split()):
                raise FormatError(f"the option {keyword} does not apply to {chosen.title}")
        return chosen.read(file, options)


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
        One of mtx, edgelist, csv, tsv, parquet, el, wel, sg, wsg, dimacs, col, metis, lgraph. By default the
        suffix decides.
    lossy : bool
        Leave out what the format cannot hold, instead of refusing.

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
