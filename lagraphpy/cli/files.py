"""The subcommands that write a graph to a file."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

import lagraphpy as lg
from lagraphpy.cli.loading import graph_options, take_graph
from lagraphpy.cli.reporting import emit, graph_facts, json_option
from lagraphpy.cli.specs import parse_generator


def _writing_options(command: Callable[..., Any]) -> Callable[..., Any]:
    decorators: list[Callable[..., Any]] = [
        graph_options,
        click.argument("file", required=False),
        click.option("--output", "-o", metavar="FILE", help="Another way to give FILE."),
        click.option("--to", metavar="FORMAT", help="The format to write, where the suffix of FILE does not tell."),
        click.option("--lossy", is_flag=True, help="Leave out what the format cannot hold, instead of refusing."),
        json_option,
    ]
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


def _write(file: str | None, output: str | None, to: str | None, lossy: bool, as_json: bool, **options: Any) -> None:
    from lagraphpy.io.files import output_format

    if (path := file or output) is None or (file and output):
        raise click.UsageError("name one FILE to write, or - for standard output")
    if path == "-" and as_json:
        raise click.UsageError("--json and - would both write to standard output")
    # Before the graph is loaded, which may take long.
    format = output_format(path, to)
    graph = take_graph(options)
    lg.write(graph, path, format=format, lossy=lossy)
    if path != "-":
        emit({"graph": graph_facts(graph), "file": path, "format": format}, as_json)


@click.command()
@_writing_options
def convert(**options: Any) -> None:
    """Write a graph in another format.

    The suffix of FILE chooses: .lgraph (keeps everything, loads fastest), .mtx, .txt, .csv, .tsv, .parquet, .graph,
    .gr, .col, .el, .wel, .sg, .wsg, .graphml, .gexf, .gml, .json, .net or .npz, then perhaps .gz, .bz2, .xz or .zip.
    - is an edge list on standard output.
    """
    _write(**options)


@click.command()
@_writing_options
def generate(**options: Any) -> None:
    """Write a synthetic graph.

    GRAPH is rmat:SCALE, ssca2:SCALE, uniform:N, path:N or grid:1000x1000, with any of the generator's keywords after
    commas, as in rmat:20,edge_factor=8. FILE is as for convert.
    """
    if parse_generator(options["graph"]) is None:
        raise click.UsageError(f"{options['graph']} is not a generator such as rmat:20 or grid:1000x1000")
    _write(**options)


COMMANDS = [convert, generate]
