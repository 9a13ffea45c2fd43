"""Turns the search's floats into the sections of a `system` certificate (docs/format-system.md).

Each bound is computed with the checker's own formulas and then rounded outwards, so that the checker should
accept it at once. Until the checker has read the finished bytes, it is only a proposal.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import Any

from flint import arb, ctx, fmpq

from certify.check.judge import Judge, Real
from certify.check.reader import rationals
from certify.check.system import model
from certify.check.system.conditions import every_case_is_bounded
from certify.check.system.families import read_pieces
from certify.check.system.format import Policy, read_cases, read_offers, read_system
from certify.check.system.model import Offer, Vector
from certify.check.system.revenue import (
    fluid_bound,
    inventory_gains,
    inventory_revenue,
    state_gains,
    static_revenue,
)
from certify.check.system.states import states
from certify.check.verdict import DEFAULT_LIMITS, Fails, OverLimit
from certify.errors import UndecidedError
from certify.exact import exact_text, to_fmpq
from certify.pricing.levels import service_levels
from certify.pricing.model import CustomerClass, System
from certify.pricing.solvers.curves import Floats
from certify.pricing.solvers.deterministic import Case
from certify.pricing.solvers.inventory import InventoryPolicy
from certify.pricing.solvers.market import NEGLIGIBLE, Lottery, Market
from certify.pricing.solvers.markov import StatePolicy

Json = dict[str, Any]

BITS = 192
DIGITS = 15  # of a bound
VALUE_DIGITS = 32  # of a state's value, which the search holds in two floats
LEAST_LOAD = 1e-30  # a tangent needs a positive load
LEAST_REVENUE = 1e-200


class Draft:
    """Writes the sections of one system's certificate. A share is the part of the arrivals that buys."""

    def __init__(self, system: System, market: Market) -> None:
        self.system, self.market = system, market
        self.heading: Json = {
            "format": 1,
            "kind": "system",
            "resources": [{"name": r.name, "capacity": r.capacity} for r in system.resources],
            "classes": [_class_json(system, customers) for customers in system.classes],
        }
        self.exact = read_system(self.heading, Judge(DEFAULT_LIMITS))
        self.levels = service_levels(self.exact)
        self._levels_found: dict[tuple[Offer, ...], Sequence[Real]] = {}
        if self.levels.are_bounds:
            self.heading["service_levels"] = "bounded"

    def states(self, most: int) -> list[Vector] | None:
        """Return all states, or None if there are more than `most` or than the checker's default limit."""
        size = most * (len(self.system.classes) + len(self.system.resources))
        limits = replace(DEFAULT_LIMITS, max_capacity=min(size, DEFAULT_LIMITS.max_capacity), max_work=10**8)
        try:
            return states(self.exact, Judge(limits))
        except OverLimit:
            return None

    def rates(self, shares: Floats) -> Json:
        """Return a static policy that sells to these shares on average, by lottery where that earns more."""
        return self._rates(self.market.offers(shares))

    def single_rates(self, shares: Floats) -> Json:
        """Return the static policy that sells to these shares without lotteries."""
        return self._rates(shares.tolist())

    def _rates(self, offers: Iterable[float | Lottery]) -> Json:
        return {
            "rates": [_offer_json(c, offer) for c, offer in zip(self.system.classes, offers, strict=True)]
        }

    def enclosed(self, offers: Json) -> Json | None:
        """Return the policy with bounds on its revenue, or None if it earns next to nothing."""
        exact = read_offers(offers, "search", self.exact, lotteries=True)
        with ctx.workprec(BITS):
            least = most = static_revenue(self.exact, exact, lambda loads: self._levels(exact, loads), arb)
            if self.levels.are_bounds:
                most = static_revenue(self.exact, exact, lambda loads: [fmpq(1)] * len(loads), arb)
            return {**_bounds(least, most), **offers} if arb(least) > LEAST_REVENUE else None

    def _levels(self, offers: tuple[Offer, ...], loads: Sequence[Real]) -> Sequence[Real]:
        if offers not in self._levels_found:
            self._levels_found[offers] = self.levels.at(loads)
        return self._levels_found[offers]

    def service_levels(self, section: Json) -> list[float]:
        """Return each class's service level under a policy that `enclosed` has returned."""
        offers = read_offers(section, "search", self.exact, lotteries=True)
        return self.levels.as_floats(self._levels_found[offers])

    def bounded_by_tangents(self, section: Json, cases: Case, estimate: float) -> Json:
        """Return the section with an upper bound on the revenue of every static policy.

        The bound starts at the search's `estimate`, and is raised until the checker's condition holds for
        each of the `cases`.
        """
        load = _cases_json(cases)
        start = max(Fraction(estimate), Fraction(section["upper"]))
        for doubling in range(0, 120, 2):
            upper = _rounded(float(start) * (1 + 2e-15 * 2**doubling), ROUND_CEILING)
            bound = to_fmpq(Fraction(upper))
            try:
                policy = Policy("search", bound, bound, (), None)
                every_case_is_bounded(Judge(DEFAULT_LIMITS), self.exact, policy, read_cases(load, "search"))
            except Fails:
                continue
            return {**section, "upper": upper, "load": load}
        raise UndecidedError("no upper bound on the static revenue could be proved")

    def one_class(self, policy: InventoryPolicy) -> Json:
        """Return the section for the best inventory-based policy of one class."""
        rates = [_rate(self.system.classes[0], share) for share in policy.shares.tolist()]
        costs = list(map(decimal, policy.costs.tolist()))
        (customers,), exact_costs = self.exact.classes, rationals(costs, "search")
        with ctx.workprec(BITS):
            earned = inventory_revenue(customers, rationals(rates, "search"), arb)
            gains = map(inventory_gains(customers, exact_costs), range(len(costs) + 1))
            bounds = _bounds(earned, max(arb(gain).upper() for gain in gains))
        return {**bounds, "method": "one-class", "rates": rates, "costs": costs}

    def by_states(self, space: list[Vector], policy: StatePolicy) -> Json | None:
        """Return the section for the best dynamic policy, or None if the search ended too far from it."""
        context = Context(prec=VALUE_DIGITS)
        values = [
            f"{context.add(Decimal(value), Decimal(correction)):f}" if abs(value) > NEGLIGIBLE else "0"
            for value, correction in zip(policy.values.tolist(), policy.corrections.tolist(), strict=True)
        ]
        exact = dict(zip(space, rationals(values, "search"), strict=True))
        with ctx.workprec(BITS):
            gains = list(map(arb, map(state_gains(self.exact, exact), space)))
            least, most = min(gain.lower() for gain in gains), max(gain.upper() for gain in gains)
            if not least > LEAST_REVENUE:
                return None
            return {**_bounds(least, most), "method": "states", "values": values}

    def fluid(self, rents: Floats, static_lower: str) -> Json:
        """Return the section that bounds every dynamic policy by the fluid program with these rents."""
        costs = list(map(decimal, (rents * (1 + 2e-15)).tolist()))
        with ctx.workprec(BITS):
            bound = fluid_bound(self.exact, rationals(costs, "search"))
            return {**_bounds(bound, bound), "lower": static_lower, "method": "fluid", "costs": costs}


def exact_class(system: System, customers: CustomerClass) -> model.CustomerClass:
    """Return the class as the checker reads it."""
    rates = to_fmpq(customers.arrival_rate), to_fmpq(customers.service_rate)
    pieces = read_pieces(_class_json(system, customers)["valuation"], customers.name)
    return model.CustomerClass(*rates, system.bundle(customers), customers.valuation.family, pieces)


def decimal(value: float) -> str:
    """Write a float as a decimal without an exponent. A negligible one becomes 0."""
    return f"{Decimal(repr(float(value))):f}" if abs(value) > NEGLIGIBLE else "0"


def _bounds(least: Real, most: Real) -> Json:
    """Return two decimal bounds. They are moved outwards by more than a float can err, which avoids ties."""
    return {
        "lower": _rounded(float(arb(least).lower()) * (1 - 1e-15), ROUND_FLOOR),
        "upper": _rounded(float(arb(most).upper()) * (1 + 1e-15), ROUND_CEILING),
    }


def _rounded(value: float, direction: str) -> str:
    return f"{Context(prec=DIGITS, rounding=direction).create_decimal_from_float(value):f}"


def _class_json(system: System, customers: CustomerClass) -> Json:
    return {
        "name": customers.name,
        "arrival_rate": exact_text(customers.arrival_rate),
        "service_rate": exact_text(customers.service_rate),
        "uses": list(system.bundle(customers)),
        "valuation": {"family": customers.valuation.family, **customers.valuation.parameters()},
    }


def _rate(customers: CustomerClass, share: float) -> str:
    return exact_text(customers.arrival_rate * customers.valuation.exact_share(share))


def _offer_json(customers: CustomerClass, offer: float | Lottery) -> str | Json:
    if not isinstance(offer, Lottery):
        return _rate(customers, offer)
    return {
        "probability": decimal(offer.probability),
        "rate": _rate(customers, offer.cheap_share),
        "otherwise": _rate(customers, offer.dear_share),
    }


def _cases_json(case: Case) -> str | Json:
    if case.split is None:
        return decimal(max(case.optimum.point.load, LEAST_LOAD))
    index, pieces, first, rest = case.split
    return {"class": index, "pieces": pieces, "first": _cases_json(first), "rest": _cases_json(rest)}
