"""Benchmarks of lagraphpy, each run from the checkout as ``python -m benchmarks.NAME``.

docs/benchmarks.md describes the commands and their method.
"""
