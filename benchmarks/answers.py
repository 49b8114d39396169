"""Tell whether two answers are the same, byte for byte, without holding both."""

import hashlib
from typing import Any

import numpy as np

import lagraphpy as lg

# The arrays that make up a result, of which each kind has some.
ARRAYS = ("levels", "parents", "labels", "mask", "edges")


def arrays(answer: Any) -> list[np.ndarray]:
    """List the arrays of a result, a Graph, an array, or a tuple of those."""
    if answer is None:
        return []
    if isinstance(answer, np.ndarray):
        return [answer]
    if isinstance(answer, lg.Graph):
        rows = answer.adjacency
        return arrays((np.array(answer.directed), answer.ids, rows.offsets, rows.indices, rows.values))
    if isinstance(answer, tuple):
        return [array for part in answer for array in arrays(part)]
    if not (parts := [getattr(answer, name) for name in ARRAYS if hasattr(type(answer), name) or name in vars(answer)]):
        raise TypeError(f"a {type(answer).__name__} has none of the arrays {', '.join(ARRAYS)}")
    return arrays(tuple(parts))


def fingerprint(answer: Any) -> str:
    """Return a digest of the types, shapes and bytes of an answer's arrays."""
    digest = hashlib.sha256()
    for array in arrays(answer):
        digest.update(f"{array.dtype} {array.shape}".encode())
        digest.update(repr(array.tolist()).encode() if array.dtype.hasobject else array.ravel().view(np.uint8))
    return digest.hexdigest()
