"""The result of `certify price` in full: the lines that `--verbose` adds, and the JSON document."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict

import numpy as np

from certify.cli.output import printable, report_json
from certify.cli.price_tables import table_lines, tables_json
from certify.exact import exact_text, lower_text, upper_text
from certify.pricing import Enclosure, Pricing, StaticPolicy
from certify.pricing.certificate import exact_class
from certify.pricing.posting import posted_price
from certify.pricing.wording import (
    PRICE_HEADING,
    has_lottery,
    loss,
    places,
    price_rows,
    price_text,
    quoted,
    with_names_unbroken,
)

DIGITS = 10
RATIO_PLACES_IN_JSON = 18
MOST_STATES_LISTED = 12


def pricing_lines(result: Pricing) -> Iterator[str]:
    """Yield every certified interval, the dynamic prices, and the written proofs behind them."""
    yield from table_lines(result.system)
    yield from _static_lines(f"Static prices{_with_lotteries(result)}", result, result.static)
    if result.deterministic is not None:
        yield from _static_lines("Static prices, one for each class", result, result.deterministic)
    yield from _dynamic_lines(result)
    yield from _gap_lines(result)
    if result.policies:
        yield "Other static policies (certified)"
        rows = [
            (name + " (lottery)" * has_lottery(policy), _interval(policy.revenue), _percent(policy.ratio))
            for name, policy in result.policies.items()
        ]
        yield from _table([("policy", "revenue", "of the dynamic revenue"), *rows])
        yield ""
    yield from (f"Note: {with_names_unbroken(note)}" for note in result.notes)
    yield "Computed, not certified: prices, rates and service levels."
    yield f"Checked in Arb: every interval, in {result.report.counts['inequalities']:,} inequalities."
    yield "Taken from written proofs:"
    premises = [*result.report.premises, *(p for guarantee in result.guarantees for p in guarantee.premises)]
    yield from (f"  - {premise}" for premise in dict.fromkeys(premises))


def _with_lotteries(result: Pricing) -> str:
    return "" if result.deterministic is None else ", lotteries allowed"


def _static_lines(title: str, result: Pricing, policy: StaticPolicy) -> Iterator[str]:
    yield title
    yield from _table([PRICE_HEADING, *price_rows(result.system, policy)])
    yield f"  Revenue per unit of time: {_interval(policy.earned or policy.revenue)}"
    if policy.earned is not None:
        yield f"  Best possible, with any such prices: {_interval(policy.revenue)}"
    yield ""


def _dynamic_prices(result: Pricing, j: int, rates: Iterable[float]) -> list[str]:
    customers = result.system.classes[j]
    exact = exact_class(result.system, customers)
    shares = (rate and rate / float(customers.arrival_rate) for rate in rates)
    return [price_text(customers, posted_price(exact, share)) for share in shares]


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
            rows.append((quoted(classes[j].name), lowest, highest))
        yield from _table(rows)
    yield f"  Revenue per unit of time: {_interval(dynamic.revenue)}"
    yield ""


def _gap_lines(result: Pricing) -> Iterator[str]:
    yield f"Gap to {result.dynamic.benchmark}"
    yield f"  Certified ratio: {_percent(result.ratio)}{_with_lotteries(result)}"
    if result.deterministic is not None:
        yield f"  Without lotteries: {_percent(result.deterministic.ratio)}"
    yield f"  Keeping prices fixed gives up at most {loss(result.single_prices)}."
    if has_lottery(result.static):
        yield f"  A fixed lottery between prices gives up at most {loss(result.static)}."
    for guarantee in result.guarantees:
        source = "checked" if guarantee.checked else "written proof"
        yield f"  Universal guarantee: {lower_text(100 * guarantee.bound, 4)}% ({source})"
        yield f"    for {guarantee.scope}"
    if not result.guarantees:
        yield "  No universal guarantee is quoted: Theorem 6 needs regular valuations and unit bundles."
    yield ""


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        yield "  " + "   ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()


def _interval(revenue: Enclosure) -> str:
    decimals = places(revenue.lower, DIGITS)
    return f"[{lower_text(revenue.lower, decimals)}, {upper_text(revenue.upper, decimals)}]"


def _percent(ratio: Enclosure) -> str:
    return f"[{lower_text(100 * ratio.lower, 7)}%, {upper_text(100 * ratio.upper, 7)}%]"


def pricing_json(result: Pricing) -> dict[str, object]:
    """Return the JSON document. Certified bounds are strings, and computed figures are numbers."""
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
        "fixed_service": result.fixed_service and asdict(result.fixed_service),
        "guarantees": [
            {"bound": exact_text(g.bound), "scope": g.scope, "checked": g.checked, "premises": g.premises}
            for g in result.guarantees
        ],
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
    decimals = places(ratio.lower, RATIO_PLACES_IN_JSON)
    return [lower_text(ratio.lower, decimals), upper_text(ratio.upper, decimals)]
