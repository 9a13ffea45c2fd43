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
    """A class of customers. `uses` is its bundle, and `pieces` is its demand curve by rising price.

    A *share* is the fraction of its arrivals that buy, so the rate of sales λ is the share times the arrival
    rate.
    """

    arrival_rate: fmpq
    service_rate: fmpq
    uses: Vector
    family: str
    pieces: tuple[Piece, ...]

    def piece_at(self, share: fmpq) -> Piece:
        """Return the piece with the highest prices that covers this share, if any piece covers it."""
        return self.pieces[max(bisect_right(self.pieces, -share, key=lambda piece: -piece.most) - 1, 0)]

    def can_sell_at(self, rate: fmpq) -> bool:
        """Return whether some piece of the demand curve has this rate of sales."""
        share = rate / self.arrival_rate
        return self.piece_at(share).covers(share)

    def revenue(self, rate: fmpq) -> Real:
        """Return r(λ), the revenue rate at the highest price that brings the rate λ."""
        share = rate / self.arrival_rate
        return self.arrival_rate * self.piece_at(share).revenue(share)

    def sales(self, offer: Offer) -> tuple[Real, Real]:
        """Return the offer's rate of sales and its revenue rate, while the class can be served."""
        if isinstance(offer, fmpq):
            rate = self.arrival_rate * _largest(piece.share_at(offer) for piece in self.pieces)
            return rate, rate * offer
        return total(p * rate for p, rate in offer), total(p * self.revenue(rate) for p, rate in offer)

    def conjugate(self, cost: fmpq) -> Real:
        """Return r*(c), the supremum of r(λ) − c·λ. It never increases with c."""
        return self.arrival_rate * _largest(piece.conjugate(cost) for piece in self.pieces)

    def conjugate_among(self, costs: Iterable[fmpq]) -> Conjugate:
        """Return r* as a function of these costs alone, without trying every piece at each.

        Later pieces sell less, so they lose less as the cost rises. The best piece at one cost therefore
        rules out the earlier ones at every higher cost, and the later ones at every lower cost.
        """
        if len(self.pieces) == 1:
            return self.conjugate
        found: dict[fmpq, Real] = {}

        def fill_in(rising: list[fmpq], pieces: tuple[Piece, ...]) -> None:
            if rising:
                middle = len(rising) // 2
                profits = [piece.conjugate(rising[middle]) for piece in pieces]
                best = profits.index(max(profits))  # they are rational
                found[rising[middle]] = self.arrival_rate * profits[best]
                fill_in(rising[:middle], pieces[: best + 1])
                fill_in(rising[middle + 1 :], pieces[best:])

        fill_in(sorted(set(costs)), self.pieces)
        return found.__getitem__


@dataclass(frozen=True)
class System:
    """The capacity of each resource, and the classes of customers."""

    capacities: Vector
    classes: tuple[CustomerClass, ...]

    @property
    def is_pool(self) -> bool:
        """Whether there is one resource, of which every customer takes one unit."""
        return all(customers.uses == (1,) for customers in self.classes)

    @property
    def lotteries_can_gain(self) -> bool:
        """Whether a lottery might earn more than every single price.

        It might if a demand curve has several pieces, since its revenue need not be concave. In a network it
        also might if a curve has shares that only a lottery brings.
        """
        return any(len(c.pieces) > 1 or (c.pieces[0].rations and not self.is_pool) for c in self.classes)

    @property
    def pieces(self) -> int:
        """The number of pieces in all the demand curves together."""
        return sum(len(customers.pieces) for customers in self.classes)


def total(terms: Iterable[Real]) -> Real:
    """Return the sum, which is exact if every term is."""
    return sum(terms, fmpq(0))


def _largest(values: Iterable[Real]) -> Real:
    return reduce(_larger, values)


def _larger(a: Real, b: Real) -> Real:
    return max(a, b) if isinstance(a, fmpq) and isinstance(b, fmpq) else arb(a).max(arb(b))
