"""Searches for the `system` certificates that refute a target."""
