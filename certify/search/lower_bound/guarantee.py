"""Proves the best guarantee at one capacity, which `price` quotes beside one system's own share."""

from fractions import Fraction

from flint import fmpq

from certify.capacities import Capacities
from certify.check.valuations import GREATEST_ALPHA, LEAST_ALPHA
from certify.errors import UndecidedError
from certify.exact import to_fmpq, to_fraction
from certify.reports import FileReport
from certify.request import Valuations
from certify.search.goal import Goal
from certify.search.lower_bound.assembly import REGULAR, assemble
from certify.search.lower_bound.one_capacity import Covered, decide
from certify.search.worst_case import worst_case

PLACES = 6


def strongest_guarantee(capacity: int, alpha: Fraction) -> FileReport:
    """Return the checker's report on a bound within two millionths of the constant for this α.

    An α outside the supported range is lowered into it, or to 0, which gives Theorem 1's G(C).
    """
    supported = Valuations(min(alpha, to_fraction(GREATEST_ALPHA)))
    for valuations in [supported, REGULAR] if alpha >= to_fraction(LEAST_ALPHA) else [REGULAR]:
        estimate = worst_case(capacity, to_fmpq(valuations.alpha)).ratio
        goal = Goal(
            fmpq((estimate * 10**PLACES - fmpq(1, 10)).floor(), 10**PLACES), valuations, cell_rule="chord"
        )
        outcome = decide(goal, capacity, recheck=True)
        if isinstance(outcome, Covered):
            return assemble(goal, Capacities.only(capacity), [outcome]).report
    raise UndecidedError(f"no guarantee could be proved at C = {capacity}")
