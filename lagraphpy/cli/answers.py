"""What a subcommand shows or writes of an answer beyond its summary: ``--top``, ``--target`` and ``--output``."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

import click

import lagraphpy as lg


def leading_rows(result: Any, count: int) -> list[dict[str, Any]]:
    """Return the rows that a preview would show; of an answer that is only a table, its first rows."""
    import pandas as pd

    if isinstance(result, lg.results.Result):
        columns = result._leading(count)[0]
    else:
        columns = dict(_flat(result.to_pandas().head(count)).items())
    cells = [column.tolist() if hasattr(column, "tolist") else column for column in columns.values()]
    return [
        {
            name: None if cell is pd.NA or cell is pd.NaT or cell != cell else cell
            for name, cell in zip(columns, row, strict=True)
        }
        for row in zip(*cells, strict=True)
    ]


def path_facts(search: Any, target: Any) -> dict[str, Any]:
    """Return the path to a vertex and its length, which are None if it was not reached."""
    path = search.path_to(target) if target in search else None
    return {"target": target, search.name: search.get(target), "path": path}


def check_output(output: str, graph: str, only_a_table: bool) -> None:
    """Refuse a name that would lose the graph, or that promises a format which cannot hold the answer."""
    from lagraphpy.io.formats import by_suffix

    if os.path.isfile(output) and os.path.isfile(graph) and os.path.samefile(output, graph):
        raise click.UsageError(f"--output would overwrite the graph, {graph}")
    suffix = Path(re.sub(r"\.(gz|bz2|xz|zip)$", "", output.lower())).suffix
    if suffix not in (".csv", ".txt") and by_suffix(output) and (only_a_table or not _holds_data(output)):
        others = "" if only_a_table else ", or .gexf, .graphml, .gml, .json or .lgraph for the graph with the answer"
        raise click.UsageError(f"--output writes CSV here, which a {suffix} file is not: name it .csv{others}")


def write_answer(graph: lg.Graph, result: Any, output: str) -> None:
    """Write the answer as CSV, or with the graph where the name is that of a format which holds data."""
    if _holds_data(output):
        lg.write(_with_answer(graph, result), output)
    else:
        lg.io.write_table(_flat(result.to_pandas()), output)


def _holds_data(output: str) -> bool:
    from lagraphpy.io.formats import FORMATS, by_suffix

    return (format := by_suffix(output)) is not None and FORMATS[format].vertex_data


def _with_answer(graph: lg.Graph, result: Any) -> lg.Graph:
    """Return the graph with the answer as vertex data or as an attribute; or the chosen edges on all the vertices."""
    from lagraphpy.graph.spelling import unused
    from lagraphpy.results.edge_values import EdgeValues

    if isinstance(result, EdgeValues):
        table = graph.to_pandas()
        table[unused(result.name, table.columns)] = result.values
        weight = "weight" if graph.weighted else False
        return lg.Graph.from_pandas(table, vertices=graph.vertex_data, directed=graph.directed, weight=weight)
    if isinstance(result, lg.VertexSet):
        columns = {"selected": result.mask}
    elif isinstance(result, lg.results.Result) and (table := result.to_pandas()).index.name:
        columns = dict(table.items())
    else:
        return result.graph
    taken = graph.vertex_data.columns
    return graph.with_vertex_data(**{unused(name, taken): values for name, values in columns.items()})


def _flat(frame: Any) -> Any:
    return frame.reset_index() if frame.index.name else frame
