"""Evidence from running Algorithm 1 again, and from locating the minima that the paper reports."""

from collections.abc import Iterable
from fractions import Fraction

import mpmath
from flint import fmpq

from certify.audit.context import AuditContext
from certify.audit.evidence.values import Evidence, Value
from certify.commands.rerun import rerun
from certify.paper import ALGORITHM_LAST_CAPACITY, TABLE_5
from certify.request import Capacities
from certify.search.worst_case import worst_capacity

SOLVER_NOTE = "The paper's x, N and rounding, with the Newton solver; every cell is checked in Arb."


def table_5(context: AuditContext) -> Evidence:
    bounds = _bounds(context, min(TABLE_5), max(TABLE_5), sample=(22,))
    omitted = frozenset(f"C = {capacity}" for capacity in TABLE_5 if capacity not in bounds)
    values = {f"C = {capacity}": Value.exactly(bound) for capacity, bound in bounds.items()}
    return Evidence("reproduced", values, (SOLVER_NOTE, _ran(context, bounds)), omitted=omitted)


def coarse_grids(context: AuditContext) -> Evidence:
    first = max(TABLE_5) + 1
    bounds = _bounds(context, first, ALGORITHM_LAST_CAPACITY, sample=(first, 500, ALGORITHM_LAST_CAPACITY))
    least = min(bounds, key=bounds.__getitem__)
    notes = SOLVER_NOTE, _ran(context, bounds), f"The least bound is at C = {least}."
    return Evidence("reproduced", {"": Value.exactly(bounds[least])}, notes)


def _bounds(context: AuditContext, first: int, last: int, sample: Iterable[int]) -> dict[int, Fraction]:
    ranges = [(first, last)] if context.full else [(capacity, capacity) for capacity in sample]
    runs = (rerun(capacities, solver="newton", jobs=context.jobs) for capacities in ranges)
    return {row.capacity: row.bound for run in runs for row in run.rows}


def _ran(context: AuditContext, capacities: Iterable[int]) -> str:
    if context.full:
        return "Run at every capacity."
    return f"Run at C = {', '.join(map(str, capacities))} only; --full runs every capacity."


def weakest_capacity(context: AuditContext) -> Evidence:
    capacity = worst_capacity(Capacities(2, ALGORITHM_LAST_CAPACITY), fmpq(1))
    note = "Where the floating-point estimate of rho_C turns from falling to rising."
    return Evidence("reproduced", {"": Value.exactly(capacity)}, (note,))


def two_unit_minimiser(context: AuditContext) -> Evidence:
    def rates(x: mpmath.mpf) -> tuple[mpmath.mpf, mpmath.mpf, mpmath.mpf]:
        y = mpmath.sqrt(x * x / 2 + 2 * x + 1) - 1
        return x, y, (x * y**y) ** (1 / (1 + y))

    def ratio(x: mpmath.mpf) -> mpmath.mpf:
        _, y, w = rates(x)
        return w * (x * x / 2 + 2 * y - w) * (1 + w) / (1 + w + w * w / 2) / (x * x)

    with mpmath.workdps(30):
        x = mpmath.findroot(lambda x: mpmath.diff(ratio, x), (1, 4), solver="anderson")
        note = (
            f"The stationary point of the paper's ratio, found at 30 digits. The ratio there is {ratio(x)}."
        )
        values = dict(
            zip(("omega_0", "omega_1", "omega_g"), (Value.about(float(w)) for w in rates(x)), strict=True)
        )
    return Evidence("reproduced", values, (note,))
