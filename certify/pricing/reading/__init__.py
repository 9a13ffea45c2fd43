"""Reads what users write: TOML, CSV and single values."""
