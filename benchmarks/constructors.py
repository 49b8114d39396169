"""The loading benchmark's tables for data that is in memory already: matrices, arrays of edges and DataFrames."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import scipy.sparse as sp
from scipy.sparse import csgraph

import lagraphpy as lg
from benchmarks import graphs
from benchmarks.harness import race
from benchmarks.release import RELEASE, Release
from benchmarks.report import MB, Row, Speedup, progress

US = "lagraphpy"
BUDGET = 3.0
# R-MAT 20 then gives a table of 4 million names.
NAMED_SHARE = 4_000_000 / 2**20

Call = Callable[[], Any]


def shuffled(graph: lg.Graph, count: int) -> list[np.ndarray]:
    rows = np.random.default_rng(graphs.SEED).permutation(graph.m)[:count]
    return [column[rows] for column in graph.edges()]


def named(graph: lg.Graph, part: int = 1) -> pd.DataFrame:
    """Return some of the edges, shuffled, between names in pandas' own type for text."""
    names = pd.Series([f"user{number}" for number in np.random.default_rng(graphs.SEED).permutation(graph.n)]).array
    u, v, _ = shuffled(graph, int(NAMED_SHARE * graph.n) // part)
    return pd.DataFrame({"source": names.take(u), "target": names.take(v)})


def from_csr(graph: lg.Graph) -> Call:
    return partial(lg.Graph, graph.to_scipy())


def from_graphblas(graph: lg.Graph) -> Call:
    return partial(lg.Graph, graph.matrix)


def from_edges(graph: lg.Graph, weighted: bool, part: int = 1) -> Call:
    return partial(lg.Graph.from_edges, *shuffled(graph, graph.m // part)[: 2 + weighted])


def from_names(graph: lg.Graph, part: int = 1) -> Call:
    return partial(lg.Graph.from_pandas, named(graph, part))


def from_file(graph: lg.Graph, path: Path) -> Call:
    return partial(lg.read, path)


def _has_graphblas() -> bool:
    try:
        lg.algebra.to_vector(np.ones(1))
    except ImportError:
        return False
    return True


def constructors(graph: lg.Graph, folder: Path, release: Release | None) -> list[Row]:
    """Time each constructor, beside the release's if there is one, which must give the same bytes."""
    frame, path = named(graph), folder / "names.csv"
    pyarrow.csv.write_csv(pa.Table.from_pandas(frame), path, pyarrow.csv.WriteOptions(quoting_style="none"))
    pairs = len(frame)
    del frame
    cases = {
        "Graph(csr)": (graph.m, from_csr),
        "Graph(graphblas.Matrix)": (graph.m, from_graphblas),
        "from_edges, shuffled": (graph.m, from_edges, False),
        "from_edges, shuffled, weights": (graph.m, from_edges, True),
        "from_pandas, names": (pairs, from_names),
        "read, CSV of names": (pairs, from_file, path),
    }
    rows = []
    for case, (edges, make, *arguments) in cases.items():
        if make is from_graphblas and not _has_graphblas():
            continue
        progress(case)
        calls = {US: make(graph, *arguments)} | ({RELEASE: release.call(make, graph, *arguments)} if release else {})
        timings = race(calls, repeats=5, budget=BUDGET)
        ours = timings[US]
        if ours.answer.m != edges or ours.answer.directed:
            raise click.ClickException(f"{case} gave {ours.answer}, not {edges:,} undirected edges")
        row = {"call": case, "edges": edges, US: ours.seconds, "peak MB": ours.memory / MB}
        if release:
            calls[RELEASE].require_same(ours.answer, "graphs")
            theirs = timings[RELEASE]
            row |= {RELEASE: theirs.seconds, "its peak MB": theirs.memory / MB}
            row["speed-up"] = Speedup(theirs.seconds / ours.seconds)
        rows.append(row)
    return rows


def _factorized(frame: pd.DataFrame) -> sp.csr_array:
    codes, names = pd.factorize(pd.concat([frame["source"], frame["target"]]))
    return sp.csr_array((np.ones(len(frame)), codes.reshape(2, -1)), shape=(len(names), len(names)))


def components(graph: lg.Graph, folder: Path, release: Release | None) -> list[Row]:
    """From the data to the sizes of its components. On a symmetric matrix SciPy has two ways, and the faster counts."""
    matrix, frame = graph.to_scipy(), named(graph)
    cases = {
        "a SciPy matrix": {
            US: lambda: lg.connected_components(lg.Graph(matrix)).labels,
            "weak": lambda: csgraph.connected_components(matrix, directed=False)[1],
            "strong": lambda: csgraph.connected_components(matrix, connection="strong")[1],
        },
        "a DataFrame of names": {
            US: lambda: lg.connected_components(lg.Graph.from_pandas(frame)).labels,
            "factorize": lambda: csgraph.connected_components(_factorized(frame), directed=False)[1],
        },
    }
    rows = []
    for case, calls in cases.items():
        progress(f"components of {case}")
        ours, *peers = race(calls, repeats=5, budget=BUDGET).values()
        sizes = [np.sort(np.unique(timing.answer, return_counts=True)[1]) for timing in (ours, *peers)]
        if not all(np.array_equal(sizes[0], other) for other in sizes):
            raise click.ClickException(f"the components of {case} differ from SciPy's")
        best = min(peer.seconds for peer in peers)
        rows.append({"from": case, US: ours.seconds, "SciPy": best, "speed-up": Speedup(best / ours.seconds)})
    return rows


def growth(graph: lg.Graph, folder: Path, release: Release | None) -> list[Row]:
    """Time all the rows, and a tenth of them."""
    rows = []
    for case, make in (("from_edges", partial(from_edges, graph, True)), ("from_pandas", partial(from_names, graph))):
        progress(f"growth, {case}")
        tenth, whole = race({str(part): make(part) for part in (10, 1)}, repeats=5, budget=BUDGET).values()
        row = {"call": case, "a tenth": tenth.seconds, "all": whole.seconds}
        memory = whole.memory / tenth.memory if tenth.memory else None
        rows.append(row | {"all / a tenth": whole.seconds / tenth.seconds, "in memory": memory})
    return rows


TABLES = {
    "constructors": ("Constructors, seconds", constructors),
    "components": ("From data in memory to its components, seconds", components),
    "rows": ("Ten times the rows, seconds", growth),
}
