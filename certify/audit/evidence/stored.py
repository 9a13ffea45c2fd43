"""Evidence from certificates. A file's name says where to look; only the checker says what it proves."""

import hashlib
import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from flint import fmpq

from certify.audit.context import AuditContext, once
from certify.audit.evidence.spot_checks import g
from certify.audit.evidence.values import Evidence, NoEvidence, Proof, Value
from certify.check import check, claims
from certify.check.judge import Judge
from certify.check.lower_bound import format as lower_bound_format
from certify.check.reader import load
from certify.check.system import conditions as system
from certify.check.system.families.pareto import Pareto
from certify.check.two_unit import format as two_unit
from certify.check.two_unit import one_system as two_unit_system
from certify.check.verdict import DEFAULT_LIMITS, NotVerified
from certify.exact import to_fmpq, to_fraction
from certify.files import UnreadableError, read_certificate
from certify.kinds import KINDS
from certify.request import Capacities, parse_capacities, parse_valuations
from certify.search.lower_bound.writer import lower_bound_bytes
from certify.search.two_unit.boxes import enclose_system

Statement = TypeVar("Statement")
PLACES = 12  # of the certificates that the audit makes


@dataclass(frozen=True)
class Checked:
    """An accepted certificate, with its claim as data."""

    proof: Proof
    claim: object

    def stating(self, kind: type[Statement]) -> Statement:
        if not isinstance(self.claim, kind):
            raise self.off_the_point()
        return self.claim

    def off_the_point(self) -> NoEvidence:
        return NoEvidence(f"{self.proof.title} is valid, but about something else. {self.proof.statement}")

    def shows(self, lower: fmpq | None = None, upper: fmpq | None = None) -> Evidence:
        low, high = (None if end is None else to_fraction(end) for end in (lower, upper))
        return Evidence("certified", {"": Value(low, high)}, proofs=(self.proof,))


def checked(data: bytes, name: str | None = None, about: str = "") -> Checked:
    """Run the Arb checker. A stored file has a `name`; one that the audit made is named by `about`."""
    try:
        verdict = check(data)
    except NotVerified as error:
        raise NoEvidence(f"{name or 'our certificate'} is not verified: {error}") from None
    file = name or f"made-{about}.json"
    digest = hashlib.sha256(data).hexdigest()
    proof = Proof(
        name, digest, verdict.statement, verdict.premises, verdict.kind, file, data, verdict.premise_details
    )
    return Checked(proof, verdict.claim)


@once
def stored(context: AuditContext, name: str) -> Checked:
    try:
        return checked(read_certificate(context.certificates / name).data, name)
    except UnreadableError as error:
        raise NoEvidence(f"{name}: {error.reason}") from None


def proved_bound(certificate: Checked, valuations: str, capacity: str, benchmark: str = "inventory") -> fmpq:
    """Return the certificate's bound, if it is a guarantee for these valuations, capacities and benchmark.

    A wider class or a stronger benchmark will not do, because its guarantee is about another fixed price.
    """
    claim = certificate.stating(claims.Claim)
    covered = Capacities(claim.first, claim.last).includes(parse_capacities(capacity))
    alpha = parse_valuations(valuations).alpha
    # Regular valuations have one guarantee, Theorem 1's, and it is against fully dynamic prices.
    if not (covered and to_fraction(claim.alpha) == alpha and (alpha == 0 or claim.benchmark == benchmark)):
        raise certificate.off_the_point()
    return claim.bound


def guarantee(
    context: AuditContext, name: str, valuations: str, capacity: str, benchmark: str = "inventory"
) -> Evidence:
    certificate = stored(context, name)
    return certificate.shows(lower=proved_bound(certificate, valuations, capacity, benchmark))


def mhr_entries(certificate: Checked, capacities: range) -> list[lower_bound_format.Entry]:
    """Return the entries of a `lower-bound` at these capacities. Each proves a bound of its own on f_C."""
    proved_bound(certificate, "mhr", f"{capacities[0]}..{capacities[-1]}")
    if KINDS[certificate.proof.kind].has_blocks:
        raise certificate.off_the_point()
    read = lower_bound_format.read(load(certificate.proof.data, DEFAULT_LIMITS), Judge(DEFAULT_LIMITS))
    entries = [entry for entry in read.entries if entry.capacity in capacities]
    if len(entries) < len(capacities):
        raise certificate.off_the_point()
    return entries


def bounds_by_capacity(context: AuditContext, name: str, capacities: range) -> Evidence:
    """The bound proved at each capacity, with the least of them under the empty label."""
    certificate = stored(context, name)
    bounds = {f"C = {entry.capacity}": entry.bound for entry in mhr_entries(certificate, capacities)}
    bounds[""] = min(bounds.values())
    values = {label: Value(lower=to_fraction(bound)) for label, bound in bounds.items()}
    return Evidence("certified", values, proofs=(certificate.proof,))


def counterexample_ratio(certificate: Checked, valuations: str, capacity: str) -> fmpq:
    """An upper bound on the best static price's ratio, in a system of this class and one of these sizes."""
    claim = certificate.stating(system.Revenues)
    units = claim.system.capacities[0]
    piece, *others = (piece for customers in claim.system.classes for piece in customers.pieces)
    if not (
        claim.method == "one-class"
        and parse_capacities(capacity).includes(Capacities(units, units))
        and not others
        and isinstance(piece, Pareto)
        and 1 - to_fraction(piece.shape) >= parse_valuations(valuations).alpha
    ):
        raise certificate.off_the_point()
    return claim.static_upper / claim.dynamic_lower


def ceiling(context: AuditContext, name: str, valuations: str, capacity: str) -> Evidence:
    """An upper bound on every guarantee for these valuations, from a stored counterexample."""
    certificate = stored(context, name)
    evidence = certificate.shows(upper=counterexample_ratio(certificate, valuations, capacity))
    return replace(evidence, proofs=(replace(certificate.proof, is_counterexample=valuations == "mhr"),))


def g_from(context: AuditContext, capacity: int) -> Evidence:
    """A lower bound on G(C) for every C from `capacity` on, from a certificate made here."""
    bound = fmpq(math.floor(g(capacity) * 10**PLACES), 10**PLACES)
    tail = Capacities(capacity, None)
    data = lower_bound_bytes(parse_valuations("regular"), "monotone", bound, tail)
    certificate = checked(data, about=f"regular-from-{capacity}")
    return certificate.shows(lower=proved_bound(certificate, "regular", str(tail)))


def two_unit_guarantee(context: AuditContext, support: str) -> Evidence:
    certificate = stored(context, f"c2-uniform-{support}.json")
    claim = certificate.stating(two_unit.UniformGuarantee)
    if claim.support not in (support, "any"):
        raise certificate.off_the_point()
    return certificate.shows(lower=claim.bound)


def two_unit_ratio(context: AuditContext, low: str, high: str, load: str) -> Evidence:
    """The geometric-mean price's ratio with C = 2, valuations uniform on [low, high], and Λ/μ = load."""
    instance = two_unit_system.System(*(to_fmpq(Fraction(text)) for text in (low, high, load)))
    certificate = checked(enclose_system(instance, PLACES), about=f"c2-uniform-{low}-to-{high}")
    claim = certificate.stating(two_unit.Enclosure)
    return certificate.shows(claim.lower, claim.upper)


def between(floor: Evidence, top: Evidence) -> Evidence:
    """The certified lower end of one, and the certified upper end of the other."""
    value = Value(floor.values[""].lower, top.values[""].upper)
    return Evidence("certified", {"": value}, floor.notes + top.notes, floor.proofs + top.proofs)
