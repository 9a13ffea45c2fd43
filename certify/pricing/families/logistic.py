"""Logistic valuations, which give logit demand."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy.special import expit, logit, wrightomega

from certify.pricing.families import Valuation
from certify.pricing.reading.inputs import number, positive
from certify.pricing.solvers.curves import Curve, Floats
from certify.request import Number


@dataclass(frozen=True)
class LogisticCurve(Curve):
    """The demand curve of `Logistic`, in floats."""

    location: float
    scale: float

    def price(self, share: Floats) -> Floats:
        return np.maximum(self.location - self.scale * logit(share), 0.0)

    def share_at(self, price: Floats) -> Floats:
        return expit((self.location - price) / self.scale)

    def best_share(self, cost: Floats) -> Floats:
        odds = wrightomega((self.location - cost) / self.scale - 1)
        # Rounding up to 1 would drop the price to 0.
        interior = np.minimum(odds / (1 + odds), np.nextafter(1.0, 0.0))
        return np.where(self.scale * odds >= -cost, interior, 1.0)


@dataclass(frozen=True, init=False)
class Logistic(Valuation):
    """Logistic valuations: at a price p > 0, the share 1/(1 + exp((p − location)/scale)) of arrivals buys.

    Args:
        location: The median valuation.
        scale: The spread of the valuations, which must be positive.

    >>> Logistic(location=50, scale=8).parameters()
    {'location': '50', 'scale': '8'}
    """

    location: Fraction
    scale: Fraction

    def __init__(self, location: Number, scale: Number) -> None:
        vars(self).update(location=number(location, "location"), scale=positive(scale, "scale"))

    @property
    def alpha(self) -> Fraction:
        return Fraction(1)

    def curve(self) -> LogisticCurve:
        return LogisticCurve(float(self.location), float(self.scale))
