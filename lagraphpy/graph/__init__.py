"""The Graph: its vertex ids, its constructors, its edge filters and the graphs derived from it."""

from lagraphpy.graph.conditions import Condition, edge
from lagraphpy.graph.graph import Graph

__all__ = ["Condition", "Graph", "edge"]
