"""The four algorithms in plain python-graphblas, each in a file that can be copied out and changed.

They take a ``graphblas.Matrix``, such as ``G.matrix``, and return python-graphblas objects indexed by position. The
answers are those of the default methods. Where a matrix must be symmetric that is not checked, since the check takes
longer than the algorithm: ``A.isequal(A.T)`` tells.

>>> A = lg.generators.path(3).matrix
>>> lg.textbook.fastsv(A).to_dict()
{0: 0, 1: 0, 2: 0}
"""

from lagraphpy.algebra.interop import import_graphblas

import_graphblas()

from lagraphpy.textbook.bfs import bfs  # noqa: E402
from lagraphpy.textbook.boruvka import boruvka  # noqa: E402
from lagraphpy.textbook.fastsv import fastsv  # noqa: E402
from lagraphpy.textbook.luby import luby  # noqa: E402

__all__ = ["bfs", "boruvka", "fastsv", "luby"]
