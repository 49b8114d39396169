"""The commonest label among the neighbours."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.matrices import multiply
from lagraphpy.algebra.rowwise import as_mask, multiplicities, row_spans, with_scratch
from lagraphpy.algebra.sparse import Sparse, as_indices, require_length, require_positions, require_sparse
from lagraphpy.engine import Array, Out, compiling, inline, loop, team


def vote(A: Sparse, labels: Array, *, rows: Array | None = None, otherwise: Array | None = None) -> Array:
    """Return the commonest label of each row's columns: ``argmax(A plus.pair P)``, where ``P[v, labels[v]] = 1``.

    Labels are column positions, and a tie goes to the least. If A has values, they are positive integers, and each is
    that entry's number of votes. With the mask ``rows``, only those are read. The other rows and the empty ones get
    their value in ``otherwise``, or -1.

    >>> lg.algebra.vote(lg.Graph.from_edges([0, 0, 0], [1, 2, 3]).pattern, np.array([0, 1, 3, 3]))
    array([3, 0, 0, 0])
    """
    require_sparse(A)
    (m, n), labels, votes = A.shape, as_indices(labels, "labels"), multiplicities(A, "votes")
    require_length(labels, n, "labelling")
    require_positions(labels, n, "label")
    rows = np.ones(m, bool) if rows is None else as_mask(rows, m)
    otherwise = np.full(m, -1) if otherwise is None else as_indices(otherwise, "otherwise")
    require_length(otherwise, m, "vector otherwise")
    if not compiling(A._size):
        P = Sparse._adopt(np.arange(n + 1), labels, None, n)
        tally = multiply(A.with_values(votes), P, "plus_pair" if votes is None else "plus_first")
        assert tally.values is not None
        ranked = np.append(tally.indices[np.lexsort((-tally.values, tally.row_indices()))], -1)
        return np.where(rows & (tally.row_sizes() > 0), ranked[tally.offsets[:-1]], otherwise)
    winners, dtype = np.empty(m, np.int64), index_type(n) if votes is None else np.int64
    task = with_scratch(_vote, 2 * n, dtype, A.offsets, A.indices, votes, labels, rows, otherwise, winners)
    team.each(task, row_spans(A))
    return winners


@loop
def _vote(
    start: int,
    stop: int,
    scratch: Out,
    offsets: Array,
    indices: Array,
    votes: Array | None,
    labels: Array,
    rows: Array,
    otherwise: Array,
    winners: Out,
) -> None:
    for i in range(start, stop):
        first, end = offsets[i], offsets[i + 1]
        if not rows[i] or first == end:
            winners[i] = otherwise[i]
        elif end - first <= 4:
            winners[i] = _among_four(first, end, indices, votes, labels)
        else:
            winners[i] = _among_many(first, end, indices, votes, labels, scratch)


@inline
def _ballot(entry: int, end: int, indices: Array, votes: Array | None, labels: Array) -> tuple[int, int]:
    """Return an entry's label and votes; past the end of the row, the last label and no votes."""
    place = min(entry, end - 1)
    return labels[indices[place]], (entry < end) * (1 if votes is None else votes[place])


@inline
def _lead(winner: int, most: int, label: int, count: int) -> tuple[int, int]:
    """Return the label that leads, which at an equal count is the lesser, and its count."""
    return winner + ((label - winner) & ((most - count - (label < winner)) >> 63)), max(most, count)


@inline
def _among_four(first: int, end: int, indices: Array, votes: Array | None, labels: Array) -> int:
    """Compare all pairs, with no branch to mispredict: the rows of roads and meshes are this short."""
    a, for_a = _ballot(first, end, indices, votes, labels)
    b, for_b = _ballot(first + 1, end, indices, votes, labels)
    c, for_c = _ballot(first + 2, end, indices, votes, labels)
    d, for_d = _ballot(first + 3, end, indices, votes, labels)
    winner, most = a, for_a + (b == a) * for_b + (c == a) * for_c + (d == a) * for_d
    winner, most = _lead(winner, most, b, for_b + (c == b) * for_c + (d == b) * for_d)
    winner, most = _lead(winner, most, c, for_c + (d == c) * for_d)
    return _lead(winner, most, d, for_d)[0]


@inline
def _among_many(first: int, end: int, indices: Array, votes: Array | None, labels: Array, scratch: Out) -> int:
    """Tally in the first half of ``scratch``, unless the first label has a majority. The other half lists labels."""
    listed, winner, lead = len(labels) - first, labels[indices[first]], 0
    for entry in range(first, end):
        scratch[listed + entry] = label = labels[indices[entry]]
        lead += (2 * (label == winner) - 1) * (1 if votes is None else votes[entry])
    if lead > 0:
        return winner
    most = 0
    for entry in range(first, end):
        label = scratch[listed + entry]
        scratch[label] = count = scratch[label] + (1 if votes is None else votes[entry])
        winner, most = _lead(winner, most, label, count)
    for entry in range(first, end):
        scratch[scratch[listed + entry]] = 0
    return winner
