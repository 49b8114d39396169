"""Filtered independent sets beside CombBLAS: ``python -m benchmarks.combblas``."""
