"""Settles one capacity: a cover for the target, a checked counterexample to it, or neither."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from certify.check import check
from certify.check.numerals import round_down
from certify.check.verdict import NotVerified
from certify.exact import to_fmpq
from certify.request import Capacities, Valuations
from certify.search.arithmetic import (
    DEFAULT_PRECISION,
    FLOAT_DIGITS,
    leading_zeros,
    rising_digits,
    working_to,
)
from certify.search.checked import OWN_LIMITS
from certify.search.lower_bound.cover import RULES, Cover
from certify.search.lower_bound.lines import line_source
from certify.search.lower_bound.writer import entry_json, lower_bound_bytes
from certify.search.model import Model
from certify.search.system.counterexample import checked_ratio, counterexample
from certify.search.worst_case import WorstCase, worst_case
from certify.search.writer import Json

SPARE_DIGITS = 3  # the search needs this many beyond those that the target shares with ρ_C
# Monotone cells allowed for one capacity, as (count, count × C): with chords on offer, and without.
CHEAP_CELLS, MOST_CELLS = (5_000, 2_000_000), (200_000, 100_000_000)


@dataclass(frozen=True)
class Goal:
    bound: fmpq
    valuations: Valuations
    solver: str = "newton"
    rule: str | None = None  # None: monotone while that is cheap
    explicit: bool = False
    precision: int = DEFAULT_PRECISION

    @property
    def alpha(self) -> fmpq:
        return to_fmpq(self.valuations.alpha)

    @property
    def obstacle_to_blocks(self) -> str:
        """What has been asked for that only the paper's lemmas can give, if anything."""
        obstacles = {
            "regular valuations": self.alpha == 0,
            f"--solver {self.solver}": self.solver != "newton",
            "--explicit": self.explicit,
            f"--rule {self.rule}": self.rule is not None,
        }
        return next((name for name, applies in obstacles.items() if applies), "")


@dataclass(frozen=True)
class Covered:
    """Not yet proved: the checker has the last word when the certificate is put together."""

    capacity: int
    rule: str
    entries: tuple[Json, ...]  # one, or none for regular valuations

    @property
    def record(self) -> Json:
        return {"rule": self.rule, "entries": list(self.entries)}


@dataclass(frozen=True)
class Refuted:
    capacity: int
    ratio: fmpq  # checked: no static price of the system earns more than this share
    system: Json

    @property
    def record(self) -> Json:
        return {"system": self.system}


@dataclass(frozen=True)
class Open:
    capacity: int
    reason: str
    record = None


Outcome = Covered | Refuted | Open


def settle(goal: Goal, capacity: int, record: Any = None, *, recheck: bool = False) -> Outcome:
    """With `recheck`, even an easy cover goes through the checker here, so that a harder try can follow."""
    outcome = _recall(goal, capacity, record)
    if outcome is None and (covered := _cover(goal, capacity, FLOAT_DIGITS)):
        outcome = _accepted(goal, covered) if recheck or goal.alpha == 0 else covered
    return outcome or _settle_closely(goal, capacity)


def _settle_closely(goal: Goal, capacity: int) -> Outcome:
    """Find on which side of ρ_C the target lies, with as many digits as that takes."""
    for digits in rising_digits(FLOAT_DIGITS, goal.precision + SPARE_DIGITS):
        try:
            worst = worst_case(capacity, goal.alpha, digits)
        except (ArithmeticError, ValueError):
            continue
        gap = worst.ratio - goal.bound
        if abs(gap) <= fmpq(1, 10 ** (digits - SPARE_DIGITS)):
            continue
        if gap < 0:
            if refuted := _refute(goal, worst):
                return refuted
            continue
        if goal.alpha != 0:
            needed = max(FLOAT_DIGITS + 1, leading_zeros(gap) + 2 * SPARE_DIGITS)
            # At large α and small d, b differs from its least value only far down its digits.
            tries = (needed, needed + 3 * int(goal.alpha.ceil())) if goal.solver == "newton" else ()
            for covered in (_cover(goal, capacity, one) for one in tries):
                if covered and _accepted(goal, covered):
                    return covered
        return Open(capacity, _why_no_cover(goal, worst))
    return Open(capacity, f"the target cannot be told from the exact constant in {goal.precision} digits")


def _why_no_cover(goal: Goal, worst: WorstCase) -> str:
    remedy = "; try --rule chord" * (goal.rule == "monotone") + "; try --solver newton" * (
        goal.solver != "newton"
    )
    best = round_down(worst.ratio, min(worst.digits - SPARE_DIGITS, 20))
    return f"no cover was found; the best possible bound is about {best} (computed, not proved){remedy}"


def _cover(goal: Goal, capacity: int, digits: int) -> Covered | None:
    rules = [goal.rule] if goal.rule else list(RULES)
    if goal.alpha == 0:
        return Covered(capacity, rules[0], ())
    count, steps = MOST_CELLS if goal.rule else CHEAP_CELLS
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


def _refute(goal: Goal, worst: WorstCase) -> Refuted | None:
    with suppress(ArithmeticError, ValueError):
        return _as_refutation(goal, worst.capacity, counterexample(worst))
    return None


def _as_refutation(goal: Goal, capacity: int, system: Json) -> Refuted | None:
    ratio = checked_ratio(system, capacity, goal.alpha)
    return Refuted(capacity, ratio, system) if ratio is not None and ratio < goal.bound else None


def _recall(goal: Goal, capacity: int, record: Any) -> Outcome | None:
    if record is None:
        return None
    with suppress(LookupError, TypeError, AttributeError):  # a damaged record is no record
        if "system" in record:
            return _as_refutation(goal, capacity, record["system"])
        if record["rule"] in ([goal.rule] if goal.rule else RULES):
            return _accepted(goal, Covered(capacity, record["rule"], tuple(record["entries"])))
    return None
