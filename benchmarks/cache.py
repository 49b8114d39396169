"""Spare the slow work that is not timed: generating a graph, and verifying an answer that has been verified."""

import os
from pathlib import Path
from typing import Any
from unittest import mock
from weakref import WeakKeyDictionary

import click

import lagraphpy as lg
from benchmarks.answers import fingerprint
from benchmarks.graphs import FAMILIES

# The folder is named in the environment, so that child processes use it too.
VARIABLE = "LAGRAPHPY_BENCHMARK_CACHE"

_graph_prints: WeakKeyDictionary[lg.Graph, str] = WeakKeyDictionary()
_verified: set[str] = set()


def _use(context: click.Context, option: click.Parameter, folder: Path | None) -> None:
    if folder:
        context.with_resource(mock.patch.dict(os.environ, {VARIABLE: str(folder)}))


cache_option = click.option(
    "--cache",
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    callback=_use,
    expose_value=False,
    help="A folder that keeps generated graphs, and digests of verified answers, for later runs.",
)


def _kept(name: str) -> Path | None:
    """Return the place of a file in the cache, if there is a cache."""
    if not os.environ.get(VARIABLE):
        return None
    path = Path(os.environ[VARIABLE], name)
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def generated(family: str, scale: int) -> lg.Graph:
    """Return a graph of the catalogue, from its snapshot if one was kept."""
    path = _kept(f"{family}-{scale}.lgraph")
    if path and path.exists():
        return lg.read(path)
    graph = FAMILIES[family](scale)
    if path:
        lg.write(graph, path)
    return graph


def verify(result: Any) -> None:
    """Verify a result, unless the same bytes have passed on the same graph.

    Options that change the question, such as ``maximum``, are no part of the digest: call ``verify()`` on those.
    """
    graph = result.input_graph
    if graph not in _graph_prints:
        _graph_prints[graph] = fingerprint(graph)
    name = f"{_graph_prints[graph][:32]}-{type(result).__name__}-{fingerprint(result)[:32]}"
    path = _kept(f"verified/{name}")
    if name not in _verified and not (path and path.exists()):
        result.verify()
    _verified.add(name)
    if path:
        path.touch()
