"""Evidence for this project's results on blocks of capacities and on fully dynamic prices."""

from fractions import Fraction

from certify.audit.context import AuditContext
from certify.audit.evidence.stored import checked, proved_bound, stored
from certify.audit.evidence.values import Evidence, NoEvidence, Value
from certify.check.block_refutation.format import Refutation
from certify.check.claims import Claim
from certify.commands.prove import prove
from certify.exact import to_fraction
from certify.kinds import KINDS


def block_proof(context: AuditContext, name: str) -> Evidence:
    """The MHR guarantee for every C, from a stored certificate that must consist of blocks."""
    certificate = stored(context, name)
    if not KINDS[certificate.proof.kind].has_blocks:
        raise certificate.off_the_point()
    return certificate.shows(lower=proved_bound(certificate, "mhr", "2.."))


def threshold(context: AuditContext, target: str) -> Evidence:
    """The least C from which the MHR guarantee is at least `target` at every capacity."""
    result = prove(target, rule="blocks", jobs=context.jobs)
    if not (result.certificates and result.refutations):
        raise NoEvidence(f"the search found no threshold for {target}")
    holds = checked(result.certificates[-1].data, about=f"mhr-{target}-holds")
    fails = checked(result.refutations[-1].data, about=f"mhr-{target}-fails")
    first, refutation = holds.stating(Claim).first, fails.stating(Refutation)
    if to_fraction(proved_bound(holds, "mhr", f"{first}..")) < Fraction(target):
        raise holds.off_the_point()
    if refutation.alpha < 1 or to_fraction(refutation.bound) > Fraction(target):
        raise fails.off_the_point()
    value = Value(Fraction(refutation.last + 1), Fraction(first))
    return Evidence("certified", {"": value}, proofs=(holds.proof, fails.proof))


def fixed_service_ceiling(context: AuditContext, name: str) -> Evidence:
    """An upper bound on every MHR guarantee against fully dynamic prices, from a stored refutation.

    Its system has fixed service times, so the bound holds for that law alone and for all laws together.
    """
    certificate = stored(context, name)
    refutation = certificate.stating(Refutation)
    if refutation.benchmark != "fixed-service" or refutation.alpha < 1:
        raise certificate.off_the_point()
    return certificate.shows(upper=refutation.bound)
