"""The four main algorithms on MPI, with a GraphBLAS block of the matrix on each rank.

Every rank makes the same calls with the same arguments. Without ``mpiexec`` the job has one rank.

>>> from lagraphpy import distributed as dist
>>> D = dist.rmat(8)
>>> dist.connected_components(D).gather().count == lg.connected_components(lg.generators.rmat(8)).count
True
"""

from lagraphpy.distributed.breadth_first import bfs
from lagraphpy.distributed.components import connected_components
from lagraphpy.distributed.forests import minimum_spanning_forest
from lagraphpy.distributed.graph import DistributedGraph
from lagraphpy.distributed.independent_sets import maximal_independent_set
from lagraphpy.distributed.runtime import install_excepthook as _install_excepthook
from lagraphpy.distributed.sources import read, rmat, scatter

__all__ = [
    "DistributedGraph",
    "bfs",
    "connected_components",
    "maximal_independent_set",
    "minimum_spanning_forest",
    "read",
    "rmat",
    "scatter",
]

_install_excepthook()
