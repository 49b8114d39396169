"""The compiled forms behind the constructors, against plain Python."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy.algebra.building import arrange, pattern_of
from lagraphpy.graph import interning
from tests.oracles import arcs, same_graph


@pytest.mark.parametrize("threads", [1, 2, 7])
@pytest.mark.parametrize(
    ("count", "shape", "both_ways"),
    [
        (0, (0, 0), True),
        (9, (1, 1), True),
        (40_000, (300, 300), True),
        (40_000, (70_000, 70_000), False),
        (40_000, (3, 2**50), False),
        (99, (9, 2**62), False),
    ],
)
def test_edges_are_arranged_as_python_sorts_them(form, threads, count, shape, both_ways):
    random = np.random.default_rng(0)
    rows, columns = ((random.random(count) ** 4 * size).astype(np.int64) for size in shape)
    groups = {}
    for edge, (u, v) in enumerate(zip(rows.tolist(), columns.tolist(), strict=True)):
        for entry in {(u, v), (v, u)} if both_ways else [(u, v)]:
            groups.setdefault(entry, []).append(edge)
    entries = sorted(groups)
    with lg.threads(threads):
        found = arrange(rows, columns, shape, both_ways=both_ways)
        for A in (found.pattern, pattern_of(rows, columns, shape, both_ways=both_ways)):
            assert list(zip(A.row_indices().tolist(), A.indices.tolist(), strict=True)) == entries
    assert found.first.tolist() == [groups[entry][0] for entry in entries]
    repeats = [(k, edge) for k, entry in enumerate(entries) for edge in groups[entry][1:]]
    assert list(zip(found.repeated.tolist(), found.repeats.tolist(), strict=True)) == repeats


CELLS = st.dictionaries(
    st.tuples(st.integers(0, 3), st.integers(0, 3)), st.sampled_from([0.0, -0.0, 1.0, -1.0, np.inf])
)


@given(CELLS, CELLS.map(lambda cells: dict(list(cells.items())[:2])), st.sampled_from(["csr", "csc", "coo"]))
def test_a_matrix_is_undirected_exactly_when_it_is_symmetric(form, half, changes, layout):
    cells = {entry: w for (u, v), w in half.items() for entry in ((u, v), (v, u))} | changes
    rows, columns = ([entry[k] for entry in cells] for k in range(2))
    graph = lg.Graph(sp.coo_array((list(cells.values()), (rows, columns)), shape=(4, 4), dtype=float).asformat(layout))
    assert arcs(graph) == cells
    assert graph.directed == any(cells.get((v, u)) != w for (u, v), w in cells.items())


@pytest.mark.parametrize("threads", [1, 2, 7])
def test_one_fault_in_a_large_matrix_is_seen(form, threads):
    matrix = lg.generators.rmat(12).to_scipy()
    with lg.threads(threads):
        assert same_graph(lg.Graph(matrix).subgraph(range(99)), lg.Graph(matrix[:99, :99].toarray(), directed=False))
        assert not lg.Graph(matrix).directed
        matrix.data[-1] = np.nextafter(matrix.data[-1], 2)
        assert lg.Graph(matrix).directed
        matrix.data[-1] = np.nan
        with pytest.raises(lg.GraphError, match="is NaN"):
            lg.Graph(matrix)
        for wrong in (4096, -1):
            matrix.indices[-1] = wrong
            with pytest.raises(lg.GraphError, match=r"outside 0\.\.4095|malformed"):
                lg.Graph(matrix)


def test_differences_that_add_up_to_nothing_are_still_differences(form):
    assert lg.Graph(sp.csr_array(np.roll(np.eye(3, dtype=bool), 1, axis=1))).directed
    assert lg.Graph(sp.csr_array([[0, 1, 2], [2, 0, 1], [1, 2, 0]])).directed
    gaps = np.array([np.nan, -np.nan])
    assert lg.Graph.from_csr([0, 1, 2], [1, 0], directed=False, attributes={"x": gaps, "y": ["a", "a"]}).m == 1
    with pytest.raises(lg.GraphError, match="differs from its reverse in 'y'"):
        lg.Graph.from_csr([0, 1, 2], [1, 0], directed=False, attributes={"x": gaps, "y": ["a", "b"]})


def test_unsorted_rows_are_sorted_and_the_matrix_is_neither_changed_nor_shared(form):
    matrix = sp.csr_array(([1.0, 2, 3], [1, 0, 0], [0, 2, 3]), shape=(2, 2))
    graphs = [lg.Graph(matrix)]
    assert matrix.indices.tolist() == [1, 0, 0]
    matrix.sort_indices()
    graphs.append(lg.Graph(matrix))
    for array in (matrix.data, matrix.indices, matrix.indptr):
        array[:] = 0
    assert [arcs(graph) for graph in graphs] == [{(0, 0): 2, (0, 1): 1, (1, 0): 3}] * 2


@pytest.mark.parametrize("dtype", [bool, np.int8, np.uint64, np.float32])
@pytest.mark.parametrize("layout", ["csr", "csc", "hypercsr", "bitmapr", "bitmapc"])
def test_every_layout_of_a_graphblas_matrix_gives_the_same_graph(dtype, layout, gb):
    matrix = gb.Matrix.from_coo([0, 3, 1, 3], [1, 0, 3, 2], np.array([1, 0, 1, 1], dtype), nrows=4, ncols=4)
    matrix = gb.Matrix.ss.import_any(**matrix.ss.export(layout))
    assert arcs(lg.Graph(matrix)) == {(0, 1): 1, (1, 3): 1, (3, 0): 0, (3, 2): 1}
    assert matrix.nvals == 4


def test_all_works_under_the_vanilla_backend_in_blocking_mode(gb):
    program = """
import graphblas as gb
gb.init("suitesparse-vanilla", blocking=True)
import lagraphpy as lg
for G in (lg.generators.grid(3, 4), lg.generators.path(3, weighted=False), lg.generators.path(1)):
    assert lg.Graph(G.matrix).to_pandas().to_numpy().tolist() == G.to_pandas().to_numpy().tolist()
    assert G.subgraph(lg.bfs(G, 0).vector).n == G.n
for solve in (lg.connected_components, lg.maximal_independent_set, lg.minimum_spanning_forest):
    solve(lg.generators.rmat(8)).verify()
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_the_lack_of_python_graphblas_is_explained(monkeypatch):
    monkeypatch.setitem(sys.modules, "graphblas", None)
    monkeypatch.setattr(sys, "version_info", (3, 14, 0))
    with pytest.raises(ImportError, match=r"does not yet install on Python 3\.14"):
        _ = lg.generators.path(2).matrix


@pytest.mark.parametrize("threads", [1, 2, 7])
def test_strings_are_numbered_in_order(form, threads):
    texts = ["é" * (k % 11) + str(k)[1:] for k in np.random.default_rng(0).integers(0, 9000, 50_000).tolist()]
    with lg.threads(threads):
        words, codes = interning.intern(pa.array(["before", *texts], pa.large_string())[1:])
    assert words.to_pylist() == sorted(set(texts))
    assert words.take(codes).to_pylist() == texts


def test_strings_of_one_hash_are_kept_apart(monkeypatch):
    monkeypatch.setattr(interning, "_twins", lambda cells: np.zeros(len(cells), np.int32))
    with lg.compiled(True):
        assert interning.intern(pa.array(["b", "a", "b"], pa.large_string()))[1].tolist() == [1, 0, 1]


@pytest.mark.parametrize("kind", [object, "category", "string[pyarrow]", "string[python]"])
@pytest.mark.parametrize("count", [5, 20_000])
def test_names_of_every_pandas_type_give_the_same_graph(kind, count):
    u, v = np.random.default_rng(0).integers(100, 999, (2, count))
    frame = pd.DataFrame({"source": u, "target": v}).astype(str).astype(kind)[1:]
    named, numbered = lg.Graph.from_pandas(frame), lg.Graph.from_edges(u[1:], v[1:])
    assert (named.ids.tolist(), arcs(named)) == (list(map(str, numbered.ids)), arcs(numbered))
    frame.iloc[2, 1] = None
    with pytest.raises(lg.GraphError, match=r"target\[2\] is"):
        lg.Graph.from_pandas(frame)


@pytest.mark.parametrize(
    "build",
    [
        lambda: lg.Graph.from_edges([0], [1], n=10**8),
        lambda: lg.Graph.from_edges([0], [2], ids=range(0, 2 * 10**8, 2)),
        lambda: lg.Graph.from_edges(range(10**9), range(10**9)),
        lambda: lg.Graph(sp.coo_array((10**8, 10**8))),
        lambda: lg.generators.grid(2, isolated=10**8),
        lambda: lg.generators.path(2).subgraph(range(10**9)),
    ],
)
def test_what_would_not_fit_is_refused_before_it_is_tried(build, monkeypatch):
    monkeypatch.setenv("LAGRAPHPY_MAX_MEMORY", "3G")
    with pytest.raises(lg.GraphTooLarge):
        build()
