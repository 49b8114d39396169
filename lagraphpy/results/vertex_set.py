"""Sets of vertices."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from lagraphpy import algebra, display, verify
from lagraphpy.engine import Array
from lagraphpy.errors import VerificationError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.selections import as_mask
from lagraphpy.results.lookup import JOINING, greatest, refuse_pandas
from lagraphpy.results.result import Result, id_index
from lagraphpy.results.trace import Trace


def connections(graph: Graph) -> Array:
    """Return the number of edges at each vertex, whichever way they point."""
    return graph.degrees + graph.transpose.row_sizes() if graph.directed else graph.degrees


class VertexSet(Result):
    """Some vertices of a graph, as a boolean ``mask`` by position. Sets combine by ``&``, ``|``, ``-``, ``^``, ``~``.

    ``vertices`` is anything that ``Graph.subgraph`` takes, a GraphBLAS vector among them.

    >>> G = lg.Graph.from_edges(["a", "b"], ["b", "c"])
    >>> list(~lg.VertexSet(G, ["b"]))
    ['a', 'c']
    """

    _picture = "vertex_set"
    _adopted: Array
    # Makes NumPy leave `array & set` to this class.
    __array_priority__ = 1

    def __init__(self, graph: Graph, vertices: Any, trace: Trace | None = None) -> None:
        require_graph(graph)
        super().__init__(graph, trace)
        self.mask = as_mask(vertex_ids(graph), vertices)

    @staticmethod
    def _at(graph: Graph, members: Array) -> VertexSet:
        """Adopt ascending positions. The mask waits until it is needed, as a partition may have n parts."""
        self = object.__new__(VertexSet)
        Result.__init__(self, graph)
        self._adopted = members
        return self

    @cached_property
    def mask(self) -> Array:
        """True at the positions of the members."""
        mask = np.zeros(self.input_graph.n, bool)
        mask[self._adopted] = True
        return mask

    def _members(self) -> Array:
        return np.flatnonzero(self.mask) if "mask" in vars(self) else self._adopted

    @property
    def ids(self) -> Array:
        """The ids of the members, in the order of their positions."""
        return self._ids_at(self._members())

    @property
    def vector(self) -> Any:
        """True at each member and empty elsewhere, as a ``graphblas.Vector``."""
        return algebra.to_vector(self.mask, self.mask)

    def __len__(self) -> int:
        # pandas may list the members, as in `frame.loc[chosen]`, but not lay them beside the rows of a table.
        refuse_pandas(JOINING)
        return int(np.count_nonzero(self.mask)) if "mask" in vars(self) else len(self._adopted)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.ids.tolist())

    def __contains__(self, id: Any) -> bool:
        position = vertex_ids(self.input_graph).position(id)
        return position >= 0 and bool(self.mask[position])

    def to_series(self) -> Any:
        """Return whether each vertex of the graph is a member, as a pandas Series by id."""
        import pandas as pd

        return pd.Series(self.mask, id_index(self.input_graph.ids), name="selected", copy=True)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, VertexSet) and vertex_ids(self.input_graph).same_as(vertex_ids(other.input_graph)):
            return np.array_equal(self.mask, other.mask)
        return set(self) == set(other) if isinstance(other, VertexSet | set | frozenset) else NotImplemented

    def __le__(self, other: object) -> bool:
        return set(self) <= set(other) if isinstance(other, VertexSet | set | frozenset) else NotImplemented

    def __ge__(self, other: object) -> bool:
        return set(self) >= set(other) if isinstance(other, VertexSet | set | frozenset) else NotImplemented

    def _mask_of(self, other: Any) -> Array:
        try:
            return as_mask(vertex_ids(self.input_graph), other)
        except KeyError as error:
            raise type(error)(f"the set on the right does not belong to the graph of the left: {error}") from None

    def __and__(self, other: Any) -> VertexSet:
        return VertexSet(self.input_graph, self.mask & self._mask_of(other))

    def __or__(self, other: Any) -> VertexSet:
        return VertexSet(self.input_graph, self.mask | self._mask_of(other))

    def __xor__(self, other: Any) -> VertexSet:
        return VertexSet(self.input_graph, self.mask ^ self._mask_of(other))

    def __sub__(self, other: Any) -> VertexSet:
        return VertexSet(self.input_graph, self.mask & ~self._mask_of(other))

    def __invert__(self) -> VertexSet:
        return VertexSet(self.input_graph, ~self.mask)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def verify(self) -> None:
        """Check the form of the mask: a plain set claims nothing else."""
        if self.mask.shape != (self.input_graph.n,) or self.mask.dtype != bool:
            raise VerificationError(f"the mask must be {self.input_graph.n} booleans")

    def summary(self) -> dict[str, Any]:
        return {"size": len(self)}

    def _facts(self) -> str:
        return f"{len(self):,} of {display.counted(self.input_graph.n, 'vertex', 'vertices')}"

    def _leading(self, count: int) -> tuple[dict[str, Any], int]:
        degrees = connections(self.input_graph)
        rows = greatest(degrees, count, self._members())
        return self._with_vertex_data({"id": self._ids_at(rows), "degree": degrees[rows]}, rows), len(self)

    def _table(self, rows: Array) -> dict[str, Any]:
        return {"id": self._ids_at(rows), "selected": self.mask[rows]}


class IndependentSet(VertexSet):
    """A set with no edge inside it, to which no other candidate can be added."""

    def __init__(
        self,
        graph: Graph,
        vertices: Any,
        trace: Trace | None = None,
        candidates: Array | None = None,
        include: Array | None = None,
    ) -> None:
        super().__init__(graph, vertices, trace)
        self._candidates, self._include = candidates, include

    def verify(self) -> None:
        """Check that the set is independent and maximal."""
        verify.independent_set(self.input_graph, self.mask, candidates=self._candidates, include=self._include)
