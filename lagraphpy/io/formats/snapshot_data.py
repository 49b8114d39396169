"""How a snapshot keeps columns of text and vertex data without pickling them.

A column is a description for the header, whose ``kind`` says how it is put together from arrays named after it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from lagraphpy.graph.text import Text, as_text
from lagraphpy.io.formats.snapshot_ids import decode_values, encode_values

Arrays = dict[str, np.ndarray]
Loader = Callable[[str], np.ndarray]


def encode_text(name: str, text: Text) -> Arrays:
    offsets, data = encode_values("text", text.words)
    return {f"codes:{name}": text.codes, f"offsets:{name}": offsets, f"bytes:{name}": data}


def decode_text(name: str, load: Loader) -> Text:
    codes, words = load(f"codes:{name}"), _objects("text", name, load)
    inside = codes.dtype.kind == "i" and -1 <= codes.min(initial=-1) <= codes.max(initial=-1) < len(words)
    if not inside or not (words[1:] > words[:-1]).all():
        raise ValueError(f"the words of {name} are out of range or out of order")
    return Text(codes, words)


def _objects(kind: str, name: str, load: Loader) -> np.ndarray:
    offsets, data = load(f"offsets:{name}"), load(f"bytes:{name}")
    if offsets.dtype.kind != "i" or offsets[0] != 0 or offsets[-1] != data.nbytes or (np.diff(offsets) < 0).any():
        raise ValueError(f"the offsets of {name} do not rise from 0 to its length")
    return decode_values(kind, offsets, data)


def encode_column(name: str, column: Any) -> tuple[dict[str, Any], Arrays]:
    """Describe a Series, and return its arrays; or raise a TypeError that names what cannot be kept."""
    import pandas as pd

    dtype, values = column.dtype, f"values:{name}"
    if isinstance(dtype, np.dtype) and dtype.kind in "biufM" and dtype.itemsize <= 8:
        return {"kind": "array"}, {values: column.to_numpy()}
    if isinstance(dtype, np.dtype) and dtype.kind == "m":
        return {"kind": "duration", "unit": np.datetime_data(dtype)[0]}, {values: column.to_numpy().view(np.int64)}
    if isinstance(dtype, pd.DatetimeTZDtype):
        zone = (
            getattr(dtype.tz, "key", None)
            or getattr(dtype.tz, "zone", None)
            or pd.Timestamp(0, tz=dtype.tz).strftime("%z")
        )
        zone = f"{zone[:3]}:{zone[3:]}" if zone[0] in "+-" else zone
        return {"kind": "zoned", "zone": zone}, {values: column.dt.tz_convert(None).to_numpy()}
    if isinstance(dtype, pd.CategoricalDtype):
        inner, arrays = encode_column(f"{name}:categories", pd.Series(dtype.categories))
        described = {"kind": "categorical", "ordered": bool(dtype.ordered), "categories": inner}
        return described, arrays | {values: column.cat.codes.to_numpy()}
    if dtype.kind in "biuf" and hasattr(dtype, "numpy_dtype"):
        filled = column.to_numpy(dtype.numpy_dtype, na_value=dtype.numpy_dtype.type(0))
        return {"kind": "masked"}, {values: filled, f"missing:{name}": column.isna().to_numpy()}
    items = column.to_numpy(object, copy=True)
    items[column.isna().to_numpy()] = None
    if (text := as_text(items)) is not None:
        return {"kind": "text", "objects": dtype == np.dtype(object)}, encode_text(name, text)
    offsets, data = encode_values("json", items)
    return {"kind": "json"}, {f"offsets:{name}": offsets, f"bytes:{name}": data}


def decode_column(name: str, described: dict[str, Any], load: Loader) -> Any:
    """Return the Series that ``encode_column`` described."""
    import pandas as pd

    kind = described["kind"]
    if kind == "text":
        return pd.Series(np.asarray(decode_text(name, load)), dtype=object if described["objects"] else None)
    if kind == "json":
        return pd.Series(_objects("json", name, load), dtype=object)
    values = load(f"values:{name}")
    if kind == "array":
        return pd.Series(values)
    if kind == "duration" and described["unit"] in ("s", "ms", "us", "ns"):
        return pd.Series(values.astype(f"m8[{described['unit']}]"))
    # pandas would open any file that follows "dateutil/".
    if kind == "zoned" and not described["zone"].startswith("dateutil"):
        return pd.Series(values).dt.tz_localize("UTC").dt.tz_convert(described["zone"])
    if kind == "masked":
        arrays = {"b": pd.arrays.BooleanArray, "f": pd.arrays.FloatingArray}
        return pd.Series(arrays.get(values.dtype.kind, pd.arrays.IntegerArray)(values, load(f"missing:{name}")))
    if kind == "categorical":
        categories = decode_column(f"{name}:categories", described["categories"], load)
        return pd.Series(pd.Categorical.from_codes(values, pd.Index(categories), described["ordered"]))
    raise ValueError(f"{name} is of no known kind")
