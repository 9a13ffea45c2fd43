"""What a checked system certificate says, and what it takes from written proofs."""

from flint import fmpq

from ..numerals import round_down, round_up
from ..reader import quote
from .format import Certificate, Policy
from .model import CustomerClass, System

BENCHMARKS = {
    "one-class": "the best inventory-based revenue (any service times)",
    "states": "the best dynamic revenue (exponential service times)",
    "fluid": "the best fully dynamic revenue (any service times)",
}
LEAST_DIGITS, TIE_DIGITS = 6, 20


def ratio(static: tuple[fmpq, fmpq], dynamic: tuple[fmpq, fmpq]) -> tuple[fmpq, fmpq]:
    """A static policy is a dynamic one too, so the ratio is at most 1."""
    return static[0] / dynamic[1], min(static[1] / dynamic[0], fmpq(1))


def interval(lower: fmpq, upper: fmpq) -> str:
    """Rounded outwards, two or three digits past the first that the ends differ in."""
    places = _zeros(upper - lower) + 2 if lower < upper else _zeros(lower) + TIE_DIGITS
    places = max(places, _zeros(lower) + LEAST_DIGITS - 1)
    return f"[{round_down(lower, places)}, {round_up(upper, places)}]"


def _zeros(value: fmpq) -> int:
    """The decimal place of a small positive number's first digit; 1 for a large one."""
    return len(str((1 / value).floor()))


def statement(certificate: Certificate) -> str:
    static = certificate.static.lower, certificate.static.upper
    dynamic = certificate.dynamic.lower, certificate.dynamic.upper
    system = certificate.system
    lotteries = ", lotteries allowed," if system.lotteries_can_gain else ""
    sentences = [
        f"For {_describe(system)}, the best static revenue{lotteries} lies in {interval(*static)} and "
        f"{BENCHMARKS[certificate.dynamic.method]} in {interval(*dynamic)}, "
        f"so their ratio lies in {interval(*ratio(static, dynamic))}."
    ]
    if (single := certificate.deterministic) is not None:
        sentences.append(
            f"Without lotteries, the best static revenue lies in {interval(single.lower, single.upper)}."
        )
    sentences += [
        f"The static policy labelled {quote(name)} earns {interval(policy.lower, policy.upper)}"
        f"{' in the limit of ever higher prices' * _is_a_limit(system, policy)}."
        for name, policy in certificate.policies
    ]
    if any(map(_earns_from_nobody, system.classes)):
        sentences.append("Each best revenue is a supremum, which finite prices may only approach.")
    return " ".join(sentences)


def _earns_from_nobody(customers: CustomerClass) -> bool:
    """Pareto shape 1: as the price grows, sales vanish but revenue does not."""
    return customers.revenue(fmpq(0)) > 0


def _is_a_limit(system: System, policy: Policy) -> bool:
    return any(
        chance > 0 and rate == 0 and _earns_from_nobody(customers)
        for customers, offer in zip(system.classes, policy.offers, strict=True)
        if not isinstance(offer, fmpq)
        for chance, rate in offer
    )


def _describe(system: System) -> str:
    capacities = ", ".join(map(str, system.capacities))
    families = " and ".join(sorted({customers.family for customers in system.classes}))
    shape = f"this system of C = {capacities}" if system.is_pool else f"this network of C = ({capacities})"
    classes = "one class" if len(system.classes) == 1 else f"{len(system.classes)} classes"
    return f"{shape} and {classes} with {families} valuations"


def premises(certificate: Certificate) -> tuple[str, ...]:
    system, method = certificate.system, certificate.dynamic.method
    used = {
        "The product form (Kaufman 1981): a static policy's revenue depends on service times "
        "through their means alone": True,
        "Q_C is convex (Theorem 4, from Harel 1990): a tangent bounds every static policy": system.is_pool,
        "The balance equations hold for any service times (Brumelle 1978): they give an inventory-based "
        "policy's revenue, and the costs bound every such policy": method == "one-class",
        "With exponential service times the counts by class are a Markov chain, and the best revenue lies "
        "between the least and greatest gain (docs/format-system.md)": method == "states",
        "Little's law and weak duality: the fluid bound holds for every policy": method == "fluid",
        "Service levels are at least a product over the resources "
        "(the proof of Theorem 6; for larger bundles, docs/format-system.md)": certificate.bounded,
        "Demand is linear between tabulated prices, and a static policy may draw its price by lottery "
        "(Theorem 5)": system.pieces > len(system.classes),
        "A negative logistic valuation counts as 0, so everyone takes the price 0": not system.is_pool
        and any(customers.family == "logistic" for customers in system.classes),
    }
    return tuple(premise for premise, needed in used.items() if needed)
