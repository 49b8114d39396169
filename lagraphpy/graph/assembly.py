"""From edges between positions to the stored form of a graph, merging parallel edges."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lagraphpy import algebra
from lagraphpy.algebra import Sparse
from lagraphpy.algebra.building import Arrangement, already_arranged, arrange, gather, index_type, pattern_of
from lagraphpy.engine import Array, team
from lagraphpy.errors import GraphError, require_choice
from lagraphpy.graph import notices
from lagraphpy.graph.ids import VertexIds
from lagraphpy.graph.values import Namer, as_attributes, as_numbers, as_weights, like
from lagraphpy.limits import require_memory

DUPLICATES = ("min", "max", "sum", "first", "error")


class Parts(NamedTuple):
    """What a Graph is made of. The columns are the attributes, and ``"weight"`` if there are weights.

    The vertex data is None, or a DataFrame with a row for each position, which nobody changes.
    """

    pattern: Sparse
    columns: Any
    ids: VertexIds
    directed: bool
    vertex_data: Any = None


def name_edge(ids: VertexIds, u: Any, v: Any) -> str:
    """Describe the edge between two positions, for a message."""
    return f"the edge ({ids.name(u)}, {ids.name(v)})"


def require_room(n: int, entries: int, columns: int) -> None:
    """Refuse a graph that would not fit in memory while it is built, with its triangle, transpose and ids."""
    require_memory(40 * n + 16 * (1 + columns) * entries, f"a graph of {n:,} vertices and {entries:,} entries")


def assemble(
    source: Array,
    target: Array,
    weight: Any,
    attributes: Any,
    ids: VertexIds,
    directed: bool,
    duplicates: str | None,
) -> Parts:
    """Build a graph from valid positions and the user's weights and attributes, aliasing none of them.

    ``duplicates=None`` is ``"min"``, with a warning if that loses a value.
    """
    if duplicates is not None:
        require_choice("duplicates", duplicates, DUPLICATES)
    count = len(source)

    def name(edge: int) -> str:
        return name_edge(ids, source[edge], target[edge])

    weights = None if weight is None else as_weights(weight, count, name)
    columns = as_attributes(attributes, count, name)
    if weights is None and duplicates == "sum":
        weights = np.ones(count, np.int64)
    parts = _assemble(source, target, weights, as_numbers(columns), ids, directed, duplicates, name)
    return parts._replace(columns=like(columns, parts.columns))


def _assemble(
    source: Array,
    target: Array,
    weights: Array | None,
    columns: dict[str, Array],
    ids: VertexIds,
    directed: bool,
    duplicates: str | None,
    name: Namer,
) -> Parts:
    n, count = len(ids), len(source)
    require_room(n, count if directed else 2 * count, len(columns) + (weights is not None))
    named = columns if weights is None else {"weight": weights, **columns}
    if (pattern := already_arranged(source, target, (n, n))) is not None:
        if directed:
            return Parts(pattern, {key: team.copy(column) for key, column in named.items()}, ids, True)
        if _is_triangle(source, target):
            return _mirrored(pattern, named, ids)
    elif not (directed and columns) and (pattern := already_arranged(target, source, (n, n))) is not None:
        # Sorted by column, as published matrices are.
        if directed:
            A = algebra.transpose(pattern.with_values(None if weights is None else np.ascontiguousarray(weights)))
            return Parts(A.with_values(None), {} if A.values is None else {"weight": A.values}, ids, True)
        if _is_triangle(source, target):
            return _mirrored(pattern, named, ids)
    del pattern
    if not named and duplicates != "error":
        return Parts(pattern_of(source, target, (n, n), both_ways=not directed), {}, ids, directed)
    edges = arrange(source, target, (n, n), both_ways=not directed)
    if len(edges.repeats) and duplicates == "error":
        raise GraphError(f'{name(edges.repeats.min())} is given more than once, and duplicates="error"')
    require_memory(32 * (1 + len(named)) * len(edges.repeats) // (2 - directed), "merging the parallel edges")
    upper = lower = np.empty(0, np.int64)
    if not directed and len(edges.repeats):
        edges, upper, lower = _one_side(edges, count)
    if duplicates is None:
        _warn_of_losses(edges, named, source, name)
    merged = merge_parallel(edges, weights, columns, duplicates or "min", name)
    for column in merged.values():
        column[lower] = column[upper]
    return Parts(edges.pattern, merged, ids, directed)


def _one_side(edges: Arrangement, count: int) -> tuple[Arrangement, Array, Array]:
    """Forget the repeats below the diagonal. Return too the entries that had any, after their mirror images."""
    starts = np.flatnonzero(np.append(True, edges.repeated[1:] != edges.repeated[:-1]))
    entries = edges.repeated[starts]
    below = edges.pattern.indices[entries] < edges.pattern.row_of(entries)
    # An entry and its mirror image have the same first edge.
    image = np.empty(count, entries.dtype)
    image[edges.first[entries[~below]]] = entries[~below]
    kept = np.repeat(~below, np.diff(starts, append=len(edges.repeats)))
    halved = edges._replace(repeats=edges.repeats[kept], repeated=edges.repeated[kept])
    return halved, image[edges.first[entries[below]]], entries[below]


def _warn_of_losses(edges: Arrangement, columns: dict[str, Array], source: Array, name: Namer) -> None:
    """Give one warning if parallel edges differ in a value."""
    if loss := first_loss(edges, columns):
        key, firsts, repeats = loss
        opposite = bool((gather(source, firsts) != gather(source, repeats)).any())
        count = 1 + int(np.count_nonzero(firsts[1:] != firsts[:-1]))
        notices.warn(notices.merged(count, name(firsts.min()), key, opposite))


def first_loss(edges: Arrangement, columns: dict[str, Array]) -> tuple[str, Array, Array] | None:
    """Return the first column in which parallel edges differ, and the pairs that do: first edges, and their repeats."""
    firsts = gather(edges.first, edges.repeated)
    for key, column in columns.items():
        one, other = gather(column, firsts), gather(column, edges.repeats)
        if (differ := (one != other) & ((one == one) | (other == other))).any():
            del one, other
            return key, firsts[differ], edges.repeats[differ]
    return None


def _is_triangle(source: Array, target: Array) -> bool:
    return bool((source <= target).all() or (source >= target).all())


def _mirrored(upper: Sparse, columns: dict[str, Array], ids: VertexIds) -> Parts:
    if set(columns) <= {"weight"}:
        full = algebra.mirror(upper.with_values(np.ascontiguousarray(columns["weight"]) if columns else None))
        columns = {} if full.values is None else {"weight": full.values}
    else:
        full = algebra.mirror(upper.with_values(np.arange(upper.nvals, dtype=index_type(upper.nvals))))
        assert full.values is not None
        columns = {name: gather(column, full.values) for name, column in columns.items()}
    return Parts(full.with_values(None), columns, ids, False)


def merge_parallel(
    edges: Arrangement, weights: Array | None, attributes: dict[str, Array], duplicates: str, name: Namer
) -> dict[str, Array]:
    """Return the columns of the distinct entries.

    One of the parallel edges is kept, with all its attributes: the first, the heaviest for "max", or else the
    lightest. Ties go to the least attributes, so that only "first" depends on the order of the input.
    """
    columns = attributes if weights is None else {"weight": weights, **attributes}
    merged = {key: gather(column, edges.first) for key, column in columns.items()}
    if not columns or not len(edges.repeats) or duplicates == "first":
        return merged
    if weights is not None and not attributes and duplicates != "sum":
        combine = np.minimum if duplicates == "min" else np.maximum
        combine.at(merged["weight"], edges.repeated, weights[edges.repeats])
        return merged
    entries = edges.repeated[np.diff(edges.repeated, prepend=-1) > 0]
    group = np.concatenate([entries, edges.repeated])
    members = np.concatenate([edges.first[entries], edges.repeats])
    keys = [column[members] for column in columns.values()]
    if weights is not None and duplicates == "max":
        keys[0] = -keys[0] if weights.dtype.kind == "f" else ~keys[0]
    order = np.lexsort([*reversed(keys), group])
    members, starts = members[order], group[order].searchsorted(entries)
    for key, column in columns.items():
        merged[key][entries] = column[members[starts]]
    if weights is not None and duplicates == "sum":
        sums = _sums(weights[members], starts, lambda k: name(members[starts[k]]))
        if weights.dtype == np.int32 and (sums != sums.astype(np.int32)).any():
            merged["weight"] = merged["weight"].astype(np.int64)
        merged["weight"][entries] = sums
    return merged


def _sums(weights: Array, starts: Array, name_group: Namer) -> Array:
    """Add up each run of weights, refusing a sum that wraps round or is not a number."""
    with np.errstate(invalid="ignore", over="ignore"):
        sums = np.add.reduceat(weights, starts, dtype=np.int64 if weights.dtype == np.int32 else weights.dtype)
        rough = np.add.reduceat(weights, starts, dtype=np.float64)
        spoiled = np.isnan(sums) if weights.dtype.kind == "f" else abs(rough - sums) > 2.0**63
    if spoiled.any():
        outcome = "NaN" if weights.dtype.kind == "f" else f"more than {weights.dtype} holds"
        raise GraphError(f"the weights of {name_group(int(spoiled.argmax()))} add up to {outcome}")
    return sums
