"""Which edge weights the backend can compute with exactly as NetworkX does."""

from __future__ import annotations

from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from lagraphpy.engine import Array
from lagraphpy.graph import Graph

EXACT = 2**53
_SURVEYS = "lagraphpy weights"


def as_numbers(values: list[Any]) -> Array:
    """Return ints as int64, or ints and floats as float64; raise NotImplementedError if that would change one."""
    kinds = set(map(type, values))
    whole = {kind for kind in kinds if issubclass(kind, int | np.integer | np.bool_)}
    for kind in kinds - whole:
        if not issubclass(kind, float | np.float32 | np.float16):
            raise NotImplementedError(f"a weight is a {kind.__name__}, not an int or a float")
    try:
        array: Array = np.fromiter(values, np.int64 if whole == kinds else np.float64, len(values))
    except OverflowError:
        raise NotImplementedError("an integer weight does not fit in 64 bits") from None
    if whole and whole != kinds and any(type(values[k]) in whole for k in np.flatnonzero(abs(array) >= EXACT)):
        raise NotImplementedError("an integer weight is too large to stand exactly among floats")
    return array


class Survey(NamedTuple):
    """Why some weights cannot be compared, or added up, or given to Dijkstra's rule; None where they can."""

    comparing: str | None = None
    adding: str | None = None
    dijkstra: str | None = None


def survey(graph: Any, name: Any) -> Survey:
    """Look over the weights of a graph of either kind, once for as long as NetworkX keeps its cache."""
    if name is None:
        return Survey()
    if callable(name):
        return Survey(*["the weight is a function"] * 3)
    if isinstance(graph, Graph):
        column = graph.adjacency.values if name == "weight" else graph.attributes.get(name)
        return Survey() if column is None else judge(column, graph.n)
    cache = getattr(graph, "__networkx_cache__", None)
    lasting = cache is not None and nx.config.cache_converted_graphs and not nx.is_frozen(graph)
    surveys = cache.setdefault(_SURVEYS, {}) if lasting else {}  # type: ignore[union-attr]
    if name not in surveys:
        entries = (data for _, row in graph.adjacency() for data in row.values())
        if graph.is_multigraph():
            entries = (data for keyed in entries for data in keyed.values())
        try:
            surveys[name] = tuple(judge(as_numbers([data.get(name, 1) for data in entries]), len(graph)))
        except NotImplementedError as error:
            surveys[name] = (str(error),) * 3
    return Survey(*surveys[name])


def judge(weights: Array, n: int) -> Survey:
    """Survey the weights of a graph of n vertices."""
    if weights.dtype.kind not in "biuf":
        return Survey(*[f"the weights are {weights.dtype}, not ints or floats"] * 3)
    least, most = float(weights.min(initial=0)), float(weights.max(initial=0))
    longest = max(-least, most) * n
    adding = None
    if not np.isfinite([least, most, longest]).all():
        adding = "a weight, or a sum of weights, is not finite"
    elif weights.dtype.kind != "f" and longest >= EXACT:
        adding = "a sum of integer weights may be too large for double precision"
    return Survey(None, adding, adding or ("a weight is negative" if least < 0 else None))
