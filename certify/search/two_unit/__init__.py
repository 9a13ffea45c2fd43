"""Searches for certificates of the kind `two-unit-uniform`."""
