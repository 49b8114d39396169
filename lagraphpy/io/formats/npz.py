"""SciPy's sparse matrices, as ``scipy.sparse.save_npz`` writes them. Nothing in a file is unpickled."""

from __future__ import annotations

import io
import zipfile
import zlib
from typing import Any

import numpy as np

from lagraphpy.errors import FormatError, GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import require_room
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import BIPARTITE, UNWEIGHTED, Options
from lagraphpy.io.text.edges import redirect
from lagraphpy.io.text.export import Chunks, Export
from lagraphpy.limits import require_memory

# A member that SciPy passes over. It marks a directed graph, whose matrix may be symmetric all the same.
_DIRECTED = "directed.npy"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, TypeError, LookupError, RuntimeError)


def read_npz(source: Input, options: Options) -> Graph:
    from scipy import sparse

    try:
        matrix, directed = _load(source.whole()[0])
    except GraphError:
        raise
    except (*_DAMAGE, AttributeError, OverflowError, SyntaxError) as error:
        raise FormatError(f"the file is cut off, damaged or not a sparse matrix ({error})") from None
    rows, columns = matrix.shape
    if rows != columns and not options.bipartite:
        raise FormatError(f"the matrix is {rows} × {columns}, not square: {BIPARTITE}")
    if matrix.dtype.kind == "c" and options.weight is not False:
        raise FormatError(f"complex numbers cannot be weights: {UNWEIGHTED} reads the matrix's pattern")
    if matrix.format in ("bsr", "dia"):
        matrix = matrix.tocsr()
        matrix.eliminate_zeros()
    if options.weight is False:
        matrix.data = np.ones(len(matrix.data), bool)
    if options.bipartite:
        back = sparse.coo_array((columns, rows), dtype=matrix.dtype) if options.directed else matrix.T
        matrix, directed = sparse.block_array([[None, matrix], [back, None]], format="coo"), options.directed
    duplicates = options.duplicates or ("min" if options.weight is False else "sum")
    return redirect(Graph(matrix, directed or None, duplicates=duplicates), options)


def _load(file: Any) -> tuple[Any, bool | None]:
    from scipy import sparse

    with zipfile.ZipFile(file) as archive:
        require_memory(2 * sum(member.file_size for member in archive.infolist()), "unpacking the matrix")
        names = archive.namelist()
    if "format.npy" not in names:
        raise FormatError(
            "these are NumPy's arrays, not a sparse matrix: use numpy.load, then Graph or Graph.from_edges"
        )
    file.seek(0)
    matrix = sparse.load_npz(file)
    if matrix.ndim != 2:
        raise FormatError(f"expected a matrix, found an array of shape {matrix.shape}")
    require_room(max(matrix.shape), 0, 0)
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix, _DIRECTED in names


def write_npz(export: Export) -> Chunks:
    from scipy import sparse

    graph, numbers, file = export.graph, export.numbers(0), io.BytesIO()
    export.drop_attributes()
    matrix = graph.to_scipy()
    if (np.diff(numbers) != 1).any():
        order = numbers.argsort()
        matrix = matrix[order][:, order].sorted_indices()
    sparse.save_npz(file, matrix)
    if graph.directed:
        with zipfile.ZipFile(file, "a") as archive, archive.open(_DIRECTED, "w") as member:
            np.save(member, True)
    yield file.getbuffer()
