"""What a checked system certificate says, and what it takes from written proofs."""

from flint import fmpq

from .. import headlines
from ..numerals import PERCENT_PLACES, percent_down, percent_up, round_down, round_up
from ..premises import BALANCE, CONVEXITY, Premise, limited_in_coq, needed
from ..reader import quote
from .families.pareto import Pareto
from .format import Certificate, Policy
from .model import CustomerClass, System

BENCHMARKS = {
    "one-class": "the best inventory-based revenue (any service times)",
    "states": "the best dynamic revenue (exponential service times)",
    "fluid": "the best fully dynamic revenue (any service times)",
}
# For a headline: what the method adds to the scope, and its benchmark.
HEADLINE_WORDS = {
    "one-class": ("", "the best inventory-based revenue"),
    "states": (", exponential service times", "the best dynamic revenue"),
    "fluid": ("", "the best fully dynamic revenue"),
}
LEAST_DIGITS, TIE_DIGITS = 6, 20

PAGE = "docs/format-system.md"
PRODUCT_FORM = Premise(
    "The product form gives the revenue of fixed prices, which depends on service times only through their "
    "means",
    "literature",
    "Kaufman 1981",
    in_coq=False,
)
GAINS = Premise(
    "With exponential service times the numbers of customers by class are a Markov chain, so the best "
    "revenue lies between the least and the greatest gain of a state",
    "project",
    PAGE,
)
FLUID = Premise("By Little's law and weak duality, the fluid bound holds for every policy", "project", PAGE)
BOUNDED_LEVELS = Premise(
    "Service levels are at least a product over the resources, which extends the paper's Theorem 6 to larger "
    "bundles",
    "project",
    PAGE,
)
TABLES = Premise(
    "Demand is taken to be linear between tabulated prices, and a static policy may draw its price by "
    "lottery as in the paper's Theorem 5",
    "project",
    PAGE,
)
LOGISTIC = Premise(
    "A negative logistic valuation counts as 0, so everyone takes the price 0", "project", PAGE
)


def ratio(static: tuple[fmpq, fmpq], dynamic: tuple[fmpq, fmpq]) -> tuple[fmpq, fmpq]:
    """Return bounds on the ratio of two bounded revenues. A static policy is dynamic too, so it is ≤ 1."""
    return static[0] / dynamic[1], min(static[1] / dynamic[0], fmpq(1))


def interval(lower: fmpq, upper: fmpq) -> str:
    """Return "[lower, upper]", rounded outwards two or three digits past the first that differs."""
    places = _zeros(upper - lower) + 2 if lower < upper else _zeros(lower) + TIE_DIGITS
    places = max(places, _zeros(lower) + LEAST_DIGITS - 1)
    return f"[{round_down(lower, places)}, {round_up(upper, places)}]"


def _zeros(value: fmpq) -> int:
    """Return the decimal place of a small positive number's first digit, or 1 for a large number."""
    return len(str((1 / value).floor()))


def statement(certificate: Certificate) -> str:
    """Return every claim of the file in sentences, with the numbers rounded outwards."""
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
    """Return whether revenue stays positive as sales vanish, which it does for the Pareto shape 1."""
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


def headline(certificate: Certificate) -> str:
    """Return the claim in one line, with the shares rounded outwards."""
    static, dynamic, system = certificate.static, certificate.dynamic, certificate.system
    least, most = ratio((static.lower, static.upper), (dynamic.lower, dynamic.upper))
    service, benchmark = HEADLINE_WORDS[dynamic.method]
    prices = "fixed price earns" if len(system.classes) == 1 else "fixed prices earn"
    if system.lotteries_can_gain:
        prices = "price lottery earns"

    def wording(where: str, places: int) -> str:
        shares = f"{percent_down(least, places)} to {percent_up(most, places)}"
        return f"{where}{service}: the best {prices} {shares} of {benchmark}."

    where = "One system" if system.is_pool else "One network"
    in_full = f"{where}, C = {system.capacities[0]:,}" if system.is_pool else where
    return headlines.first_that_fits(
        wording(in_full, PERCENT_PLACES),
        wording(in_full, headlines.SHORT_PLACES),
        wording(where, headlines.SHORT_PLACES),
    )


def premises(certificate: Certificate) -> tuple[Premise, ...]:
    """Return the written proofs that lead from the conditions to the claim."""
    system, method = certificate.system, certificate.dynamic.method
    used = needed(
        {
            PRODUCT_FORM: True,
            CONVEXITY: system.is_pool,
            BALANCE: method == "one-class",
            GAINS: method == "states",
            FLUID: method == "fluid",
            BOUNDED_LEVELS: certificate.bounded,
            TABLES: system.pieces > len(system.classes),
            LOGISTIC: not system.is_pool and any(one.family == "logistic" for one in system.classes),
        }
    )
    return limited_in_coq(used, "for the upper bound on the ratio")


def in_coq(certificate: Certificate) -> bool:
    """Return whether `certify formal` takes it: a counterexample, in a system that Coq's proof covers."""
    return coq_covers_system(certificate) and certificate.static.upper < certificate.dynamic.lower


def coq_covers_system(certificate: Certificate) -> bool:
    """Return True for one pool, one class of generalised Pareto valuations, and a policy given by rates.

    Coq bounds the fixed prices on the whole Pareto curve, as if it went on below the lowest valuation. That
    bound is too weak if the best fixed price is the lowest valuation itself.
    """
    system, load = certificate.system, certificate.static.load
    is_one_class = len(system.classes) == 1 and certificate.dynamic.method == "one-class"
    if not (is_one_class and isinstance(load, fmpq)):  # only a pool has a load
        return False
    (customers,) = system.classes
    curve = customers.pieces[0]
    if not (isinstance(curve, Pareto) and curve.shape < 1):
        return False
    return curve.low == 0 or load * customers.service_rate < customers.arrival_rate
