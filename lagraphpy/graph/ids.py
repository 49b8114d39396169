"""What the user calls the vertices, and the way from those ids to positions."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cached_property
from itertools import chain
from numbers import Integral
from typing import Any

import numpy as np

from lagraphpy.algebra.building import blocks, extremes, gather, index_type
from lagraphpy.algebra.sparse import frozen
from lagraphpy.engine import Array, team
from lagraphpy.errors import GraphError, VertexError
from lagraphpy.graph.spelling import nearest, show
from lagraphpy.limits import require_memory

_EXACT_FLOATS = 2**53
_INTEGER = re.compile(r"\s*[+-]?[0-9]{1,19}\s*")


def as_ids(values: Any, what: str) -> Array:
    """Return a column of ids as an array of signed integers if that changes none, or else of objects."""
    if isinstance(values, str | bytes) or not hasattr(values, "__iter__"):
        raise GraphError(f"{what} must be a list or an array of vertex ids, not {show(values)}")
    if isinstance(values, range):
        require_memory(16 * ((values.stop - values.start) // values.step), f"{what}, {show(values)},")
        return np.arange(values.start, values.stop, values.step)
    if not hasattr(values, "__array__"):
        return _from_objects(list(values), what)
    if np.ma.is_masked(values):
        return _from_objects(values.tolist(), what)
    if hasattr(values, "hasnans") and getattr(values, "nlevels", 1) == 1:
        # Through objects, a missing id is named as such and large integers stay exact.
        values = values.to_numpy(object) if values.hasnans or values.dtype.kind == "M" else values.to_numpy()
    array = np.asarray(values)
    if array.ndim != 1:
        raise GraphError(f"{what} must be one-dimensional, not of shape {array.shape}")
    kind = array.dtype.kind
    if kind == "i" or (kind == "u" and array.max(initial=0) < 2**63):
        return array if array.dtype == np.int32 else array.astype(np.int64, copy=False)
    if kind == "f" and np.isfinite(array).all() and (array == np.floor(array)).all():
        if len(array) and float(abs(array).max()) >= 2 ** (np.finfo(array.dtype).nmant + 1):
            place = int(abs(array).argmax())
            raise GraphError(f"{what}[{place}] is the float {array[place]}, too large to be an exact id: use integers")
        return array.astype(np.int64)
    return _from_objects(list(array) if kind in "Mm" else array.tolist(), what)


def _from_objects(items: list[Any], what: str) -> Array:
    kinds = set(map(type, items))
    if all(issubclass(kind, Integral) and kind is not bool for kind in kinds):
        with suppress(OverflowError):
            return np.fromiter(map(int, items), np.int64, len(items))
    if kinds != {str}:
        for place, item in enumerate(items):
            if not _can_be_id(item):
                raise GraphError(f"{what}[{place}] is {show(item)}, which is missing or unhashable: not a vertex id")
        items = [item.item() if isinstance(item, np.number | np.str_) else item for item in items]
    return np.fromiter(items, object, len(items))


def _can_be_id(item: Any) -> bool:
    try:
        hash(item)
        return item is not None and bool(item == item)
    except TypeError:
        return False


def in_order(distinct: Any) -> list[Any]:
    """Sort ids, or leave them as they came where they do not sort."""
    try:
        return sorted(distinct)
    except TypeError:
        return list(distinct)


class VertexIds:
    """The ids of a graph's vertices, by position. Consecutive integers take no memory."""

    def __init__(self, held: range | Array) -> None:
        """Adopt distinct ids."""
        if isinstance(held, np.ndarray) and held.dtype != object:
            held = held.astype(np.int64, copy=False)
            first = int(held[0]) if len(held) else 0
            if not len(held) or (int(held[-1]) - first == len(held) - 1 and (held[1:] > held[:-1]).all()):
                held = range(first, first + len(held))
        self.held = held if isinstance(held, range) else frozen(held)

    @classmethod
    def checked(cls, ids: Any, what: str = "the ids") -> VertexIds:
        """Copy the user's ids, which must be distinct."""
        if isinstance(ids, range) and ids.step == 1 and -(2**63) <= ids.start <= ids.stop <= 2**63:
            return cls(ids)
        self = cls(as_ids(ids, "ids").copy())
        if not isinstance(self.held, range) and not self._ascending:
            repeated = np.flatnonzero(self.find(self.held) != np.arange(len(self)))
            if len(repeated):
                raise GraphError(f"{what} must be distinct, but {show(self.held[repeated[0]])} is there twice")
        return self

    def __len__(self) -> int:
        return len(self.held)

    def __reduce__(self) -> tuple[Any, ...]:
        return VertexIds, (self.held,)

    def same_as(self, other: VertexIds) -> bool:
        """Whether both have the same ids at the same positions."""
        if self is other or (isinstance(self.held, range) and isinstance(other.held, range)):
            return self is other or self.held == other.held
        return len(self) == len(other) and bool((self.array == other.array).all())

    @cached_property
    def array(self) -> Array:
        """Every id."""
        return frozen(self.at(np.arange(len(self)))) if isinstance(self.held, range) else self.held

    def at(self, positions: Array) -> Array:
        """Return the ids at some positions."""
        if isinstance(self.held, range):
            return np.add(positions, self.held.start, dtype=np.int64)
        return self.held[positions]

    def name(self, position: Any) -> str:
        """Spell the id at a position, for a message."""
        return show(self.held[int(position)])

    def positions(self, ids: Array) -> Array:
        """Return the positions of a column from ``as_ids``, or raise a VertexError."""
        found = self.find(ids)
        if len(found) and found.min() < 0:
            stranger = ids[found.argmin()]
            raise VertexError(f"there is no vertex {show(stranger)}: {self.hint(stranger)}")
        return found

    def position(self, id: Any) -> int:
        """Return the position of one id, or -1."""
        if not _can_be_id(id):
            return -1
        return int(self.find(_from_objects([id], "id"))[0])

    def require(self, id: Any) -> int:
        """Return the position of one id, or raise a VertexError."""
        if (position := self.position(id)) < 0:
            raise VertexError(f"there is no vertex {show(id)}: {self.hint(id)}")
        return position

    def hint(self, id: Any) -> str:
        """Say what the ids are, to someone who asked for one that is not among them."""
        if not len(self):
            return "the graph has no vertices"
        likely = self._meant(id)
        return self._describe() + (f"; did you mean {' or '.join(map(show, likely))}?" if likely else "")

    def _meant(self, id: Any) -> list[Any]:
        """Return the few ids that are most like one that is no vertex."""
        if isinstance(id, str) and _INTEGER.fullmatch(id) and self.position(int(id)) >= 0:
            return [int(id)]
        if isinstance(self.held, range):
            return []
        if self.held.dtype == object:
            return nearest(str(id), self.held.tolist()) if isinstance(id, str | np.integer) or _is_int64(id) else []
        if not isinstance(id, np.integer) and not _is_int64(id):
            return []
        below, above = self.held[self.held < int(id)], self.held[self.held > int(id)]
        return ([below.max()] if len(below) else []) + ([above.min()] if len(above) else [])

    def _describe(self) -> str:
        if isinstance(self.held, range):
            return f"the ids are {self.held.start}..{self.held.stop - 1}"
        names = [self.name(position) for position in range(min(len(self), 5))]
        rest = [] if len(self) <= 5 else [self.name(-1)] if len(self) == 6 else ["...", self.name(-1)]
        return f"the {len(self):,} ids are {', '.join(names + rest)}"

    def find(self, ids: Array) -> Array:
        """Return the positions of a column from ``as_ids``, with -1 for each that is no vertex."""
        held = self.held
        if not isinstance(held, range) and held.dtype == object:
            return np.fromiter((self._table.get(id, -1) for id in ids.tolist()), np.int64, len(ids))
        if not len(held):
            return np.full(len(ids), -1)
        if ids.dtype == object:
            whole = np.fromiter(map(_is_int64, ids), bool, len(ids))
            return np.where(whole, self.find(np.where(whole, ids, 0).astype(np.int64)), -1)
        if isinstance(held, range):
            inside = (ids >= held.start) & (ids < held.stop)
            return np.where(inside, np.subtract(ids, held.start, dtype=np.int64), -1)
        order = None if self._ascending else self._order
        found = np.minimum(held.searchsorted(ids, sorter=order), len(held) - 1)
        found = found if order is None else order[found]
        return np.where(held[found] == ids, found, -1)

    @cached_property
    def _table(self) -> dict[Any, int]:
        return {id: position for position, id in enumerate(self.array.tolist())}

    @cached_property
    def _ascending(self) -> bool:
        return self.array.dtype != object and bool((self.array[1:] > self.array[:-1]).all())

    @cached_property
    def _order(self) -> Array:
        return self.array.argsort()


def _is_int64(id: Any) -> bool:
    if isinstance(id, float):
        return id.is_integer() and abs(id) < _EXACT_FLOATS
    return isinstance(id, int) and not isinstance(id, bool) and -(2**63) <= id < 2**63


def number(source: Array, target: Array) -> tuple[VertexIds, Array, Array]:
    """Return the distinct ids of two columns from ``as_ids``, and both columns as positions."""
    if not len(source):
        return VertexIds(range(0)), np.empty(0, np.int64), np.empty(0, np.int64)
    if object in (source.dtype, target.dtype):
        ends = source.tolist(), target.tolist()
        distinct = in_order(dict.fromkeys(chain.from_iterable(zip(*ends, strict=True))))
        table = {id: position for position, id in enumerate(distinct)}
        source, target = (np.fromiter(map(table.__getitem__, end), np.int64, len(end)) for end in ends)
        return VertexIds(np.fromiter(distinct, object, len(distinct))), source, target
    bounds = [int(bound) for end in (source, target) for bound in extremes(end)]
    low, high = min(bounds), max(bounds)
    if high - low > 4 * len(source) + 1024:
        return _number_by_hashing(source, target)
    if low:
        narrow = index_type(high - low)
        source, target = (np.subtract(end, low, dtype=np.int64).astype(narrow, copy=False) for end in (source, target))
    seen = np.zeros(high - low + 1, bool)
    team.each(
        lambda ends: seen.__setitem__(ends, True),
        [end[block] for end in (source, target) for block in blocks(len(end))],
    )
    if seen.all():
        return VertexIds(range(low, high + 1)), source, target
    position = np.cumsum(seen, dtype=index_type(len(seen))) - 1
    return VertexIds(np.flatnonzero(seen) + low), gather(position, source), gather(position, target)


def _number_by_hashing(source: Array, target: Array) -> tuple[VertexIds, Array, Array]:
    import pyarrow as pa

    ends = pa.chunked_array([end.astype(np.int64, copy=False) for end in (source, target)]).dictionary_encode()
    distinct = ends.chunks[-1].dictionary.to_numpy()
    order = distinct.argsort()
    position = np.empty(len(order), index_type(len(order)))
    position[order] = np.arange(len(order))
    source, target = (gather(position, chunk.indices.to_numpy()) for chunk in ends.chunks)
    return VertexIds(distinct[order]), source, target
