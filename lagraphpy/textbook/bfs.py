"""Beamer, Asanović, Patterson, "Direction-optimizing breadth-first search", 2012."""

from numbers import Integral

import graphblas as gb
from graphblas import Matrix, Vector

from lagraphpy.errors import VertexError


def bfs(A: Matrix, source: int, AT: Matrix | None = None) -> tuple[Vector, Vector]:
    """Return the level and the parent of each vertex that the source reaches along the arcs of A.

    A parent is the least neighbour on the level before. Given AT, the transpose of A (A itself if it is symmetric),
    the search pulls on its wide levels, which is several times faster. Without it, every level pushes.
    """
    n = A.nrows
    if not isinstance(source, Integral) or not 0 <= source < n:
        raise VertexError(f"the source {source!r} is not a position among {n} vertices")
    min_secondi = gb.semiring.ss.min_secondi  # the least index among the neighbours
    levels, parents = Vector(int, n), Vector(int, n)
    parents.ss.config["sparsity_control"] = "bitmap"  # so that a pull finds a visited vertex in one step
    frontier = Vector.from_coo([source], [source], int, size=n)  # each vertex holds its parent
    level = 0
    while frontier.nvals:
        levels(frontier.S) << level
        parents(frontier.S) << frontier
        if AT is not None and frontier.nvals > n / 200:
            # Pull: each unvisited vertex reads its own row, as far as the first visited neighbour.
            frontier(~parents.S, replace=True) << min_secondi(AT @ parents)
        else:
            # Push: each vertex of the frontier offers itself to its neighbours.
            frontier(~parents.S, replace=True) << min_secondi(frontier @ A)
        level += 1
    return levels, parents
