"""``--distributed``: the four main problems on the ranks of an MPI job."""

from __future__ import annotations

import os
import re
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import click

import lagraphpy as lg
from lagraphpy.cli.loading import take_read_options, use_threads
from lagraphpy.cli.specs import parse_generator
from lagraphpy.errors import GraphError

_RANK_VARIABLES = ("PMI_RANK", "PMIX_RANK", "OMPI_COMM_WORLD_RANK", "SLURM_PROCID")


def _parse_grid(context: click.Context, option: click.Parameter, text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (match := re.fullmatch(r"([0-9]{1,9})[xX×]([0-9]{1,9})", text)):
        raise click.BadParameter(f"expected ROWSxCOLUMNS, as in 2x2, not {text!r}")
    return int(match[1]), int(match[2])


OPTIONS = [
    click.option("--distributed", is_flag=True, help="Split the graph among the ranks that mpiexec started."),
    click.option("--grid", metavar="RxC", callback=_parse_grid, help="The grid of ranks.  [default: the squarest]"),
]


class RankCommand(click.Command):
    """A command that many ranks may run at once, of which only the first complains about its usage."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        many = any(word == "--distributed" or word.partition("=")[0] == "--grid" for word in args)
        try:
            rest = super().parse_args(ctx, args)
            if ctx.params.get("grid") and not ctx.params["distributed"]:
                raise click.UsageError("--grid needs --distributed")
        except click.UsageError:
            if many:
                _leave_unless_first()
            raise
        return rest

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except click.ClickException:
            if ctx.params["distributed"]:
                _leave_unless_first()
            raise


def _leave_unless_first() -> None:
    """Leave rank 0 to report an error that all have met before MPI has started."""
    if any(os.environ.get(name, "0") != "0" for name in _RANK_VARIABLES):
        # A failing status could make the launcher end rank 0 before it has spoken.
        sys.exit(0)


def solve_on_ranks(
    problem: str, grid: tuple[int, int] | None, output: str | None, verify: bool, options: dict[str, Any]
) -> dict[str, Any] | None:
    """Load, solve, check and write. Return the facts to report on rank 0, and None elsewhere."""
    from lagraphpy.distributed.runtime import mpi

    try:
        rank = mpi().COMM_WORLD.rank
    except (ImportError, GraphError) as error:
        raise click.ClickException(str(error)) from None
    try:
        facts = _solve(problem, grid, output, verify, options)
    except (GraphError, OSError, MemoryError):
        # The library has raised it on every rank.
        if rank:
            sys.exit(0)
        raise
    return None if rank else facts


def _solve(
    problem: str, grid: tuple[int, int] | None, output: str | None, verify: bool, options: dict[str, Any]
) -> dict[str, Any]:
    from lagraphpy.graph.filter_text import parse_condition

    dist = lg.distributed
    use_threads(options.pop("threads"))
    text, seed, method = options.pop("condition"), options.pop("seed"), options.pop("method")
    condition = None if text is None else parse_condition(text)
    graph = _load(options.pop("graph"), seed, grid, take_read_options(options))
    graph = graph if condition is None else graph.filter(condition)
    given = {name: value for name, value in options.items() if value is not None}
    sources = _sources(graph, given.pop("sources")) if problem == "bfs" else None

    start = time.perf_counter()
    result: Any = {
        "bfs": lambda: dist.bfs(graph, sources, direction=method, **given),
        "cc": lambda: dist.connected_components(graph, method=method),
        "mis": lambda: dist.maximal_independent_set(graph, method=method, seed=seed),
        "msf": lambda: dist.minimum_spanning_forest(graph, method=method, **given),
    }[problem]()
    seconds = time.perf_counter() - start
    if verify:
        result.verify()
    if output is not None:
        result.write(output)
    sizes = {"vertices": graph.n, "edges": graph.count_edges(), "directed": graph.directed, "weighted": graph.weighted}
    rows, columns = graph.grid
    job = {"ranks": rows * columns, "grid": f"{rows}x{columns}", "seconds": seconds}
    return {"graph": sizes, "method": method, **result.summary(), **job} | ({"verified": True} if verify else {})


def _load(name: str, seed: int, grid: tuple[int, int] | None, read_options: dict[str, Any]) -> Any:
    from lagraphpy.distributed.grid import grid_of

    # Whether the name is a file's may differ from host to host.
    with grid_of(None, grid).everyone.agreeing():
        generator = parse_generator(name)
    if generator is None:
        return lg.distributed.read(name, grid=grid, **read_options)
    if generator.family != "rmat":
        raise GraphError(f"only rmat is generated on many ranks: first write {name} to a .lgraph file with generate")
    keywords: dict[str, Any] = {"seed": seed} | generator.keywords
    keywords |= {"weighted": read_options.pop("weight")} if read_options.get("weight") is False else {}
    keywords |= {"directed": read_options.pop("directed")} if "directed" in read_options else {}
    for key in read_options:
        raise GraphError(f"the option {key} does not apply to the generator {name}")
    return lg.distributed.rmat(*generator.sizes, grid=grid, **keywords)


def _sources(graph: Any, words: Sequence[str]) -> list[Any]:
    """Return the ids that the words name, or else that of a vertex of greatest degree."""
    import numpy as np

    from lagraphpy.distributed.graph import share_of

    share = share_of(graph)
    with share.grid.together("sources", words):
        if not words and graph.n:
            return share.ids.at(np.array([share.hub(share.block)[1]])).tolist()
        ids: list[Any] = list(words)
        for place in np.flatnonzero(share.ids.positions(np.array(words, object)) < 0):
            with suppress(ValueError):
                ids[place] = int(ids[place])
        return ids
