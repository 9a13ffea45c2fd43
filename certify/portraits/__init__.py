"""The system that a checked certificate is about, in the terms of the model: its parameters and its prices.

A portrait is for reading. Its prices are computed from the certificate's rates in floating point, and only
the revenues are what the checker proved. Each kind that describes a system has a module here, which its row
in `certify.kinds` names.
"""

import json
from dataclasses import dataclass
from fractions import Fraction
from pkgutil import resolve_name

from certify.kinds import kind_named
from certify.short_repr import short_repr


@dataclass(frozen=True)
class Customers:
    """One class of customers."""

    name: str
    valuations: str  # in words, such as "exponential valuations of mean 1"
    arrival_rate: float | None  # None if demand grows without limit as the price falls
    service_rate: float
    fixed_prices: tuple[float | None, ...]  # one price, or the two of a lottery; None means no sale

    @property
    def offered_load(self) -> float | None:
        """The arrival rate times the mean service time."""
        return None if self.arrival_rate is None else self.arrival_rate / self.service_rate


@short_repr
@dataclass(frozen=True)
class Portrait:
    capacities: tuple[int, ...]  # of each resource
    classes: tuple[Customers, ...]
    # Each revenue is a certified pair (lower, upper), for the whole system and one unit of time.
    fixed_revenue: tuple[Fraction, Fraction] | None = None
    best_revenue: tuple[Fraction, Fraction] | None = None
    # For one class, the policy's price while 0, 1, … units are busy. None means no sale.
    policy_prices: tuple[float | None, ...] = ()
    fixed_is_best: bool = True  # false in a network, where a certificate does not show it
    equal_service_times: bool = False  # whether the claim needs every service to take the same time


def portrait_of(data: bytes) -> Portrait | None:
    """Describe the system of a certificate that has been verified. Return None if it has no one system."""
    document = json.loads(data)
    kind = kind_named(document["kind"])
    found: Portrait | None = resolve_name(kind.portrait)(document) if kind and kind.portrait else None
    return found


def as_float(value: Fraction) -> float:
    """A number too large for a float becomes infinite, where `float` would raise."""
    return float(value) if abs(value) < 1e308 else float("inf" if value > 0 else "-inf")


def figure(value: float) -> str:
    """A computed number for reading, to about four significant digits."""
    return f"{value:,.0f}" if 1_000 <= abs(value) < 1e15 else f"{value:.4g}"
