"""Reads what users write: systems in TOML, demand in CSV, and single values."""
