"""Private: SuiteSparse:GraphBLAS through cffi, and the compiled loops that its OpenMP team runs."""

from lagraphpy.engine import team
from lagraphpy.engine.atomics import (
    atomic_add,
    atomic_max,
    atomic_min,
    compare_and_swap,
    items_at,
    no_unrolling,
    prefetch,
    trailing_zeros,
)
from lagraphpy.engine.library import Array
from lagraphpy.engine.loops import Out, inline, loop
from lagraphpy.engine.settings import compiling

__all__ = [
    "Array",
    "Out",
    "atomic_add",
    "atomic_max",
    "atomic_min",
    "compare_and_swap",
    "compiling",
    "inline",
    "items_at",
    "loop",
    "no_unrolling",
    "prefetch",
    "team",
    "trailing_zeros",
]
