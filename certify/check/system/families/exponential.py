"""Exponential valuations: generalised Pareto with shape 0."""

from flint import fmpq

from ...reader import Document, fields, rational
from ...verdict import Fails
from .pareto import Pareto


def read(valuation: Document, place: str) -> tuple[Pareto]:
    """Return the demand curve for the key `mean`, which must be positive."""
    mean = rational(fields(valuation, place, ("family", "mean"))["mean"], f"{place}.mean")
    if not mean > 0:
        raise Fails(f"{place}: it needs mean > 0")
    return (Pareto(fmpq(0), mean, fmpq(0)),)
