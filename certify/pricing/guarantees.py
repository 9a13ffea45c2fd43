"""The universal guarantees that apply to a system, the strongest that can be established for its families."""

import json
from fractions import Fraction
from functools import lru_cache

from certify.errors import UndecidedError
from certify.exact import exact_text
from certify.files import bundled_certificates, read_certificate
from certify.pricing.model import System
from certify.pricing.results import UniversalGuarantee
from certify.reports import report_on
from certify.request import Capacities
from certify.search.lower_bound.guarantee import strongest_guarantee
from certify.search.writer import document_bytes

FULLY_DYNAMIC = "against any dynamic policy, for any service times"
INVENTORY = "against inventory-based policies, for any service times"
DYNAMIC_PROOF = "mhr-dynamic-93.json"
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
        return (_checked(capacity, alpha), *(_against_dynamic_prices(capacity) if alpha >= 1 else ()))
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


@lru_cache(maxsize=256)
def _against_dynamic_prices(capacity: int) -> tuple[UniversalGuarantee, ...]:
    """For one MHR class, where it beats Theorem 1. The stored block of this capacity is a proof by itself."""
    stored = json.loads(read_certificate(bundled_certificates() / DYNAMIC_PROOF).data)
    bound = stored["claim"]["bound"]
    if Fraction(bound) <= _checked(capacity, Fraction(0)).bound:
        return ()
    block = next(block for block in stored["blocks"] if capacity <= (block["to"] or capacity))
    claim = {"bound": bound, "from": block["from"], "to": block["to"]}
    report = report_on(document_bytes({**stored, "claim": claim, "blocks": [block]}))
    proved = report.guarantee
    wanted = Capacities.only(capacity)
    if proved is None or proved.benchmark != "dynamic" or not proved.capacities.includes(wanted):
        raise UndecidedError(f"{DYNAMIC_PROOF} proves nothing at C = {capacity}: {report.reason}")
    scope = f"C = {capacity}, one class with MHR valuations, {FULLY_DYNAMIC} (this project's result)"
    return (UniversalGuarantee(proved.bound, scope, True, report.premises),)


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
