"""The two steps of a breadth-first search."""

from __future__ import annotations

import numpy as np
from suitesparse_graphblas import ffi, lib

from lagraphpy.algebra import engine
from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.engine import NULL, Array, check, descriptor
from lagraphpy.algebra.handles import INDEX, VectorHandle
from lagraphpy.algebra.products import WIDE_PUSH, _pull_at, _push_wide
from lagraphpy.algebra.sparse import Sparse, as_vertex_list, require_length
from lagraphpy.errors import GraphError


class Search:
    """A search from ``sources``: the tree so far, and its deepest level, the frontier.

    ``degrees`` are the sizes of the rows of ``A``.

    >>> G = lg.generators.path(4)
    >>> search = lg.algebra.Search(G.pattern, G.degrees, [1])
    >>> search.push(), search.pull(G.transpose), search.push()
    (2, 1, 0)
    >>> search.finish()
    (array([1, 0, 1, 2]), array([1, 1, 1, 2]))
    """

    def __init__(self, A: Sparse, degrees: Array, sources: Array) -> None:
        n = A.shape[0]
        require_length(degrees, A.shape[1], "degrees")
        require_length(degrees, n, "degrees")
        sources = as_vertex_list(sources, n)
        self._A, self._degrees, self._greatest_degree = A, degrees, int(degrees.max(initial=0))
        self.level, self.size = -1, 0
        # One word holds the level above the parent, so that a visit is a single write. An unvisited word is -1.
        self._shift = n.bit_length() + 1
        # The state is in these arrays, except that in a run of narrow levels it stays inside the engine.
        self._visited, self._words, self._frontier = np.zeros(n, bool), np.full(n, -1), sources
        self._narrow: _Narrow | None = None
        self._pulled: Sparse | None = None
        self._edges: int | None = None
        self._visit(sources, sources)

    def edges_at_most(self) -> int:
        """Return a bound on ``edges()`` that costs nothing."""
        return self.size * self._greatest_degree

    def edges(self) -> int:
        """Return the number of entries in the frontier's rows."""
        if self._edges is None:
            frontier = self._frontier if self._narrow is None else self._narrow.vertices()
            self._edges = int(self._degrees.take(frontier).sum())
        return self._edges

    def push(self) -> int:
        """Step top-down, ``q<¬visited> = Aᵀ min.secondi q``, and return the size of the new frontier."""
        n = self._A.shape[0]
        if WIDE_PUSH * self.size * self._greatest_degree > n and WIDE_PUSH * self.edges() > n:
            self._leave_engine()
            frontier = self._frontier
            least = _push_wide(self._A, frontier, frontier.astype(index_type(n)), "min_second")[0]
            found = np.flatnonzero((least < n) > self._visited)
            return self._visit(found, least.take(found))
        if self._narrow is None:
            self._narrow = _Narrow(self._A, self._visited, self._words, self._frontier)
            self._visited = self._words = np.empty(0)
        self.level += 1
        self.size, self._edges = self._narrow.push(self.level << self._shift), None
        return self.size

    def pull(self, transpose: Sparse) -> int:
        """Step bottom-up, ``q<¬visited> = Aᵀ min.secondi visited``, and return the size of the new frontier.

        A visited neighbour of an unvisited vertex is on the frontier. Rows are sorted, so each stops at its first.
        """
        if transpose.shape != self._A.shape:
            raise GraphError(f"the transpose has shape {transpose.shape}, not {self._A.shape}")
        self._leave_engine()
        dtype = index_type(len(self._visited))
        if self._pulled is not transpose:
            self._pulled, self._reachable = transpose, transpose.offsets[1:] > transpose.offsets[:-1]
        rows = np.flatnonzero(self._reachable > self._visited)
        visited = VectorHandle.bitmap(self._visited, None, dtype)
        found = _pull_at(transpose._handle(), rows, visited, engine.semiring("min_secondi", dtype))
        del visited
        return self._visit(*found)

    def finish(self) -> tuple[Array, Array]:
        """End the search, and return ``(levels, parents)``: both -1 where unreached."""
        self._leave_engine()
        levels, parents = self._words >> self._shift, self._words
        parents <<= 64 - self._shift
        parents >>= 64 - self._shift
        return levels, parents

    def _visit(self, found: Array, parents: Array) -> int:
        self.level += 1
        self._visited[found] = True
        self._words[found] = np.add(parents, self.level << self._shift, dtype=INDEX)
        self._frontier, self.size, self._edges = found, len(found), None
        return self.size

    def _leave_engine(self) -> None:
        if self._narrow is not None:
            self._visited, self._words = self._narrow.tree.claim_bitmap()
            self._frontier = self._narrow.vertices()
            self._narrow = None


class _Narrow:
    """Pushes from small frontiers, at four calls a level and with no term in n."""

    def __init__(self, A: Sparse, visited: Array, words: Array, frontier: Array) -> None:
        self.tree = VectorHandle.owning_bitmap(visited, words)
        self.frontier = VectorHandle.owning_sparse(len(words), frontier.copy(), frontier.copy())
        self._matrix, self._count = A._handle(), ffi.new("GrB_Index*")
        self._semiring = engine.semiring("min_second", INDEX)
        self._outside, self._inside = descriptor("RSC0", "HASH"), descriptor("S")

    def vertices(self) -> Array:
        vertices = self.frontier.claim_sparse(ordered=False)[0]
        self.frontier = VectorHandle.owning_sparse(self.tree.size, vertices.copy(), vertices.copy())
        return vertices

    def push(self, level_bits: int) -> int:
        q, tree = self.frontier.raw, self.tree.raw
        # q[v] = (level, v);  q<¬tree> = Aᵀ min.second q;  tree<q> = q
        check(
            lib.GrB_Vector_apply_IndexOp_INT64(q, NULL, NULL, lib.GrB_ROWINDEX_INT64, q, level_bits, NULL)
            or lib.GrB_mxv(q, tree, NULL, self._semiring, self._matrix.raw, q, self._outside)
            or lib.GrB_Vector_assign(tree, q, NULL, q, lib.GrB_ALL, self.tree.size, self._inside)
            or lib.GrB_Vector_nvals(self._count, q)
        )
        return self._count[0]
