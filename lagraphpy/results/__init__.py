"""What algorithms return: arrays by position, tables by id, traces, and their display."""

from lagraphpy.results.edge_set import EdgeSet, Forest
from lagraphpy.results.partition import Components, Partition
from lagraphpy.results.result import Result
from lagraphpy.results.trace import Trace
from lagraphpy.results.tree import BFSTree
from lagraphpy.results.vertex_set import IndependentSet, VertexSet

__all__ = [
    "BFSTree",
    "Components",
    "EdgeSet",
    "Forest",
    "IndependentSet",
    "Partition",
    "Result",
    "Trace",
    "VertexSet",
]
