"""Progress bars for long work, shown only where a person is watching."""

from __future__ import annotations

import importlib.util
import sys
from typing import Any

_DELAY_SECONDS = 0.7


def progress(description: str, total: float | None = None, unit: str = "it") -> Any:
    """Return a tqdm bar that appears after a delay, on a terminal or in a notebook, and then goes."""
    notebook = "ipykernel" in sys.modules and _in_kernel()
    if notebook and importlib.util.find_spec("ipywidgets"):
        from tqdm.notebook import tqdm
    else:
        from tqdm import tqdm
    watched = notebook or (sys.stderr is not None and sys.stderr.isatty())
    return tqdm(
        desc=description,
        total=total,
        unit=unit,
        unit_scale=total is not None and total >= 10_000,
        delay=_DELAY_SECONDS,
        leave=False,
        disable=not watched,
    )


def _in_kernel() -> bool:
    return hasattr(sys.modules["IPython"].get_ipython(), "kernel")
