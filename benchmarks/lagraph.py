"""Call a ready build of LAGraph's C library, version 1.1, in this process and on the engine that we use ourselves."""

import weakref
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import cffi
import click
import numpy as np
from suitesparse_graphblas import ffi as engine_ffi
from suitesparse_graphblas import lib as engine

import lagraphpy as lg
from benchmarks.convert import simple
from benchmarks.graphs import SEED
from benchmarks.native import whole_weights
from benchmarks.peers import Entry, finished
from benchmarks.problems import require, same_levels, same_partition, same_search

DECLARATIONS = """
extern void *GrB_BOOL;
int LAGraph_Init(char *msg);
int LAGraph_Random_Init(char *msg);
int LAGraph_SetNumThreads(int outer, int inner, char *msg);
int LAGraph_New(void **G, void **A, int kind, char *msg);
int LAGraph_Delete(void **G, char *msg);
int LAGraph_Cached_AT(void *G, char *msg);
int LAGraph_Cached_OutDegree(void *G, char *msg);
int LAGraph_Cached_NSelfEdges(void *G, char *msg);
int LAGr_BreadthFirstSearch(void **level, void **parent, void *G, uint64_t source, char *msg);
int LAGr_ConnectedComponents(void **component, void *G, char *msg);
int LAGraph_MaximalIndependentSet(void **set, void *G, uint64_t seed, void *ignored, char *msg);
int LAGraph_msf(void **forest, void *A, bool sanitize, char *msg);
"""
MESSAGE_LENGTH = 256

ffi = cffi.FFI()
ffi.cdef(DECLARATIONS)


class Library:
    """The shared library, whose functions raise when they fail."""

    def __init__(self, path: Path) -> None:
        try:
            import graphblas as gb

            self._functions = ffi.dlopen(str(path))
            theirs = self._functions.GrB_BOOL
        except (ImportError, OSError, KeyError, AttributeError) as error:
            raise click.ClickException(f"cannot use {path} as LAGraph: {error}") from error
        if theirs != _pointer(gb.dtypes.BOOL.gb_obj):
            raise click.ClickException(f"{path} must be linked to the libgraphblas of suitesparse-graphblas")
        self("LAGraph_Init")
        self("LAGraph_Random_Init")

    def __call__(self, name: str, *arguments: Any) -> None:
        message = ffi.new("char[]", MESSAGE_LENGTH)
        if not hasattr(self._functions, name):
            raise click.ClickException(f"the LAGraph library has no {name}: give liblagraphx of version 1.1")
        if (status := getattr(self._functions, name)(*arguments, message)) < 0:
            raise click.ClickException(f"{name} failed with status {status}: {ffi.string(message).decode()}")


library = cache(Library)


def _pointer(handle: Any, kind: str = "void *") -> Any:
    return ffi.cast(kind, int(engine_ffi.cast("uintptr_t", handle)))


def _slot(value: Any) -> Any:
    """Return the address at which a python-graphblas object keeps its handle."""
    return _pointer(value.gb_obj, "void **")


def _emptied(value: Any) -> Any:
    """Free a python-graphblas object's handle, for LAGraph to put its answer there."""
    getattr(engine, f"GrB_{type(value).__name__}_free")(value.gb_obj)
    return value


class LAGraph:
    """A peer like those of `peers`. Its graphs have their degrees and transposes ready, as ours do."""

    def __init__(self, graph: lg.Graph, threads: int, path: Path) -> None:
        self.graph = graph
        self.run = library(path)
        import graphblas

        self.gb = graphblas
        self.run("LAGraph_SetNumThreads", 1, threads)

    def _new(self, graph: lg.Graph) -> Any:
        pattern = graph.matrix.apply(self.gb.unary.one[bool]).new()
        handle = ffi.new("void **")
        self.run("LAGraph_New", handle, _slot(pattern), int(graph.directed))  # takes the matrix
        weakref.finalize(self, self.run, "LAGraph_Delete", handle)
        for name in ("AT", "OutDegree", "NSelfEdges"):
            self.run(f"LAGraph_Cached_{name}", handle[0])
        return handle[0]

    @cached_property
    def undirected(self) -> Any:
        return self._new(simple(self.graph))

    @cached_property
    def arcs(self) -> Any:
        return self._new(self.graph) if self.graph.directed else self.undirected

    def _vectors(self, name: str, dtypes: list[Any], *arguments: Any) -> tuple[Any, ...]:
        answers = [_emptied(self.gb.Vector(dtype, self.graph.n)) for dtype in dtypes]
        self.run(name, *map(_slot, answers), *arguments)
        return finished(*answers)

    def bfs(self, source: int) -> Entry:
        def check(tree: Any, answer: Any) -> None:
            levels, parents = (vector.to_dense(-1) for vector in answer)
            same_levels(tree, levels)
            same_search(tree, np.append(source, np.flatnonzero(levels > 0)), parents)

        G = self.arcs
        return Entry(lambda: self._vectors("LAGr_BreadthFirstSearch", [np.int32, np.int32], G, source), check)

    def cc(self) -> Entry:
        G = self.undirected
        return Entry(
            lambda: self._vectors("LAGr_ConnectedComponents", [np.int32], G)[0],
            lambda parts, labels: same_partition(parts, labels.to_dense()),
        )

    def mis(self) -> Entry:
        G = self.undirected
        return Entry(
            lambda: self._vectors("LAGraph_MaximalIndependentSet", [bool], G, SEED, ffi.NULL)[0],
            lambda _, chosen: lg.verify.independent_set(self.graph, chosen.to_dense(False)),
        )

    def msf(self) -> Entry:
        """LAGraph packs a weight and a vertex into one word, so it gets whole weights as GBBS does."""

        def solve() -> Any:
            forest = _emptied(self.gb.Matrix(np.uint64, *A.shape))
            self.run("LAGraph_msf", _slot(forest), _slot(A)[0], False)
            return finished(forest)[0]

        def check(ours: Any, forest: Any) -> None:
            expected = np.sort(whole_weights(ours.edges[2], greatest))
            require(np.array_equal(np.sort(forest.to_coo()[2]), expected), "the forests' weights differ")

        rows = simple(self.graph).to_scipy()
        greatest = float(rows.data.max())
        weights = whole_weights(rows.data, greatest)
        A = self.gb.Matrix.from_csr(rows.indptr, rows.indices, weights, np.uint64, ncols=self.graph.n)
        return Entry(solve, check)
