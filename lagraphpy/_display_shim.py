"""Let python-graphblas display its matrices and vectors under pandas 3.

Its release 2025.2 fills a table by writing to ``DataFrame.values``, which pandas 3 makes read-only. The shim hands
the two functions that do so a writable array instead; code that has no such functions is left alone. It is applied
when python-graphblas loads its formatting module, so that importing lagraphpy need not import python-graphblas.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType, SimpleNamespace
from typing import Any

_FORMATTING = "graphblas.core.formatting"


def install() -> None:
    """Patch the formatting module now if it is loaded, or else as soon as it is."""
    if _FORMATTING in sys.modules:
        _patch(sys.modules[_FORMATTING])
    else:
        sys.meta_path.insert(0, _PatchOnImport())


class _PatchOnImport:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        spec: Any = PathFinder.find_spec(name, path) if name == _FORMATTING else None
        if spec is not None:
            execute = spec.loader.exec_module

            def execute_and_patch(module: ModuleType) -> None:
                execute(module)
                _patch(module)

            spec.loader.exec_module = execute_and_patch
        return spec


def _patch(formatting: ModuleType) -> None:
    for name in ("_update_matrix_dataframe", "_update_vector_dataframe"):
        if hasattr(formatting, name):
            setattr(formatting, name, _through_a_copy(getattr(formatting, name)))


def _through_a_copy(fill: Callable[..., None]) -> Callable[..., None]:
    def fill_frame(frame: Any, *args: Any, **kwargs: Any) -> None:
        cells = frame.to_numpy(dtype=object, copy=True)
        fill(SimpleNamespace(values=cells), *args, **kwargs)
        frame.iloc[:, :] = cells

    return fill_frame
