"""The two steps of a breadth-first search, on vectors that stay inside the engine."""

from __future__ import annotations

import numpy as np
from suitesparse_graphblas import ffi, lib

from lagraphpy.algebra import engine
from lagraphpy.algebra.engine import NULL, Array, check, descriptor
from lagraphpy.algebra.handles import INDEX, VectorHandle
from lagraphpy.algebra.sparse import Sparse, as_vertex_list


class Search:
    """A search in progress: the tree so far, and its deepest level, the frontier.

    >>> A = lg.generators.path(4).pattern
    >>> search = lg.algebra.Search(4, [1])
    >>> search.push(A), search.pull(A), search.push(A)
    (2, 1, 0)
    >>> search.finish()
    (array([1, 0, 1, 2]), array([1, 1, 1, 2]))
    """

    def __init__(self, n: int, sources: Array) -> None:
        sources = as_vertex_list(sources, n)
        self.n, self.level = n, 0
        # One word holds the level above the parent, so that a visit is a single write.
        self._shift = max(n - 1, 1).bit_length()
        visited, words = np.zeros(n, bool), np.full(n, -1)
        visited[sources], words[sources] = True, sources
        self._tree = VectorHandle.owning_bitmap(visited, words)
        self._frontier = VectorHandle.owning_sparse(n, sources.copy(), sources.copy())
        self._count = ffi.new("GrB_Index*")
        self._least = engine.semiring("min_second", INDEX)
        self._first = engine.semiring("min_secondi", INDEX)
        self._push, self._pull = descriptor("RSC0", "HASH"), descriptor("RSC", "DOT")
        self._structure = descriptor("S")

    def push(self, A: Sparse) -> int:
        """Step top-down, ``q<¬visited> = Aᵀ min.secondi q``, and return the size of the new frontier."""
        q, tree = self._frontier.raw, self._tree.raw
        self.level += 1
        check(
            lib.GrB_Vector_apply_IndexOp_INT64(
                q, NULL, NULL, lib.GrB_ROWINDEX_INT64, q, self.level << self._shift, NULL
            )
        )
        check(lib.GrB_mxv(q, tree, NULL, self._least, A._handle().raw, q, self._push))
        return self._visit()

    def pull(self, transpose: Sparse) -> int:
        """Step bottom-up, ``q<¬visited> = Aᵀ min.secondi visited``, and return the size of the new frontier."""
        q, tree = self._frontier.raw, self._tree.raw
        self.level += 1
        check(lib.GrB_mxv(q, tree, NULL, self._first, transpose._handle().raw, tree, self._pull))
        check(
            lib.GrB_Vector_apply_BinaryOp2nd_INT64(
                q, NULL, NULL, lib.GrB_PLUS_INT64, q, self.level << self._shift, NULL
            )
        )
        return self._visit()

    def _visit(self) -> int:
        q = self._frontier.raw
        check(lib.GrB_Vector_assign(self._tree.raw, q, NULL, q, lib.GrB_ALL, self.n, self._structure))
        check(lib.GrB_Vector_nvals(self._count, q))
        return self._count[0]

    def frontier_edges(self, degrees: Array) -> int:
        indices, values = self._frontier.claim_sparse(ordered=True)
        total = int(degrees.take(indices).sum())
        self._frontier = VectorHandle.owning_sparse(self.n, indices.copy(), values.copy())
        return total

    def finish(self) -> tuple[Array, Array]:
        """Return ``(levels, parents)``, both -1 where unreached."""
        visited, words = self._tree.claim_bitmap()
        words = np.where(visited, words, -1)
        return words >> self._shift, np.where(visited, words & ((1 << self._shift) - 1), -1)
