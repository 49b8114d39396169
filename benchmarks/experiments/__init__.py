"""The published experiments, repeated on our methods: ``python -m benchmarks.experiments``."""
