"""Logistic valuations, a negative one counting as 0: p(q) = max(0, location + scale·log((1 − q)/q))."""

from dataclasses import dataclass

from flint import arb, fmpq

from ...judge import Real
from ...reader import Document, fields, rational
from ...verdict import Fails


@dataclass(frozen=True)
class Logistic:
    location: fmpq
    scale: fmpq

    def covers(self, share: fmpq) -> bool:
        return 0 <= share <= 1

    def revenue(self, share: fmpq) -> Real:
        if share == 0 or share == 1:
            return fmpq(0)
        price = self.location + self.scale * arb((1 - share) / share).log()
        return share * price.max(arb(0))

    def share_at(self, price: fmpq) -> Real:
        return 1 / (1 + arb((price - self.location) / self.scale).exp())

    def conjugate(self, cost: fmpq) -> Real:
        """Lambert's W gives the best positive price; the price 0 earns −cost."""
        odds = arb((self.location - cost) / self.scale - 1).exp().lambertw()
        return (self.scale * odds).max(arb(-cost))


def read(valuation: Document, place: str) -> tuple[Logistic]:
    fields(valuation, place, ("family", "location", "scale"))
    location, scale = (rational(valuation[key], f"{place}.{key}") for key in ("location", "scale"))
    if not scale > 0:
        raise Fails(f"{place}: it needs scale > 0")
    return (Logistic(location, scale),)
