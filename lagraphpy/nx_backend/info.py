"""What NetworkX shows of the backend in its docstrings: the ``networkx.backend_info`` entry point."""

from __future__ import annotations

from typing import Any

_HOPS = "Nodes at one distance come in the graph's order."
_DIJKSTRA = "Weights must be an attribute of finite ints or floats, none of them negative."
_BELLMAN_FORD = "Weights must be an attribute of finite ints or floats."
_SPANNING = "Every algorithm gives the forest that NetworkX's Kruskal gives. Weights must be ints or floats."
_FINITE = "Weights must be finite ints or floats."
_UNWEIGHTED = "Weights are not supported."

NOTES = {
    "all_pairs_bellman_ford_path_length": _BELLMAN_FORD,
    "all_pairs_dijkstra_path_length": _DIJKSTRA,
    "all_pairs_shortest_path_length": _HOPS,
    "average_clustering": _UNWEIGHTED,
    "bellman_ford_path_length": _BELLMAN_FORD,
    "betweenness_centrality": _UNWEIGHTED,
    "bfs_layers": _HOPS,
    "closeness_centrality": _UNWEIGHTED,
    "clustering": _UNWEIGHTED,
    "connected_components": "",
    "core_number": "",
    "descendants_at_distance": "",
    "dijkstra_path_length": _DIJKSTRA,
    "edge_betweenness_centrality": _UNWEIGHTED,
    "eigenvector_centrality": _FINITE,
    "harmonic_centrality": _UNWEIGHTED,
    "has_path": "",
    "is_connected": "",
    "is_strongly_connected": "",
    "is_weakly_connected": "",
    "jaccard_coefficient": "By default, the pairs come in the graph's order.",
    "k_truss": "",
    "katz_centrality": _FINITE,
    "leiden_communities": f"max_level is not supported. {_DIJKSTRA}",
    "maximal_independent_set": "A seed gives another set than it does in NetworkX.",
    "maximal_matching": "The matching is another than NetworkX's.",
    "maximum_spanning_edges": _SPANNING,
    "maximum_spanning_tree": _SPANNING,
    "minimum_spanning_edges": _SPANNING,
    "minimum_spanning_tree": _SPANNING,
    "modularity": _DIJKSTRA,
    "multi_source_dijkstra_path_length": _DIJKSTRA,
    "node_connected_component": "",
    "number_connected_components": "",
    "number_strongly_connected_components": "",
    "number_weakly_connected_components": "",
    "pagerank": _FINITE,
    "shortest_path_length": "Weights must be an attribute of finite ints or floats.",
    "single_source_bellman_ford_path_length": _BELLMAN_FORD,
    "single_source_dijkstra_path_length": _DIJKSTRA,
    "single_source_shortest_path_length": _HOPS,
    "single_target_shortest_path_length": _HOPS,
    "strongly_connected_components": "Components come in the order of their first nodes.",
    "transitivity": "Directed graphs are not supported.",
    "triangles": "",
    "weakly_connected_components": "",
}


def get_info() -> dict[str, Any]:
    """Describe the backend and its functions."""
    return {
        "backend_name": "lagraphpy",
        "project": "lagraphpy",
        "package": "lagraphpy",
        "short_summary": "Semiring operations on SuiteSparse:GraphBLAS, on all cores.",
        "functions": {name: {"additional_docs": note} if note else {} for name, note in NOTES.items()},
    }
