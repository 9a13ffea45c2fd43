"""Runs long work in pieces: on any workers, resumably. No mathematics lives here."""
