"""The short text of a `Pricing`: the question, the answer, notes on the input, and what it all rests on."""

import re
from collections.abc import Iterator
from fractions import Fraction

from certify.exact import lower_text, upper_text
from certify.pricing.guarantees import OWN_RESULT
from certify.pricing.results import Pricing, StaticPolicy
from certify.pricing.wording import (
    PRICE_HEADING,
    has_lottery,
    loss,
    places,
    price_rows,
    quoted,
    with_names_unbroken,
)
from certify.text.grounds import BY_MACHINE, written_proofs
from certify.text.layout import Part, Table
from certify.text.phrases import MHR, counted, percent_at_least, valuations

DIGITS = 7  # of a revenue
MOST_CLASSES = 8  # rows of a table of prices
BENCHMARKS = {
    "one-class": "The best prices that change with the number of busy units (inventory-based prices) earn",
    "states": "With exponential service times, the best prices that change with who is in service earn",
    "fluid": "Prices that change in any way earn, by the fluid bound,",
}


def summary(result: Pricing) -> Iterator[Part]:
    yield _question(result)
    yield ""
    yield from _answer(result)
    for paragraphs in (_comparisons(result), _guarantees(result), _notes(result)):
        if parts := list(paragraphs):
            yield from ("", *parts)
    yield ""
    yield _basis(result)


def _question(result: Pricing) -> str:
    system = result.system
    units = (
        counted(system.resources[0].capacity, "unit")
        if len(system.resources) == 1
        else counted(len(system.resources), "resource")
    )
    classes = "one class" if len(system.classes) == 1 else f"{len(system.classes):,} classes"
    return f"Which fixed prices earn most from {units} and {classes} of customers, and what do they give up?"


def _answer(result: Pricing) -> Iterator[Part]:
    single, dynamic = result.single_prices, result.dynamic
    yield from _prices(result, single)
    yield ""
    yield f"{'These prices earn' if len(single.prices) > 1 else 'This price earns'} {_earnings(single)}."
    yield f"{BENCHMARKS[dynamic.method]} at most {_rounded_up(dynamic.revenue.upper)}."
    yield (
        f"Keeping prices fixed gives up at most {loss(single)} of that revenue, and keeps at least "
        f"{percent_at_least(single.ratio.lower)}."
    )
    if result.fixed_service is not None:
        revenue = result.fixed_service.revenue
        share = float(single.revenue.lower) / revenue
        yield (
            "If every service took the same time, prices that also see the remaining times (fully dynamic "
            f"prices) would earn about {revenue:.{DIGITS}g}, and the fixed price {share:.4%} of that. These "
            "two figures are not certified, but only computed by a formula of this project's that is not "
            "peer-reviewed."
        )
    if has_lottery(result.static):
        yield ""
        yield (
            f"A fixed lottery between prices gives up at most {loss(result.static)}. Drawn afresh for each "
            f"customer, it earns {_earnings(result.static)}:"
        )
        yield from _prices(result, result.static)


def _prices(result: Pricing, policy: StaticPolicy) -> Iterator[Part]:
    rows = price_rows(result.system, policy)
    yield Table(rows[:MOST_CLASSES], PRICE_HEADING)
    if len(rows) > MOST_CLASSES:
        yield f"  and {len(rows) - MOST_CLASSES:,} more, which --verbose and --json list"


def _earnings(policy: StaticPolicy) -> str:
    return f"at least {_rounded_down(policy.revenue.lower)} per unit of time"


def _rounded_down(revenue: Fraction) -> str:
    return lower_text(revenue, places(revenue, DIGITS))


def _rounded_up(revenue: Fraction) -> str:
    return upper_text(revenue, places(revenue, DIGITS))


def _comparisons(result: Pricing) -> Iterator[Part]:
    rows = [
        (
            name + " (lottery)" * has_lottery(policy),
            _rounded_down(policy.revenue.lower),
            percent_at_least(policy.ratio.lower),
        )
        for name, policy in result.policies.items()
    ]
    if rows:
        ceiling = _rounded_up(result.dynamic.revenue.upper)
        yield Table(rows, ("other fixed prices", "earn at least", f"share of the {ceiling} above"))
    if any(name.startswith("fluid") for name in result.policies):
        yield "  Fluid prices are those that would be best if only the mean use had to fit the capacity."


def _guarantees(result: Pricing) -> Iterator[Part]:
    if result.guarantees:
        yield "Even in the worst system of this kind, fixed prices keep at least:"
    name = MHR
    for guarantee in result.guarantees:
        scope = re.sub(r"^C = ([0-9]+)", lambda found: counted(int(found[1]), "unit"), guarantee.scope)
        scope = scope.removesuffix(OWN_RESULT).replace("MHR", name)
        scope = scope.replace(" 2-strongly regular valuations", f" {valuations(Fraction(2))}")
        name = "MHR" if "MHR" in scope else name
        source = "checked by machine" if guarantee.checked else "by a written proof, not checked by machine"
        own = "; this project's argument, not peer-reviewed" * guarantee.is_unreviewed
        yield f"  - {percent_at_least(guarantee.bound)} for {scope} ({source}{own})"


def _notes(result: Pricing) -> Iterator[Part]:
    for name, table in result.system.tables.items():
        if source := table.source:
            yield (
                f"Class {quoted(name)}: read the price from column {quoted(source.price_column)} and the "
                f"demand from column {quoted(source.demand_column)} of {quoted(source.file.name)}."
            )
    yield from (f"Note: {with_names_unbroken(note)}" for note in result.notes)


def _basis(result: Pricing) -> str:
    return (
        f"The bounds on this system's revenues were checked {BY_MACHINE}. They also rely on "
        f"{written_proofs(result.report.premise_details)}. They hold for exact prices; the printed ones "
        "are only computed, and rounded. So are the buyers, who include those turned away, and the service "
        "level, which is the share of them that is served. Use --verbose to list the proofs."
    )
