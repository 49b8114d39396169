"""The vocabulary that the algorithms are written in, public so that you can write your own.

Matrices are ``Sparse``, dense vectors are NumPy arrays, sets are boolean arrays or ascending positions, and
sparse vectors are ``Entries``. A primitive works on those very buffers, through SuiteSparse:GraphBLAS's kernels or,
on large graphs, through compiled loops that its threads run.
"""

from lagraphpy.algebra.batches import pull_batch, push_batch
from lagraphpy.algebra.closures import Relaxation, closure
from lagraphpy.algebra.depth_first import strong_labels
from lagraphpy.algebra.edge_array import EdgeArray
from lagraphpy.algebra.election import Election, Tally, windows
from lagraphpy.algebra.forest_edges import forest_edges
from lagraphpy.algebra.grouping import Grouping, Moves
from lagraphpy.algebra.hashing import priorities, priority_limit
from lagraphpy.algebra.incidence import Incidence
from lagraphpy.algebra.interop import from_vector, to_matrix, to_vector
from lagraphpy.algebra.intersection import intersect
from lagraphpy.algebra.level_sums import DistanceSums, distance_sums
from lagraphpy.algebra.light import light_first
from lagraphpy.algebra.masked import Masked
from lagraphpy.algebra.matrices import contract, extract, keep, mirror, multiply, select, transpose, union
from lagraphpy.algebra.nearest import Hooks, first_neighbors, lightest_edges
from lagraphpy.algebra.neighbors import Undirected
from lagraphpy.algebra.path_counts import PathCounts, count_paths
from lagraphpy.algebra.peeling import Peeling
from lagraphpy.algebra.pointers import Trees, hook, pointer_jump
from lagraphpy.algebra.power_iteration import PowerIteration
from lagraphpy.algebra.products import pull, pull_at, push, scatter
from lagraphpy.algebra.rowwise import adjacent, least_around, locate, without_loops
from lagraphpy.algebra.search import Search
from lagraphpy.algebra.semirings import Semiring
from lagraphpy.algebra.sparse import Entries, Sparse
from lagraphpy.algebra.triangles import orient, orient_both_ways, overlap_counts, overlap_sums, overlaps
from lagraphpy.algebra.unraveling import Support
from lagraphpy.algebra.voting import vote
from lagraphpy.engine.library import engine_version
from lagraphpy.engine.settings import compiled, thread_count, threads

__all__ = [
    "DistanceSums",
    "EdgeArray",
    "Election",
    "Entries",
    "Grouping",
    "Hooks",
    "Incidence",
    "Masked",
    "Moves",
    "PathCounts",
    "Peeling",
    "PowerIteration",
    "Relaxation",
    "Search",
    "Semiring",
    "Sparse",
    "Support",
    "Tally",
    "Trees",
    "Undirected",
    "adjacent",
    "closure",
    "compiled",
    "contract",
    "count_paths",
    "distance_sums",
    "engine_version",
    "extract",
    "first_neighbors",
    "forest_edges",
    "from_vector",
    "hook",
    "intersect",
    "keep",
    "least_around",
    "light_first",
    "lightest_edges",
    "locate",
    "mirror",
    "multiply",
    "orient",
    "orient_both_ways",
    "overlap_counts",
    "overlap_sums",
    "overlaps",
    "pointer_jump",
    "priorities",
    "priority_limit",
    "pull",
    "pull_at",
    "pull_batch",
    "push",
    "push_batch",
    "scatter",
    "select",
    "strong_labels",
    "thread_count",
    "threads",
    "to_matrix",
    "to_vector",
    "transpose",
    "union",
    "vote",
    "windows",
    "without_loops",
]
