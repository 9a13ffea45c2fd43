"""Estimates ρ_C, the worst-case share at the capacity C, and the capacity at which it is least.

The estimates guide the searches, and prove nothing.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from flint import fmpq

from certify.capacities import Capacities
from certify.search.arithmetic import FLOAT_DIGITS, Arithmetic, Num, rising_digits, working_to
from certify.search.best_policy import best_policy
from certify.search.goal import Goal
from certify.search.model import MOST_STEPS, Model, Stuck

SPARE_DIGITS = 3  # a search needs this many digits beyond those that the target shares with ρ_C
RISING_FROM = 1_000  # the worst capacity grows with α, to 153 at α = 10


@dataclass(frozen=True)
class WorstCase:
    capacity: int
    alpha: fmpq
    digits: int
    ratio: fmpq  # about ρ_C
    load: fmpq  # the best static rate of the worst demand


def worst_case(
    capacity: int,
    alpha: fmpq,
    digits: int = FLOAT_DIGITS,
    *,
    per_unit: bool = False,
    benchmark: str = "inventory",
) -> WorstCase:
    """Estimate the least share that the best static price earns, over all demands of the class α.

    For α = 0 this is Theorem 1's G(C), at the load C − 1. With `per_unit`, rates are divided by the capacity,
    which is quicker at large C. The benchmark `fixed-service` always has them so.
    """
    per_unit = per_unit or benchmark == "fixed-service"
    with working_to(digits, per_unit=per_unit) as arithmetic:
        if alpha == 0:
            load = arithmetic.of(fmpq(capacity - 1))
            ratio = 1 - arithmetic.blocking(capacity, load)
        else:
            ratio, load = _minimise(Model(capacity, alpha, arithmetic, per_unit=per_unit), benchmark)
        return WorstCase(capacity, alpha, digits, arithmetic.rational(ratio), arithmetic.rational(load))


def estimates_apart_from(goal: Goal, capacity: int) -> Iterator[WorstCase]:
    """Estimate the worst case with more and more digits. Yield those that differ clearly from the target."""
    for digits in rising_digits(FLOAT_DIGITS, goal.precision + SPARE_DIGITS):
        with suppress(ArithmeticError, ValueError):  # Stuck, or floats out of their range
            worst = worst_case(capacity, goal.alpha, digits)
            if abs(worst.ratio - goal.bound) > fmpq(1, 10 ** (digits - SPARE_DIGITS)):
                yield worst


def worst_capacity(capacities: Capacities, alpha: fmpq, benchmark: str = "inventory") -> int:
    """Estimate the capacity with the least share. This assumes that ρ_C falls and then rises with C."""
    if capacities.first >= RISING_FROM:  # and there, floats cannot tell neighbours apart for long
        return capacities.first
    ratio = cache(lambda capacity: worst_case(capacity, alpha, benchmark=benchmark).ratio)
    return first_where(lambda capacity: ratio(capacity + 1) >= ratio(capacity), *capacities)


def first_where(holds: Callable[[int], bool], first: int, last: int | None) -> int:
    """Return the least n ≥ `first` at which a monotone condition holds, or `last` if that comes sooner."""
    low, high = first, first
    while high != last and not holds(high):  # small n are the cheap ones to try
        low, high = high + 1, 2 * high if last is None else min(2 * high, last)
    return bisect_left(range(high), True, low, key=holds)


def _minimise(model: Model, benchmark: str) -> tuple[Num, Num]:
    """Return the least share of the best fixed price over all demands b − u(w), and that price's load."""
    arithmetic = model.arithmetic
    full = arithmetic.of(fmpq(model.capacity, model.size))
    ratio, load = max(0.98, 1 - model.blocking(full)), full

    def trend(position: Num) -> Num:
        """By the envelope theorem, this has the sign of the share's derivative in the load."""
        nonlocal ratio, load
        load = arithmetic.point(full * arithmetic.exp(position * (0.5 * model.capacity**-0.5)))
        b, static = model.demand_best_served_at(load)
        revenue, occupancy = best_policy(benchmark, model, b, arithmetic.point(static / ratio), load)
        ratio = arithmetic.point(static / revenue)
        return arithmetic.point(model.carried(load) / occupancy - ratio)

    _approach_root(trend, arithmetic)
    return ratio, load


def _approach_root(function: Callable[[Num], Num], arithmetic: Arithmetic) -> None:
    """Call `function` ever nearer to where it turns positive, until half of the digits are right.

    This walks from 0 until the sign changes, and then uses the method of Anderson and Björck. It is written
    out because loading a library for it would add a tenth to the time of a short proof.
    """
    old = arithmetic.point(0.0)
    at_old = function(old)
    new = old + (-1 if at_old > 0 else 1)
    at_new = function(new)
    while at_old * at_new > 0:
        if abs(new) > MOST_STEPS:
            raise Stuck("the worst case was not found")
        old, at_old, new = new, at_new, 2 * new - old
        at_new = function(new)
    enough = abs(at_new - at_old) * arithmetic.unit**0.5 / 30
    for _ in range(MOST_STEPS):
        if not abs(at_new) > enough:
            return
        between = arithmetic.point(new - at_new * (new - old) / (at_new - at_old))
        if not abs(between - new) > 0:
            return
        at_between = function(between)
        if at_between * at_new < 0:
            old, at_old = new, at_new
        else:
            shrink = 1 - at_between / at_new
            at_old = arithmetic.point(at_old * (shrink if shrink > 0 else 0.5))
        new, at_new = between, at_between
