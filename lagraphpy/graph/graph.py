"""The Graph class. The work of its methods is in the modules beside this one."""

from __future__ import annotations

import importlib
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from lagraphpy import algebra, display
from lagraphpy.algebra import Sparse
from lagraphpy.algebra.sparse import frozen
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import derived, edge_lists, filters, foreign, matrices, selections, vertex_data
from lagraphpy.graph.assembly import Parts
from lagraphpy.graph.ids import VertexIds, as_ids
from lagraphpy.graph.spelling import listed
from lagraphpy.graph.values import Attributes, Columns, narrowed


class Graph:
    """An immutable graph. Arguments and tables name a vertex by its id; arrays index it by its position.

    Parameters
    ----------
    matrix : graphblas.Matrix, SciPy sparse matrix, 2-D array or algebra.Sparse
        It is copied. Every stored entry is an edge, whatever its value; in a dense array, and in SciPy's padded
        formats (BSR, DIA), a zero is none. A boolean matrix of true entries gives an unweighted graph.
    directed : bool, optional
        By default the graph is undirected exactly when the matrix is symmetric.
    ids : sequence, optional
        The id of each row; by default 0..n-1, or a DataFrame's labels.
    duplicates : str
        How repeated entries merge. SciPy means their sum.

    Examples
    --------
    >>> lg.Graph(np.array([[0, 2.5], [2.5, 0]]), ids=["a", "b"])
    <Graph: undirected, 2 vertices, 1 edge, float64 weights>
    """

    __networkx_backend__ = "lagraphpy"

    def __init__(self, matrix: Any, directed: bool | None = None, ids: Any = None, *, duplicates: str = "sum") -> None:
        self._hold(matrices.from_matrix(matrix, directed, ids, duplicates))

    def _hold(self, parts: Parts) -> Graph:
        if not isinstance(parts.columns, Columns):
            parts = parts._replace(columns=Columns({name: narrowed(name, x) for name, x in parts.columns.items()}))
        self._parts = parts
        return self

    @classmethod
    def _of(cls, parts: Parts) -> Graph:
        return object.__new__(cls)._hold(parts)

    def __getstate__(self) -> dict[str, Any]:
        A, columns, ids, directed, data = self._parts
        arrays = {"offsets": A.offsets, "indices": A.indices, "columns": dict(columns)}
        return arrays | {"ids": ids.held, "directed": directed, "vertex_data": data}

    def __setstate__(self, state: dict[str, Any]) -> None:
        pattern = Sparse._adopt(state["offsets"], state["indices"], None, len(state["ids"]))
        self._hold(
            Parts(pattern, state["columns"], VertexIds(state["ids"]), state["directed"], state.get("vertex_data"))
        )

    @classmethod
    def from_edges(
        cls,
        source: Any,
        target: Any = None,
        weight: Any = None,
        *,
        directed: bool = False,
        n: int | None = None,
        duplicates: str | None = None,
        attributes: Mapping[str, Any] | None = None,
        ids: Any = None,
    ) -> Graph:
        """Build a graph from the ids at the two ends of each edge: two columns, or one list of pairs or triples.

        The vertices are 0..n-1, or ``ids`` in that order, or else the distinct ids seen, sorted. ``attributes``
        maps names to columns of integers, floats, booleans, dates or text.

        Parallel edges merge by ``duplicates``: ``"min"``, ``"max"``, ``"sum"``, ``"first"`` or ``"error"``. The
        edge that is kept keeps all its own attributes. For ``"sum"`` that is the lightest, and unweighted edges are
        counted. Among equal weights it is the one with the least attributes, whatever the order of the input.
        The default is ``"min"``, with a warning if the edges that merge differ in a weight or an attribute.

        >>> lg.Graph.from_edges(["b", "a", "b"], ["a", "b", "c"], [4, 3, 9], duplicates="min").to_pandas()
          source target  weight
        0      a      b       3
        1      b      c       9
        >>> lg.Graph.from_edges([("a", "b"), ("b", "c")], directed=True).m
        2
        """
        if target is None:
            source, target, third = edge_lists.unzipped(source)
            if third is not None and weight is not None:
                raise GraphError("give the weights in the triples or in weight=, not in both")
            weight = weight if third is None else third
        return cls._of(edge_lists.by_id(source, target, weight, attributes, n, ids, directed, duplicates))

    @classmethod
    def from_positions(
        cls,
        source: Any,
        target: Any,
        weight: Any = None,
        *,
        ids: Any,
        directed: bool = False,
        duplicates: str | None = "min",
        attributes: Mapping[str, Any] | None = None,
    ) -> Graph:
        """Build a graph as ``from_edges`` does, from ends that are positions in ``ids``."""
        return cls._of(edge_lists.by_position(source, target, weight, attributes, ids, directed, duplicates))

    @classmethod
    def from_csr(
        cls,
        offsets: Any,
        indices: Any,
        weights: Any = None,
        *,
        directed: bool,
        ids: Any = None,
        attributes: Mapping[str, Any] | None = None,
        copy: bool = True,
    ) -> Graph:
        """Build a graph from sorted compressed rows, which are checked. With ``copy=False``, never change them."""
        return cls._of(matrices.from_csr(offsets, indices, weights, attributes, ids, directed, copy))

    @classmethod
    def from_pandas(
        cls,
        frame: Any,
        source: Any = None,
        target: Any = None,
        weight: Any = None,
        *,
        directed: bool | None = None,
        duplicates: str | None = None,
        attributes: Sequence[Any] | None = None,
        ids: Any = None,
        vertices: Any = None,
    ) -> Graph:
        """Build a graph from a DataFrame with a row for each edge.

        Columns are found by name unless they are given; ``weight=False`` ignores a weight. The other columns, or
        those listed, become attributes. The graph is undirected unless the frame came from a directed one or
        Gephi's Type column says otherwise. A table has no row for a vertex without edges: list all in ``ids``,
        or give ``vertices``, a DataFrame with a row for each vertex, whose columns become the vertex data.
        """
        if directed is None:
            frame, directed = foreign.frame_direction(frame)
        u, v, w, columns = foreign.from_frame(frame, source, target, weight, attributes)
        return cls._of(edge_lists.by_id(u, v, w, columns, None, ids, directed, duplicates, vertices))

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        weight: Any = "weight",
        *,
        duplicates: str | None = None,
        attributes: Sequence[Any] | None = None,
    ) -> Graph:
        """Build a graph from any NetworkX graph, with its nodes as ids and their data as the vertex data.

        An edge that lacks the ``weight`` attribute weighs 1, and ``weight=None`` ignores weights. The other edge
        data, or the keys listed, become attributes.
        """
        (u, v, w, columns), nodes, data = foreign.from_networkx(graph, weight, attributes)
        parts = edge_lists.by_id(u, v, w, columns, None, nodes, graph.is_directed(), duplicates)
        return cls._of(parts._replace(vertex_data=data))

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self._parts.pattern.shape[0]

    @cached_property
    def m(self) -> int:
        """The number of edges: an undirected edge once, a self-loop once."""
        A = self.pattern
        return A.nvals if self.directed else (A.nvals + algebra.select(A, "diag").nvals) // 2

    @property
    def directed(self) -> bool:
        """Whether the edges are arcs."""
        return self._parts.directed

    @property
    def weighted(self) -> bool:
        """Whether the edges have weights. Without, each weighs 1."""
        return "weight" in self._parts.columns

    @property
    def ids(self) -> Array:
        """The id at each position: int64, or objects."""
        return self._parts.ids.array

    @property
    def _ids(self) -> VertexIds:
        return self._parts.ids

    @cached_property
    def degrees(self) -> Array:
        """The number of neighbours of each vertex (out-neighbours, if directed). A self-loop counts once."""
        return frozen(self.pattern.row_sizes())

    @cached_property
    def in_degrees(self) -> Array:
        """The number of arcs into each vertex; ``degrees``, if undirected."""
        return frozen(self.transpose.row_sizes()) if self.directed else self.degrees

    def neighbors(self, id: Any) -> list[Any]:
        """Return the ids of a vertex's neighbours (out-neighbours, if directed), in order of position.

        >>> G = lg.Graph.from_edges([("b", "c"), ("a", "b")])
        >>> G.neighbors("b"), G.degree("b"), G.has_edge("a", "c")
        (['a', 'c'], 2, False)
        """
        return self._ids.at(self._row(self.position(id))).tolist()

    def degree(self, id: Any) -> int:
        """Return the number of a vertex's ``neighbors``. A self-loop counts once."""
        return len(self._row(self.position(id)))

    def has_edge(self, u: Any, v: Any) -> bool:
        """Whether there is an edge from one id to another. An id that is no vertex has none."""
        source, target = self._ids.position(u), self._ids.position(v)
        if source < 0:
            return False
        row = self._row(source)
        return target in row[row.searchsorted(target) :][:1]

    def _row(self, position: int) -> Array:
        return self.pattern.indices[self.pattern.offsets[position] : self.pattern.offsets[position + 1]]

    @property
    def pattern(self) -> Sparse:
        """The adjacency matrix without its weights, for ``lagraphpy.algebra``. It is not a copy."""
        return self._parts.pattern

    @cached_property
    def adjacency(self) -> Sparse:
        """The adjacency matrix with its weights, for ``lagraphpy.algebra``. It is not a copy."""
        return self.pattern.with_values(self._parts.columns.get("weight"))

    @cached_property
    def transpose(self) -> Sparse:
        """The transpose of ``adjacency``, whose rows list the in-neighbours."""
        return algebra.transpose(self.adjacency) if self.directed else self.adjacency

    @property
    def undirected_view(self) -> algebra.Undirected:
        """The pattern with direction ignored, for ``lagraphpy.algebra``. It is not a copy."""
        return algebra.Undirected(self.pattern, *([self.transpose.with_values(None)] if self.directed else []))

    @property
    def matrix(self) -> Any:
        """The adjacency matrix as a ``graphblas.Matrix``. Each access makes a copy, yours to change: bind it once."""
        return algebra.to_matrix(self.adjacency)

    @property
    def attributes(self) -> Mapping[str, Array]:
        """The attributes by name, each with a value for every entry of ``adjacency``. A lookup may make a copy."""
        return Attributes(self._parts.columns)

    @property
    def vertex_data(self) -> Any:
        """The data of the vertices: a DataFrame indexed by id, in order of position. Each access makes a copy."""
        return vertex_data.by_id(self._parts.vertex_data, self._ids)

    def with_vertex_data(self, /, *tables: Any, **columns: Any) -> Graph:
        """Return this graph with more vertex data: the columns of DataFrames, and columns given by name.

        Frames, Series, dicts and results are joined by id, and a vertex that they lack gets a missing value.
        A list or an array goes by position. A column replaces an earlier one of its name.

        >>> G = lg.Graph.from_edges(["a", "b"], ["b", "c"])
        >>> G.with_vertex_data(age={"c": 30, "a": 41}, degree=G.degrees).vertex_data
             age  degree
        id
        a     41       1
        b   <NA>       2
        c     30       1
        """
        data = vertex_data.joined(self._parts.vertex_data, self._ids, tables, columns)
        return self._of(self._parts._replace(vertex_data=data))

    def position(self, id: Any) -> int:
        """Return the position of an id, or raise a VertexError."""
        return self._ids.require(id)

    def positions(self, ids: Any) -> Array:
        """Return the positions of several ids, or raise a VertexError."""
        return self._ids.positions(as_ids(ids, "ids"))

    def __contains__(self, id: Any) -> bool:
        return self._ids.position(id) >= 0

    def edges(self) -> tuple[Array, Array, Array | None]:
        """Return ``(u, v, weights or None)`` by position, sorted by (u, v). An undirected edge has u ≤ v."""
        A = self.adjacency if self.directed else algebra.select(self.adjacency, "triu")
        return A.row_indices(), A.indices.copy(), None if A.values is None else A.values.copy()

    def filter(self, /, condition: filters.Filter, **values: Any) -> Graph:
        """Keep the edges that pass a condition, and all the vertices.

        The condition is made with ``edge``, written as text, or a function whose parameters name attributes,
        ``weight``, or the ``values`` given by keyword. For a function, another value is no new compilation.

        >>> G = lg.Graph.from_edges([1, 2, 3], [2, 3, 4], [0.2, 0.4, 0.9], attributes={"count": [0, 7, 7]})
        >>> G.filter((lg.edge("weight") <= 0.5) & (lg.edge("count") > 0)).m, G.filter("weight > 0.3").m
        (1, 2)
        >>> G.filter(lambda weight, count, limit: count > 0 and weight <= limit, limit=0.5).m
        1
        """
        return self._of(filters.filtered(self._parts, condition, values))

    def subgraph(self, vertices: Any) -> Graph:
        """Keep some vertices, with their ids and the edges between them.

        ``vertices`` is a vertex set, a search (for the vertices reached), a boolean mask by position, a list of ids,
        or a GraphBLAS vector: its true entries if it is boolean, or else all its entries.

        >>> lg.generators.path(9).subgraph([2, 3, 7]).ids
        array([2, 3, 7])
        """
        return self._of(derived.induced(self._parts, np.flatnonzero(selections.as_mask(self._ids, vertices))))

    def contract(self, parts: Any, combine: str = "min") -> Graph:
        """Merge the vertices of each part: ``Pᵀ A P`` over ``"min"``, ``"max"`` or ``"sum"``.

        ``parts`` is a partition, and each part takes the id of its label; or it is a label for each vertex, and the
        labels become the ids. Edges within a part make a self-loop, in whose sum an undirected edge counts from
        both ends. Attributes and vertex data have no meaning for what is merged, and are not kept.

        >>> lg.generators.path(4, weighted=False).contract(["a", "a", "b", "b"], "sum").edges()[2]
        array([2, 1, 2])
        """
        return self._of(derived.contracted(self._parts, *selections.as_groups(self._ids, parts), combine))

    def power(self, k: int) -> Graph:
        """Join each vertex to the others within k steps, by unweighted edges.

        >>> lg.generators.path(4).power(2).m
        5
        """
        return self._of(derived.powered(self._parts, k))

    def to_undirected(self) -> Graph:
        """Forget direction. Of two opposite arcs the lighter is kept, with its attributes."""
        return self._of(derived.undirected(self._parts)) if self.directed else self

    def renumbered(self) -> Graph:
        """Return the same graph, ids and all, with positions in a bandwidth-reducing order (reverse Cuthill–McKee).

        Ties go by position, so an answer may be another of the equally right ones.
        """
        return self._of(derived.renumbered(self._parts))

    def to_scipy(self) -> Any:
        """Return a copy of the adjacency matrix as a ``scipy.sparse.csr_array``; boolean if unweighted."""
        return foreign.to_scipy(self.adjacency)

    def to_pandas(self) -> Any:
        """Return a DataFrame with a row for each edge: source and target ids, weight and attributes."""
        return foreign.to_frame(self._parts)

    def to_networkx(self) -> Any:
        """Return a NetworkX Graph or DiGraph, with the ids as nodes."""
        return foreign.to_networkx(self._parts)

    def is_directed(self) -> bool:
        """Return ``directed``, as NetworkX asks for it."""
        return self.directed

    def is_multigraph(self) -> bool:
        """Return False, as NetworkX asks for it: parallel edges are merged on entry."""
        return False

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw a small graph (``pos=`` gives coordinates), or the density of a large one's matrix; return the Axes."""
        return importlib.import_module("lagraphpy.plot").graph(self, ax, **options)

    def _facts(self) -> str:
        facts = ["directed" if self.directed else "undirected", display.counted(self.n, "vertex", "vertices")]
        facts += [
            display.counted(self.m, "edge"),
            f"{self.adjacency.dtype} weights" if self.weighted else "unweighted",
        ]
        if self.attributes:
            facts.append(f"attributes [{listed(self.attributes)}]")
        if self._parts.vertex_data is not None:
            facts.append(f"vertex data [{listed(self._parts.vertex_data)}]")
        return ", ".join(facts)

    def __repr__(self) -> str:
        return f"<Graph: {self._facts()}>"

    def _repr_html_(self) -> str:
        return display.summary_html("Graph", self._facts(), foreign.edge_table(self._parts, display.ROWS), self.m)


def require_graph(graph: object) -> None:
    """Raise a GraphError that says what to do unless ``graph`` is a Graph."""
    if not isinstance(graph, Graph):
        raise GraphError(
            f"expected a lagraphpy Graph, not a {type(graph).__module__}.{type(graph).__name__}: make one with "
            "lagraphpy.read, Graph(matrix), Graph.from_edges, Graph.from_pandas or Graph.from_networkx"
        )


def vertex_ids(graph: Graph) -> VertexIds:
    """Return the lookup between a graph's ids and positions, for the package's own use."""
    return graph._ids


def stored_columns(graph: Graph) -> Mapping[str, Any]:
    """Return the weight and the attributes as a graph holds them: with narrow integers, and text as ``Text``."""
    return graph._parts.columns


def with_vertex_table(graph: Graph, table: Any) -> Graph:
    """Return a graph's edges on the vertices that a DataFrame declares, with its columns as their data."""
    return Graph._of(derived.redeclared(graph._parts, table))


def edge_subgraph(graph: Graph, u: Array, v: Array, weights: Array | None) -> Graph:
    """Return the undirected graph of some edges, by position, with their attributes and all the vertices' data."""
    return Graph._of(derived.spanned(graph._parts, u, v, weights))
