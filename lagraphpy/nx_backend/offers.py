"""The functions that the backend offers, each with the calls that it declines."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, NamedTuple

from lagraphpy.nx_backend.adapters import adapt

# Given a call's arguments by name, a rule returns its reason for declining, or None.
Rule = Callable[[Mapping[str, Any]], str | None]

# The edges from which a function repays conversion. On R-MAT graphs a first call drew level with NetworkX at 55,000
# edges for components and BFS, at about 6,000 for forests, PageRank and cores, and at under 600 for betweenness.
ONE_PASS, SEVERAL_PASSES, PASS_PER_NODE = 50_000, 10_000, 500


class Offer(NamedTuple):
    """A function with NetworkX's name and parameters."""

    function: Callable[..., Any]
    signature: inspect.Signature
    declines: Rule | None
    least_edges: int
    # Parameters that confine NetworkX to a part of the graph, where we would convert all of it.
    local: tuple[str, ...]

    def arguments(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
        """Return a call's arguments by name, defaults included."""
        bound = self.signature.bind(*args, **kwargs)
        bound.apply_defaults()
        return bound.arguments


OFFERS: dict[str, Offer] = {}


def offer(least_edges: int, declines: Rule | None = None, local: tuple[str, ...] = ()) -> Callable[[Any], Any]:
    """Offer a function whose first parameter, G, is an Adapter."""

    def register(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def call(G: Any, *args: Any, **kwargs: Any) -> Any:
            return function(adapt(G), *args, **kwargs)

        OFFERS[function.__name__] = Offer(call, inspect.signature(function), declines, least_edges, local)
        return function

    return register
