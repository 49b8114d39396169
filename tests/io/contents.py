"""Graphs as plain Python values, to compare with what a file says."""

import io

import numpy as np

import lagraphpy as lg


def edges(graph):
    """Return {(id, id): weight}, with the ends of an undirected edge in order of position."""
    u, v, w = graph.edges()
    ends = zip(graph.ids[u].tolist(), graph.ids[v].tolist(), strict=True)
    return dict(zip(ends, [None] * len(u) if w is None else w.tolist(), strict=True))


def contents(graph):
    """Return all that a graph holds. Reprs tell 1 from 1.0 and '1', and make NaN equal to itself."""
    return {
        "directed": graph.directed,
        "ids": repr(graph.ids.tolist()),
        "edges": repr(edges(graph)),
        "attributes": {name: _listed(values) for name, values in graph.attributes.items() if graph.m},
    }


def _listed(values):
    return repr((values.astype("M8[us]") if values.dtype.kind == "M" else values).tolist())


def parse(content, name="graph", **options):
    """Read text or bytes as a file of that name."""
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return lg.read(file, **options)


def written(graph, format, **options):
    file = io.BytesIO()
    lg.write(graph, file, format=format, **options)
    return file.getvalue()


def random_graph(n, m, *, directed=False, weighted=True, seed=0):
    rng = np.random.default_rng(seed)
    u, v = rng.integers(0, n, (2, m))
    weights = rng.integers(1, 100, m)[u != v] if weighted else None
    return lg.Graph.from_edges(u[u != v], v[u != v], weights, n=n, directed=directed)
