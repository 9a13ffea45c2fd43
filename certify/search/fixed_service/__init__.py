"""Finds counterexamples with fixed service times, against fully dynamic prices."""
