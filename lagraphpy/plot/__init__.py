"""Pictures of graphs and results. ``G.plot()`` and ``result.plot()`` call these functions.

A small graph is drawn, with the answer picked out; a large one gets a chart. Every function returns its matplotlib
Axes, and all but ``adjacency`` and ``layout`` take these options:

pos : two column names, dict or DataFrame by id, or array by position, optional
    Two coordinates for each vertex. By default, the vertex data's columns x and y, or longitude and latitude, or else
    ``layout(G)``. With coordinates, a large graph is drawn too, as a map.
color, size : column name, result, Series or dict by id, or array by position, optional
    Numbers get a scale, and other values a colour each. One colour, or one diameter in points, serves for all.
names : int, list of ids or bool, optional
    How many of the most important vertices to name, or which, or all or none. By default ten; on a graph of up to
    100 vertices, all that fit.
kind : {"auto", "drawing", "chart"}

>>> lg.bfs(lg.generators.grid(4, 4), 0).plot(kind="chart").get_xlabel()
'level'
"""

from lagraphpy.extras import import_extra as _import_extra

_import_extra("matplotlib", "plot")

from lagraphpy.plot.coordinates import layout  # noqa: E402
from lagraphpy.plot.density import adjacency  # noqa: E402
from lagraphpy.plot.pictures import bfs_tree, distances, edge_set, edge_values, graph, partition, values, vertex_set  # noqa: E402

__all__ = [
    "adjacency",
    "bfs_tree",
    "distances",
    "edge_set",
    "edge_values",
    "graph",
    "layout",
    "partition",
    "values",
    "vertex_set",
]
