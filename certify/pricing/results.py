"""What `price` returns. Each `Enclosure` comes out of the checker; floats are computed, and not certified."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from certify.pricing.model import System
from certify.reports import FileReport
from certify.short_repr import short_repr


class Enclosure(NamedTuple):
    """The true value lies between these two, ends included."""

    lower: Fraction
    upper: Fraction


class Draw(NamedTuple):
    """One of the two prices of a lottery. None means that the customer is turned away."""

    probability: float
    price: float | None


@dataclass(frozen=True)
class ClassPrice:
    name: str
    price: float | None  # None for a class that is priced out, or is offered a lottery
    lottery: tuple[Draw, ...]  # empty for a single price
    rate: float  # of buyers, while the class can be served
    service_level: float  # the share of time that it can be served
    # The price, or the lottery's two, as text that is safe to type in: it brings the rate to four digits.
    posted: tuple[str | None, ...] = field(default=(), repr=False)
    service_level_is_lower_bound: bool = field(default=False, repr=False)  # in a very large network


@short_repr
@dataclass(frozen=True)
class StaticPolicy:
    prices: tuple[ClassPrice, ...]
    revenue: Enclosure
    ratio: Enclosure  # to the best dynamic revenue
    earned: Enclosure | None = None  # by these prices, in a network, where `revenue` bounds the best ones


@short_repr
@dataclass(frozen=True)
class DynamicPolicy:
    """`prices[i][j]` is the price for class j in `states[i]`, or None if it is not sold to there.

    A state counts the customers of each class. The method `fluid` only bounds the revenue, and has no states.
    """

    method: str  # one-class, states or fluid
    benchmark: str  # what `revenue` is, and what that assumes about service times
    revenue: Enclosure
    states: tuple[tuple[int, ...], ...] = field(repr=False)
    prices: tuple[tuple[float | None, ...], ...] = field(repr=False)
    rates: tuple[tuple[float, ...], ...] = field(repr=False)


@short_repr
@dataclass(frozen=True)
class UniversalGuarantee:
    """A lower bound on the ratio for every system like this one."""

    bound: Fraction
    scope: str  # the policy, the systems and the benchmark that it speaks of
    checked: bool  # whether the checker proved the figure; if not, the written proof alone gives it
    premises: tuple[str, ...]


@short_repr
@dataclass(frozen=True)
class Pricing:
    """`static.revenue` encloses the best static revenue, and `static.prices` earn at least its lower end.

    `deterministic` is the same without lotteries, and is None unless demand is irregular. `policies` holds
    the compared policies by name, each with its own revenue: `averaged`, `geometric-mean`, `fluid`,
    `best-delta` and `one-price`, where they apply.
    """

    system: System = field(repr=False)
    static: StaticPolicy
    dynamic: DynamicPolicy
    deterministic: StaticPolicy | None
    policies: Mapping[str, StaticPolicy]
    guarantees: tuple[UniversalGuarantee, ...]
    notes: tuple[str, ...]
    certificate: bytes = field(repr=False)
    report: FileReport = field(repr=False)  # the checker's verdict on `certificate`

    @property
    def ratio(self) -> Enclosure:
        """The best static revenue over the best dynamic revenue."""
        return self.static.ratio

    @property
    def single_prices(self) -> StaticPolicy:
        """The best static policy without lotteries."""
        return self.deterministic or self.static
