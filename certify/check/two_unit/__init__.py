"""The kind `two-unit-uniform`: Theorem 3 for uniform valuations."""
