"""The subcommand that shows all four main algorithms at work."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable
from typing import Any

import click

import lagraphpy as lg
from lagraphpy.cli.loading import graph_options, take_graph
from lagraphpy.cli.problems import chosen_sources, source_option
from lagraphpy.cli.reporting import emit, graph_facts, json_option

_DEFAULT_GRAPH = "rmat:18"
_RUNS = 3


@click.command()
@source_option
@json_option
@graph_options
def demo(sources: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """Run, time and verify the four main algorithms, on GRAPH or on rmat:18."""
    say: Callable[[str], None] = (lambda line: None) if as_json else click.echo
    name, graph = options["graph"], take_graph(options)
    start = chosen_sources(graph, sources)
    threads = lg.algebra.thread_count()
    say(f"lagraphpy {lg.__version__} on SuiteSparse:GraphBLAS {lg.algebra.engine_version()}, threads: {threads}")
    say(f"{name}: {graph}\nEach time is the median of {_RUNS} runs.\n")
    calls: dict[tuple[str, str], Callable[[], Any]] = {
        ("bfs", "breadth-first search"): lambda: lg.bfs(graph, start),
        ("cc", "connected components"): lambda: lg.connected_components(graph),
        ("mis", "maximal independent set"): lambda: lg.maximal_independent_set(graph, seed=options["seed"]),
        ("msf", "minimum spanning forest"): lambda: lg.minimum_spanning_forest(graph),
    }
    facts = {"graph": graph_facts(graph)}
    for (command, title), call in calls.items():
        seconds, result = _timed(call)
        result.verify()
        facts[command] = result.summary() | {"seconds": seconds, "verified": True}
        say(f"{title:<24}{1e3 * seconds:8.1f} ms  verified  {result}")
    if name == _DEFAULT_GRAPH:
        say("\nFor a graph of your own: lagraphpy demo FILE, or lagraphpy info|bfs|cc|mis|msf FILE")
    if as_json:
        emit(facts, as_json)


def _timed(call: Callable[[], Any]) -> tuple[float, Any]:
    samples = []
    for _ in range(_RUNS):
        start = time.perf_counter()
        result = call()
        samples.append(time.perf_counter() - start)
    return statistics.median(samples), result


_graph_argument = next(parameter for parameter in demo.params if parameter.name == "graph")
_graph_argument.default, _graph_argument.required = _DEFAULT_GRAPH, False
