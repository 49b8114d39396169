"""Time an earlier checkout of lagraphpy beside this one.

One process cannot import both, so the earlier one lives in a child, which imports today's benchmarks on top of it and
times each call by its own clock:

    with started(path, threads) as release:
        theirs = release.call(our_call, graph, "cc")      # the child calls our_call(graph, "cc")
        timings = race({US: our_call(graph, "cc"), RELEASE: theirs})
        theirs.require_same(timings[US].answer)
"""

import importlib
import os
import pickle
import subprocess
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np

import lagraphpy as lg
from benchmarks.answers import fingerprint
from benchmarks.harness import Elsewhere, first_call, timed

RELEASE = "release"
# Once the package is imported, its modules come from its own folder, whatever becomes of the path.
CHILD = """
import sys
sys.path.insert(0, sys.argv[1])
import lagraphpy
sys.path[0] = sys.argv[2]
from benchmarks.release import serve
serve(int(sys.argv[3]))
"""


def _checkout(context: click.Context, option: click.Parameter, path: Path | None) -> Path | None:
    if path and not (path / "lagraphpy" / "__init__.py").is_file():
        raise click.BadParameter(f"{path} is not a checkout: it has no lagraphpy/__init__.py")
    return path


release_option = click.option(
    "--release",
    "checkout",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    callback=_checkout,
    help="An earlier checkout of lagraphpy, to time beside this one.",
)


class Edges(NamedTuple):
    """A Graph by position, as arguments that every release takes. Its files and pickles may be too new for one."""

    columns: tuple[Any, ...]
    options: dict[str, Any]

    @classmethod
    def of(cls, graph: lg.Graph) -> "Edges":
        rows = graph.adjacency
        once = (rows.row_indices() <= rows.indices) | graph.directed if graph.attributes else None
        attributes = {name: np.asarray(values)[once] for name, values in graph.attributes.items()}
        return cls(graph.edges(), {"n": graph.n, "directed": graph.directed, "attributes": attributes})


class Release:
    """The child process. It holds one graph, and the calls made since that graph came."""

    def __init__(self, process: subprocess.Popen) -> None:
        self._process = process
        self._graph: lg.Graph | None = None

    def call(self, make: Callable[..., Callable[[], Any]], *arguments: Any, **options: Any) -> "Call":
        """Have the child call `make`, a function at the top of a module, and return its call as one for `race`.

        The arguments are pickled, but for a first one that is a Graph: that is built anew, once, and without its ids.
        """
        on_graph = bool(arguments) and isinstance(arguments[0], lg.Graph)
        if on_graph and arguments[0] is not self._graph:
            self._graph = arguments[0]
            self.ask("hold", Edges.of(self._graph))
        module = sys.modules[make.__module__].__spec__.name
        return Call(self, self.ask("make", module, make.__name__, on_graph, arguments[on_graph:], options))

    def ask(self, *request: Any) -> Any:
        try:
            pickle.dump(request, self._process.stdin, pickle.HIGHEST_PROTOCOL)
            self._process.stdin.flush()
            failure, reply = pickle.load(self._process.stdout)
        except (EOFError, BrokenPipeError):
            raise click.ClickException(f"the release's process ended with status {self._process.wait()}") from None
        if failure:
            raise click.ClickException(f"the release failed:\n{failure}")
        return reply


class Call(Elsewhere):
    """A call in the child, where its answer stays."""

    def __init__(self, release: Release, number: int) -> None:
        self._release, self._number = release, number

    def first(self) -> tuple[float, int]:
        return self._release.ask("first", self._number)

    def again(self) -> float:
        return self._release.ask("again", self._number)

    def require_same(self, ours: Any, what: str = "answers") -> None:
        """Stop the run unless the last answer has the bytes of ours."""
        if self._release.ask("fingerprint", self._number) != fingerprint(ours):
            raise click.ClickException(f"the release's {what} differ from ours")


@contextmanager
def started(checkout: Path | None, threads: int) -> Iterator[Release | None]:
    """Run a checkout in a child for the length of a block; without a checkout, give None."""
    if checkout is None:
        yield None
        return
    command = [sys.executable, "-c", CHILD, checkout, Path(__file__).parent.parent, str(threads)]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    try:
        yield Release(process)
    finally:
        process.kill()
        process.communicate()


class _Child:
    """What the child does for each request."""

    def __init__(self) -> None:
        self.graph: lg.Graph | None = None
        self.count = 0
        self.calls: dict[int, Callable[[], Any]] = {}
        self.answers: dict[int, Any] = {}

    def hold(self, edges: Edges) -> None:
        self.graph, self.calls, self.answers = None, {}, {}
        self.graph = lg.Graph.from_edges(*edges.columns, **edges.options)

    def make(self, module: str, name: str, on_graph: bool, arguments: tuple, options: dict[str, Any]) -> int:
        make = getattr(importlib.import_module(module), name)
        self.count += 1
        self.calls[self.count] = make(self.graph, *arguments, **options) if on_graph else make(*arguments, **options)
        return self.count

    def first(self, number: int) -> tuple[float, int]:
        seconds, self.answers[number], memory = first_call(self.calls[number])
        return seconds, memory

    def again(self, number: int) -> float:
        self.answers[number] = None
        seconds, self.answers[number] = timed(self.calls[number])
        return seconds

    def fingerprint(self, number: int) -> str:
        return fingerprint(self.answers.pop(number))


def serve(threads: int) -> None:
    """Answer the parent's requests until it has no more. Whatever is printed goes to stderr."""
    replies, child = os.fdopen(os.dup(1), "wb"), _Child()
    os.dup2(2, 1)
    with lg.threads(threads):
        while sys.stdin.buffer.peek(1):
            method, *arguments = pickle.load(sys.stdin.buffer)
            try:
                reply = None, getattr(child, method)(*arguments)
            except Exception:
                reply = traceback.format_exc(), None
            del arguments
            pickle.dump(reply, replies)
            replies.flush()
