"""Uniform valuations: generalised Pareto with shape −1."""

from flint import fmpq

from ...reader import Document, fields, rational
from ...verdict import Fails
from .pareto import Pareto


def read(valuation: Document, place: str) -> tuple[Pareto]:
    """Return the demand curve for the keys `low` and `high`, which need 0 ≤ low < high."""
    fields(valuation, place, ("family", "low", "high"))
    low, high = (rational(valuation[key], f"{place}.{key}") for key in ("low", "high"))
    if not 0 <= low < high:
        raise Fails(f"{place}: it needs 0 <= low < high")
    return (Pareto(low, high - low, fmpq(-1)),)
