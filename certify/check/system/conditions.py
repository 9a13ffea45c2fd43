"""Checks a system certificate: one function for each inequality of docs/format-system.md."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

from flint import arb, ctx, fmpq

from ..judge import Judge, Real, Tie
from ..reader import Document, longest_string
from ..verdict import Conclusion, Fails
from ..work import PIECE_STEPS, exact_system_steps
from .format import Certificate, Dynamic, Policy, Split, read
from .levels import Levels, exact_levels, least_levels
from .model import CustomerClass, Offer, System, Vector
from .revenue import (
    Lift,
    fluid_bound,
    inventory_gains,
    inventory_revenue,
    state_gains,
    static_revenue,
    tangent_sides,
)
from .statement import headline, in_coq, premises, statement
from .states import states

EXACT_STEPS = 500  # a longer computation is too slow in rationals, so a tie in it stays undecided

Earnings = Callable[[tuple[Offer, ...], Lift], Real]


@dataclass(frozen=True)
class Revenues:
    static_lower: fmpq
    static_upper: fmpq
    dynamic_lower: fmpq
    dynamic_upper: fmpq
    method: str  # which benchmark `dynamic` is
    system: System
    deterministic: tuple[fmpq, fmpq] | None
    policies: tuple[tuple[str, fmpq, fmpq], ...]


def check(document: Document, judge: Judge) -> Conclusion:
    certificate = read(document, judge)
    judge.longest_number = longest_string(document)
    system, static, dynamic = certificate.system, certificate.static, certificate.dynamic
    deterministic = certificate.deterministic
    static_claims_hold(judge, certificate)
    if dynamic.method == "one-class":
        inventory_claims_hold(judge, system, dynamic)
    elif dynamic.method == "states":
        state_claims_hold(judge, system, dynamic)
    else:
        fluid_claims_hold(judge, system, dynamic, static.lower)
    claim = Revenues(
        static.lower,
        static.upper,
        dynamic.lower,
        dynamic.upper,
        dynamic.method,
        system,
        None if deterministic is None else (deterministic.lower, deterministic.upper),
        tuple((name, policy.lower, policy.upper) for name, policy in certificate.policies),
    )
    counts = {"classes": len(system.classes)}
    sentences = statement(certificate), headline(certificate)
    return Conclusion(claim, *sentences, premises(certificate), in_coq(certificate), counts)


def static_claims_hold(judge: Judge, certificate: Certificate) -> None:
    system = certificate.system
    if certificate.deterministic is not None:
        single_prices_bring_the_rates(judge, system, certificate.deterministic)
    levels, steps = least_levels(system) if certificate.bounded else exact_levels(system, judge)
    least = _earnings(system, levels)
    most = _earnings(system, lambda loads: [fmpq(1)] * len(loads)) if certificate.bounded else least
    best = [policy for policy in (certificate.static, certificate.deterministic) if policy is not None]
    judge.plan((steps + PIECE_STEPS * system.pieces) * (len(best) + 2 * len(certificate.policies)))
    steps += system.pieces
    for policy in best:
        earns_at_least(judge, policy, least, steps)
        if policy.load is None:
            dynamic_bounds_static(judge, policy, certificate.dynamic)
        else:
            every_case_is_bounded(judge, system, policy, policy.load)
    for _, policy in certificate.policies:
        earns_at_least(judge, policy, least, steps)
        earns_at_most(judge, policy, most, steps)


def _earnings(system: System, levels: Levels) -> Earnings:
    """A network's revenue is slow to work out, and several claims speak of the same offers."""

    @cache
    def revenue(offers: tuple[Offer, ...], lift: Lift, bits: int) -> Real:
        return static_revenue(system, offers, levels, lift)

    return lambda offers, lift: revenue(offers, lift, ctx.prec)


def single_prices_bring_the_rates(judge: Judge, system: System, policy: Policy) -> None:
    for j, (customers, offer) in enumerate(zip(system.classes, policy.offers, strict=True)):
        for _, rate in () if isinstance(offer, fmpq) else offer:
            price_is_not_negative(judge, f"{policy.place}.rates[{j}]", customers, rate)


def price_is_not_negative(judge: Judge, place: str, customers: CustomerClass, rate: fmpq) -> None:
    """Otherwise only a lottery brings the rate."""
    share = rate / customers.arrival_rate
    piece = customers.piece_at(share)
    if piece.rations and 0 < share < 1:
        name = "a single price brings the rate: price >= 0"
        judge.require(place, name, lambda: (piece.price(share), fmpq(0)))


def earns_at_least(judge: Judge, policy: Policy, earnings: Earnings, steps: int) -> None:
    revenue = partial(earnings, policy.offers)
    _require(judge, policy.place, "revenue >= lower", lambda lift: (revenue(lift), policy.lower), steps)


def earns_at_most(judge: Judge, policy: Policy, earnings: Earnings, steps: int) -> None:
    revenue = partial(earnings, policy.offers)
    _require(judge, policy.place, "upper >= revenue", lambda lift: (policy.upper, revenue(lift)), steps)


def dynamic_bounds_static(judge: Judge, policy: Policy, dynamic: Dynamic) -> None:
    """A static policy is one of the dynamic ones."""
    judge.require(policy.place, "upper >= dynamic.upper", lambda: (policy.upper, dynamic.upper))


def every_case_is_bounded(judge: Judge, system: System, policy: Policy, case: Split | fmpq) -> None:
    """The two cases of a split share out one class's pieces, so they leave no price out."""
    if not isinstance(case, Split):
        tangent_bounds_static(judge, system, policy, case)
        return
    j, classes = case.index, system.classes
    if not (0 <= j < len(classes) and 0 < case.pieces < len(classes[j].pieces)):
        raise Fails(f"{policy.place}.load: a split must name a class, and leave it a piece on each side")
    pieces = classes[j].pieces
    for kept, inner in (pieces[: case.pieces], case.first), (pieces[case.pieces :], case.rest):
        narrowed = (*classes[:j], replace(classes[j], pieces=kept), *classes[j + 1 :])
        every_case_is_bounded(judge, replace(system, classes=narrowed), policy, inner)


def tangent_bounds_static(judge: Judge, system: System, policy: Policy, load: fmpq) -> None:
    """Q is convex, so it lies above its tangent at `load`; then no static policy earns more than g."""
    if not load > 0:
        raise Fails(f"{policy.place}: load must be positive")
    judge.plan(2 * system.capacities[0] + PIECE_STEPS * system.pieces)
    steps = 2 * (system.capacities[0] + system.pieces)
    name = "g*(Q - w*Q') >= sum of r*(g*Q'/mu)"
    _require(judge, policy.place, name, lambda lift: tangent_sides(system, policy.upper, lift(load)), steps)


def inventory_claims_hold(judge: Judge, system: System, dynamic: Dynamic) -> None:
    if not (system.is_pool and len(system.classes) == 1):
        raise Fails("dynamic: the method one-class needs one class, which uses one unit of one resource")
    (capacity,), (customers,) = system.capacities, system.classes
    if not len(dynamic.rates) == len(dynamic.costs) == capacity:
        raise Fails(f"dynamic: rates and costs must each have {capacity} values")
    judge.plan((2 * capacity + 1) * system.pieces)
    inventory_policy_earns(judge, customers, dynamic)
    gains = inventory_gains(customers, dynamic.costs)
    for busy in range(capacity + 1):
        costs_bound_inventory(judge, dynamic, gains, busy)


def inventory_policy_earns(judge: Judge, customers: CustomerClass, dynamic: Dynamic) -> None:
    if not all(map(customers.can_sell_at, dynamic.rates)):
        raise Fails("dynamic.rates: no price brings one of these rates")
    revenue = partial(inventory_revenue, customers, dynamic.rates)
    steps = len(dynamic.rates) * len(customers.pieces)
    _require(judge, "dynamic", "revenue >= lower", lambda lift: (revenue(lift), dynamic.lower), steps)


def costs_bound_inventory(judge: Judge, dynamic: Dynamic, gains: Callable[[int], Real], busy: int) -> None:
    """A policy's revenue is at most the stationary mean of these gains."""
    name = "upper >= r*(c_i) + i*mu*c_{i-1}"
    judge.require(f"dynamic, state {busy}", name, lambda: (dynamic.upper, gains(busy)))


def state_claims_hold(judge: Judge, system: System, dynamic: Dynamic) -> None:
    judge.plan(2 * len(dynamic.values) * (system.pieces + len(system.classes) ** 2))
    space = states(system, judge)
    if len(dynamic.values) != len(space):
        raise Fails(f"dynamic: values has {len(dynamic.values)} entries, for {len(space)} states")
    gains = state_gains(system, dict(zip(space, dynamic.values, strict=True)))
    for state in space:
        gain_is_enclosed(judge, system, dynamic, gains, state)


def gain_is_enclosed(
    judge: Judge, system: System, dynamic: Dynamic, gains: Callable[[Vector], Real], state: Vector
) -> None:
    """No policy earns more than the largest gain, and the greedy one earns at least the smallest."""
    place, gain = f"dynamic, state {list(state)}", partial(gains, state)
    judge.require(place, "upper >= gain", lambda: (dynamic.upper, gain()), system.pieces)
    judge.require(place, "gain >= lower", lambda: (gain(), dynamic.lower), system.pieces)


def fluid_claims_hold(judge: Judge, system: System, dynamic: Dynamic, static_lower: fmpq) -> None:
    """Weak duality for the fluid program, which bounds every policy; a static one bounds from below."""
    if len(dynamic.costs) != len(system.capacities) or not all(rent >= 0 for rent in dynamic.costs):
        raise Fails("dynamic: costs needs one value for each resource, and none negative")
    steps = system.pieces + len(system.classes) * len(system.capacities)
    judge.plan(steps)
    bound = partial(fluid_bound, system, dynamic.costs)
    judge.require("dynamic", "upper >= fluid bound", lambda: (dynamic.upper, bound()), steps)
    judge.require("dynamic", "static.lower >= lower", lambda: (static_lower, dynamic.lower))


def _require(
    judge: Judge, place: str, name: str, sides: Callable[[Lift], tuple[Real, Real]], steps: int
) -> None:
    tie = Tie(partial(sides, lambda value: value), lambda: exact_system_steps(steps, judge.longest_number))
    judge.require(place, name, partial(sides, arb), steps, tie if steps <= EXACT_STEPS else None)
