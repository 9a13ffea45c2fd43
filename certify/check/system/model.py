"""A loss system as data: its resources, its classes of customers and what they are offered."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce

from flint import arb, fmpq

from ..judge import Real
from .families import Piece

Vector = tuple[int, ...]
Offer = fmpq | tuple[tuple[fmpq, fmpq], ...]  # a price, or (probability, rate) for one or two prices
Conjugate = Callable[[fmpq], Real]


@dataclass(frozen=True)
class CustomerClass:
    arrival_rate: fmpq
    service_rate: fmpq
    uses: Vector
    family: str
    pieces: tuple[Piece, ...]

    def piece_at(self, share: fmpq) -> Piece:
        """The dearest piece that covers this share, if any does."""
        return self.pieces[max(bisect_right(self.pieces, -share, key=lambda piece: -piece.most) - 1, 0)]

    def can_sell_at(self, rate: fmpq) -> bool:
        share = rate / self.arrival_rate
        return self.piece_at(share).covers(share)

    def revenue(self, rate: fmpq) -> Real:
        """r(λ), at the highest price that brings that rate."""
        share = rate / self.arrival_rate
        return self.arrival_rate * self.piece_at(share).revenue(share)

    def sales(self, offer: Offer) -> tuple[Real, Real]:
        """The rate of buyers, and the revenue rate, while the class can be served."""
        if isinstance(offer, fmpq):
            rate = self.arrival_rate * _largest(piece.share_at(offer) for piece in self.pieces)
            return rate, rate * offer
        return total(p * rate for p, rate in offer), total(p * self.revenue(rate) for p, rate in offer)

    def conjugate(self, cost: fmpq) -> Real:
        """r*(c), the supremum of r(λ) − c·λ. It never increases with c."""
        return self.arrival_rate * _largest(piece.conjugate(cost) for piece in self.pieces)

    def conjugate_among(self, costs: Iterable[fmpq]) -> Conjugate:
        """r* for these costs alone, without trying every piece at each.

        Later pieces sell less, so they lose less as the cost rises. The best piece at one cost therefore
        rules out the earlier ones at every higher cost, and the later ones at every lower cost.
        """
        if len(self.pieces) == 1:
            return self.conjugate
        found: dict[fmpq, Real] = {}

        def settle(rising: list[fmpq], pieces: tuple[Piece, ...]) -> None:
            if rising:
                middle = len(rising) // 2
                profits = [piece.conjugate(rising[middle]) for piece in pieces]
                best = profits.index(max(profits))  # they are rational
                found[rising[middle]] = self.arrival_rate * profits[best]
                settle(rising[:middle], pieces[: best + 1])
                settle(rising[middle + 1 :], pieces[best:])

        settle(sorted(set(costs)), self.pieces)
        return found.__getitem__


@dataclass(frozen=True)
class System:
    capacities: Vector
    classes: tuple[CustomerClass, ...]

    @property
    def is_pool(self) -> bool:
        """One resource, and one unit of it for every customer. Anything else is a network."""
        return all(customers.uses == (1,) for customers in self.classes)

    @property
    def lotteries_can_gain(self) -> bool:
        """Otherwise revenue is concave in every rate worth selling at. Rationing pays only in a network."""
        return any(len(c.pieces) > 1 or (c.pieces[0].rations and not self.is_pool) for c in self.classes)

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
