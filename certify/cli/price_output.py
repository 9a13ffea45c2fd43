"""The result of `certify price`, as lines for a person and as JSON."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from fractions import Fraction

import numpy as np

from certify.cli.output import printable, report_json
from certify.cli.price_tables import table_lines, tables_json
from certify.exact import exact_text, leading_digits, lower_text, upper_text
from certify.pricing import ClassPrice, CustomerClass, Enclosure, Pricing, StaticPolicy
from certify.pricing.certificate import exact_class
from certify.pricing.posting import posted_price

DIGITS = 10
RATIO_PLACES_IN_JSON = 18
MOST_STATES_LISTED = 12


def pricing_lines(result: Pricing) -> Iterator[str]:
    yield from table_lines(result.system)
    yield from _static_lines(f"Static prices{_with_lotteries(result)}", result, result.static)
    if result.deterministic is not None:
        yield from _static_lines("Static prices, one for each class", result, result.deterministic)
    yield from _dynamic_lines(result)
    yield from _gap_lines(result)
    if result.policies:
        yield "Other static policies (certified)"
        rows = [
            (name + " (lottery)" * _has_lottery(policy), _interval(policy.revenue), _percent(policy.ratio))
            for name, policy in result.policies.items()
        ]
        yield from _table([("policy", "revenue", "of the dynamic revenue"), *rows])
        yield ""
    yield from (f"Note: {note}" for note in result.notes)
    yield "Computed, not certified: prices, rates and service levels."
    yield f"Checked in Arb: every interval, in {result.report.counts['inequalities']:,} inequalities."
    yield "Taken from written proofs:"
    premises = [*result.report.premises, *(p for guarantee in result.guarantees for p in guarantee.premises)]
    yield from (f"  - {premise}" for premise in dict.fromkeys(premises))


def _with_lotteries(result: Pricing) -> str:
    return "" if result.deterministic is None else ", lotteries allowed"


def _has_lottery(policy: StaticPolicy) -> bool:
    return any(offer.lottery for offer in policy.prices)


def _static_lines(title: str, result: Pricing, policy: StaticPolicy) -> Iterator[str]:
    yield title
    rows = [
        (offer.name, _offer(customers, offer), _figure(offer.rate), _service_level(offer))
        for customers, offer in zip(result.system.classes, policy.prices, strict=True)
    ]
    yield from _table([("class", "price", "buyers per unit of time", "service level"), *rows])
    yield f"  Revenue per unit of time: {_interval(policy.earned or policy.revenue)}"
    if policy.earned is not None:
        yield f"  Best possible, with any such prices: {_interval(policy.revenue)}"
    yield ""


def _dynamic_prices(result: Pricing, j: int, rates: Iterable[float]) -> list[str]:
    customers = result.system.classes[j]
    exact = exact_class(result.system, customers)
    shares = (rate and rate / float(customers.arrival_rate) for rate in rates)
    return [_price(customers, posted_price(exact, share)) for share in shares]


def _dynamic_lines(result: Pricing) -> Iterator[str]:
    dynamic, classes = result.dynamic, result.system.classes
    yield "Dynamic prices" if dynamic.states else "Dynamic pricing, bounded by the fluid program"
    if dynamic.method == "one-class":
        (j,) = (j for j, customers in enumerate(classes) if customers.arrival_rate)
        listed = np.unique(np.linspace(0, len(dynamic.states) - 1, MOST_STATES_LISTED).round().astype(int))
        prices = _dynamic_prices(result, j, (dynamic.rates[i][j] for i in listed))
        yield from _table([("busy units", "price"), *zip(map(str, listed), prices, strict=True)])
    elif dynamic.states:
        rows = [("class", "lowest", f"highest, over {len(dynamic.states):,} states")]
        for j, column in enumerate(zip(*dynamic.rates, strict=True)):
            lowest, highest = _dynamic_prices(result, j, (max(column), min(filter(None, column), default=0)))
            rows.append((classes[j].name, lowest, highest))
        yield from _table(rows)
    yield f"  Revenue per unit of time: {_interval(dynamic.revenue)}"
    yield ""


def _gap_lines(result: Pricing) -> Iterator[str]:
    yield f"Gap to {result.dynamic.benchmark}"
    yield f"  Certified ratio: {_percent(result.ratio)}{_with_lotteries(result)}"
    if result.deterministic is not None:
        yield f"  Without lotteries: {_percent(result.deterministic.ratio)}"
    yield f"  Keeping prices fixed gives up at most {_loss(result.single_prices)}."
    if _has_lottery(result.static):
        yield f"  A fixed lottery between prices gives up at most {_loss(result.static)}."
    for guarantee in result.guarantees:
        source = "checked" if guarantee.checked else "written proof"
        yield f"  Universal guarantee: {lower_text(100 * guarantee.bound, 4)}% ({source})"
        yield f"    for {guarantee.scope}"
    if not result.guarantees:
        yield "  No universal guarantee is quoted: Theorem 6 needs regular valuations and unit bundles."
    yield ""


def _loss(policy: StaticPolicy) -> str:
    return f"{upper_text(100 * (1 - policy.ratio.lower), 4)}%"


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        yield "  " + "   ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()


def _figure(value: float) -> str:
    return f"{value:.0f}" if 1e6 <= value < 1e15 else f"{value:.6g}"


def _service_level(offer: ClassPrice) -> str:
    if offer.service_level_is_lower_bound:
        return f"at least {lower_text(100 * Fraction(offer.service_level), 2)}%"
    return f"{offer.service_level:.2%}"


def _price(customers: CustomerClass, posted: str | None) -> str:
    if not customers.arrival_rate:
        return "no arrivals"
    return posted or ("ever higher" if customers.valuation.alpha == 0 else "priced out")


def _offer(customers: CustomerClass, offer: ClassPrice) -> str:
    prices = [_price(customers, posted) for posted in offer.posted]
    if not offer.lottery:
        return prices[0]
    chance = offer.lottery[0].probability
    return f"{prices[0]} with probability {chance if chance > 0.99999 else _figure(chance)}, else {prices[1]}"


def _places(value: Fraction, digits: int) -> int:
    """The decimal places that show this many significant digits."""
    whole, _, decimals = leading_digits(value, digits).partition(".")
    return len(decimals) if whole == "0" else max(digits - len(whole), 0)


def _interval(revenue: Enclosure) -> str:
    places = _places(revenue.lower, DIGITS)
    return f"[{lower_text(revenue.lower, places)}, {upper_text(revenue.upper, places)}]"


def _percent(ratio: Enclosure) -> str:
    return f"[{lower_text(100 * ratio.lower, 7)}%, {upper_text(100 * ratio.upper, 7)}%]"


def pricing_json(result: Pricing) -> dict[str, object]:
    """Certified bounds are strings; figures that are only computed are JSON numbers."""
    dynamic = result.dynamic
    return {
        "static": _policy_json(result.static),
        "dynamic": {
            "revenue": list(map(exact_text, dynamic.revenue)),
            "method": dynamic.method,
            "benchmark": dynamic.benchmark,
            "states": dynamic.states,
            "prices": dynamic.prices,
        },
        "ratio": _ratio_json(result.ratio),
        "deterministic": result.deterministic and _policy_json(result.deterministic),
        "policies": {name: _policy_json(policy) for name, policy in result.policies.items()},
        "guarantees": [{**asdict(g), "bound": exact_text(g.bound)} for g in result.guarantees],
        "tables": tables_json(result.system),
        "notes": result.notes,
        "certificate": report_json(result.report),
    }


def _policy_json(policy: StaticPolicy) -> dict[str, object]:
    return {
        "prices": [{**asdict(p), "lottery": [draw._asdict() for draw in p.lottery]} for p in policy.prices],
        "revenue": list(map(exact_text, policy.revenue)),
        "ratio": _ratio_json(policy.ratio),
        "earned": policy.earned and list(map(exact_text, policy.earned)),
    }


def _ratio_json(ratio: Enclosure) -> list[str]:
    places = _places(ratio.lower, RATIO_PLACES_IN_JSON)
    return [lower_text(ratio.lower, places), upper_text(ratio.upper, places)]
