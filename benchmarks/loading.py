"""From a file, or from data in memory, to a ready graph, against the other Python libraries.

    python -m benchmarks.loading [--scale 20] [--release PATH]

The files hold R-MAT's edges, one to a line, and are in the page cache. Every reader must give the same degrees.
SciPy's reader has no public setting for threads, and uses every core. The constructors are timed beside those of an
earlier checkout, if one is given.
"""

import multiprocessing
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import click
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import scipy.io
import scipy.sparse as sp

import lagraphpy as lg
from benchmarks import constructors, graphs
from benchmarks.cache import cache_option, generated
from benchmarks.harness import measure, peak_memory, race
from benchmarks.release import release_option, started
from benchmarks.report import MB, Report, Row, names_option, progress, record_option, scale_option, threads_option

ORDERS = ("sorted", "shuffled")
BUDGET = 3.0


def write_lines(path: Path, graph: lg.Graph, order: str, weighted: bool, count: int | None = None) -> Path:
    """Write each edge once: as Matrix Market's lower triangle if the path says so, else as a bare edge list."""
    u, v, w = graph.edges()
    rows = np.random.default_rng(graphs.SEED).permutation(len(u)) if order == "shuffled" else slice(None)
    with path.open("wb") as file:
        if path.suffix == ".mtx":
            u, v = v + 1, u + 1
            banner = f"%%MatrixMarket matrix coordinate {'real' if weighted else 'pattern'} symmetric"
            file.write(f"{banner}\n{graph.n} {graph.n} {len(u)}\n".encode())
        table = pa.table(
            [column[rows][:count] for column in (u, v, w)[: 2 + weighted]], ["u", "v", "w"][: 2 + weighted]
        )
        pyarrow.csv.write_csv(table, file, pyarrow.csv.WriteOptions(include_header=False, delimiter=" "))
    return path


def networkit_reader(path: Path) -> Any:
    import networkit as nk

    return nk.graphio.EdgeListReader(" ", 0, continuous=True, directed=False).read(str(path))


def igraph_reader(path: Path) -> Any:
    import igraph

    return igraph.Graph.Read_Edgelist(str(path), directed=False)


def pandas_reader(path: Path) -> sp.csr_array:
    frame = pd.read_csv(path, sep=" ", header=None, engine="pyarrow", dtype=np.int32)
    u, v = frame[0].to_numpy(), frame[1].to_numpy()
    n = max(u.max(), v.max()) + 1
    half = sp.csr_array((np.ones(len(u), bool), (u, v)), shape=(n, n))
    return half + half.T


def scipy_reader(path: Path) -> sp.csr_array:
    return scipy.io.mmread(path, spmatrix=False).tocsr()


def degrees(answer: Any) -> np.ndarray:
    """Return the degrees of the vertices that have an edge, in order, from any library's graph."""
    if isinstance(answer, lg.Graph):
        found = answer.degrees
    elif sp.issparse(answer):
        found = np.diff(answer.indptr)
    elif hasattr(answer, "iterNodes"):
        found = np.array([answer.degree(vertex) for vertex in answer.iterNodes()])
    else:
        found = np.array(answer.degree(loops="once"))
    return found[found > 0]


def compare(path: Path, graph: lg.Graph, readers: dict[str, Callable[[Path], Any]]) -> dict[str, float]:
    """Return each reader's seconds, having checked its degrees, and any weights, against the graph written."""
    progress(path.name)
    timings = race({name: partial(read, path) for name, read in readers.items()}, repeats=5, budget=BUDGET)
    for name, timing in timings.items():
        answer = timing.answer
        right = np.array_equal(degrees(answer), degrees(graph))
        if isinstance(answer, lg.Graph) and answer.weighted:
            right &= np.array_equal(answer.adjacency.values, graph.adjacency.values)
        if not right:
            raise click.ClickException(f"{name} misread {path.name}")
    return {name: timing.seconds for name, timing in timings.items()}


def _memory(path: Path, threads: int) -> Row:
    with lg.threads(threads):
        # A small graph first, so that imports and the loading of compiled code are not counted.
        with lg.compiled(True):
            lg.write(lg.generators.rmat(12), small := path.with_name("small.mtx"))
            lg.read(small)
        with peak_memory() as peak:
            rows = lg.read(path).adjacency
    size = sum(array.nbytes for array in (rows.offsets, rows.indices, rows.values) if array is not None)
    return {"graph MB": size / MB, "peak MB": peak.extra / MB, "peak / graph": peak.extra / size}


def memory(path: Path, threads: int) -> Row:
    """Measure one read in a new process, whose allocators have nothing left over to reuse."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_memory, path, threads).result()


def edge_lists(graph: lg.Graph, folder: Path, threads: int) -> list[Row]:
    readers = {
        "lagraphpy": lg.read,
        "pandas + SciPy": pandas_reader,
        "NetworKit": networkit_reader,
        "igraph": igraph_reader,
    }
    rows = []
    for order in ORDERS:
        path = write_lines(folder / f"{order}.txt", graph, order, weighted=False)
        # NetworKit and igraph would take most of the run, so they read only the sorted file.
        seconds = compare(path, graph, readers if order == "sorted" else dict(islice(readers.items(), 2)))
        ours, *peers = seconds.values()
        rows.append({"lines": order, **seconds, "ours / best peer": ours / min(peers), **memory(path, threads)})
    return rows


def matrix_market(graph: lg.Graph, folder: Path, threads: int) -> list[Row]:
    rows = []
    for field, order in (("pattern", "sorted"), ("real", "sorted"), ("real", "shuffled")):
        path = write_lines(folder / f"{field}-{order}.mtx", graph, order, weighted=field == "real")
        seconds = compare(path, graph, {"lagraphpy": lg.read, "mmread + tocsr": scipy_reader})
        ours, peer = seconds.values()
        rows.append({"lines": f"{field}, {order}", **seconds, "ours / peer": ours / peer, **memory(path, threads)})
        path.unlink()
    return rows


def snapshots(graph: lg.Graph, folder: Path, threads: int) -> list[Row]:
    """Race the snapshot with the text that reads fastest: sorted Matrix Market."""
    rows = []
    for weighted in (False, True):
        text, path = write_lines(folder / "text.mtx", graph, "sorted", weighted), folder / "graph.lgraph"
        lg.write(lg.read(text), path)
        seconds = compare(path, graph, {"snapshot": lg.read, "text": lambda _, text=text: lg.read(text)})
        ratio = seconds["text"] / seconds["snapshot"]
        rows.append({"weighted": weighted, **seconds, "text / snapshot": ratio, **memory(path, threads)})
    return rows


def growth(graph: lg.Graph, folder: Path, threads: int) -> list[Row]:
    """Time all the lines of an edge list, and the first tenth of them."""
    rows = []
    for order in ORDERS:
        progress(f"growth, {order}")
        paths = (write_lines(folder / "part.txt", graph, order, False, graph.m // k) for k in (10, 1))
        tenth, whole = (measure(partial(lg.read, path), 5, BUDGET).seconds for path in paths)
        rows.append({"lines": order, "a tenth": tenth, "all": whole, "all / a tenth": whole / tenth})
    return rows


TABLES = {
    "edge-list": ("Edge list, seconds", edge_lists),
    "mtx": ("Matrix Market, seconds", matrix_market),
    "snapshot": ("Snapshot, seconds", snapshots),
    "growth": ("Ten times the lines, seconds", growth),
}


@click.command(help=__doc__)
@scale_option(20)
@threads_option
@names_option("--tables", TABLES | constructors.TABLES)
@release_option
@cache_option
@record_option
def main(scale: int, threads: int, tables: list[str], checkout: Path | None, record: Path | None) -> None:
    pa.set_cpu_count(threads)
    with lg.threads(threads), tempfile.TemporaryDirectory() as folder, started(checkout, threads) as release:
        graph = generated("rmat", scale)
        report = Report(record, scale=scale, lines=graph.m, threads=threads)
        for name in tables:
            title, table = (TABLES | constructors.TABLES)[name]
            report.table(title, table(graph, Path(folder), threads if name in TABLES else release))


if __name__ == "__main__":
    main()
