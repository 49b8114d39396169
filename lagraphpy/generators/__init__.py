"""Synthetic graphs.

Each takes a ``seed``, which fixes the graph on every machine. Vertices are 0..n-1, isolated ones included. Weights
are uniform in (0, 1), or absent with ``weighted=False``. Self-loops are left out, and of parallel edges the
lightest is kept. ``shuffle`` permutes the vertex numbers.
"""

from lagraphpy.generators.families import grid, path, rmat, ssca2, uniform

__all__ = ["grid", "path", "rmat", "ssca2", "uniform"]
