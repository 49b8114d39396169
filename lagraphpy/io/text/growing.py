"""A column whose length and type are not known until the file ends."""

from __future__ import annotations

import numpy as np

from lagraphpy.errors import FormatError
from lagraphpy.limits import require_memory


class Growing:
    """An array built by appending. Its type widens to fit, and its spare room is never touched, so takes no memory."""

    def __init__(self, dtype: type = np.int32, expected: int = 0) -> None:
        self._array: np.ndarray = np.empty(0, dtype)
        self._expected = expected
        self.size = 0

    def append(self, values: np.ndarray) -> None:
        wider = np.promote_types(self._array.dtype, values.dtype)
        if wider.kind == "f" and values.dtype != self._array.dtype:
            _require_exact(self._array[: self.size])
            _require_exact(values)
        end = self.size + len(values)
        if end > len(self._array) or wider != self._array.dtype:
            # Sorting the edges into rows takes about four times what one column does.
            require_memory(4 * end * wider.itemsize, f"a graph of {end:,} edges or more")
            grown = np.empty(self._expected if end <= self._expected else 2 * end, wider)
            grown[: self.size] = self._array[: self.size]
            self._array = grown
        self._array[self.size : end] = values
        self.size = end

    def finish(self) -> np.ndarray:
        self._array.resize(self.size, refcheck=False)
        return self._array


def _require_exact(values: np.ndarray) -> None:
    if values.dtype.kind == "i":
        for value in values[(values > 2**53) | (values < -(2**53))].tolist():
            if value != float(value):
                raise FormatError(f"the weight {value} would be rounded, as others in its column are floats")
