"""How a subcommand runs an algorithm and reports its result."""

from __future__ import annotations

import inspect
import json
import math
import time
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import click

import lagraphpy as lg
from lagraphpy.cli import answers
from lagraphpy.cli.distributed import OPTIONS, RankCommand, solve_on_ranks
from lagraphpy.cli.loading import graph_options, take_graph
from lagraphpy.cli.specs import parse_vertex

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
_TOP = click.option(
    "--top", "leading", type=click.IntRange(0), metavar="N", help="List the N highest, largest or nearest."
)
_TARGET = click.option("--target", "path_end", metavar="ID", help="Print the path to this vertex.")
_OUTPUT = click.option(
    "--output", "-o", metavar="FILE", help="Write the answer as CSV, by id; or with the graph, as .gexf or .graphml."
)


def graph_facts(graph: Any) -> dict[str, Any]:
    """Return the figures of a graph that every report starts with."""
    return {"vertices": graph.n, "edges": graph.m, "directed": graph.directed, "weighted": graph.weighted}


def emit(facts: Mapping[str, Any], as_json: bool, top: list[dict[str, Any]] | None = None) -> None:
    """Print facts as JSON, or as a line each, and then the ``top`` rows of a table."""
    if as_json:
        click.echo(json.dumps(_jsonable({**facts, **({} if top is None else {"top": top})}), default=str))
        return
    width = max(map(len, facts))
    for name, value in facts.items():
        click.echo(f"{name.replace('_', ' '):<{width}}  {_spelled(name, value)}")
    if top:
        from tabulate import tabulate

        from lagraphpy import display

        cells = [[_printable(display.spelled(value)) for value in row.values()] for row in top]
        sides = ["right" if isinstance(value, int | float) else "left" for value in top[0].values()]
        headers = [_printable(name.replace("_", " ")) for name in top[0]]
        click.echo("\n" + tabulate(cells, headers, disable_numparse=True, colalign=sides))


def _jsonable(value: Any) -> Any:
    """JSON has no infinity and no NaN, so they go as text."""
    if isinstance(value, Mapping):
        return {name: _jsonable(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_jsonable(item) for item in value]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _spelled(name: str, value: Any) -> str:
    if name == "path":
        return "none: the target was not reached" if value is None else " -> ".join(map(_printable, value))
    if isinstance(value, Mapping):
        return ", ".join(f"{key} {_spelled(key, item)}" for key, item in value.items())
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.3g}" if name.endswith("seconds") else f"{value:.12g}"
    return _printable(value)


def _printable(value: Any) -> str:
    return str(value) if str(value).isprintable() else repr(value)


def problem(
    name: str,
    *own_options: Callable[..., Any],
    on_ranks: bool = False,
    weighs: bool = False,
    ranks: bool = True,
    paths: bool = False,
    only_a_table: bool = False,
) -> Callable[[Callable[..., Any]], click.Command]:
    """Make a subcommand of a function that takes a Graph and its own options, and returns a result.

    The function also gets ``seed`` if it asks for it. ``on_ranks`` adds ``--distributed`` and ``--grid``.
    ``weighs`` warns where the graph has no weights but has a column that could serve. ``ranks`` adds ``--top``,
    unless that is one of the function's own options, and ``paths`` adds ``--target`` to a search. An answer that is
    ``only_a_table`` cannot be written with the graph.
    """

    def make(solve: Callable[..., Any]) -> click.Command:
        takes = inspect.signature(solve).parameters

        def run(as_json: bool, output: str | None, verify: bool, **options: Any) -> None:
            count, target = options.pop("leading", None), options.pop("path_end", None)
            printed = {"--json": as_json or None, "--top": count, "--target": target}
            _check_usage([flag for flag, value in printed.items() if value is not None], output, options)
            if output is not None and output != "-":
                answers.check_output(output, options["graph"], only_a_table or options.get("distributed", False))
            grid, unweighted = options.pop("grid", None), options["unweighted"]
            if options.pop("distributed", False):
                if (facts := solve_on_ranks(name, grid, output, verify, options)) and output != "-":
                    emit(facts, as_json)
                return
            graph = take_graph(options)
            if target is not None:
                graph.position(target := parse_vertex(graph, target))
            if (weighs or options.get("weighted")) and not graph.weighted and not unweighted:
                _offer_weights(graph)
            if "seed" not in takes:
                del options["seed"]
            load_algorithms()
            start = time.perf_counter()
            result = solve(graph, **options)
            seconds = time.perf_counter() - start
            if verify:
                result.verify()
            if output is not None:
                answers.write_answer(graph, result, output)
            if output != "-":
                method = {"method": options["method"]} if "method" in options else {}
                path = {} if target is None else answers.path_facts(result, target)
                outcome = {"seconds": seconds} | ({"verified": True} if verify else {})
                count = count if output else options.get("top", count)
                top = None if count is None else answers.leading_rows(result, count)
                emit({"graph": graph_facts(graph), **method, **result.summary(), **path, **outcome}, as_json, top)

        command: Callable[..., Any] = graph_options(run)
        own_flags = {flag for option in own_options for flag in _flags(option)}
        decorators = [
            *own_options,
            *([_TARGET] if paths else ()),
            *([_TOP] if ranks and "--top" not in own_flags else ()),
            json_option,
            _OUTPUT,
            click.option("--verify", is_flag=True, help="Check the answer."),
            *(OPTIONS if on_ranks else ()),
        ]
        for decorator in reversed(decorators):
            command = decorator(command)
        return click.command(name, RankCommand if on_ranks else click.Command, help=solve.__doc__)(command)

    return make


def _flags(option: Callable[..., Any]) -> list[str]:
    return [flag for parameter in click.command("")(option(lambda: None)).params for flag in parameter.opts]


def _check_usage(printing: list[str], output: str | None, options: Mapping[str, Any]) -> None:
    """Refuse flags that do not go together, before any work is done."""
    for flag in printing:
        if output == "-":
            raise click.UsageError(f"{flag} and --output - would both write to standard output")
        if flag != "--json" and options.get("distributed"):
            raise click.UsageError(f"{flag} needs the whole answer in one process: with --distributed, use --output")


def _offer_weights(graph: Any) -> None:
    """Offer the numeric columns, unless the reader has offered one already."""
    from lagraphpy.graph.notices import passed_over

    numeric = [name for name, column in graph.attributes.items() if column.dtype.kind in "if"]
    if numeric and not passed_over(graph.attributes):
        choice = ", ".join(map(repr, numeric))
        warnings.warn(f"every edge weighs 1: give --weight-column to use one of {choice}", stacklevel=1)


def load_algorithms() -> None:
    """Import what is otherwise imported on first use, so that no timing includes it."""
    for name in vars(lg)["__all__"]:
        if name not in ("io", "read", "write"):
            getattr(lg, name)
