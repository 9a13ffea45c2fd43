"""Logistic valuations, a negative one counting as 0.

Everyone takes the price 0, and less than 1 − F(0) any other. A share between takes a lottery, which gives the
service away to some customers and refuses the others.
"""

from dataclasses import dataclass

from flint import arb, fmpq

from ...judge import Real
from ...reader import Document, fields, rational
from ...verdict import Fails


@dataclass(frozen=True)
class Logistic:
    """The `Piece` with p(q) = location + scale·log((1 − q)/q)."""

    location: fmpq
    scale: fmpq
    most = fmpq(1)
    rations = True

    def covers(self, share: fmpq) -> bool:
        """Return whether 0 ≤ q ≤ 1."""
        return 0 <= share <= 1

    def price(self, share: fmpq) -> Real:
        """Return p(q), or 0 at q = 1. It is negative where only a lottery brings the share."""
        if share == 1:
            return fmpq(0)
        odds = (1 - share) / share
        return self.location if odds == 1 else self.location + self.scale * arb(odds).log()

    def revenue(self, share: fmpq) -> Real:
        """Return q·max(p(q), 0)."""
        if share == 0 or share == 1:
            return fmpq(0)
        return share * arb(self.price(share)).max(arb(0))

    def share_at(self, price: fmpq) -> Real:
        """Return 1/(1 + exp((price − location)/scale))."""
        return 1 / (1 + arb((price - self.location) / self.scale).exp())

    def conjugate(self, cost: fmpq) -> Real:
        """Return max(scale·W(exp((location − cost)/scale − 1)), −cost), where W is Lambert's function.

        The first is the profit of the best positive price, and the second that of the price 0.
        """
        odds = arb((self.location - cost) / self.scale - 1).exp().lambertw()
        return (self.scale * odds).max(arb(-cost))


def read(valuation: Document, place: str) -> tuple[Logistic]:
    """Return the demand curve for the keys `location` and `scale`. The scale must be positive."""
    fields(valuation, place, ("family", "location", "scale"))
    location, scale = (rational(valuation[key], f"{place}.{key}") for key in ("location", "scale"))
    if not scale > 0:
        raise Fails(f"{place}: it needs scale > 0")
    return (Logistic(location, scale),)
