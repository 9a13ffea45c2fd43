"""Polynomials on a simplex, in the Bernstein basis: lists of coefficients in the order of `indices`."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, pairwise

from flint import fmpq

Index = tuple[int, ...]


def indices(level: int, degree: int) -> Iterator[Index]:
    """The tuples (k_0 … k_n) of sum N, ascending. Their partial sums ascend in the same order."""
    for sums in combinations_with_replacement(range(degree + 1), level):
        yield tuple(after - before for before, after in pairwise((0, *sums, degree)))


def last_face(coefficients: Sequence[fmpq], level: int, degree: int) -> list[fmpq]:
    """u[(k, 0)] for each k of the level below: the polynomial where its last variable is 0."""
    return [value for value, k in zip(coefficients, indices(level, degree), strict=True) if k[-1] == 0]


def drift(coefficients: Sequence[fmpq], level: int, degree: int) -> Iterator[fmpq]:
    """∂U/∂y_n − ∂U/∂y_0, raised back to degree N: Σ_i k_i·(u[k − e_i + e_n] − u[k − e_i + e_0]) for each k.

    Adding e_i keeps the order. So as m runs through the indices of degree N − 1, m + e_i runs through
    those k that have k_i > 0, and nothing needs looking up.
    """

    def shifted(place: int) -> Iterator[fmpq]:
        return (value for value, k in zip(coefficients, indices(level, degree), strict=True) if k[place] > 0)

    differences = [last - first for last, first in zip(shifted(level), shifted(0), strict=True)]
    by_place = [iter(differences) for _ in range(level + 1)]
    for k in indices(level, degree):
        yield sum((k_i * next(by_place[i]) for i, k_i in enumerate(k) if k_i > 0), fmpq(0))
