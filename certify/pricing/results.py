"""What `price` returns. Every `Enclosure` has passed the checker, whereas floats are only computed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from certify.pricing.model import System
from certify.reports import FileReport
from certify.short_repr import short_repr
from certify.text.layout import Part, Summarised


class Enclosure(NamedTuple):
    """An interval that holds the true value, ends included.

    >>> ratio = Enclosure(Fraction("0.97"), Fraction("0.98"))
    >>> float(ratio.lower)
    0.97
    """

    lower: Fraction
    upper: Fraction


class Draw(NamedTuple):
    """One of the two outcomes of a price lottery. The price None means that the customer is turned away.

    >>> Draw(0.25, 24.0)
    Draw(probability=0.25, price=24.0)
    """

    probability: float
    price: float | None


@dataclass(frozen=True)
class ClassPrice:
    """What a static policy offers to one class of customers.

    Attributes:
        name: The name of the class.
        price: The price, or None if the class is turned away or is offered a lottery.
        lottery: The two outcomes of the lottery. It is empty for a single price.
        rate: The buyers per unit of time, while the class can be served.
        service_level: The share of time that the class can be served.
        posted: The price, or the lottery's two, as text with enough digits to bring `rate` to four digits.
        service_level_is_lower_bound: True in a network too large for exact service levels.

    >>> from certify.pricing import CustomerClass, System, Uniform, price
    >>> bikes = CustomerClass("bikes", arrival_rate=6, service_rate=1, valuation=Uniform(0, 10))
    >>> result = price(System(capacity=2, classes=[bikes]))
    >>> offer = result.static.prices[0]
    >>> offer.name, round(offer.price, 2), offer.lottery
    ('bikes', 6.77, ())
    """

    name: str
    price: float | None
    lottery: tuple[Draw, ...]
    rate: float
    service_level: float
    posted: tuple[str | None, ...] = field(default=(), repr=False)
    service_level_is_lower_bound: bool = field(default=False, repr=False)


@short_repr
@dataclass(frozen=True)
class StaticPolicy:
    """Fixed prices, and what they earn per unit of time.

    Attributes:
        prices: The offer to each class, in the system's order.
        revenue: For a best policy, an interval around the best revenue of its kind; `prices` earn at least
            the lower end. For a compared policy, an interval around its own revenue.
        ratio: `revenue` over the best dynamic revenue.
        earned: In a network, where the prices are not certified best, what they themselves earn.

    >>> from certify.pricing import CustomerClass, System, Uniform, price
    >>> bikes = CustomerClass("bikes", arrival_rate=6, service_rate=1, valuation=Uniform(0, 10))
    >>> result = price(System(capacity=2, classes=[bikes]))
    >>> round(float(result.static.revenue.lower), 3)
    8.004
    """

    prices: tuple[ClassPrice, ...]
    revenue: Enclosure
    ratio: Enclosure
    earned: Enclosure | None = None


@short_repr
@dataclass(frozen=True)
class DynamicPolicy:
    """The best prices that change with the state. They are the benchmark of every ratio in the result.

    Attributes:
        method: `one-class`, `states`, or `fluid`. The last only bounds the revenue, and lists no states.
        benchmark: In words, what `revenue` is and what it assumes about service times.
        revenue: An interval around the best revenue per unit of time.
        states: The states, each as the number of customers of every class who are in service.
        prices: `prices[i][j]` is the price for class j in `states[i]`, or None if it is not sold to there.
        rates: The buyers per unit of time that those prices bring.

    >>> from certify.pricing import CustomerClass, System, Uniform, price
    >>> bikes = CustomerClass("bikes", arrival_rate=6, service_rate=1, valuation=Uniform(0, 10))
    >>> result = price(System(capacity=2, classes=[bikes]))
    >>> result.dynamic.states, [round(row[0], 2) for row in result.dynamic.prices]
    (((0,), (1,)), [6.34, 7.01])
    """

    method: str
    benchmark: str
    revenue: Enclosure
    states: tuple[tuple[int, ...], ...] = field(repr=False)
    prices: tuple[tuple[float | None, ...], ...] = field(repr=False)
    rates: tuple[tuple[float, ...], ...] = field(repr=False)


@short_repr
@dataclass(frozen=True)
class UniversalGuarantee:
    """A share of a benchmark's revenue that fixed prices earn in every system like the one priced.

    Attributes:
        bound: The share.
        scope: In words, the policy, the systems and the benchmark that it covers.
        checked: True if the checker proved the figure, and False if it rests on a written proof alone.
        premises: The written proofs that it relies on.
        is_unreviewed: True if one of those is this project's own, and so not peer-reviewed.

    >>> from certify.pricing import CustomerClass, System, Uniform, price
    >>> bikes = CustomerClass("bikes", arrival_rate=6, service_rate=1, valuation=Uniform(0, 10))
    >>> result = price(System(capacity=2, classes=[bikes]))
    >>> result.guarantees[0].checked, result.guarantees[0].bound < result.ratio.lower
    (True, True)
    """

    bound: Fraction
    scope: str
    checked: bool
    premises: tuple[str, ...]
    is_unreviewed: bool = field(default=False, repr=False)


@dataclass(frozen=True)
class FixedServiceRevenue:
    """What the best fully dynamic prices would earn if every service took exactly its mean time.

    Attributes:
        revenue: The revenue per unit of time, from the closed form of docs/fixed-service.md.
        certified: Whether the checker accepted the figure. It is False: no certificate holds it.

    >>> from certify.pricing import CustomerClass, Exponential, System, price
    >>> cars = CustomerClass(arrival_rate=10, service_rate=1, valuation=Exponential(mean=1))
    >>> found = price(System(capacity=2, classes=[cars])).fixed_service
    >>> round(found.revenue, 3), found.certified
    (1.998, False)
    """

    revenue: float
    certified: bool = False


@short_repr
@dataclass(frozen=True)
class Pricing(Summarised):
    """The result of `price`. Its `str()` is the text that `certify price` prints.

    Attributes:
        system: The system that was priced.
        static: The best static policy. Under irregular demand it may draw prices by lottery.
        dynamic: The best dynamic policy.
        deterministic: The best static policy without lotteries. It is None unless demand is irregular.
        policies: The compared policies by name: `averaged`, `geometric-mean`, `fluid`, `best-delta` and
            `one-price`, where they apply.
        guarantees: What fixed prices earn in every system like this one.
        notes: Warnings about the input and about the limits of the result.
        certificate: The bytes of the certificate, which `verify` accepts.
        report: The checker's verdict on `certificate`.
        fixed_service: For one class with exponential valuations, the best revenue if service times were
            fixed. Otherwise None.

    >>> from certify.pricing import CustomerClass, System, Uniform, price
    >>> bikes = CustomerClass("bikes", arrival_rate=6, service_rate=1, valuation=Uniform(0, 10))
    >>> result = price(System(capacity=2, classes=[bikes]))
    >>> round(float(result.ratio.lower), 4), result.report.verified
    (0.9954, True)
    """

    system: System = field(repr=False)
    static: StaticPolicy
    dynamic: DynamicPolicy
    deterministic: StaticPolicy | None
    policies: Mapping[str, StaticPolicy]
    guarantees: tuple[UniversalGuarantee, ...]
    notes: tuple[str, ...]
    certificate: bytes = field(repr=False)
    report: FileReport = field(repr=False)
    fixed_service: FixedServiceRevenue | None = field(default=None, repr=False)

    @property
    def ratio(self) -> Enclosure:
        """The best static revenue over the best dynamic revenue."""
        return self.static.ratio

    @property
    def single_prices(self) -> StaticPolicy:
        """The best static policy without lotteries."""
        return self.deterministic or self.static

    def summary(self) -> Iterable[Part]:
        from certify.pricing.summary import summary  # that module needs the classes of this one

        return summary(self)
