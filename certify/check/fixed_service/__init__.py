"""The kind `fixed-service`: a counterexample against fully dynamic prices."""
