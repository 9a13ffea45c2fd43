"""Encloses the worst-case share at one capacity, between a cover by the paper's lemmas and a system."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from flint import fmpq

from certify.errors import UndecidedError
from certify.search.arithmetic import FLOAT_DIGITS, MOST_PRECISION
from certify.search.goal import Enclosure, Goal
from certify.search.lower_bound.one_capacity import Covered, Open, decide
from certify.search.system.counterexample import checked_ratio, counterexample
from certify.search.worst_case import worst_case
from certify.search.writer import Json, document_bytes

SPARE_DIGITS = 4


def enclose(goal: Goal, digits: int, capacity: int, record: Any = None) -> Enclosure:
    """Return bounds less than 10^−digits apart. The goal's own bound is not used."""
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
    outcome = decide(
        replace(goal, bound=lower, precision=MOST_PRECISION), capacity, cover_record, recheck=True
    )
    if not isinstance(outcome, Covered):
        reason = outcome.reason if isinstance(outcome, Open) else "the counterexample is not the worst"
        raise UndecidedError(f"C = {capacity}: {reason}")
    record = {"cover": outcome.record, "system": system}
    return Enclosure(capacity, lower, upper, ratio, outcome, document_bytes(system), record)
