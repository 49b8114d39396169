"""The object that NetworkX dispatches to: the ``networkx.backends`` entry point."""

from __future__ import annotations

from typing import Any

import networkx as nx

from lagraphpy.graph import Graph
from lagraphpy.nx_backend import centrality, cohesion, communities, components, greedy, lengths, spanning  # noqa: F401
from lagraphpy.nx_backend.adapters import Foreign
from lagraphpy.nx_backend.expected_failures import mark_expected_failures
from lagraphpy.nx_backend.offers import OFFERS


class BackendInterface:
    """NetworkX's hooks, and an attribute for each function that the modules above offer."""

    on_start_tests = staticmethod(mark_expected_failures)

    @staticmethod
    def convert_from_nx(graph: nx.Graph, *args: Any, **wanted: Any) -> Foreign:
        """Wrap a graph. Each function converts what it needs of it, so the attributes wanted are of no account."""
        return Foreign(graph)

    @staticmethod
    def convert_to_nx(value: Any, *, name: str | None = None) -> Any:
        """Return a NetworkX graph for one of ours, and anything else as it is."""
        if isinstance(value, Graph):
            return value.to_networkx()
        return value.original if isinstance(value, Foreign) else value

    @staticmethod
    def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
        """Return True, or the reason why the call cannot be answered by NetworkX's contract."""
        if name not in OFFERS:
            return f"there is no {name}"
        offer = OFFERS[name]
        try:
            arguments = offer.arguments(args, kwargs)
        except TypeError as error:
            return str(error)
        if not isinstance(arguments["G"], nx.Graph | Graph):
            return f"the graph is a {type(arguments['G']).__name__}"
        return (offer.declines and offer.declines(arguments)) or True

    @staticmethod
    def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
        """Return True, or the reason why the call would not repay converting its graph."""
        offer = OFFERS[name]
        arguments = offer.arguments(args, kwargs)
        graph = arguments["G"]
        if isinstance(graph, Graph):
            return True
        for parameter in offer.local:
            if arguments[parameter] is not None:
                return f"given {parameter}, NetworkX may read only a part of the graph"
        entries, enough = 0, offer.least_edges * (1 if graph.is_directed() else 2)
        for _, neighbors in graph.adjacency():
            if (entries := entries + len(neighbors)) >= enough:
                return True
        return f"a graph of under {offer.least_edges:,} edges is too small to repay conversion"


for _name, _offer in OFFERS.items():
    setattr(BackendInterface, _name, staticmethod(_offer.function))
