"""A portrait in sentences and tables."""

from collections.abc import Iterator, Sequence

from certify.check.reader import quote
from certify.portraits import Customers, Portrait, figure
from certify.text.layout import Part, Table
from certify.text.phrases import counted, listed, unbroken

MOST_ROWS = 12
OFFERED_LOAD = "(the arrival rate times the mean service time)"


def one_class(portrait: Portrait) -> str:
    """A system of one class as a phrase: "C = 22, with exponential valuations of mean 1 and …"."""
    customers = portrait.classes[0]
    load = customers.offered_load
    demand = (
        "no limit to the arrivals" if load is None else f"an offered load of {figure(load)} {OFFERED_LOAD}"
    )
    features = ["fixed service times"] * portrait.equal_service_times + [customers.valuations, demand]
    return f"C = {portrait.capacities[0]:,}, with {listed(features)}"


def description(portrait: Portrait) -> Iterator[Part]:
    """What `show` says of a system: its parameters, its certified revenues, and its computed prices."""
    units = listed([f"{capacity:,}" for capacity in portrait.capacities])
    pools = len(portrait.capacities)
    yield f"The system has {f'{pools} resources, of ' * (pools > 1)}{units} unit{'s' * (units != '1')}."
    shown = portrait.classes[:MOST_ROWS]
    yield Table(
        list(map(_class_row, shown)), ("class", "arrival rate", "service rate", "offered load", "valuations")
    )
    if len(portrait.classes) > len(shown):
        yield f"  It has {len(portrait.classes) - len(shown):,} more classes."
    yield f"The offered load is {OFFERED_LOAD[1:-1]}."
    yield ""
    yield "The prices below are computed from the certificate's rates. Only the revenues are certified."
    yield Table([_fixed_price_row(customers, portrait) for customers in shown])
    if portrait.policy_prices:
        yield from _policy(portrait.policy_prices)
    elif portrait.best_revenue:
        yield "  The certificate bounds the best revenue without listing the policy's prices."


def _class_row(customers: Customers) -> tuple[str, ...]:
    rates = (customers.arrival_rate, customers.service_rate, customers.offered_load)
    numbers = ("unlimited" if rate is None else figure(rate) for rate in rates)
    return (unbroken(quote(customers.name)), *numbers, customers.valuations)


def _fixed_price_row(customers: Customers, portrait: Portrait) -> tuple[str, str]:
    label = "Best fixed price" if portrait.fixed_is_best else "Fixed price"
    whose = f" for {unbroken(quote(customers.name))}" * (len(portrait.classes) > 1)
    prices = list(map(_price, customers.fixed_prices))
    return f"{label}{whose}:", prices[0] if len(prices) == 1 else f"a lottery between {listed(prices)}"


def _policy(prices: Sequence[float | None]) -> Iterator[Part]:
    shown = _selection(len(prices))
    some = f", for {len(shown)} of the {counted(len(prices), 'state')}" * (len(shown) < len(prices))
    yield f"  The inventory-based policy's prices{some}:"
    yield Table([(f"{busy:,}", _price(prices[busy])) for busy in shown], ("busy units", "price"), indent=4)


def _selection(count: int) -> list[int]:
    """Evenly spaced states, and the last few, where prices change fastest."""
    if count <= MOST_ROWS:
        return list(range(count))
    spaced = MOST_ROWS - 3
    return sorted({*((count - 3) * step // spaced for step in range(spaced)), *range(count - 3, count)})


def _price(price: float | None) -> str:
    return "no sale" if price is None else f"{price:.6g}"
