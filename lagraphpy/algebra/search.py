"""The two steps of a breadth-first search."""

from __future__ import annotations

import numpy as np
from suitesparse_graphblas import ffi, lib

from lagraphpy.algebra.building import blocks
from lagraphpy.algebra.masks import members
from lagraphpy.algebra.products import WIDE_PUSH, _dense_product, _pull_at, _push_wide
from lagraphpy.algebra.sparse import Sparse, as_vertex_list, require_length
from lagraphpy.engine import library
from lagraphpy.engine.handles import INDEX, VectorHandle
from lagraphpy.engine.library import NULL, Array, check, descriptor
from lagraphpy.errors import GraphError

# The bits of an int32 that a visited word may use.
_SHORT_WORD = 30
# A frontier that is a mask is first judged by one vertex in this many.
_GLANCE = 6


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
        # One word holds the level above the parent, so that a visit is a single write. An unvisited word is all ones
        # below its sign, which each field reads as -1. Words have 32 bits until the levels outgrow them.
        self._shift = n.bit_length() + 1
        self._widen_at = (1 << _SHORT_WORD >> self._shift) - 1
        dtype = np.dtype(np.int32) if self._widen_at > 0 else INDEX
        # The state is in these arrays, except that in a run of narrow levels it stays inside the engine.
        self._visited, self._words = np.zeros(n, bool), np.full(n, library.identity("min", dtype))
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
            self._edges = int(self._degrees.take(self._vertices()).sum())
        return self._edges

    def _edges_exceed(self, bound: float) -> bool:
        """Tell whether ``edges() > bound``, from as little of a wide frontier as will show it."""
        if self._narrow is None and self._frontier.dtype == bool:
            part = slice(len(self._frontier) // _GLANCE)
            if self._degrees[part].take(members(self._frontier[part])).sum() > bound:
                return True
        return self.edges() > bound

    def push(self) -> int:
        """Step top-down, ``q<¬visited> = Aᵀ min.secondi q``, and return the size of the new frontier."""
        if self.level == self._widen_at:
            self._widen()
        wide = self._A.shape[0] // WIDE_PUSH
        if self.size * self._greatest_degree > wide and self._edges_exceed(wide):
            self._leave_engine()
            frontier = self._vertices()
            return self._visit_all(_push_wide(self._A, frontier, frontier.astype(self._words.dtype), "min_second")[0])
        if self._narrow is None:
            self._narrow = _Narrow(self._A, self._visited, self._words, self._vertices())
            self._visited = self._words = np.empty(0)
        return self._advance(self._narrow.push((self.level + 1) << self._shift))

    def pull(self, transpose: Sparse) -> int:
        """Step bottom-up, ``q<¬visited> = Aᵀ min.secondi visited``, and return the size of the new frontier.

        A visited neighbour of an unvisited vertex is on the frontier. Rows are sorted, so each stops at its first.
        """
        if transpose.shape != self._A.shape:
            raise GraphError(f"the transpose has shape {transpose.shape}, not {self._A.shape}")
        if self.level == self._widen_at:
            self._widen()
        self._leave_engine()
        if self._pulled is not transpose:
            self._pulled, self._reachable = transpose, transpose.offsets[1:] > transpose.offsets[:-1]
        n, dtype, wanted = len(self._words), self._words.dtype, self._reachable > self._visited
        matrix, ring = transpose._handle(), library.semiring("min_secondi", dtype)
        visited = VectorHandle.bitmap(self._visited, None, dtype)
        # Leaving out the mask reads the visited and the empty rows too, but makes no list of rows or of finds.
        if np.count_nonzero(wanted) > 1.5 * np.count_nonzero(self._visited) + n / 8:
            return self._visit_all(_dense_product(matrix, visited, ring, "min"))
        found = _pull_at(matrix, members(wanted), visited, ring)
        del visited
        return self._visit(*found)

    def finish(self) -> tuple[Array, Array]:
        """End the search, and return ``(levels, parents)``: both -1 where unreached."""
        self._leave_engine()
        n, spare = len(self._words), 8 * self._words.itemsize - self._shift
        levels, parents = np.empty(n, INDEX), self._words if self._words.dtype == INDEX else np.empty(n, INDEX)
        for block in blocks(n):
            words = self._words[block] << 1
            np.right_shift(words, self._shift + 1, out=levels[block])
            words <<= spare - 1
            np.right_shift(words, spare, out=parents[block])
        return levels, parents

    def _visit(self, found: Array, parents: Array) -> int:
        self._visited[found] = True
        self._words[found] = np.add(parents, (self.level + 1) << self._shift, dtype=self._words.dtype)
        self._frontier = found
        return self._advance(len(found))

    def _visit_all(self, least: Array) -> int:
        """Visit from a parent for every vertex, or all ones for none. An earlier level has the lesser word."""
        least |= (self.level + 1) << self._shift
        np.minimum(self._words, least, out=self._words)
        before, self._visited = self._visited, self._words != library.identity("min", least.dtype)
        self._frontier = self._visited > before
        return self._advance(int(np.count_nonzero(self._frontier)))

    def _advance(self, size: int) -> int:
        self.level += 1
        self.size, self._edges = size, None
        return size

    def _vertices(self) -> Array:
        """Return the frontier as a list. After a wide step it is a mask, until this is needed."""
        if self._narrow is not None:
            return self._narrow.vertices()
        if self._frontier.dtype == bool:
            self._frontier = members(self._frontier)
        return self._frontier

    def _widen(self) -> None:
        self._leave_engine()
        self._words = np.where(self._visited, self._words, library.identity("min", INDEX))

    def _leave_engine(self) -> None:
        if self._narrow is not None:
            self._visited, self._words = self._narrow.tree.claim_bitmap()
            self._frontier = self._narrow.vertices()
            self._narrow = None


class _Narrow:
    """Pushes from small frontiers, at four calls a level and with no term in n."""

    def __init__(self, A: Sparse, visited: Array, words: Array, frontier: Array) -> None:
        self.tree = VectorHandle.owning_bitmap(visited, words)
        self._hold(frontier)
        self._matrix, self._count = A._handle(), ffi.new("GrB_Index*")
        self._semiring, name = library.semiring("min_second", words.dtype), library.type_name(words.dtype)
        self._apply = getattr(lib, f"GrB_Vector_apply_IndexOp_{name}")
        self._position = library.selector("rowindex", words.dtype)
        self._outside, self._inside = descriptor("RSC0", "HASH"), descriptor("S")

    def _hold(self, vertices: Array) -> None:
        self.frontier = VectorHandle.owning_sparse(self.tree.size, vertices.copy(), vertices.astype(self.tree.dtype))

    def vertices(self) -> Array:
        self._hold(vertices := self.frontier.claim_sparse(ordered=False)[0])
        return vertices

    def push(self, level_bits: int) -> int:
        q, tree = self.frontier.raw, self.tree.raw
        # q[v] = (level, v);  q<¬tree> = Aᵀ min.second q;  tree<q> = q
        check(
            self._apply(q, NULL, NULL, self._position, q, level_bits, NULL)
            or lib.GrB_mxv(q, tree, NULL, self._semiring, self._matrix.raw, q, self._outside)
            or lib.GrB_Vector_assign(tree, q, NULL, q, lib.GrB_ALL, self.tree.size, self._inside)
            or lib.GrB_Vector_nvals(self._count, q)
        )
        return self._count[0]
