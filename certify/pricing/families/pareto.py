"""Generalised Pareto valuations, of which the exponential and uniform ones are special cases."""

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
    """The demand curve of `Pareto`, in floats. The exponential and uniform families use it too."""

    low: float
    scale: float
    shape: float  # never exactly 0
    alpha: float  # 1 − shape, likewise

    @classmethod
    def of(cls, low: Fraction, scale: Fraction, shape: Fraction) -> "ParetoCurve":
        return cls(float(low), float(scale), float(shape) or ALMOST_ZERO, float(1 - shape) or ALMOST_ZERO)

    def price(self, share: Floats) -> Floats:
        """Return the price, kept just below the highest valuation, at which nobody would buy."""
        ceiling = np.where(self.shape < 0, (self.low - self.scale / self.shape) * (1 - 1e-15), np.inf)
        return np.minimum(self.low + self.scale * np.expm1(-self.shape * np.log(share)) / self.shape, ceiling)

    def share_at(self, price: Floats) -> Floats:
        return self._tail((price - self.low) / self.scale)

    def best_share(self, cost: Floats) -> Floats:
        """Return the best share. A steep curve needs its own formula, or rounding would lose the margin."""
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
    """Valuations under which the share (1 + shape·(p − low)/scale)^(−1/shape) buys at a price p ≥ low.

    The paper's demand p = b + a/λ, with the arrival rate Λ, has shape 1, scale a/Λ and low b + a/Λ.

    Args:
        low: The lowest valuation, at least 0.
        scale: The spread of the valuations, which must be positive.
        shape: The weight of the tail, at most 1. The shape 0 is exponential, and −1 is uniform.

    >>> Pareto(scale=10, shape="0.25").alpha
    Fraction(3, 4)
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
