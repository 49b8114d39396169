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


def check_output(output: str, graph: str) -> None:
    """Refuse a name that would lose the graph, or that promises a format which cannot hold the answer."""
    from lagraphpy.io.formats import FORMATS

    if os.path.isfile(output) and os.path.isfile(graph) and os.path.samefile(output, graph):
        raise click.UsageError(f"--output would overwrite the graph, {graph}")
    suffix = Path(re.sub(r"\.(gz|bz2|xz|zip)$", "", output.lower())).suffix
    if suffix not in ("", ".csv", ".txt") and any(suffix in format.suffixes.split() for format in FORMATS.values()):
        raise click.UsageError(f"--output writes CSV, which a {suffix} file is not: name it .csv")


def write_answer(graph: lg.Graph, result: Any, output: str) -> None:
    """Write the answer as CSV."""
    lg.io.write_table(_flat(result.to_pandas()), output)


def _flat(frame: Any) -> Any:
    return frame.reset_index() if frame.index.name else frame
