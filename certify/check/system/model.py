"""A loss system as data: its resources, its classes of customers and what they are offered."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from flint import arb, fmpq

from ..judge import Real
from .families import Piece

Vector = tuple[int, ...]
Offer = fmpq | tuple[tuple[fmpq, fmpq], ...]  # a price, or (probability, rate) for one or two prices


@dataclass(frozen=True)
class CustomerClass:
    arrival_rate: fmpq
    service_rate: fmpq
    uses: Vector
    family: str
    pieces: tuple[Piece, ...]

    def can_sell_at(self, rate: fmpq) -> bool:
        return any(piece.covers(rate / self.arrival_rate) for piece in self.pieces)

    def revenue(self, rate: fmpq) -> Real:
        """r(λ), at the highest price that brings that rate."""
        share = rate / self.arrival_rate
        return self.arrival_rate * _largest(p.revenue(share) for p in self.pieces if p.covers(share))

    def sales(self, offer: Offer) -> tuple[Real, Real]:
        """The rate of buyers, and the revenue rate, while the class can be served."""
        if isinstance(offer, fmpq):
            rate = self.arrival_rate * _largest(piece.share_at(offer) for piece in self.pieces)
            return rate, rate * offer
        return total(p * rate for p, rate in offer), total(p * self.revenue(rate) for p, rate in offer)

    def conjugate(self, cost: fmpq) -> Real:
        """r*(c), the supremum of r(λ) − c·λ. It never increases with c."""
        return self.arrival_rate * _largest(piece.conjugate(cost) for piece in self.pieces)


@dataclass(frozen=True)
class System:
    capacities: Vector
    classes: tuple[CustomerClass, ...]

    @property
    def is_pool(self) -> bool:
        """One resource, and one unit of it for every customer. Anything else is a network."""
        return all(customers.uses == (1,) for customers in self.classes)

    @property
    def pieces(self) -> int:
        """The steps that it takes to evaluate every class once."""
        return sum(len(customers.pieces) for customers in self.classes)


def total(terms: Iterable[Real]) -> Real:
    return sum(terms, fmpq(0))


def _largest(values: Iterable[Real]) -> Real:
    return reduce(_larger, values)


def _larger(a: Real, b: Real) -> Real:
    return max(a, b) if isinstance(a, fmpq) and isinstance(b, fmpq) else arb(a).max(arb(b))
