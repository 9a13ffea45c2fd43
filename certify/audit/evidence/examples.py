"""Evidence from pricing concrete systems.

The checker encloses the best revenues, so claims about those are certified. For a constructed policy it
encloses only the rates that the search computed, so claims about those are reproduced.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from certify.audit.context import AuditContext, once
from certify.audit.evidence import instances
from certify.audit.evidence.spot_checks import g, level
from certify.audit.evidence.stored import Checked, checked, guarantee
from certify.audit.evidence.values import Evidence, Value
from certify.check.system import conditions as checked_system
from certify.exact import exact_text, to_fraction
from certify.pricing import Enclosure, Exponential, Pricing, System, Uniform, price
from certify.search.writer import document_bytes

RANDOM_NOTE = f"Spot-checked on {instances.RANDOM_SYSTEMS} seeded"


@once
def priced(context: AuditContext, system: System, compare: bool = True) -> Pricing:
    return price(system, compare=compare)


def _middle(enclosure: Enclosure) -> float:
    return float(enclosure.lower + enclosure.upper) / 2


def _enclosed(context: AuditContext, system: System) -> Checked:
    """A certificate of the best revenues. It leaves out other policies, which only Arb could check."""
    return checked(priced(context, system, False).certificate, about=instances.NAMES[system])


def static_ratio(context: AuditContext, system: System) -> Evidence:
    certificate = _enclosed(context, system)
    claim = certificate.stating(checked_system.Revenues)
    return certificate.shows(
        claim.static_lower / claim.dynamic_upper, claim.static_upper / claim.dynamic_lower
    )


def static_ceiling(context: AuditContext, system: System) -> Evidence:
    """An upper bound on every guarantee for a class that holds this system: its best fixed price's ratio."""
    member = static_ratio(context, system)
    # Of other valuations, Coq proves only that the system is strongly regular, which is a wider class.
    is_mhr = isinstance(system.classes[0].valuation, Exponential)
    proofs = tuple(replace(proof, is_counterexample=is_mhr) for proof in member.proofs)
    return Evidence("certified", {"": Value(upper=member.values[""].upper)}, proofs=proofs)


def room_above_theorem_1(context: AuditContext) -> Evidence:
    floor, top = (
        guarantee(context, "regular-15-19.json", "regular", "2.."),
        static_ceiling(context, instances.TABLE_4_REGULAR),
    )
    room = (top.values[""].upper or Fraction(1)) - (floor.values[""].lower or 0)
    return Evidence("certified", {"": Value(upper=room)}, proofs=floor.proofs + top.proofs)


def example_2_revenues(context: AuditContext) -> Evidence:
    certificate = _enclosed(context, instances.EXAMPLE_2)
    claim = certificate.stating(checked_system.Revenues)
    values = {
        "dynamic": Value(to_fraction(claim.dynamic_lower), to_fraction(claim.dynamic_upper)),
        "static": Value(to_fraction(claim.static_lower), to_fraction(claim.static_upper)),
    }
    return Evidence("certified", values, proofs=(certificate.proof,))


def example_2_policies(context: AuditContext) -> Evidence:
    result = priced(context, instances.EXAMPLE_2)
    averaged = result.policies["averaged"]
    found = {
        "averaged revenue": _middle(averaged.revenue),
        "averaged ratio": _middle(averaged.ratio),
        "difference": _middle(result.ratio) - _middle(averaged.ratio),
    }
    for j in range(2):
        found[f"averaged rate {j + 1}"] = averaged.prices[j].rate
        found[f"static rate {j + 1}"] = result.static.prices[j].rate
        for state, rates in zip(result.dynamic.states, result.dynamic.rates, strict=True):
            found[f"rate {j + 1} in {state}"] = rates[j]
    note = "By policy iteration. The example rounds some figures and truncates others; the ledger says which."
    return Evidence("reproduced", {label: Value.about(value) for label, value in found.items()}, (note,))


def fluid_with_one_unit(context: AuditContext) -> Evidence:
    """The fluid rates are solved exactly, and the checker encloses what those very rates earn."""
    system = instances.ONE_UNIT
    rates, offered = _exact_fluid_policy(system)
    revenue = exact_text(offered * level(1, 1))
    document = json.loads(priced(context, system, compare=False).certificate)
    policy = {"name": "fluid", "lower": revenue, "upper": revenue, "rates": list(map(exact_text, rates))}
    certificate = checked(document_bytes({**document, "policies": [policy]}), about="fluid-one-unit")
    claim = certificate.stating(checked_system.Revenues)
    note = (
        "Our example has one unit, and two classes with prices 2000 - 100000*lambda and 1 - 0.1*lambda, "
        "each served at rate 1. "
        f"The fluid rates, {rates[0]} and {rates[1]}, add up to 1 and have equal marginal revenue."
    )
    value = Value(upper=to_fraction(claim.policies[0][2] / claim.dynamic_lower))
    return Evidence("certified", {"": value}, (note,), (certificate.proof,))


def _exact_fluid_policy(system: System) -> tuple[list[Fraction], Fraction]:
    """For one unit, service rates of 1 and linear demands: the rates, and their revenue before blocking."""
    lines = [
        (c.valuation.high, (c.valuation.high - c.valuation.low) / c.arrival_rate)
        for c in system.classes
        if isinstance(c.valuation, Uniform) and c.service_rate == 1
    ]
    marginal = (sum(top / slope for top, slope in lines) - 2) / sum(
        (1 / slope for _, slope in lines), Fraction(0)
    )
    rates = [(top - marginal) / (2 * slope) for top, slope in lines]
    feasible = all(0 <= rate <= c.arrival_rate for rate, c in zip(rates, system.classes, strict=True))
    if not (marginal >= 0 and feasible and sum(rates) == 1):
        raise ArithmeticError("these rates do not solve the fluid program")
    return rates, sum(
        (rate * (top - slope * rate) for rate, (top, slope) in zip(rates, lines, strict=True)), Fraction(0)
    )


def _members(context: AuditContext, policy: str, sequences: Mapping[str, Mapping[str, System]]) -> Evidence:
    """Price sequences of systems that approach a limit. The value is the policy's ratio in the last."""
    values, notes = {}, []
    for label, members in sequences.items():
        ratios = {name: _ratio_of(context, system, policy) for name, system in members.items()}
        values[label] = Value.about([*ratios.values()][-1])
        steps = "; ".join(f"{ratio:.6f} at {name}" for name, ratio in ratios.items())
        notes.append(f"{label}: {steps}." if label else f"{steps}.")
    return Evidence(
        "reproduced", values, (*notes, "Finite members of the limit; the limit itself is a written proof.")
    )


def _ratio_of(context: AuditContext, system: System, policy: str) -> float:
    # A network's fluid policy, and the best single prices, come without the slower comparison.
    compare = policy != "deterministic" and (policy != "fluid" or system.is_pool)
    result = priced(context, system, compare)
    return _middle({**result.policies, "deterministic": result.deterministic or result.static}[policy].ratio)


def averaged_policy_limits(context: AuditContext, capacities: Iterable[int]) -> Evidence:
    def members(capacity: int) -> dict[str, System]:
        return {f"mu = 1e-{k}": instances.hyperbolic(capacity, 3, 10, Fraction(1, 10**k)) for k in (2, 4, 6)}

    return _members(context, "averaged", {f"C = {capacity}": members(capacity) for capacity in capacities})


def single_price_limits(context: AuditContext, capacities: Iterable[int]) -> Evidence:
    def members(capacity: int) -> dict[str, System]:
        return {
            f"lambda_H = 1e-{k}, Lambda = 1e{k + 1}, epsilon = 1e-{e}": instances.two_valuations(
                capacity, Fraction(1, 10**k), 10 ** (k + 1), Fraction(1, 10**e)
            )
            for k, e in ((2, 9), (4, 13))
        }

    return _members(
        context, "deterministic", {f"C = {capacity}": members(capacity) for capacity in capacities}
    )


def one_price_limit(context: AuditContext) -> Evidence:
    """With one unit the best static policy is the best dynamic one, so either serves as the benchmark."""
    members = {f"mu_1 = 1e-{k}": instances.example_1(Fraction(1, 10**k)) for k in (3, 6)}
    return _members(context, "one-price", {"": members})


def one_price_revenues(context: AuditContext) -> Evidence:
    rates = Fraction(1, 10**3), Fraction(1, 10**6)
    most = max(
        _middle(priced(context, instances.example_1(mu), True).policies["one-price"].revenue) / mu
        for mu in rates
    )
    half = Fraction(1, 2)
    values = {
        "one price, over mu_1": Value.about(most),
        "class 2 alone": Value.exactly(half * (1 - half) * level(1, half)),
    }
    return Evidence("reproduced", values, ("The best single price found at mu_1 = 1e-3 and 1e-6.",))


def averaged_network_limits(context: AuditContext, epsilon: Fraction) -> Evidence:
    members = {f"Lambda = 1e{k}": instances.example_3(epsilon, 10**k) for k in (4, 6)}
    averaged, arrivals = _members(context, "averaged", {"averaged": members}), 10**6
    last = instances.example_3(epsilon, arrivals)
    alone = float((arrivals - Fraction(1, arrivals)) / (1 + arrivals)) / _middle(
        priced(context, last, True).dynamic.revenue
    )
    return Evidence("reproduced", {**averaged.values, "class 1 alone": Value.about(alone)}, averaged.notes)


def fluid_network_limits(context: AuditContext, shapes: Iterable[tuple[int, int]]) -> Evidence:
    def members(capacity: int, resources: int) -> dict[str, System]:
        return {
            f"epsilon = 1e-{k}, H = 1e{k + 1}": instances.example_4(
                capacity, resources, Fraction(1, 10**k), 10 ** (k + 1)
            )
            for k in (3, 5)
        }

    return _members(context, "fluid", {f"C = {c}, K = {k}": members(c, k) for c, k in shapes})


def large_bundle_limits(context: AuditContext, sizes: Iterable[int]) -> Evidence:
    def members(n: int) -> dict[str, System]:
        return {
            f"epsilon = 1e-{k}, H = 1e8": instances.example_5(n, Fraction(1, 10**k), 10**8) for k in (3, 5)
        }

    return _members(context, "fluid", {f"n = {n}": members(n) for n in sizes})


def _least(found: Iterable[tuple[Fraction, Fraction]], systems: str) -> Evidence:
    """The worst of some spot checks. Each is a lower bound on a ratio, and the ratio that is guaranteed."""
    ratios, guarantees = zip(*found, strict=True)
    share = min(ratio / floor for ratio, floor in zip(ratios, guarantees, strict=True))
    values = {"least ratio": Value(lower=min(ratios)), "least ratio/guarantee": Value(lower=share)}
    return Evidence("analytic", values, (f"{RANDOM_NOTE} {systems}.",))


def _capacity(result: Pricing) -> int:
    return result.system.resources[0].capacity


def regular_spot_check(context: AuditContext, policy: str) -> Evidence:
    results = [priced(context, system) for system in instances.random_regular()]
    floors = [g(c) if policy == "averaged" else level(c, c) for c in map(_capacity, results)]
    ratios = [result.policies[policy].ratio.lower for result in results]
    return _least(zip(ratios, floors, strict=True), "systems of 2 or 3 classes with linear demand, C = 2..5")


def irregular_spot_check(context: AuditContext, lotteries: bool) -> Evidence:
    def pair(result: Pricing) -> tuple[Fraction, Fraction]:
        capacity = _capacity(result)
        if lotteries:
            return result.ratio.lower, g(capacity)
        return (result.deterministic or result.static).ratio.lower, Fraction(capacity, 2 * capacity - 1)

    results = (priced(context, system, False) for system in instances.random_irregular())
    return _least(map(pair, results), "systems of one class with irregular demand, C = 2..6")


def network_spot_check(context: AuditContext) -> Evidence:
    def pair(system: System) -> tuple[Fraction, Fraction]:
        largest = max(len(customers.uses) for customers in system.classes)
        return price(system, max_states=1).policies["fluid"].ratio.lower, Fraction(1, 2**largest)

    systems = "networks of 3 resources and 3 classes, against the fluid bound, as in the proof"
    return _least(map(pair, instances.random_networks()), systems)
