"""Progress bars for long work, shown only where a person is watching."""

from __future__ import annotations

import importlib.util
import sys
from typing import Any

_DELAY_SECONDS = 0.7


def progress(description: str, total: float | None = None, unit: str = "it") -> Any:
    """Return a tqdm bar that appears after a delay, on a terminal or in a notebook, and then goes."""
    if _in_notebook() and importlib.util.find_spec("ipywidgets"):
        from tqdm.notebook import tqdm
    else:
        from tqdm import tqdm
    return tqdm(
        desc=description,
        total=total,
        unit=unit,
        unit_scale=total is not None and total >= 10_000,
        delay=_DELAY_SECONDS,
        leave=False,
        disable=not is_watched(),
    )


def is_watched() -> bool:
    """Whether a person sees what is written to standard error: on a terminal, or in a notebook."""
    return _in_notebook() or (sys.stderr is not None and sys.stderr.isatty())


def _in_notebook() -> bool:
    return "ipykernel" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")
