"""Benchmarks. `scripts/benchmark` runs them all."""
