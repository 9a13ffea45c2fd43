"""Shifted generalised Pareto valuations."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from certify.errors import InputError
from certify.pricing.families import Valuation
from certify.pricing.reading.inputs import not_negative, number, positive, shown
from certify.pricing.solvers.curves import Curve, Floats
from certify.request import Number

# Stands in for a zero divisor: the formulas then give their limits, to the last bit.
ALMOST_ZERO = 1e-150


@dataclass(frozen=True)
class ParetoCurve(Curve):
    low: float
    scale: float
    shape: float  # never exactly 0
    alpha: float  # 1 − shape, likewise

    @classmethod
    def of(cls, low: Fraction, scale: Fraction, shape: Fraction) -> "ParetoCurve":
        return cls(float(low), float(scale), float(shape) or ALMOST_ZERO, float(1 - shape) or ALMOST_ZERO)

    def price(self, share: Floats) -> Floats:
        """Never rounded up to the highest valuation, at which nobody buys."""
        ceiling = np.where(self.shape < 0, (self.low - self.scale / self.shape) * (1 - 1e-15), np.inf)
        return np.minimum(self.low + self.scale * np.expm1(-self.shape * np.log(share)) / self.shape, ceiling)

    def share_at(self, price: Floats) -> Floats:
        return self._tail((price - self.low) / self.scale)

    def best_share(self, cost: Floats) -> Floats:
        """On a steep curve the margin over the cost is lost in rounding unless α is divided out last."""
        gentle = self._tail((cost - self.low + self.scale) / self.scale / self.alpha)
        room = np.log1p(np.maximum(self.shape * (cost - self.low) / self.scale, -1))
        log_share = (np.log(self.alpha) - room) / self.shape
        # Rounding up to 1 would drop the price to `low`.
        steep = np.where(log_share < 0, np.minimum(np.exp(log_share), np.nextafter(1.0, 0.0)), 1.0)
        return np.where(self.shape < -1, steep, gentle)

    def revenue(self, share: Floats) -> Floats:
        return np.where(share > 0, share * self.price(share), self.scale * (self.alpha == ALMOST_ZERO))

    def _tail(self, excess: Floats) -> Floats:
        return np.exp(-np.log1p(np.maximum(self.shape * np.maximum(excess, 0), -1)) / self.shape)


@dataclass(frozen=True, init=False)
class Pareto(Valuation):
    """A share (1 + shape·(p − low)/scale)^(−1/shape) pays p ≥ low.

    The demand p = b + a/λ has shape 1, scale a/Λ and low b + a/Λ.
    """

    low: Fraction
    scale: Fraction
    shape: Fraction

    def __init__(self, *, low: Number = 0, scale: Number, shape: Number) -> None:
        vars(self).update(
            low=not_negative(low, "low"), scale=positive(scale, "scale"), shape=number(shape, "shape")
        )
        if self.shape > 1:
            raise InputError(
                f"shape: must be at most 1, found {shown(shape)}; above 1, revenue grows without limit"
            )

    @property
    def alpha(self) -> Fraction:
        return 1 - self.shape

    def curve(self) -> ParetoCurve:
        return ParetoCurve.of(self.low, self.scale, self.shape)
