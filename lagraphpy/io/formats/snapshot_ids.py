"""How a snapshot keeps ids and other Python objects without pickling them."""

from __future__ import annotations

import datetime
import json
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from lagraphpy.errors import FormatError
from lagraphpy.io.text.export import Export

# JSON has None, truth values, numbers and text; a list stands for a tuple, and {tag: value} for these.
_TAGGED: dict[str, Callable[[Any], Any]] = {
    "bytes": bytes.fromhex,
    "date": datetime.date.fromisoformat,
    "datetime": datetime.datetime.fromisoformat,
    "frozenset": lambda items: frozenset(map(_from_json, items)),
    "list": lambda items: list(map(_from_json, items)),
    "dict": lambda items: dict(map(_from_json, items)),
    "set": lambda items: set(map(_from_json, items)),
}


def encode_ids(export: Export) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """Return what the header says of the ids, and the arrays that hold them."""
    ids, span = export.graph.ids, export.id_range()
    if span is not None and (np.diff(ids) == 1).all():
        return {"ids": "range", "first_id": span.start}, {}
    if ids.dtype != object:
        return {"ids": "int64"}, {"ids": ids}
    kind = "text" if all(isinstance(vertex, str) for vertex in ids) else "json"
    try:
        offsets, data = encode_values(kind, ids)
    except TypeError as error:
        export.lost.append(f"ids of type {error}")
        return {"ids": "range", "first_id": 0}, {}
    return {"ids": kind}, {"id-offsets": offsets, "id-bytes": data}


def encode_values(kind: str, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the offsets and the bytes of some objects, as "text" or "json"; or raise a TypeError with the type."""
    texts = values if kind == "text" else [json.dumps(_to_json(value)) for value in values]
    encoded = [text.encode(errors="surrogatepass") for text in texts]
    return np.cumsum([0, *map(len, encoded)], dtype=np.int64), np.frombuffer(b"".join(encoded), np.uint8)


def decode_values(kind: str, offsets: np.ndarray, data: np.ndarray) -> np.ndarray:
    joined = data.tobytes()
    try:
        texts = [joined[start:stop].decode(errors="surrogatepass") for start, stop in pairwise(offsets.tolist())]
        values = texts if kind == "text" else (_from_json(json.loads(text)) for text in texts)
        return np.fromiter(values, object, len(texts))
    except (ValueError, TypeError, KeyError, RecursionError, ArithmeticError):
        raise FormatError("the file is damaged: an id or a value cannot be decoded") from None


def _to_json(vertex: Any) -> Any:
    if isinstance(vertex, np.number | np.bool):
        vertex = vertex.item()
    if vertex is None or isinstance(vertex, str | int | float):
        return vertex
    if isinstance(vertex, tuple):
        return [_to_json(item) for item in vertex]
    if isinstance(vertex, list):
        return {"list": [_to_json(item) for item in vertex]}
    if isinstance(vertex, dict):
        return {"dict": [_to_json(item) for item in vertex.items()]}
    if isinstance(vertex, frozenset | set):
        return {"set" if isinstance(vertex, set) else "frozenset": sorted(map(_to_json, vertex), key=json.dumps)}
    if isinstance(vertex, bytes):
        return {"bytes": vertex.hex()}
    if isinstance(vertex, datetime.date) and not getattr(vertex, "nanosecond", 0):
        return {"datetime" if isinstance(vertex, datetime.datetime) else "date": vertex.isoformat()}
    raise TypeError(type(vertex).__name__)


def _from_json(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_from_json, value))
    if isinstance(value, dict):
        ((tag, content),) = value.items()
        return _TAGGED[tag](content)
    return value
