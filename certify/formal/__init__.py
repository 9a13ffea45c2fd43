"""Turns a certificate into a folder of Coq sources, and has Coq build it.

The statements lie beside this file, and the proofs that hold for every certificate are in proofs/.
writers/ adds a certificate's own numbers. Coq checks all that they write, so no writer is trusted.
"""
