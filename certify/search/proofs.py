"""Puts covers together into certificates, and has the checker pass on the very bytes that will be written."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from flint import fmpq

from certify.errors import UndecidedError
from certify.files import write_atomically
from certify.request import Capacities, parse_valuations
from certify.search.settle import Covered, Goal
from certify.search.worst_case import first_where, worst_case
from certify.search.writer import OWN_LIMITS, lower_bound_bytes
from certify.verification import FileReport, report_on

REGULAR = parse_valuations("regular")


class RejectedError(UndecidedError):
    """The checker refused what the search made."""


@dataclass(frozen=True)
class CheckedCertificate:
    """A certificate, and the checker's report on it."""

    data: bytes = field(repr=False)
    report: FileReport

    @classmethod
    def of(cls, data: bytes) -> Self:
        report = report_on(data, limits=OWN_LIMITS)
        if not report.verified:
            raise RejectedError(f"the checker refused the search's certificate: {report.reason}")
        return cls(data, report)

    def written_to(self, path: Path | None) -> Self:
        if path is not None:
            write_atomically(path, self.data)
        return replace(self, report=replace(self.report, path=path))


def assemble(goal: Goal, capacities: Capacities, covers: Sequence[Covered]) -> CheckedCertificate:
    rule = "chord" if any(cover.rule == "chord" for cover in covers) else goal.rule or "monotone"
    entries = [entry for cover in covers for entry in cover.entries]
    provenance = {"solver": goal.solver} if entries else {}
    return CheckedCertificate.of(
        lower_bound_bytes(goal.valuations, rule, goal.bound, capacities, entries, provenance)
    )


def tail_start(bound: fmpq, first: int, most: int) -> int | None:
    """The least K ≥ `first` from which the checker finds G ≥ `bound`; None if that is past `most`."""

    def holds(capacity: int) -> bool:
        data = lower_bound_bytes(REGULAR, "monotone", bound, Capacities(capacity, None))
        return report_on(data, limits=OWN_LIMITS).verified

    def nearly_holds(capacity: int) -> bool:
        return worst_case(capacity, fmpq(0)).ratio >= bound - fmpq(1, 10**13)

    first = max(first, 3)
    if first > most or not nearly_holds(most):
        return None
    estimate = first_where(nearly_holds, first, most)
    return next((capacity for capacity in range(estimate, most + 1) if holds(capacity)), None)
