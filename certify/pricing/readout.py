"""Reads the results off a certificate that the checker has accepted."""

import json
from collections.abc import Iterator
from fractions import Fraction
from math import isnan
from types import MappingProxyType

import numpy as np

from certify.check.system.words import BENCHMARKS, ratio
from certify.exact import to_fmpq, to_fraction
from certify.pricing.certificate import Json
from certify.pricing.guarantees import universal_guarantees
from certify.pricing.policies import Search
from certify.pricing.reading.inputs import shown
from certify.pricing.results import ClassPrice, Draw, DynamicPolicy, Enclosure, Pricing, StaticPolicy
from certify.reports import FileReport

TIGHT = Fraction(1, 10**9)

TOO_MANY_STATES = (
    "The state space is past the limit (--max-states; lower with many classes), so the comparison is with "
    "the fluid bound, which no policy exceeds. The true ratio may be well above the lower end."
)
NO_CONVERGENCE = "Policy iteration did not converge, so the comparison is with the fluid bound."
ROUNDING = "Rounding in the search left an enclosure wider than usual. It still holds."
NETWORK = (
    "In a network these are the best static prices found. They earn the lower end of the static revenue; "
    "its upper end is the dynamic bound."
)
TOO_MANY_CASES = "The search for single prices stopped early. Better ones may exist, within the enclosure."
BOUNDED_LEVELS = "The network is too large for the product form, so the service levels are lower bounds."
SUPREMUM = (
    "With Pareto shape 1, a class that is priced out still earns in the limit of ever higher prices. "
    "That limit is counted, though no finite price attains it."
)


def read_off(search: Search, certificate: bytes, report: FileReport) -> Pricing:
    document = json.loads(certificate)
    dynamic = _dynamic(search, document["dynamic"])

    def policy(section: Json) -> StaticPolicy:
        revenue = _enclosure(section)
        return StaticPolicy(_prices(search, section), revenue, _ratio(revenue, dynamic.revenue))

    static = policy(document["static"])
    deterministic = policy(document["deterministic"]) if "deterministic" in document else None
    return Pricing(
        search.system,
        static,
        dynamic,
        deterministic,
        MappingProxyType({section["name"]: policy(section) for section in document.get("policies", ())}),
        universal_guarantees(search.system),
        tuple(_notes(search, static, deterministic, dynamic)),
        certificate,
        report,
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
    levels = search.draft.service_levels((rates / market.service_rates).tolist())
    rows = zip(classes, chances.tolist(), *prices.tolist(), rates.tolist(), levels, strict=True)
    return tuple(
        ClassPrice(customers.name, _sold_at(cheap), (), rate, level)
        if chance == 1
        else ClassPrice(
            customers.name, None, (Draw(chance, cheap), Draw(1 - chance, _sold_at(dear))), rate, level
        )
        for customers, chance, cheap, dear, rate, level in rows
    )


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
    search: Search, static: StaticPolicy, deterministic: StaticPolicy | None, dynamic: DynamicPolicy
) -> Iterator[str]:
    def is_loose(revenue: Enclosure) -> bool:
        return revenue.upper - revenue.lower > TIGHT * revenue.lower

    for name, table in search.system.tables.items():
        yield from (f"Class {shown(name)}: {note}" for note in table.notes)
    if dynamic.method == "fluid":
        yield NO_CONVERGENCE if search.states else TOO_MANY_STATES
    elif is_loose(dynamic.revenue) or (search.is_pool and is_loose(static.revenue)):
        yield ROUNDING
    if not search.is_pool:
        yield NETWORK
    elif deterministic is not None and is_loose(deterministic.revenue):
        yield TOO_MANY_CASES
    if search.draft.is_bounded:
        yield BOUNDED_LEVELS
    if search.market.revenues(np.zeros(len(static.prices))).any():
        yield SUPREMUM
