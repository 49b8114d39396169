"""Writing CSV and TSV. They are read as any other table of edges is, by ``edge_list``."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lagraphpy.io.atomic import save
from lagraphpy.io.inputs import Location
from lagraphpy.io.text.export import Chunks, Export, labelled, table_lines
from lagraphpy.io.text.ids import FORMULA

if TYPE_CHECKING:
    import pandas as pd


def write_delimited(export: Export, delimiter: str) -> Chunks:
    """Write a table that spreadsheets, pandas and Gephi open as it is: so no comments, and no half rows."""
    labels = export.labels(r"\r|^[\s\v\xa0]|[\s\v\xa0]$|\n\x{feff}|\nsource[,\t]target")
    if not isinstance(labels, np.ndarray):
        # An edge from "source" to "target" must not look like the header.
        labels = pc.replace_substring_regex(_quoted(_inert(labels)), "^source$", '"source"')
    u, v, w, attributes = export.edges()
    directed = export.graph.directed
    columns = export.named_columns(export.text_weights(w), attributes, r"^\s|\s$" + "|^Type$" * directed)
    unfit = r"\r|^[\t\n\v\f\xa0]|[\t\n\v\f\xa0]$|\n\x{feff}|\nsource[,\t]target"
    columns = export.with_text(columns, unfit, quote=lambda words: _quoted(_inert(words)))
    # Gephi takes a table without this column for directed.
    columns.setdefault("Type", "Directed" if directed else "Undirected")
    if directed and not len(u):
        export.lost.append("the direction of a graph with no edges")
    if lonely := int(export.isolated().sum()):
        export.lost.append(f"isolated vertices ({lonely:,})")
    yield _header(["source", "target", *columns], delimiter)
    yield from table_lines([labelled(labels, u), labelled(labels, v), *columns.values()], delimiter)


def write_table(frame: pd.DataFrame, path: Location) -> None:
    """Write the columns of a DataFrame as CSV, atomically, so that text stays text in a spreadsheet.

    Text that starts with ``=``, ``+``, ``-`` or ``@`` gains an apostrophe, which ``read`` takes off again.

    Parameters
    ----------
    frame : pandas.DataFrame
        Its index is not written.
    path : str, path or file object
        ``"-"`` is standard output. A name that ends in .gz, .bz2, .xz or .zip is compressed.

    Examples
    --------
    >>> import pandas as pd
    >>> lg.io.write_table(pd.DataFrame({"id": ["=1+1", "a, b"], "level": [0, -1]}), "-")
    id,level
    '=1+1,0
    "a, b",-1
    """
    save(_table_chunks(frame, header=True), path)


def table_bytes(frame: pd.DataFrame, header: bool = True) -> bytes:
    """Return what ``write_table`` writes, for a table that is written in parts."""
    return b"".join(_table_chunks(frame, header))


def _table_chunks(frame: pd.DataFrame, header: bool) -> Chunks:
    if header:
        yield _header([str(name) for name in frame.columns], ",")
    if len(frame.columns):
        yield from table_lines([_cells(series) for _, series in frame.items()], ",")


def _cells(series: pd.Series) -> np.ndarray | pa.Array:
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "iufM" and not series.hasnans:
        return series.to_numpy()
    values = series.to_numpy(object)
    texts = pa.array([str(value).encode(errors="backslashreplace") for value in values], pa.large_string())
    is_number = np.array([isinstance(value, int | float | np.number) for value in values], bool)
    texts = _quoted(pc.if_else(is_number, texts, _inert(texts)))
    return pc.if_else(series.isna().to_numpy(), "", texts)


def _header(names: list[str], delimiter: str) -> bytes:
    return (delimiter.join(_quoted(_inert(pa.array(names, pa.string()))).to_pylist()) + "\n").encode()


def _inert(texts: pa.Array) -> pa.Array:
    """Put an apostrophe before whatever a spreadsheet would run."""
    return pc.replace_substring_regex(texts, f"^({FORMULA})", r"'\1")


def _quoted(texts: pa.Array) -> pa.Array:
    """Quote cells that hold any common delimiter, since a spreadsheet splits at the one of its locale."""
    doubled = pc.replace_substring(texts, '"', '""')
    return pc.replace_substring_regex(doubled, r'(?s)^(.*[,;|"\t\r\n].*|[#% ].*|.* )$', r'"\1"')
