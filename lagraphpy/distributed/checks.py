"""Checks of an answer that stays split. They use NumPy, and share only the communication with the algorithms."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from lagraphpy.distributed.block import Block
from lagraphpy.distributed.graph import Share
from lagraphpy.distributed.ids import name, name_edge
from lagraphpy.engine import Array
from lagraphpy.errors import VerificationError


def _refuse_vertices(share: Share, wrong: Array, complaint: str) -> None:
    with share.team.agreeing(share.ids.spell):
        if wrong.any():
            raise VerificationError(complaint.format(name(share.layout.positions[wrong.argmax()])))


def _refuse_edges(block: Block, rows: Array, columns: Array, wrong: Array, complaint: str) -> None:
    if wrong.any():
        ends = block.rows.vertices[rows[wrong.argmax()]], block.columns.vertices[columns[wrong.argmax()]]
        raise VerificationError(complaint.format(name_edge(*ends)))


def _marked(block: Block, columns: Array) -> Array:
    """Tell which own vertices any block has marked among its columns."""
    marked = np.zeros(len(block.layout), bool)
    marked[block.columns.deliver(np.flatnonzero(columns))[0]] = True
    return marked


def search(share: Share, sources: Array, levels: Array, parents: Array, max_depth: int | None, least: bool) -> None:
    """Check that no arc skips a level, and that each parent is a neighbour, or the least, on the level before."""
    block, positions = share.block, share.layout.positions
    is_source, last = np.isin(positions, sources), share.layout.n if max_depth is None else max_depth
    _refuse_vertices(share, is_source != (levels == 0), "vertex {} must be on level 0 exactly if it is a source")
    _refuse_vertices(share, (levels < -1) | (levels > last), "vertex {} is on a level that the search cannot have")
    _refuse_vertices(share, is_source & (parents != positions), "the source {} is not its own parent")
    _refuse_vertices(share, (levels < 0) & (parents != -1), "vertex {} has a parent, but no level")
    above, below, claimed = block.rows.fetch(levels), block.columns.fetch(levels), block.columns.fetch(parents)
    confirmed = np.zeros(len(block.columns), bool)
    with share.team.agreeing(share.ids.spell):
        for rows, columns, _ in block.entries():
            here, there, u, parent = above[rows], below[columns], block.rows.vertices[rows], claimed[columns]
            skips = (here >= 0) & (here < last) & ((there < 0) | (there > here + 1))
            _refuse_edges(block, rows, columns, skips, "{} leads further than the next level")
            descends = (here >= 0) & (there == here + 1)
            if least:
                _refuse_edges(block, rows, columns, descends & (u < parent), "{} offers a lesser parent")
            confirmed[columns[descends & (u == parent)]] = True
    orphans = (levels > 0) & ~_marked(block, confirmed)
    _refuse_vertices(share, orphans, "the parent of vertex {} is not a neighbour on the level before")


def independent_set(share: Share, mask: Array, candidates: Array | None, include: Array | None) -> None:
    """Check that no edge has both ends in the set, and that every other candidate has a neighbour in it."""
    block = share.undirected
    candidates = np.ones(len(mask), bool) if candidates is None else candidates
    include = np.zeros(len(mask), bool) if include is None else include
    _refuse_vertices(share, include & ~mask, "vertex {} was to be included, and is not in the set")
    _refuse_vertices(share, mask & ~candidates & ~include, "vertex {} is in the set, and is not a candidate")
    here, there, covered = block.rows.fetch(mask), block.columns.fetch(mask), np.zeros(len(block.columns), bool)
    with share.team.agreeing(share.ids.spell):
        for rows, columns, _ in _proper_entries(block):
            _refuse_edges(block, rows, columns, here[rows] & there[columns], "the set has both ends of {}")
            covered[columns[here[rows]]] = True
    free = candidates & ~mask & ~_marked(block, covered)
    _refuse_vertices(share, free, "vertex {} could be added: it has no chosen neighbour")


def _proper_entries(block: Block) -> Iterator[tuple[Array, Array, Array]]:
    for rows, columns, places in block.entries():
        proper = np.flatnonzero(block.rows.vertices[rows] != block.columns.vertices[columns])
        yield rows[proper], columns[proper], proper + places.start


def components(share: Share, labels: Array) -> None:
    """Compare with the labels found by hooking each root onto its least neighbouring root until none has a lesser."""
    block, layout = share.undirected, share.layout
    roots = layout.positions.copy()
    while True:
        here, there = block.rows.fetch(roots), block.columns.fetch(roots)
        least = here.copy()
        for rows, columns, _ in block.entries():
            np.minimum.at(least, rows, there[columns])
        moving = least < here
        if not layout.team.total(moving.sum()):
            break
        offers = _firsts(here[moving], least[moving])
        np.minimum.at(roots, *layout.tell(here[moving][offers], least[moving][offers]))
        layout.jump(roots, np.arange(len(roots)))
    _refuse_vertices(share, labels != roots, "the label of vertex {} is not the least position in its component")


def _firsts(groups: Array, *keys: Array) -> Array:
    """Return the place of the least item, by the keys in turn, of each group."""
    order = np.lexsort((*reversed(keys), groups))
    return order[np.diff(groups[order], prepend=-1) != 0]


def forest(share: Share, edges: tuple[Array, Array, Array], maximum: bool) -> None:
    """Compare with the edges that the cut property forces, round by round over every entry."""
    block, layout = share.undirected, share.layout
    weights = block.values["weight"] if share.weighted else np.broadcast_to(np.int64(1), block.pattern.nvals)
    roots, forced = layout.positions.copy(), []

    def cost(w: Array) -> Array:
        return w if not maximum else -w if w.dtype.kind == "f" else ~w

    while True:
        here, there, found = block.rows.fetch(roots), block.columns.fetch(roots), []
        for rows, columns, places in block.entries():
            leaving = np.flatnonzero(here[rows] != there[columns])
            leaving = leaving[_least_in_rows(rows[leaving], cost(weights[places][leaving]))]
            found.append((rows[leaving], columns[leaving], weights[places][leaving]))
        rows, columns, w = map(np.concatenate, zip(*found, strict=True))
        a, b = block.rows.vertices[rows], block.columns.vertices[columns]
        u, v = np.minimum(a, b), np.maximum(a, b)
        best = _firsts(here[rows], cost(w), u, v)
        slots, others, u, v, w = layout.tell(here[rows[best]], there[columns[best]], u[best], v[best], w[best])
        best = _firsts(slots, cost(w), u, v)
        slots, others, own = slots[best], others[best], layout.positions[slots[best]]
        roots[slots] = others
        stays = (layout.look_up(roots, others) == own) & (own < others)
        roots[slots[stays]] = own[stays]
        forced.append((u[best[~stays]], v[best[~stays]], w[best[~stays]]))
        if not layout.team.total(len(slots)):
            break
        layout.jump(roots, np.arange(len(roots)))
    right = layout.sorted_edges(*map(np.concatenate, zip(*forced, strict=True)))
    with share.team.agreeing(share.ids.spell):
        _compare(edges, right)


def _least_in_rows(rows: Array, costs: Array) -> Array:
    """Return the place of the first least cost in each run of equal rows."""
    starts = np.flatnonzero(np.diff(rows, prepend=-1))
    least = np.repeat(np.minimum.reduceat(costs, starts), np.diff(starts, append=len(rows)))
    tied = np.flatnonzero(costs == least)
    return tied[np.diff(rows[tied], prepend=-1) != 0]


def _compare(given: tuple[Array, Array, Array], right: tuple[Array, Array, Array]) -> None:
    count = min(len(given[0]), len(right[0]))
    differs = np.logical_or.reduce([ours[:count] != theirs[:count] for ours, theirs in zip(given, right, strict=True)])
    place = int(differs.argmax()) if differs.any() else count
    ours, theirs = (tuple(int(end[place]) for end in edges[:2] if place < len(end)) for edges in (given, right))
    if ours and ours == theirs:
        raise VerificationError(f"{name_edge(*ours)} weighs {right[2][place]}, not {given[2][place]}")
    if ours and (not theirs or ours < theirs):
        raise VerificationError(f"{name_edge(*ours)} does not belong in the forest, or not in that place")
    if theirs:
        raise VerificationError(f"the forest lacks {name_edge(*theirs)}")
