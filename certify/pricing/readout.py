"""Builds the result of `price` from a certificate that the checker has accepted."""

import json
from collections.abc import Iterator
from fractions import Fraction
from math import isnan

import numpy as np

from certify.check.system.statement import BENCHMARKS, ratio
from certify.check.verdict import DEFAULT_LIMITS
from certify.exact import to_fmpq, to_fraction
from certify.pricing.certificate import Json
from certify.pricing.fixed_service import fixed_service_revenue
from certify.pricing.guarantees import universal_guarantees
from certify.pricing.levels import MOST_STEPS
from certify.pricing.policies import FOUND, Search
from certify.pricing.posting import posted_price
from certify.pricing.reading.inputs import shown
from certify.pricing.results import ClassPrice, Draw, DynamicPolicy, Enclosure, Pricing, StaticPolicy
from certify.reports import FileReport

TIGHT = Fraction(1, 10**9)

TOO_MANY_STATES = (
    "The state space is past the limit (--max-states; lower with many classes), so the comparison is with "
    "the fluid bound, which no policy exceeds. The true ratio may be well above the lower end."
)
NO_CONVERGENCE = "Policy iteration did not converge, so the comparison is with the fluid bound."
NO_AVERAGE = "The solve for the dynamic policy's mean rates did not converge, so `averaged` is left out."
ROUNDING = "Rounding in the search left an enclosure wider than usual. It still holds."
NETWORK = (
    "In a network these fixed prices are the best that were found, and are not certified best. Other fixed "
    "prices could earn more, but not more than the best prices that change."
)
TOO_MANY_CASES = "The search for single prices stopped early. Better ones may exist, within the enclosure."
BOUNDED_LEVELS = (
    "The network is past the limit for the product form (its occupancies, times the resources that can bind, "
    f"exceed {DEFAULT_LIMITS.max_capacity:,}, or times the distinct bundles, {MOST_STEPS:,}). So the prices "
    "come from the fluid program, the service levels are lower bounds, and the true revenue may be well "
    "above the lower end."
)
SUPREMUM = (
    "With Pareto shape 1, a class that buys nothing still earns in the limit of ever higher prices. "
    "That limit is counted, though no finite price attains it, and turning the class away does not earn it."
)


def read_off(search: Search, certificate: bytes, report: FileReport, compare: bool) -> Pricing:
    """Return the result. Its bounds are copied from the certificate, and never from the search."""
    document = json.loads(certificate)
    dynamic = _dynamic(search, document["dynamic"])
    named = {section["name"]: section for section in document.get("policies", ())}

    def policy(section: Json, own: Json | None = None) -> StaticPolicy:
        revenue, earned = _enclosure(section), None if own is None else _enclosure(own)
        return StaticPolicy(_prices(search, section), revenue, _ratio(revenue, dynamic.revenue), earned)

    best = {key: policy(document[key], named.pop(FOUND[key], None)) for key in FOUND if key in document}
    static, deterministic = best["static"], best.get("deterministic")
    return Pricing(
        search.system,
        static,
        dynamic,
        deterministic,
        {name: policy(section) for name, section in named.items()},
        universal_guarantees(search.system),
        tuple(_notes(search, static, deterministic, dynamic, compare)),
        certificate,
        report,
        fixed_service_revenue(search.system),
    )


def _enclosure(section: Json) -> Enclosure:
    return Enclosure(Fraction(section["lower"]), Fraction(section["upper"]))


def _ratio(static: Enclosure, dynamic: Enclosure) -> Enclosure:
    exact = [(to_fmpq(lower), to_fmpq(upper)) for lower, upper in (static, dynamic)]
    return Enclosure(*map(to_fraction, ratio(*exact)))


def _sold_at(price: float) -> float | None:
    return None if isnan(price) else price


def _prices(search: Search, section: Json) -> tuple[ClassPrice, ...]:
    market, classes = search.market, search.system.classes
    if "price" in section:
        chances, prices = np.ones(len(classes)), np.full((2, len(classes)), float(section["price"]))
        shares = market.shares_at(prices)
    else:
        lotteries = [
            offer if isinstance(offer, dict) else {"probability": "1", "rate": offer, "otherwise": offer}
            for offer in section["rates"]
        ]
        chances = np.array([float(lottery["probability"]) for lottery in lotteries])
        pairs = list(zip(classes, lotteries, strict=True))
        shares = np.array(
            [
                [float(Fraction(draw[key]) / c.arrival_rate) for c, draw in pairs]
                for key in ("rate", "otherwise")
            ]
        )
        prices = market.prices(shares)
    rates = market.arrival_rates * (chances * shares[0] + (1 - chances) * shares[1])
    levels, found = search.draft.service_levels(section), []
    for j, (customers, chance) in enumerate(zip(search.draft.exact.classes, chances.tolist(), strict=True)):
        cheap, dear = map(_sold_at, prices[:, j].tolist())
        lottery = () if chance == 1 else (Draw(chance, cheap), Draw(1 - chance, dear))
        posted = (
            (section["price"],)
            if "price" in section
            else tuple(posted_price(customers, share) for share in shares[: 1 + bool(lottery), j].tolist())
        )
        offer = None if lottery else cheap, lottery, float(rates[j])
        found.append(ClassPrice(classes[j].name, *offer, levels[j], posted, search.draft.levels.are_bounds))
    return tuple(found)


def _dynamic(search: Search, section: Json) -> DynamicPolicy:
    method = section["method"]
    if method == "fluid" or search.dynamic is None:
        return DynamicPolicy(method, BENCHMARKS[method], _enclosure(section), (), (), ())
    shares = search.dynamic.shares.reshape(-1, len(search.system.classes))
    return DynamicPolicy(
        method,
        BENCHMARKS[method],
        _enclosure(section),
        tuple(search.states or ((busy,) for busy in range(len(shares)))),
        tuple(tuple(map(_sold_at, row)) for row in search.market.prices(shares).tolist()),
        tuple(map(tuple, (search.market.arrival_rates * shares).tolist())),
    )


def _notes(
    search: Search,
    static: StaticPolicy,
    deterministic: StaticPolicy | None,
    dynamic: DynamicPolicy,
    compare: bool,
) -> Iterator[str]:
    def is_loose(revenue: Enclosure) -> bool:
        return revenue.upper - revenue.lower > TIGHT * revenue.lower

    for name, table in search.system.tables.items():
        yield from (f"Class {shown(name)}: {note}" for note in table.notes)
    if dynamic.method == "fluid":
        yield NO_CONVERGENCE if search.states else TOO_MANY_STATES
    elif is_loose(dynamic.revenue) or (search.is_pool and is_loose(static.revenue)):
        yield ROUNDING
    if compare and dynamic.states and search.averaged is None:
        yield NO_AVERAGE
    if not search.is_pool:
        yield NETWORK
    elif deterministic is not None and is_loose(deterministic.revenue):
        yield TOO_MANY_CASES
    if search.draft.levels.are_bounds:
        yield BOUNDED_LEVELS
    if search.market.revenues(np.zeros(len(static.prices))).any():
        yield SUPREMUM
