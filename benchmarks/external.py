"""Run things in other processes: a function of ours, or another project's program, from its input to its numbers."""

import multiprocessing
import os
import re
import subprocess
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any
from unittest import mock

import click
import numpy as np

BINARY = click.Path(exists=True, dir_okay=False, executable=True, resolve_path=True, path_type=Path)
LIBRARY = click.Path(exists=True, dir_okay=False, resolve_path=True, path_type=Path)


def require_unpinned() -> None:
    """OpenMP pins this process to one core as it loads, and a child program would be left with that core alone."""
    if os.environ.get("OMP_PROC_BIND", "true" if "OMP_PLACES" in os.environ else "false").lower() != "false":
        raise click.ClickException("unset OMP_PROC_BIND and OMP_PLACES: they would confine the C++ peers to one core")


def run(command: list[Any], **environment: Any) -> str:
    """Return a program's output, or fail with the end of it."""
    words = [str(word) for word in command]
    variables = os.environ | {name: str(value) for name, value in environment.items()}
    done = subprocess.run(words, env=variables, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    output = done.stdout + done.stderr
    if done.returncode:
        raise click.ClickException(f"{' '.join(words)} ended with status {done.returncode}:\n{output[-2000:]}")
    return output


def in_new_process(function: Callable[..., Any], *arguments: Any, **environment: str) -> Any:
    """Call a function in a new interpreter, whose memory is its own and whose libraries read `environment`."""
    context = multiprocessing.get_context("spawn")
    with mock.patch.dict(os.environ, environment), ProcessPoolExecutor(1, mp_context=context) as pool:
        return pool.submit(function, *arguments).result()


def numbers(label: str, output: str) -> list[float]:
    """Return the numbers that follow `label` in a program's output."""
    found = re.findall(re.escape(label) + r"\s*(\d[\d.e+-]*)", output)
    if not found:
        raise click.ClickException(f"expected {label!r} in the program's output:\n{output[-2000:]}")
    return [float(number) for number in found]


def write_arrays(path: Path, *arrays: np.ndarray) -> Path:
    with path.open("wb") as file:
        for array in arrays:
            array.tofile(file)
    return path
