"""Checks of an answer against its graph, for our results and for those of other programs.

Answers are given by position. Each check returns quietly, or raises a VerificationError that names the offending
vertex or edge. Any right answer passes; with ``canonical=True``, only the one that lagraphpy defines. The checks
use NumPy and SciPy, and share no code with the algorithms.
"""

from lagraphpy.verify.centrality import betweenness, edge_betweenness, pagerank
from lagraphpy.verify.clusters import aggregates, label_propagation, single_linkage, strong_components
from lagraphpy.verify.cohesion import clustering, core_numbers, k_truss, triangle_count
from lagraphpy.verify.communities import communities, modularity
from lagraphpy.verify.conflicts import coloring, matching
from lagraphpy.verify.distances import shortest_paths
from lagraphpy.verify.forests import spanning_forest
from lagraphpy.verify.partitions import components
from lagraphpy.verify.scores import closeness, eigenvector_centrality, katz
from lagraphpy.verify.searches import bfs
from lagraphpy.verify.sets import independent_set
from lagraphpy.verify.similarity import jaccard

__all__ = [
    "aggregates",
    "betweenness",
    "bfs",
    "closeness",
    "clustering",
    "coloring",
    "communities",
    "components",
    "core_numbers",
    "edge_betweenness",
    "eigenvector_centrality",
    "independent_set",
    "jaccard",
    "k_truss",
    "katz",
    "label_propagation",
    "matching",
    "modularity",
    "pagerank",
    "shortest_paths",
    "single_linkage",
    "spanning_forest",
    "strong_components",
    "triangle_count",
]
