"""Polynomials of degree N in the gaps y_0 … y_n, written in the Bernstein basis. n is called the level.

The polynomial U(y) = Σ_k u[k]·N!·Π_i y_i^(k_i)/k_i! is the list of its coefficients u[k], in the order of
`indices`. e_i is the tuple with 1 in place i and 0 elsewhere. See docs/format-fixed-service.md, "Indices".
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, pairwise

from flint import fmpq

Index = tuple[int, ...]


def indices(level: int, degree: int) -> Iterator[Index]:
    """Yield the tuples k = (k_0 … k_n) of whole numbers with the sum N, in ascending order."""
    for sums in combinations_with_replacement(range(degree + 1), level):
        yield tuple(after - before for before, after in pairwise((0, *sums, degree)))


def last_face(coefficients: Sequence[fmpq], level: int, degree: int) -> list[fmpq]:
    """Return u[(k, 0)] for each k of the level below: the polynomial where its last gap is 0."""
    return [value for value, k in zip(coefficients, indices(level, degree), strict=True) if k[-1] == 0]


def drift(coefficients: Sequence[fmpq], level: int, degree: int) -> Iterator[fmpq]:
    """Yield the coefficients, at degree N, of ∂U/∂y_n − ∂U/∂y_0: the rate at which U changes with time.

    The one for k is Σ_i k_i·(u[k − e_i + e_n] − u[k − e_i + e_0]). Adding e_i keeps the order of indices. So
    as m runs through the indices of degree N − 1, m + e_i runs through those k that have k_i > 0, and nothing
    needs looking up.
    """

    def shifted(place: int) -> Iterator[fmpq]:
        return (value for value, k in zip(coefficients, indices(level, degree), strict=True) if k[place] > 0)

    differences = [last - first for last, first in zip(shifted(level), shifted(0), strict=True)]
    by_place = [iter(differences) for _ in range(level + 1)]
    for k in indices(level, degree):
        yield sum((k_i * next(by_place[i]) for i, k_i in enumerate(k) if k_i > 0), fmpq(0))
