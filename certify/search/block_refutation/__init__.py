"""Searches for `block-refutation` certificates."""
