"""Imports of optional dependencies."""

from __future__ import annotations

import importlib
from types import ModuleType


def import_extra(module: str, extra: str) -> ModuleType:
    """Import ``module``, or raise an ImportError that says how to install the extra that brings it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ImportError(
            f'this needs {module.partition(".")[0]}: run pip install "lagraphpy[{extra}]" '
            f'(in a checkout, pip install ".[{extra}]")'
        ) from error
