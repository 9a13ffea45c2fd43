"""Tabulated demand: linear between the listed prices, and nothing above the last. It may be irregular."""

from dataclasses import dataclass
from itertools import pairwise

from flint import fmpq

from ...reader import Document, fields, rationals
from ...verdict import Fails


@dataclass(frozen=True)
class Segment:
    """p(q) = intercept − slope·q for least ≤ q ≤ most. The slope is positive, even for a single point."""

    least: fmpq
    most: fmpq
    intercept: fmpq
    slope: fmpq
    rations = False

    def covers(self, share: fmpq) -> bool:
        return self.least <= share <= self.most

    def price(self, share: fmpq) -> fmpq:
        return self.intercept - self.slope * share

    def revenue(self, share: fmpq) -> fmpq:
        return share * self.price(share)

    def share_at(self, price: fmpq) -> fmpq:
        share = (self.intercept - price) / self.slope
        return min(share, self.most) if share >= self.least else fmpq(0)

    def conjugate(self, cost: fmpq) -> fmpq:
        best = min(max((self.intercept - cost) / (2 * self.slope), self.least), self.most)
        return self.revenue(best) - cost * best


def read(valuation: Document, place: str) -> tuple[Segment, ...]:
    """One piece from each price up to the next, the last price alone, and refusing to sell."""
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
