"""The conditions of a `system` certificate. This folder's `__init__.py` explains the argument and its words.

Class j has the service rate μ_j. It earns r_j(λ) at the rate of sales λ, and r_j*(c) is its best profit if
each sale costs c. `lower` and `upper` are the bounds in the section of the file that is being checked. The
formulas are in `revenue.py`. Coq proves only the upper bound on the ratio, for one class in a pool.
"""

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
    """The claim: bounds on the best revenues of `system`, and on those of the file's named policies."""

    static_lower: fmpq
    static_upper: fmpq
    dynamic_lower: fmpq
    dynamic_upper: fmpq
    method: str  # which benchmark `dynamic` is
    system: System
    deterministic: tuple[fmpq, fmpq] | None
    policies: tuple[tuple[str, fmpq, fmpq], ...]


def check(document: Document, judge: Judge) -> Conclusion:
    """Prove every condition, and return what follows. Raises a subclass of `NotVerified` otherwise.

    See docs/format.md, "Conditions of a system", and docs/format-system.md, "Keys". Coq:
    SystemCheck.check_system_sound.
    """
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
    """Prove the bounds in `static`, `deterministic` and `policies`.

    The first two bound a best revenue, so their `upper` must hold for every policy of their sort. If the file
    asks for bounded service levels, lower bounds use `least_levels`, and upper bounds use the level 1.

    Raises `Fails` or `Undecided`. See docs/format-system.md, "Static policies".
    """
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
    """Return `static_revenue` with a cache, since it is slow in a network and claims share their offers."""

    @cache
    def revenue(offers: tuple[Offer, ...], lift: Lift, bits: int) -> Real:
        return static_revenue(system, offers, levels, lift)

    return lambda offers, lift: revenue(offers, lift, ctx.prec)


def single_prices_bring_the_rates(judge: Judge, system: System, policy: Policy) -> None:
    """Prove that none of the policy's rates needs a lottery, by `price_is_not_negative`.

    Raises `Fails` or `Undecided`. See docs/format-system.md, "Single prices".
    """
    for j, (customers, offer) in enumerate(zip(system.classes, policy.offers, strict=True)):
        for _, rate in () if isinstance(offer, fmpq) else offer:
            price_is_not_negative(judge, f"{policy.place}.rates[{j}]", customers, rate)


def price_is_not_negative(judge: Judge, place: str, customers: CustomerClass, rate: fmpq) -> None:
    """Prove p(q) ≥ 0 for the share q that buys at this rate, if the demand curve can have p(q) < 0.

    Otherwise only a lottery, between the price 0 and refusal, brings the rate.

    Raises `Fails` or `Undecided`. See docs/format-system.md, "Single prices".
    """
    share = rate / customers.arrival_rate
    piece = customers.piece_at(share)
    if piece.rations and 0 < share < 1:
        name = "a single price brings the rate: price >= 0"
        judge.require(place, name, lambda: (piece.price(share), fmpq(0)))


def earns_at_least(judge: Judge, policy: Policy, earnings: Earnings, steps: int) -> None:
    """Prove Σ_j r_j(λ_j)·S_j ≥ lower, where the policy gives class j the rate λ_j and the level S_j.

    Raises `Fails` or `Undecided`. See docs/format-system.md, "Static policies".
    """
    revenue = partial(earnings, policy.offers)
    _require(judge, policy.place, "revenue >= lower", lambda lift: (revenue(lift), policy.lower), steps)


def earns_at_most(judge: Judge, policy: Policy, earnings: Earnings, steps: int) -> None:
    """Prove Σ_j r_j(λ_j)·S_j ≤ upper, where the policy gives class j the rate λ_j and the level S_j.

    Raises `Fails` or `Undecided`. See docs/format-system.md, "Static policies".
    """
    revenue = partial(earnings, policy.offers)
    _require(judge, policy.place, "upper >= revenue", lambda lift: (policy.upper, revenue(lift)), steps)


def dynamic_bounds_static(judge: Judge, policy: Policy, dynamic: Dynamic) -> None:
    """Prove upper ≥ dynamic.upper. That bounds every static policy, since each is also a dynamic one.

    Raises `Fails`. See docs/format-system.md, "Upper bounds on static policies".
    """
    judge.require(policy.place, "upper >= dynamic.upper", lambda: (policy.upper, dynamic.upper))


def every_case_is_bounded(judge: Judge, system: System, policy: Policy, case: Split | fmpq) -> None:
    """Prove that no static policy in a pool earns more than `upper`, with a tangent for each case.

    The two cases of a split share out the pieces of one class's demand, so every single price is in one of
    them.

    Raises `Fails` or `Undecided`. See docs/format-system.md, "Upper bounds on static policies".
    """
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
    """Prove that no static policy in this pool earns more than g = `upper`.

    A policy with the total load ω earns Σ_j r_j(λ_j)/Q(ω), where Q is 1 over the service level. With Q and
    its derivative Q' taken at w = `load` > 0, the condition is

        Σ_j r_j*(g·Q'/μ_j) ≤ g·(Q − w·Q').

    It puts Σ_j r_j(λ_j) below g times the tangent to Q at w. Q is convex, so it lies above its tangent.

    Raises `Fails` or `Undecided`. See docs/format-system.md, "Upper bounds on static policies". Coq:
    Refutation.tangent_gives_ceiling.
    """
    if not load > 0:
        raise Fails(f"{policy.place}: load must be positive")
    judge.plan(2 * system.capacities[0] + PIECE_STEPS * system.pieces)
    steps = 2 * (system.capacities[0] + system.pieces)
    name = "g*(Q - w*Q') >= sum of r*(g*Q'/mu)"
    _require(judge, policy.place, name, lambda lift: tangent_sides(system, policy.upper, lift(load)), steps)


def inventory_claims_hold(judge: Judge, system: System, dynamic: Dynamic) -> None:
    """Prove that the best inventory-based revenue lies between `lower` and `upper`.

    The system must be a pool with one class, and the file must give C rates and C costs.

    Raises `Fails` or `Undecided`. See docs/format.md, "Conditions of a system", 3 and 4.
    """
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
    """Prove Σ P_i·r(λ_i) ≥ lower, for the policy that sells at the file's rate λ_i with i units busy.

    P_i is the share of time that i units are busy. Some price must bring each rate.

    Raises `Fails` or `Undecided`. See docs/format.md, "Conditions of a system", 3. Coq:
    SystemCheck.policy_earnings_encloses.
    """
    if not all(map(customers.can_sell_at, dynamic.rates)):
        raise Fails("dynamic.rates: no price brings one of these rates")
    revenue = partial(inventory_revenue, customers, dynamic.rates)
    steps = len(dynamic.rates) * len(customers.pieces)
    _require(judge, "dynamic", "revenue >= lower", lambda lift: (revenue(lift), dynamic.lower), steps)


def costs_bound_inventory(judge: Judge, dynamic: Dynamic, gains: Callable[[int], Real], busy: int) -> None:
    """Prove r*(c_i) + i·μ·c_{i−1} ≤ upper for i = `busy`, where c_i is the file's cost of a sale.

    There is no first term at i = C. By the balance equations, a policy earns at most the mean of the left
    side over its states.

    Raises `Fails` or `Undecided`. See docs/format.md, "Conditions of a system", 4.
    """
    name = "upper >= r*(c_i) + i*mu*c_{i-1}"
    judge.require(f"dynamic, state {busy}", name, lambda: (dynamic.upper, gains(busy)))


def state_claims_hold(judge: Judge, system: System, dynamic: Dynamic) -> None:
    """Prove that with exponential service times the best dynamic revenue lies between the bounds.

    The file must give a value for each state, which counts the customers of each class in service. Each state
    must then pass `gain_is_enclosed`.

    Raises `Fails` or `Undecided`. See docs/format-system.md, "The method `states`".
    """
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
    """Prove lower ≤ gain ≤ upper in this state, for the gain that `state_gains` defines.

    The gain is the most that the revenue rate plus the drift of the file's values can be, and that drift
    averages to 0. So no policy earns more than the largest gain, and one that attains every gain earns at
    least the smallest.

    Raises `Fails` or `Undecided`. See docs/format-system.md, "The method `states`".
    """
    place, gain = f"dynamic, state {list(state)}", partial(gains, state)
    judge.require(place, "upper >= gain", lambda: (dynamic.upper, gain()), system.pieces)
    judge.require(place, "gain >= lower", lambda: (gain(), dynamic.lower), system.pieces)


def fluid_claims_hold(judge: Judge, system: System, dynamic: Dynamic, static_lower: fmpq) -> None:
    """Prove that the best revenue of any policy, under any service law, lies between the bounds.

    With a rent y_k ≥ 0 for each resource, the conditions are upper ≥ `fluid_bound` and lower ≤ static.lower.
    By Little's law, no policy pays more rent on average than Σ_k y_k·C_k, where C_k is the capacity.

    Raises `Fails` or `Undecided`. See docs/format-system.md, "The method `fluid`".
    """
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
    """Prove an inequality in enclosures, or in rationals if it is a tie and the computation is short."""
    tie = Tie(partial(sides, lambda value: value), lambda: exact_system_steps(steps, judge.longest_number))
    judge.require(place, name, partial(sides, arb), steps, tie if steps <= EXACT_STEPS else None)
