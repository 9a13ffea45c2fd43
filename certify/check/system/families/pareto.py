"""Shifted generalised Pareto valuations: p(q) = low − scale·u(q), where u is the deformed logarithm."""

from dataclasses import dataclass

from flint import arb, fmpq

from ...judge import Real
from ...reader import Document, fields, rational
from ...valuations import EXACT_POWERS, deformed_exp, deformed_log
from ...verdict import Fails


@dataclass(frozen=True)
class Pareto:
    """The `Piece` with p(q) = low − scale·log_k(q), where k is the shape and log_k is in `valuations.py`."""

    low: fmpq
    scale: fmpq
    shape: fmpq
    most = fmpq(1)
    rations = False

    def covers(self, share: fmpq) -> bool:
        """Return whether 0 ≤ q ≤ 1."""
        return 0 <= share <= 1

    def price(self, share: fmpq) -> Real:
        """Return p(q)."""
        return self.low - self.scale * self._u(share)

    def revenue(self, share: fmpq) -> Real:
        """Return q·p(q), or its limit at q = 0."""
        if share == 0:
            return self.scale if self.shape == 1 else fmpq(0)  # the limit as the price grows
        return share * self.price(share)

    def share_at(self, price: fmpq) -> Real:
        """Return the q with p(q) = price. That is 1 below the lowest valuation, and 0 above the highest."""
        return deformed_exp(self.shape, min((self.low - price) / self.scale, fmpq(0)))

    def conjugate(self, cost: fmpq) -> Real:
        """Return scale·ψ(s) for s = (low − cost)/scale, or scale·s if s ≥ 1, where it is best to sell to all.

        ψ is that of `valuations.py` for α = 1 − shape, and is the constant 1 at the shape 1.
        """
        s = (self.low - cost) / self.scale
        if s >= 1:
            return self.scale * s
        if self.shape == 1:
            return self.scale
        return self.scale * deformed_exp(self.shape / (1 - self.shape), s - 1)

    def _u(self, share: fmpq) -> Real:
        if share == 1:
            return fmpq(0)
        if self.shape.q == 1 and 0 < abs(self.shape.p) <= EXACT_POWERS:
            return (1 - share ** int(-self.shape.p)) / self.shape
        return deformed_log(self.shape)(arb(share))


def read(valuation: Document, place: str) -> tuple[Pareto]:
    """Return the demand curve for the keys `low` ≥ 0, `scale` > 0 and `shape` ≤ 1."""
    fields(valuation, place, ("family", "low", "scale", "shape"))
    low, scale, shape = (rational(valuation[key], f"{place}.{key}") for key in ("low", "scale", "shape"))
    if not (low >= 0 and scale > 0 and shape <= 1):
        raise Fails(f"{place}: it needs low >= 0, scale > 0 and shape <= 1")
    return (Pareto(low, scale, shape),)
