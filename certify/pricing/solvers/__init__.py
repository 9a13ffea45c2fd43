"""Untrusted searches for one system's policies, in floats."""
