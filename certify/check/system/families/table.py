"""Tabulated demand: linear between the listed prices, and nothing above the last. It may be irregular."""

from dataclasses import dataclass
from itertools import pairwise

from flint import fmpq

from ...reader import Document, fields, rationals
from ...verdict import Fails


@dataclass(frozen=True)
class Segment:
    """The `Piece` with p(q) = intercept − slope·q for least ≤ q ≤ most. The slope is always positive."""

    least: fmpq
    most: fmpq
    intercept: fmpq
    slope: fmpq
    rations = False

    def covers(self, share: fmpq) -> bool:
        """Return whether least ≤ q ≤ most."""
        return self.least <= share <= self.most

    def price(self, share: fmpq) -> fmpq:
        """Return p(q)."""
        return self.intercept - self.slope * share

    def revenue(self, share: fmpq) -> fmpq:
        """Return q·p(q)."""
        return share * self.price(share)

    def share_at(self, price: fmpq) -> fmpq:
        """Return the largest q on the segment with p(q) ≥ price, or 0 if there is none."""
        share = (self.intercept - price) / self.slope
        return min(share, self.most) if share >= self.least else fmpq(0)

    def conjugate(self, cost: fmpq) -> fmpq:
        """Return the greatest q·(p(q) − cost), at the parabola's peak or at the end nearest to it."""
        best = min(max((self.intercept - cost) / (2 * self.slope), self.least), self.most)
        return self.revenue(best) - cost * best


def read(valuation: Document, place: str) -> tuple[Segment, ...]:
    """Return a piece from each price to the next, one for the last price alone, and one for not selling.

    The `prices` must rise strictly from 0 or more. The `shares` must lie between 0 and 1, and never rise.
    """
    fields(valuation, place, ("family", "prices", "shares"))
    prices, shares = (rationals(valuation[key], f"{place}.{key}") for key in ("prices", "shares"))
    if not 0 < len(prices) == len(shares):
        raise Fails(f"{place}: it needs at least one price, and one share for each")
    if not (prices[0] >= 0 and all(low < high for low, high in pairwise(prices))):
        raise Fails(f"{place}: the prices must increase strictly, from 0 or more")
    if not all(more >= fewer for more, fewer in pairwise((fmpq(1), *shares, fmpq(0)))):
        raise Fails(f"{place}: the shares must lie between 0 and 1, and never rise")
    points = list(zip(prices, shares, strict=True))
    closed = (fmpq(0), fmpq(0))
    return tuple(_segment(*a, *b) for a, b in [*pairwise(points), (points[-1], points[-1]), (closed, closed)])


def _segment(low_price: fmpq, most: fmpq, high_price: fmpq, least: fmpq) -> Segment:
    slope = (high_price - low_price) / (most - least) if least < most else fmpq(1)
    return Segment(least, most, high_price + slope * least, slope)
