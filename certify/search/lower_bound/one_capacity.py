"""Decides one capacity by the paper's lemmas: finds a cover, a checked counterexample, or neither."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from certify.capacities import Capacities
from certify.check import check
from certify.check.numerals import round_down
from certify.check.verdict import NotVerified
from certify.search.arithmetic import (
    FLOAT_DIGITS,
    leading_zeros,
    working_to,
)
from certify.search.checked import OWN_LIMITS
from certify.search.goal import CELL_RULES, Goal
from certify.search.lower_bound.cover import Cover
from certify.search.lower_bound.lines import line_source
from certify.search.lower_bound.writer import entry_json, lower_bound_bytes
from certify.search.model import Model
from certify.search.system.counterexample import Refuted, as_refutation, refuted_at
from certify.search.worst_case import SPARE_DIGITS, WorstCase, estimates_apart_from
from certify.search.writer import Json

# The most monotone cells for one capacity, as a limit on their count and one on their count times C.
# The first pair applies when the search may turn to chords, and the second when it may not.
CHEAP_CELLS, MOST_CELLS = (5_000, 2_000_000), (200_000, 100_000_000)


@dataclass(frozen=True)
class Covered:
    """A cover of one capacity. It is not proved until the checker accepts the certificate that holds it."""

    capacity: int
    rule: str
    entries: tuple[Json, ...]  # one, or none for regular valuations

    @property
    def record(self) -> Json:
        return {"rule": self.rule, "entries": list(self.entries)}


@dataclass(frozen=True)
class Open:
    """A capacity that stays undecided."""

    capacity: int
    reason: str
    record = None


Decision = Covered | Refuted | Open


def decide(goal: Goal, capacity: int, record: Any = None, *, recheck: bool = False) -> Decision:
    """Use the journal's record if the checker accepts it, and otherwise search.

    A cover found in floats is usually checked only once, as a part of the whole certificate. With `recheck`
    it is checked here too, so that a search with more digits can follow if it fails.
    """
    outcome = _recall(goal, capacity, record)
    if outcome is None and (covered := _cover(goal, capacity, FLOAT_DIGITS)):
        outcome = _accepted(goal, covered) if recheck or goal.alpha == 0 else covered
    return outcome or _decide_closely(goal, capacity)


def _decide_closely(goal: Goal, capacity: int) -> Decision:
    """Find on which side of the exact share the target lies, with as many digits as that takes."""
    for worst in estimates_apart_from(goal, capacity):
        gap = worst.ratio - goal.bound
        if gap < 0:
            if refuted := refuted_at(goal, worst):
                return refuted
            continue
        if goal.alpha != 0:
            needed = max(FLOAT_DIGITS + 1, leading_zeros(gap) + 2 * SPARE_DIGITS)
            # At large α and small d, b differs from its least value only far down its digits.
            tries = (needed, needed + 3 * int(goal.alpha.ceil())) if goal.solver == "newton" else ()
            for covered in (_cover(goal, capacity, digits) for digits in tries):
                if covered and _accepted(goal, covered):
                    return covered
        return Open(capacity, _why_no_cover(goal, worst))
    return Open(capacity, f"the target cannot be told from the exact constant in {goal.precision} digits")


def _why_no_cover(goal: Goal, worst: WorstCase) -> str:
    remedy = "; try --rule chord" * (goal.cell_rule == "monotone") + "; try --solver newton" * (
        goal.solver != "newton"
    )
    best = round_down(worst.ratio, min(worst.digits - SPARE_DIGITS, 20))
    return f"no cover was found; the best possible bound is about {best} (computed, not proved){remedy}"


def _cover(goal: Goal, capacity: int, digits: int) -> Covered | None:
    rules = [goal.cell_rule] if goal.cell_rule else list(CELL_RULES)
    if goal.alpha == 0:
        return Covered(capacity, rules[0], ())
    count, steps = MOST_CELLS if goal.cell_rule else CHEAP_CELLS
    with working_to(digits) as arithmetic:
        for rule in rules:
            with suppress(ArithmeticError, ValueError):  # Stuck, or floats out of their range
                model = Model(capacity, goal.alpha, arithmetic)
                source = line_source(goal.solver, model, arithmetic.of(goal.bound), goal.explicit)
                entry = Cover(model, goal.bound, rule, min(count, 200 + steps // capacity)).build(source)
                return Covered(capacity, rule, (entry_json(entry),))
    return None


def _accepted(goal: Goal, covered: Covered) -> Covered | None:
    only = Capacities.only(covered.capacity)
    with suppress(NotVerified):
        check(lower_bound_bytes(goal.valuations, covered.rule, goal.bound, only, covered.entries), OWN_LIMITS)
        return covered
    return None


def _recall(goal: Goal, capacity: int, record: Any) -> Decision | None:
    if record is None:
        return None
    with suppress(LookupError, TypeError, AttributeError):  # a damaged record is no record
        if "system" in record:
            return as_refutation(goal, capacity, record["system"])
        if record["rule"] in ([goal.cell_rule] if goal.cell_rule else CELL_RULES):
            return _accepted(goal, Covered(capacity, record["rule"], tuple(record["entries"])))
    return None
