"""The universal guarantees that apply to a system, the strongest that can be established for its families."""

from fractions import Fraction
from functools import lru_cache

from certify.errors import UndecidedError
from certify.exact import exact_text
from certify.pricing.model import System
from certify.pricing.results import UniversalGuarantee
from certify.search.lower_bound.guarantee import strongest_guarantee

FULLY_DYNAMIC = "against any dynamic policy, for any service times"
INVENTORY = "against inventory-based policies, for any service times"
IRONING = "Theorem 5: with two-price lotteries, Theorem 1 holds for irregular valuations"


def universal_guarantees(system: System) -> tuple[UniversalGuarantee, ...]:
    if not system.is_pool:
        return _for_network(system)
    capacity = system.resources[0].capacity
    if capacity == 1:
        reason = "With one unit, sales happen in the empty state alone, so every policy is static"
        return (UniversalGuarantee(Fraction(1), f"C = 1, {FULLY_DYNAMIC}", False, (reason,)),)
    if not system.is_regular:
        return _for_irregular(capacity)
    alpha = system.classes[0].valuation.alpha
    if len(system.classes) == 1 and alpha:
        return (_checked(capacity, alpha),)
    return (_checked(capacity, Fraction(0)),)


@lru_cache(maxsize=256)
def _checked(capacity: int, alpha: Fraction) -> UniversalGuarantee:
    report = strongest_guarantee(capacity, alpha)
    if not report.verified or report.guarantee is None:
        raise UndecidedError(f"no universal guarantee could be proved at C = {capacity}")
    proved = report.guarantee.valuations
    scope = (
        f"one class with {_named(proved.alpha)} valuations, {INVENTORY}"
        if proved.alpha
        else f"any classes with regular valuations, {FULLY_DYNAMIC}"
    )
    return UniversalGuarantee(report.guarantee.bound, f"C = {capacity}, {scope}", True, report.premises)


def _named(alpha: Fraction) -> str:
    """Not "uniform" for α = 2: that class holds concave tables and Pareto curves too."""
    return "MHR" if alpha == 1 else f"{exact_text(alpha)}-strongly regular"


def _for_irregular(capacity: int) -> tuple[UniversalGuarantee, ...]:
    regular = _checked(capacity, Fraction(0))
    scope = f"C = {capacity}, any valuations, {{}} lotteries, {FULLY_DYNAMIC}"
    single = "Theorem 5: single prices earn at least C/(2C - 1)"
    return (
        UniversalGuarantee(regular.bound, scope.format("with"), True, (*regular.premises, IRONING)),
        UniversalGuarantee(Fraction(capacity, 2 * capacity - 1), scope.format("without"), False, (single,)),
    )


def _for_network(system: System) -> tuple[UniversalGuarantee, ...]:
    bundles = [system.bundle(customers) for customers in system.classes]
    if not system.is_regular or max(map(max, bundles)) > 1:
        return ()
    largest = max(map(sum, bundles))
    scope = (
        f"the fluid policy, regular valuations, one unit each of up to {largest} resources, {FULLY_DYNAMIC}"
    )
    premise = "Theorem 6: the fluid policy earns at least 1/2 to the power of the largest bundle"
    return (UniversalGuarantee(Fraction(1, 2**largest), scope, False, (premise,)),)
