"""The numerics of the benchmark `fixed-service`, which the searches for both block kinds use."""
