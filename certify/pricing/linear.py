"""Solves the sparse equations of one policy after another."""

from scipy import sparse
from scipy.sparse.linalg import splu

from certify.pricing.curves import Floats

Matrix = sparse.csc_array


class Solver:
    def __init__(self, states: int, classes: int) -> None:
        pass

    def solve(self, matrix: Matrix, right: Floats, accuracy: float) -> Floats:
        return splu(matrix).solve(right)
