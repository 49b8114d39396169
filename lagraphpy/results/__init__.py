"""What algorithms return: arrays by position, tables by id, traces, and their display."""

from lagraphpy.results.centralities import Closeness, EigenvectorCentrality, KatzCentrality
from lagraphpy.results.clusters import Aggregates, Clusters, Communities, StrongComponents
from lagraphpy.results.communities import LeidenCommunities
from lagraphpy.results.edge_betweenness import EdgeBetweenness
from lagraphpy.results.edge_set import EdgeSet, Forest
from lagraphpy.results.matching import Matching
from lagraphpy.results.partition import Components, Partition
from lagraphpy.results.paths import ShortestPaths
from lagraphpy.results.result import Result
from lagraphpy.results.trace import Trace
from lagraphpy.results.tree import BFSTree
from lagraphpy.results.values import Betweenness, Clustering, Coloring, CoreNumbers, PageRank, VertexValues
from lagraphpy.results.vertex_set import IndependentSet, VertexSet

__all__ = [
    "Aggregates",
    "BFSTree",
    "Betweenness",
    "Closeness",
    "Clustering",
    "Clusters",
    "Coloring",
    "Communities",
    "Components",
    "CoreNumbers",
    "EdgeBetweenness",
    "EdgeSet",
    "EigenvectorCentrality",
    "Forest",
    "IndependentSet",
    "KatzCentrality",
    "LeidenCommunities",
    "Matching",
    "PageRank",
    "Partition",
    "Result",
    "ShortestPaths",
    "StrongComponents",
    "Trace",
    "VertexSet",
    "VertexValues",
]
