"""How a subcommand runs an algorithm and reports its result."""

from __future__ import annotations

import inspect
import json
import math
import os
import re
import time
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import click

import lagraphpy as lg
from lagraphpy.cli.distributed import OPTIONS, RankCommand, solve_on_ranks
from lagraphpy.cli.loading import graph_options, take_graph

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def graph_facts(graph: Any) -> dict[str, Any]:
    """Return the figures of a graph that every report starts with."""
    return {"vertices": graph.n, "edges": graph.m, "directed": graph.directed, "weighted": graph.weighted}


def emit(facts: Mapping[str, Any], as_json: bool) -> None:
    """Print facts as JSON, or as a line each."""
    if as_json:
        click.echo(json.dumps(_jsonable(facts), default=str))
        return
    width = max(map(len, facts))
    for name, value in facts.items():
        click.echo(f"{name.replace('_', ' '):<{width}}  {_spelled(name, value)}")


def _jsonable(value: Any) -> Any:
    """JSON has no infinity and no NaN, so they go as text."""
    if isinstance(value, Mapping):
        return {name: _jsonable(item) for name, item in value.items()}
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _spelled(name: str, value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{key} {_spelled(key, item)}" for key, item in value.items())
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.3g}" if name.endswith("seconds") else f"{value:.12g}"
    return str(value) if str(value).isprintable() else repr(value)


def problem(
    name: str, *own_options: Callable[..., Any], on_ranks: bool = False, weighs: bool = False
) -> Callable[[Callable[..., Any]], click.Command]:
    """Make a subcommand of a function that takes a Graph and its own options, and returns a result.

    The function also gets ``seed`` if it asks for it. ``on_ranks`` adds ``--distributed`` and ``--grid``.
    ``weighs`` warns where the graph has no weights but has a column that could serve.
    """

    def make(solve: Callable[..., Any]) -> click.Command:
        def run(as_json: bool, output: str | None, verify: bool, **options: Any) -> None:
            if output == "-" and as_json:
                raise click.UsageError("--json and --output - would both write to standard output")
            if output not in (None, "-"):
                _check_output(str(output), options["graph"])
            grid, unweighted = options.pop("grid", None), options["unweighted"]
            if options.pop("distributed", False):
                if (facts := solve_on_ranks(name, grid, output, verify, options)) and output != "-":
                    emit(facts, as_json)
                return
            graph = take_graph(options)
            if (weighs or options.get("weighted")) and not graph.weighted and not unweighted:
                _offer_weights(graph)
            if "seed" not in inspect.signature(solve).parameters:
                del options["seed"]
            load_algorithms()
            start = time.perf_counter()
            result = solve(graph, **options)
            seconds = time.perf_counter() - start
            if verify:
                result.verify()
            if output is not None:
                frame = result.to_pandas()
                lg.io.write_table(frame.reset_index() if frame.index.name else frame, output)
            if output != "-":
                method = {"method": options["method"]} if "method" in options else {}
                outcome = {"seconds": seconds} | ({"verified": True} if verify else {})
                emit({"graph": graph_facts(graph), **method, **result.summary(), **outcome}, as_json)

        decorators = [
            *own_options,
            json_option,
            click.option("--output", "-o", metavar="FILE", help="Write the answer as CSV, by id."),
            click.option("--verify", is_flag=True, help="Check the answer."),
            *(OPTIONS if on_ranks else ()),
            graph_options,
        ]
        command: Callable[..., Any] = run
        for decorator in reversed(decorators):
            command = decorator(command)
        return click.command(name, RankCommand if on_ranks else click.Command, help=solve.__doc__)(command)

    return make


def _check_output(output: str, graph: str) -> None:
    from lagraphpy.io.formats import FORMATS

    if os.path.isfile(output) and os.path.isfile(graph) and os.path.samefile(output, graph):
        raise click.UsageError(f"--output would overwrite the graph, {graph}")
    suffix = Path(re.sub(r"\.(gz|bz2|xz|zip)$", "", output.lower())).suffix
    if suffix not in ("", ".csv", ".txt") and any(suffix in format.suffixes.split() for format in FORMATS.values()):
        raise click.UsageError(f"--output writes CSV, which a {suffix} file is not: name it .csv")


def _offer_weights(graph: Any) -> None:
    if numeric := [name for name, column in graph.attributes.items() if column.dtype.kind in "if"]:
        choice = ", ".join(map(repr, numeric))
        warnings.warn(f"every edge weighs 1: give --weight-column to use one of {choice}", stacklevel=1)


def load_algorithms() -> None:
    """Import what is otherwise imported on first use, so that no timing includes it."""
    for name in vars(lg)["__all__"]:
        if name not in ("io", "read", "write"):
            getattr(lg, name)
