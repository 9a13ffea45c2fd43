"""Uniform valuations, which give linear demand."""

from dataclasses import dataclass
from fractions import Fraction

from certify.errors import InputError
from certify.pricing.families import Valuation
from certify.pricing.families.pareto import ParetoCurve
from certify.pricing.reading.inputs import not_negative, positive, shown
from certify.request import Number


@dataclass(frozen=True, init=False)
class Uniform(Valuation):
    """Uniform valuations: everyone pays `low`, nobody pays more than `high`, and demand is linear between.

    Args:
        low: The lowest valuation, at least 0.
        high: The highest valuation, above `low`.

    >>> Uniform(low=20, high=90).alpha
    Fraction(2, 1)
    """

    low: Fraction
    high: Fraction

    def __init__(self, low: Number, high: Number) -> None:
        vars(self).update(low=not_negative(low, "low"), high=positive(high, "high"))
        if self.high <= self.low:
            raise InputError(f"high: must be above low, found {shown(high)} and {shown(low)}")

    @property
    def alpha(self) -> Fraction:
        return Fraction(2)

    def curve(self) -> ParetoCurve:
        return ParetoCurve.of(self.low, self.high - self.low, Fraction(-1))
