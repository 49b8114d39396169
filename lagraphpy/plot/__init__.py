"""Pictures of graphs and results. ``G.plot()`` and ``result.plot()`` call these functions.

A small graph is drawn, with the answer picked out; a large one gets a chart. Every function returns its matplotlib
Axes, and all but ``adjacency`` and ``layout`` take these options:

pos : dict or DataFrame by id, or array by position, optional
    Two coordinates for each vertex; by default ``layout(G)``. With them, a large graph is drawn too.
kind : {"auto", "drawing", "chart"}
names : bool, optional
    Whether to write the ids in a drawing. By default, those that fit, on a graph of up to 100 vertices.

>>> lg.bfs(lg.generators.grid(4, 4), 0).plot(kind="chart").get_xlabel()
'level'
"""

from lagraphpy.extras import import_extra as _import_extra

_import_extra("matplotlib", "plot")

from lagraphpy.plot.coordinates import layout  # noqa: E402
from lagraphpy.plot.density import adjacency  # noqa: E402
from lagraphpy.plot.pictures import bfs_tree, distances, edge_set, graph, partition, values, vertex_set  # noqa: E402

__all__ = ["adjacency", "bfs_tree", "distances", "edge_set", "graph", "layout", "partition", "values", "vertex_set"]
