"""The search for lines against fully dynamic prices."""
