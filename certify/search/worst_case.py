"""Estimates of ρ_C and of the worst capacity. They guide the search and prove nothing."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from flint import fmpq

from certify.request import Capacities
from certify.search.arithmetic import FLOAT_DIGITS, Arithmetic, Num, working_to
from certify.search.bellman import lowest_likely_state, solve
from certify.search.model import MOST_STEPS, Model, Stuck


@dataclass(frozen=True)
class WorstCase:
    capacity: int
    alpha: fmpq
    digits: int
    ratio: fmpq  # about ρ_C
    load: fmpq  # the best static rate of the worst demand


def worst_case(capacity: int, alpha: fmpq, digits: int = FLOAT_DIGITS) -> WorstCase:
    """For α = 0 this is G(C), at the load C − 1."""
    with working_to(digits) as arithmetic:
        if alpha == 0:
            load = arithmetic.of(fmpq(capacity - 1))
            ratio = 1 - arithmetic.blocking(capacity, load)
        else:
            ratio, load = _minimise(Model(capacity, alpha, arithmetic))
        return WorstCase(capacity, alpha, digits, arithmetic.rational(ratio), arithmetic.rational(load))


def worst_capacity(capacities: Capacities, alpha: fmpq) -> int:
    """Takes ρ_C to fall and then rise with C, as it does wherever it has been computed."""
    ratio = cache(lambda capacity: worst_case(capacity, alpha).ratio)
    return first_where(lambda capacity: ratio(capacity + 1) >= ratio(capacity), *capacities)


def first_where(holds: Callable[[int], bool], first: int, last: int | None) -> int:
    """The least n ≥ `first` at which a monotone condition holds, or `last` if there is none before it."""
    low, high = first, first
    while high != last and not holds(high):
        low, high = high + 1, 2 * high if last is None else min(2 * high, last)
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle + 1, high)
    return low


def _minimise(model: Model) -> tuple[Num, Num]:
    """The least ratio of best static to best inventory-based revenue over all b, and its static rate."""
    arithmetic = model.arithmetic
    ratio: Num = 0.98

    def trend(log_load: Num) -> Num:
        """Has the sign of the ratio's derivative, by the envelope theorem."""
        nonlocal ratio
        load = arithmetic.point(arithmetic.exp(log_load))
        b, static = model.demand_best_served_at(load)
        solution = solve(model, b, arithmetic.point(static / ratio), lowest_likely_state(model, load))
        ratio = arithmetic.point(static / solution.revenue)
        return arithmetic.point(model.carried(load) / solution.occupancy() - ratio)

    start = arithmetic.log(arithmetic.of(fmpq(model.capacity)))
    log_load = _root(trend, start, 0.5 / math.sqrt(model.capacity), arithmetic)
    return ratio, arithmetic.exp(log_load)


def _root(function: Callable[[Num], Num], start: Num, stride: float, arithmetic: Arithmetic) -> Num:
    """Where `function` turns from negative to positive, to half the digits; it was last called there."""
    new, at_new = start, function(start)
    old, at_old = new, at_new
    for _ in range(MOST_STEPS):
        if at_old * at_new > 0:  # no bracket yet
            old, at_old = new, at_new
            new = arithmetic.point(new - stride if at_new > 0 else new + stride)
            at_new = function(new)
            continue
        step = at_new * (old - new) / (at_new - at_old)
        if step * step < arithmetic.unit * stride * stride / 10_000:
            return new
        between = arithmetic.point(new + step)
        at_between = function(between)
        if at_between * at_new > 0:  # Anderson and Björck's damping keeps the far end from sticking
            damping = 1 - at_between / at_new
            at_old = arithmetic.point(at_old * (damping if damping > 0 else 0.5))
        else:
            old, at_old = new, at_new
        new, at_new = between, at_between
    raise Stuck("the worst case did not converge")
