"""Finds the strongest guarantees that hold for every system of the same kind as a given one."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from certify.errors import UndecidedError
from certify.exact import exact_text
from certify.files import bundled_certificates, read_certificate
from certify.pricing.model import System
from certify.pricing.results import UniversalGuarantee
from certify.reports import FileReport, report_on
from certify.request import Capacities
from certify.search.lower_bound.guarantee import strongest_guarantee
from certify.search.writer import document_bytes
from certify.text.grounds import is_unreviewed

FULLY_DYNAMIC = "against any dynamic policy, for any service times"
INVENTORY = "against inventory-based policies, for any service times"
OWN_RESULT = " (this project's result)"
# For each benchmark, the stored certificate, and the words for what it compares with.
STORED = {
    "dynamic": ("mhr-dynamic-93.json", FULLY_DYNAMIC),
    "fixed-service": ("mhr-fixed-service-9604.json", "against any dynamic policy, for fixed service times"),
}
IRONING = "Theorem 5: with two-price lotteries, Theorem 1 holds for irregular valuations"


def universal_guarantees(system: System) -> tuple[UniversalGuarantee, ...]:
    """Return the guarantees for the system's capacity, classes and valuations. There may be none."""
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
    """Prove and check the guarantee for α-strongly regular valuations at this capacity."""
    report = strongest_guarantee(capacity, alpha)
    if not report.verified or report.guarantee is None:
        raise UndecidedError(f"no universal guarantee could be proved at C = {capacity}")
    proved = report.guarantee.valuations
    scope = (
        f"one class with {_named(proved.alpha)} valuations, {INVENTORY}"
        if proved.alpha
        else f"any classes with regular valuations, {FULLY_DYNAMIC}"
    )
    return _from_report(report, report.guarantee.bound, f"C = {capacity}, {scope}")


def _from_report(report: FileReport, bound: Fraction, scope: str) -> UniversalGuarantee:
    return UniversalGuarantee(bound, scope, True, report.premises, is_unreviewed(report.premise_details))


@lru_cache(maxsize=256)
def _against_dynamic_prices(capacity: int) -> tuple[UniversalGuarantee, ...]:
    """Return the guarantees for one MHR class against fully dynamic prices that are above Theorem 1's."""
    return tuple(filter(None, (_stored(benchmark, capacity) for benchmark in STORED)))


def _stored(benchmark: str, capacity: int) -> UniversalGuarantee | None:
    """Check the stored certificate's block for this capacity. Each block is a proof by itself."""
    name, against = STORED[benchmark]
    stored = json.loads(read_certificate(bundled_certificates() / name).data)
    bound = stored["claim"]["bound"]
    if Fraction(bound) <= _checked(capacity, Fraction(0)).bound:
        return None
    block = next(block for block in stored["blocks"] if capacity <= (block["to"] or capacity))
    claim = {"bound": bound, "from": block["from"], "to": block["to"]}
    report = report_on(document_bytes({**stored, "claim": claim, "blocks": [block]}))
    proved = report.guarantee
    wanted = Capacities.only(capacity)
    if proved is None or proved.benchmark != benchmark or not proved.capacities.includes(wanted):
        raise UndecidedError(f"{name} proves nothing at C = {capacity}: {report.reason}")
    scope = f"C = {capacity}, one class with MHR valuations, {against}{OWN_RESULT}"
    return _from_report(report, proved.bound, scope)


def _named(alpha: Fraction) -> str:
    """Name the class of valuations. α = 2 is not called uniform, since it also holds concave tables."""
    return "MHR" if alpha == 1 else f"{exact_text(alpha)}-strongly regular"


def _for_irregular(capacity: int) -> tuple[UniversalGuarantee, ...]:
    regular = _checked(capacity, Fraction(0))
    scope = f"C = {capacity}, any valuations, {{}} lotteries, {FULLY_DYNAMIC}"
    single = "Theorem 5: single prices earn at least C/(2C - 1)"
    return (
        replace(regular, scope=scope.format("with"), premises=(*regular.premises, IRONING)),
        UniversalGuarantee(Fraction(capacity, 2 * capacity - 1), scope.format("without"), False, (single,)),
    )


def _for_network(system: System) -> tuple[UniversalGuarantee, ...]:
    bundles = [system.bundle(customers) for customers in system.classes]
    if not system.is_regular or max(map(max, bundles)) > 1:
        return ()
    largest = max(map(sum, bundles))
    use = f"customers who take one unit each of up to {largest} resources"
    scope = f"the fluid policy, regular valuations, {use}, {FULLY_DYNAMIC}"
    premise = "Theorem 6: the fluid policy earns at least 1/2 to the power of the largest bundle"
    return (UniversalGuarantee(Fraction(1, 2**largest), scope, False, (premise,)),)
