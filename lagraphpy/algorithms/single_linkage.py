"""Single-linkage clustering: the components of a minimum spanning forest without its heaviest edges.

Gower, Ross, "Minimum spanning trees and single linkage cluster analysis", 1969.
"""

from __future__ import annotations

from numbers import Real

from lagraphpy.algorithms.components import connected_components
from lagraphpy.algorithms.forests import minimum_spanning_forest
from lagraphpy.errors import GraphError, require_count
from lagraphpy.graph import Graph, edge
from lagraphpy.results import Clusters


def single_linkage(graph: Graph, *, clusters: int | None = None, threshold: float | None = None) -> Clusters:
    """Merge the two nearest clusters again and again, where weights are distances.

    Edges merge in the order (weight, u, v). An unweighted edge weighs 1, self-loops are ignored, and of two
    opposite arcs the lesser weight counts. The result's ``linkage`` holds every merge, for SciPy's ``dendrogram``.

    Parameters
    ----------
    graph : Graph
    clusters : int, optional
        Stop at exactly this many, which must lie between the numbers of components and of vertices.
    threshold : number, optional
        Merge along the edges that weigh this much or less. With neither option, the clusters are the components.

    Examples
    --------
    >>> lg.single_linkage(lg.Graph.from_edges([0, 1, 2], [1, 2, 3], [1, 5, 2]), clusters=2).labels
    array([0, 0, 2, 2])
    """
    if clusters is not None and threshold is not None:
        raise GraphError("give clusters or threshold, not both")
    if threshold is not None and (not isinstance(threshold, Real) or threshold != threshold):
        raise GraphError(f"threshold must be a number, not {threshold!r}")
    forest = minimum_spanning_forest(graph)
    u, v, w = forest.edges
    if clusters is not None:
        if not forest.components <= require_count("clusters", clusters) <= graph.n:
            limits = f"from {forest.components:,} (the components) to {graph.n:,} (the vertices)"
            raise GraphError(f"clusters must be {limits}, not {clusters}")
        kept = w.argsort(kind="stable")[: graph.n - clusters]
        u, v = u[kept], v[kept]
    elif threshold is not None:
        kept = (edge("weight") <= threshold).evaluate({"weight": w}, len(w))
        u, v = u[kept], v[kept]
    return Clusters(forest, connected_components(Graph.from_edges(u, v, n=graph.n)).labels, clusters, threshold)
