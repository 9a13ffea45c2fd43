"""Both sides of ρ_C at one capacity: a cover just below it and a counterexample just above."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from flint import fmpq

from certify.errors import UndecidedError
from certify.search.arithmetic import FLOAT_DIGITS, MOST_PRECISION
from certify.search.lower_bound.one_capacity import Covered, Goal, Open, settle
from certify.search.system.counterexample import checked_ratio, counterexample
from certify.search.worst_case import worst_case
from certify.search.writer import Json

MOST_DIGITS = 250
SPARE_DIGITS = 4


@dataclass(frozen=True)
class Enclosure:
    """The checker has accepted both `cover`, at `lower`, and `system`, at `ratio`."""

    lower: fmpq
    upper: fmpq  # `ratio`, rounded up
    ratio: fmpq
    cover: Covered
    system: Json

    @property
    def record(self) -> Json:
        return {"cover": self.cover.record, "system": self.system}


def enclose(goal: Goal, digits: int, capacity: int, record: Any = None) -> Enclosure:
    """`goal` gives the class and the solver; its bound is found here."""
    with suppress(LookupError, TypeError, UndecidedError):  # no record, or a damaged one
        return _around(goal, digits, capacity, record["system"], record["cover"])
    # Never few digits: the counterexample must also tell this capacity from its neighbours.
    worst = worst_case(capacity, goal.alpha, max(digits, FLOAT_DIGITS) + SPARE_DIGITS)
    return _around(goal, digits, capacity, counterexample(worst), None)


def _around(goal: Goal, digits: int, capacity: int, system: Json, cover_record: Any) -> Enclosure:
    ratio = checked_ratio(system, capacity, goal.alpha)
    if ratio is None:
        raise UndecidedError(f"C = {capacity}: the checker refused the search's counterexample")
    scale = fmpq(10) ** (digits + 1)
    lower, upper = (ratio * scale - fmpq(1, 10)).floor() / scale, (ratio * scale).ceil() / scale
    outcome = settle(
        replace(goal, bound=lower, precision=MOST_PRECISION), capacity, cover_record, recheck=True
    )
    if not isinstance(outcome, Covered):
        reason = outcome.reason if isinstance(outcome, Open) else "the counterexample is not the worst"
        raise UndecidedError(f"C = {capacity}: {reason}")
    return Enclosure(lower, upper, ratio, outcome, system)
