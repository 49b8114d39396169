"""Vertex ids that are split among the ranks."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from lagraphpy.distributed.team import Team, lengths, split
from lagraphpy.engine import Array
from lagraphpy.errors import VertexError
from lagraphpy.graph.ids import VertexIds, show

_MARK = re.compile("\0([0-9]+)\0")
# Ids that each rank offers for choosing the bounds of a sample sort.
_SAMPLES = 64


def name(position: Any) -> str:
    """Stand for a vertex in an error, until ``SplitIds.spell`` fetches its id."""
    return f"\0{int(position)}\0"


def name_edge(u: Any, v: Any) -> str:
    """Stand for an edge in an error."""
    return f"the edge ({name(u)}, {name(v)})"


class SplitIds:
    """Each rank holds the ids of one stretch of the positions. If they are consecutive integers, all know them all."""

    def __init__(self, team: Team, held: range | Array) -> None:
        """Adopt this rank's stretch, which follows those of the ranks before it."""
        self._team, self._mine = team, VertexIds(held)
        mine = self._mine.held
        start, objects = (mine.start, False) if isinstance(mine, range) else (None, mine.dtype == object)
        notes = team.compare_notes([len(mine), start, objects])
        self._starts = np.cumsum([0, *(count for count, _, _ in notes)])
        self.n = int(self._starts[-1])
        self._dtype = object if any(objects for _, _, objects in notes) else np.int64
        bases = {
            None if start is None else start - int(before)
            for (count, start, _), before in zip(notes, self._starts, strict=False)
            if count
        }
        base = 0 if not bases else bases.pop() if len(bases) == 1 else None
        self._all = None if base is None else VertexIds(range(base, base + self.n))

    @classmethod
    def consecutive(cls, team: Team, ids: range) -> SplitIds:
        """Adopt a range that every rank knows."""
        return cls(team, ids if team.rank == 0 else range(0))

    @classmethod
    def sorted(cls, team: Team, seen: Array) -> tuple[SplitIds, Array]:
        """Number the ids that any rank has seen, by a sample sort; return also the positions of this rank's.

        ``seen`` strictly ascends.
        """
        sample = seen[:: len(seen) // _SAMPLES + 1]
        sample = np.sort(_exchange(team, np.full(team.size, len(sample)), np.tile(sample, team.size))[1])
        cuts = seen.searchsorted(sample[np.arange(team.size) * len(sample) // team.size]) if len(sample) else [0]
        counts, arrived = _exchange(team, np.resize(np.diff(cuts, append=len(seen)), team.size), seen)
        order = arrived.argsort(kind="stable")
        arrived, fresh = arrived.take(order), np.ones(len(order), bool)
        fresh[1:] = arrived[1:] != arrived[:-1]
        self = cls(team, arrived[fresh])
        positions = np.empty(len(order), np.int64)
        positions[order] = np.cumsum(fresh) + (self._starts[team.rank] - 1)
        return self, team.exchange(counts, positions)[1]

    def positions(self, ids: Array) -> Array:
        """Return the positions of ids that every rank asks for, or -1."""
        found = np.fromiter(map(self._mine.position, ids.tolist()), np.int64, len(ids))
        return self._team.combine(np.where(found < 0, -1, found + self._starts[self._team.rank]), "MAX")

    def require(self, ids: Array) -> Array:
        """Return the positions of ids that every rank asks for, or raise a VertexError on all."""
        if self._all is not None:
            with self._team.agreeing():
                return self._all.positions(ids)
        found = self.positions(ids)
        with self._team.agreeing(self.spell):
            if (found < 0).any():
                known = f"the {self.n:,} ids are {name(0)}, ..., {name(self.n - 1)}"
                raise VertexError(f"there is no vertex {show(ids[found.argmin()])}: {known}")
        return found

    def at(self, positions: Array) -> Array:
        """Return the ids at some positions, which may differ from rank to rank."""
        if self._all is not None:
            return self._all.at(positions)
        order, counts = self._team.group(self._starts.searchsorted(positions, "right") - 1)
        asking, wanted = self._team.exchange(counts, positions.take(order).astype(np.int64))
        answers = self._mine.at(wanted - self._starts[self._team.rank]).astype(self._dtype, copy=False)
        ids = np.empty(len(positions), self._dtype)
        ids[order] = _exchange(self._team, asking, answers)[1]
        return ids

    def spell(self, text: str) -> str:
        """Put ids in place of the names in a text that every rank has."""
        ids = iter(self.at(np.array(_MARK.findall(text), np.int64)))
        return _MARK.sub(lambda _: show(next(ids)), text)

    def whole(self) -> VertexIds:
        """Return all the ids, on every rank."""
        return VertexIds(self.at(np.arange(self.n))) if self._all is None else self._all

    def same_as(self, other: SplitIds) -> bool:
        """Whether this rank's stretch is the same in both."""
        if self._all is not None and other._all is not None:
            return self._all.same_as(other._all)
        return self.n == other.n and self._mine.same_as(other._mine)

    def gather(self) -> VertexIds:
        """Return all the ids, on rank 0."""
        return VertexIds(self.at(np.arange(0 if self._team.rank else self.n))) if self._all is None else self._all


def _exchange(team: Team, counts: Array, ids: Array) -> tuple[Array, ...]:
    """Exchange ids as ``Team.exchange`` does. Those that are objects go to the other ranks as JSON."""
    if ids.dtype != object:
        return team.exchange(counts, ids)
    parts = split(ids, counts)
    own, parts[team.rank] = parts[team.rank], ids[:0]
    texts = [np.frombuffer(json.dumps(part.tolist(), default=str).encode(), np.uint8) for part in parts]
    sizes, arrived = team.exchange(lengths(texts), np.concatenate(texts))
    lists = [json.loads(text.tobytes()) for text in split(arrived, sizes)]
    parts = [np.fromiter(map(_hashable, items), object, len(items)) for items in lists]
    parts[team.rank] = own
    return lengths(parts), np.concatenate(parts)


def _hashable(item: Any) -> Any:
    return tuple(map(_hashable, item)) if isinstance(item, list) else item
