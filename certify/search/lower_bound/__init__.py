"""Searches for certificates of the kind `lower-bound`."""
