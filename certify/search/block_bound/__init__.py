"""Searches for `block-bound` certificates."""
