"""The result of `certify price`, as lines for a person and as JSON."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from fractions import Fraction

import numpy as np

from certify.cli.output import printable, report_json
from certify.cli.price_tables import table_lines, tables_json
from certify.exact import exact_text, leading_digits, lower_text, upper_text
from certify.pricing import ClassPrice, Enclosure, Pricing, StaticPolicy

DIGITS = 10
RATIO_PLACES_IN_JSON = 18
MOST_STATES_LISTED = 12


def pricing_lines(result: Pricing) -> Iterator[str]:
    yield from table_lines(result.system)
    with_lotteries = "" if result.deterministic is None else ", lotteries allowed"
    yield from _static_lines(f"Static prices{with_lotteries}", result.static)
    if result.deterministic is not None:
        yield from _static_lines("Static prices, one for each class", result.deterministic)
    yield from _dynamic_lines(result)
    yield from _gap_lines(result)
    if result.policies:
        yield "Other static policies (certified)"
        rows = [(name, _interval(p.revenue), _percent(p.ratio)) for name, p in result.policies.items()]
        yield from _table([("policy", "revenue", "of the dynamic revenue"), *rows])
        yield ""
    yield from (f"Note: {note}" for note in result.notes)
    yield "Computed, not certified: prices, rates and service levels."
    yield f"Checked in Arb: every interval, in {result.report.counts['inequalities']:,} inequalities."
    yield "Taken from written proofs:"
    premises = [*result.report.premises, *(p for guarantee in result.guarantees for p in guarantee.premises)]
    yield from (f"  - {premise}" for premise in premises)


def _static_lines(title: str, policy: StaticPolicy) -> Iterator[str]:
    yield title
    rows = [(p.name, _offer(p), _figure(p.rate), f"{p.service_level:.2%}") for p in policy.prices]
    yield from _table([("class", "price", "buyers per unit of time", "service level"), *rows])
    yield f"  Revenue per unit of time: {_interval(policy.revenue)}"
    yield ""


def _dynamic_lines(result: Pricing) -> Iterator[str]:
    dynamic, names = result.dynamic, [offer.name for offer in result.static.prices]
    yield "Dynamic prices" if dynamic.states else "Dynamic pricing, bounded by the fluid program"
    if dynamic.method == "one-class":
        listed = np.unique(np.linspace(0, len(dynamic.states) - 1, MOST_STATES_LISTED).round().astype(int))
        yield from _table(
            [("busy units", "price"), *((str(i), _price(dynamic.prices[i][0])) for i in listed)]
        )
    elif dynamic.states:
        by_class = [[p for p in column if p is not None] for column in zip(*dynamic.prices, strict=True)]
        rows = [
            (name, _price(min(prices, default=None)), _price(max(prices, default=None)))
            for name, prices in zip(names, by_class, strict=True)
        ]
        yield from _table([("class", "lowest", f"highest, over {len(dynamic.states):,} states"), *rows])
    yield f"  Revenue per unit of time: {_interval(dynamic.revenue)}"
    yield ""


def _gap_lines(result: Pricing) -> Iterator[str]:
    yield f"Gap to {result.dynamic.benchmark}"
    yield f"  Certified ratio: {_percent(result.ratio)}"
    if result.deterministic is not None:
        yield f"  Without lotteries: {_percent(result.deterministic.ratio)}"
    yield f"  Keeping prices fixed gives up at most {upper_text(100 * (1 - result.ratio.lower), 4)}%."
    for guarantee in result.guarantees:
        source = "checked" if guarantee.checked else "written proof"
        yield f"  Universal guarantee: {lower_text(100 * guarantee.bound, 4)}% ({source})"
        yield f"    for {guarantee.scope}"
    if not result.guarantees:
        yield "  No universal guarantee applies: Theorem 6 needs regular valuations and unit bundles."
    yield ""


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        yield "  " + "   ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()


def _figure(value: float) -> str:
    return f"{value:.0f}" if 1e6 <= value < 1e15 else f"{value:.6g}"


def _price(price: float | None) -> str:
    return "priced out" if price is None else _figure(price)


def _offer(offer: ClassPrice) -> str:
    if not offer.lottery:
        return _price(offer.price)
    cheap, dear = offer.lottery
    return f"{_price(cheap.price)} with probability {cheap.probability:.6g}, else {_price(dear.price)}"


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
    }


def _ratio_json(ratio: Enclosure) -> list[str]:
    places = _places(ratio.lower, RATIO_PLACES_IN_JSON)
    return [lower_text(ratio.lower, places), upper_text(ratio.upper, places)]
