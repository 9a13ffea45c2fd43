"""The benchmark: `scripts/benchmark`."""
