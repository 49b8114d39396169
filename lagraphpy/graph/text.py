"""Columns of text, held as small integers that stand for the distinct words."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from typing import Any

import numpy as np

from lagraphpy.algebra.building import gather
from lagraphpy.algebra.sparse import frozen
from lagraphpy.engine import Array

# On fewer cells than this, a dict is done before Arrow has been imported.
_FEW_CELLS = 1 << 15
_GAPS = ("NoneType", "NAType", "NaTType")


class Text:
    """The column ``words[codes]``, where the words ascend and the code -1 is a missing value.

    It is sliced as an array is. To NumPy it is an array of objects: ``str``, and None where missing.
    """

    dtype = np.dtype(object)

    def __init__(self, codes: Array, words: Array) -> None:
        self.codes = frozen(codes.astype(np.min_scalar_type(-max(len(words), 1)), copy=False))
        self.words = frozen(words)

    def __reduce__(self) -> tuple[Any, ...]:
        return Text, (self.codes, self.words)

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, places: Array | slice) -> Text:
        return Text(self.codes[places], self.words)

    def take(self, places: Array) -> Text:
        """Return the cells at some places."""
        return Text(self.codes.take(places), self.words)

    def compress(self, mask: Array) -> Text:
        """Return the cells where a mask is true."""
        return Text(self.codes.compress(mask), self.words)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return gather(np.append(self.words, np.array(None)), self.codes).astype(dtype or object, copy=False)

    def code(self, word: str) -> int | None:
        """Return the code of a word, or None if it has none."""
        place = bisect_left(self.words, word)
        return place if place < len(self.words) and self.words[place] == word else None

    def isin(self, words: Iterable[str]) -> Array:
        """Tell which cells hold one of the words."""
        codes = [code for code in map(self.code, words) if code is not None]
        if len(codes) == 1:
            return self.codes == codes[0]
        wanted = np.zeros(len(self.words) + 1, bool)
        wanted[codes] = True
        return gather(wanted, self.codes)


def as_text(values: Any) -> Text | None:
    """Return a list, an array, a Series or an Arrow column as Text, or None unless it holds only text and gaps."""
    if isinstance(values, Text):
        return values
    encoded = encode([values])
    return None if encoded is None else Text(encoded[1][0], encoded[0])


def encode(columns: list[Any]) -> tuple[Array, list[Array]] | None:
    """Return the sorted words of some columns and the codes of each, or None unless all hold only text and gaps."""
    if all(_is_categorical(column) for column in columns):
        return _encode_categories(columns)
    cells = []
    for column in columns:
        if (text := _cells(column)) is None:
            return None
        cells.append(text)
    if sum(map(len, cells)) >= _FEW_CELLS:
        try:
            return _encode_in_arrow(cells)
        except UnicodeError:
            pass  # Python's strings may hold lone surrogates, and Arrow's may not.
    lists = [column if isinstance(column, list) else column.to_pylist() for column in cells]
    words = sorted(str(word) for word in set().union(*lists) if isinstance(word, str))
    code = dict(zip(words, range(len(words)), strict=True))
    codes = [np.fromiter((code.get(word, -1) for word in column), np.int64, len(column)) for column in lists]
    return np.fromiter(words, object, len(words)), codes


def _is_categorical(column: Any) -> bool:
    return hasattr(getattr(column, "dtype", None), "categories") and hasattr(column, "iloc")


def _encode_categories(columns: list[Any]) -> tuple[Array, list[Array]] | None:
    """Encode pandas' categorical columns, reading only the categories that they use."""
    used = [column.cat.remove_unused_categories().cat for column in columns]
    if (encoded := encode([column.categories for column in used])) is None:
        return None
    words, codes = encoded
    return words, [gather(np.append(new, -1), old.codes.to_numpy()) for new, old in zip(codes, used, strict=True)]


def _cells(column: Any) -> Any:
    """Return a column of text as a list or as an Arrow column, and any other column as None."""
    dtype = getattr(column, "dtype", None)
    if getattr(dtype, "storage", None) == "pyarrow" or type(column).__module__.startswith("pyarrow"):
        import pyarrow as pa

        cells = column if dtype is None else pa.array(column)
        kind = getattr(cells.type, "value_type", None) if pa.types.is_dictionary(cells.type) else cells.type
        return cells if kind in (pa.string(), pa.large_string(), pa.string_view()) else None
    if dtype is None:
        items = column if isinstance(column, list | tuple) else []
    elif getattr(dtype, "kind", None) in ("O", "U", "T") and getattr(column, "ndim", None) == 1:
        items = column.tolist()
    else:
        return None
    if not isinstance(next((item for item in items if not _is_gap(item)), None), str):
        return None
    if set(map(type, items)) <= {str, np.str_}:
        return items if isinstance(items, list) else list(items)
    if all(type(item) in (str, np.str_) or _is_gap(item) for item in items):
        return [item if isinstance(item, str) else None for item in items]
    return None


def _is_gap(item: Any) -> bool:
    return item != item if isinstance(item, float) else type(item).__name__ in _GAPS


def _encode_in_arrow(columns: list[Any]) -> tuple[Array, list[Array]]:
    import pyarrow as pa

    from lagraphpy.graph.interning import intern

    kind = pa.large_string()
    arrays = [pa.array(cells, kind) if isinstance(cells, list) else cells.cast(kind) for cells in columns]
    cells = pa.concat_arrays([chunk for array in arrays for chunk in getattr(array, "chunks", [array])])
    words, codes = intern(cells.drop_null())
    if cells.null_count:
        present, codes = codes, np.full(len(cells), -1, np.int32)
        codes[cells.is_valid().to_numpy(zero_copy_only=False)] = present
    return words.to_numpy(zero_copy_only=False), np.split(codes, np.cumsum(list(map(len, arrays)))[:-1])
