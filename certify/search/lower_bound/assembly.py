"""Joins the covers of single capacities into a checked `lower-bound`, and finds where its tail starts."""

from collections.abc import Sequence

from flint import fmpq

from certify.capacities import Capacities
from certify.reports import report_on
from certify.request import parse_valuations
from certify.search.checked import OWN_LIMITS, CheckedCertificate
from certify.search.goal import Goal
from certify.search.lower_bound.one_capacity import Covered
from certify.search.lower_bound.writer import lower_bound_bytes
from certify.search.worst_case import first_where, worst_case

REGULAR = parse_valuations("regular")


def assemble(goal: Goal, capacities: Capacities, covers: Sequence[Covered]) -> CheckedCertificate:
    rule = "chord" if any(cover.rule == "chord" for cover in covers) else goal.cell_rule or "monotone"
    entries = [entry for cover in covers for entry in cover.entries]
    provenance = {"solver": goal.solver} if entries else {}
    return CheckedCertificate.of(
        lower_bound_bytes(goal.valuations, rule, goal.bound, capacities, entries, provenance)
    )


def tail_start(bound: fmpq, first: int, most: int) -> int | None:
    """Return the least K ≥ `first` from which the checker finds G(C) ≥ `bound`, or None if K > `most`."""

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
