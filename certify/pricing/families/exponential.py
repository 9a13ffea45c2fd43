"""Exponential valuations."""

from dataclasses import dataclass
from fractions import Fraction

from certify.pricing.families import Valuation
from certify.pricing.families.pareto import ParetoCurve
from certify.pricing.reading.inputs import positive
from certify.request import Number


@dataclass(frozen=True, init=False)
class Exponential(Valuation):
    """Exponential valuations: at the price p, the share exp(−p/mean) of the arrivals buys.

    Args:
        mean: The mean valuation, which must be positive.

    >>> Exponential(mean="2.5").mean
    Fraction(5, 2)
    """

    mean: Fraction

    def __init__(self, mean: Number) -> None:
        vars(self).update(mean=positive(mean, "mean"))

    @property
    def alpha(self) -> Fraction:
        return Fraction(1)

    def curve(self) -> ParetoCurve:
        return ParetoCurve.of(Fraction(0), self.mean, Fraction(0))
