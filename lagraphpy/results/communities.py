"""Communities of high modularity."""

from __future__ import annotations

from typing import Any

from lagraphpy import display, verify
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.results.partition import Partition
from lagraphpy.results.trace import Trace


class LeidenCommunities(Partition):
    """Connected communities, each labelled by its least position, and their ``modularity`` at that ``resolution``."""

    _part = "community"

    def __init__(self, graph: Graph, labels: Array, trace: Trace, resolution: float, modularity: float) -> None:
        super().__init__(graph, labels, trace)
        self.resolution, self.modularity = resolution, modularity

    def verify(self) -> None:
        """Check that each community is connected, that no two would gain by merging, and the modularity."""
        super().verify()
        verify.communities(self.input_graph, self.labels, resolution=self.resolution)
        verify.modularity(self.input_graph, self.labels, self.modularity, resolution=self.resolution)

    def summary(self) -> dict[str, Any]:
        largest = int(self.sizes.max(initial=0))
        return {"communities": self.count, "largest_community": largest, "modularity": self.modularity}

    def _facts(self) -> str:
        largest = f"the largest with {self.sizes.max(initial=0):,} of {self.input_graph.n:,} vertices"
        return f"{display.counted(self.count, 'community', 'communities')}, {largest}, modularity {self.modularity:.3f}"
