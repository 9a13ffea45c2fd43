"""Theorem 3 for uniform valuations: two units and the geometric-mean price (docs/two-unit.md)."""

from contextlib import suppress

from flint import ctx

from certify.jobs.batches import Runner
from certify.proving.methods import Method
from certify.proving.outcome import RangeOutcome
from certify.search.checked import CheckedCertificate, RejectedError
from certify.search.two_unit.boxes import MOST_DIGITS, cover_or_refute


class TwoUnit(Method):
    rule = "boxes"

    def search(self, runner: Runner) -> list[RangeOutcome]:
        request = self.request
        digits = min(MOST_DIGITS, 20 + len(str(request.bound.q)))
        with ctx.workprec(4 * digits):
            status, certificate = cover_or_refute(request.bound, request.support or "any", digits)
        with suppress(RejectedError):
            if certificate:
                return [RangeOutcome(request.capacities, status, CheckedCertificate.of(certificate))]
        return [RangeOutcome(request.capacities, "undecided")]
