"""The GRAPH argument, and the options that say how to get it."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

import click

import lagraphpy as lg
from lagraphpy.cli.specs import parse_generator
from lagraphpy.errors import GraphError

# The flags of each keyword of `read`, with their settings.
_READ_OPTIONS: dict[str, tuple[str, dict[str, Any]]] = {
    "directed": ("--directed/--undirected", {"help": "Override the file's direction."}),
    "format": ("--format", {"help": "The file's format, where content and name do not tell."}),
    "duplicates": (
        "--duplicates",
        {"type": click.Choice(["min", "max", "sum", "first", "error"]), "help": "How parallel edges merge."},
    ),
    "source": ("--source-column", {"help": "The column of sources in a table."}),
    "target": ("--target-column", {"help": "The column of targets."}),
    "weight": ("--weight-column", {"help": "The column of weights."}),
    "header": ("--header/--no-header", {"help": "Whether a table has a row of column names."}),
    "delimiter": ("--delimiter", {"help": "One character, tab or space."}),
    "decimal": ("--decimal", {"help": "The decimal mark: . or ,"}),
    "dayfirst": ("--dayfirst/--monthfirst", {"help": "Whether 01/02/2024 is in February."}),
    "encoding": ("--encoding", {"help": "The code page of text that is not Unicode."}),
    "bipartite": ("--bipartite", {"is_flag": True, "help": "Join the rows of a rectangular matrix to its columns."}),
    "member": ("--member", {"help": "The file to read in a zip archive."}),
    "vertices": ("--vertices", {"metavar": "FILE", "help": "A table of the vertices and their data."}),
    "missing": ("--missing", {"multiple": True, "metavar": "TEXT", "help": "Leave out edges with this for an end."}),
    "hashtags": ("--hashtags/--no-hashtags", {"help": "Whether a line such as '#ai ann' is an edge."}),
}

threads_option = click.option("--threads", type=click.IntRange(1), help="The number of threads.  [default: all cores]")


def graph_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command the GRAPH argument and its options. ``take_graph`` turns them into a Graph."""
    decorators = [
        click.argument("graph"),
        click.option("--filter", "condition", metavar="TEXT", help='Keep the edges that pass, as in "weight <= 0.5".'),
        click.option("--seed", type=click.IntRange(0), default=0, help="Seeds a generator and any random choice."),
        threads_option,
        click.option("--unweighted", is_flag=True, help="Ignore weights."),
        *(click.option(flags, f"read_{key}", default=None, **more) for key, (flags, more) in _READ_OPTIONS.items()),
        click.option("--no-missing", "read_no_missing", is_flag=True, help="NA and its like are vertices."),
    ]
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


def use_threads(count: int | None) -> None:
    """Apply ``--threads`` until the command ends."""
    if count is not None:
        click.get_current_context().with_resource(lg.threads(count))


def take_read_options(options: dict[str, Any]) -> dict[str, Any]:
    """Remove from ``options`` those that were given for ``read``, and return them as its keywords."""
    keywords = {key: value for key in _READ_OPTIONS if (value := options.pop(f"read_{key}")) not in (None, ())}
    if options.pop("read_no_missing"):
        if "missing" in keywords:
            raise GraphError("--no-missing contradicts --missing")
        keywords["missing"] = False
    if options.pop("unweighted"):
        if "weight" in keywords:
            raise GraphError("--unweighted contradicts --weight-column")
        keywords["weight"] = False
    return keywords


def take_graph(options: dict[str, Any], reading: dict[str, str] | None = None) -> lg.Graph:
    """Remove from ``options`` those that ``graph_options`` added, other than the seed, and return their Graph.

    ``reading`` is filled with how a file was read.
    """
    from lagraphpy.graph.filter_text import parse_condition

    use_threads(options.pop("threads"))
    text, keywords = options.pop("condition"), take_read_options(options)
    condition = None if text is None else parse_condition(text)
    graph = load(options.pop("graph"), options["seed"], reading, **keywords)
    return graph if condition is None else graph.filter(condition)


def load(name: str, seed: int = 0, reading: dict[str, str] | None = None, **read_options: Any) -> lg.Graph:
    """Read a file, or run a generator."""
    generator = parse_generator(name)
    if generator is None:
        from lagraphpy.io.files import read_explained

        graph, explanation = read_explained(name, **read_options)
        if reading is not None:
            reading |= explanation
        return graph
    function, keywords = getattr(lg.generators, generator.family), {"seed": seed} | generator.keywords
    if read_options.get("weight") is False:
        keywords["weighted"] = read_options.pop("weight")
    if read_options.get("directed") is False or "directed" in inspect.signature(function).parameters:
        keywords |= {"directed": True} if read_options.pop("directed", False) else {}
    for key in read_options:
        raise GraphError(f"{_READ_OPTIONS[key][0].partition('/')[0]} does not apply to the generator {name}")
    return function(*generator.sizes, **keywords)
