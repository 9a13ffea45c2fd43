"""Finds one demand under which every fixed price misses the target, at each capacity of a block."""

import math

from certify.check.numerals import exact
from certify.search.arithmetic import Arithmetic, Num
from certify.search.best_policy import best_policy
from certify.search.goal import Goal
from certify.search.model import Model, Stuck
from certify.search.worst_case import WorstCase
from certify.search.writer import Json


def refuting_block(worst: WorstCase, last: int, goal: Goal, arithmetic: Arithmetic) -> Json:
    """Return a block of a refutation that ends at `last`, not yet checked.

    `worst` is the worst case at the block's first capacity, with rates for each unit.
    """
    first, bound = worst.capacity, goal.bound
    smallest, largest = (Model(end, worst.alpha, arithmetic, per_unit=True) for end in (first, last))
    # The best static rate of one demand nears 1 like 1/√C.
    rate = arithmetic.round_down(arithmetic.of(worst.load) ** math.sqrt(first / last))
    v = arithmetic.of(rate)
    b = arithmetic.round_down(largest.demand_best_served_at(v)[0])
    top = arithmetic.of(b)
    static = arithmetic.round_up(largest.carried(v) * (top - largest.u(v)) * (1 + arithmetic.unit))
    needed = arithmetic.of(static / bound)
    best = best_policy(goal.benchmark, smallest, top, needed, v)[0]
    g = arithmetic.round_down((needed + best) / 2)
    if not static < bound * g:
        raise Stuck("the block is too long to refute")
    numbers = {"b": b, "g": g, "rate": rate, "static": static}
    block: Json = {"from": first, "to": last, **{key: exact(value) for key, value in numbers.items()}}
    if goal.benchmark == "inventory":
        block["steps"] = _steps(smallest, top, arithmetic.of(g))
    return block


def _steps(model: Model, b: Num, g: Num) -> int:
    """Return how many steps the checker's recurrence needs before a state earns g from its sales alone."""
    first, psi, shift, cost = model.capacity, model.exp_eta, b - 1, g
    for busy in range(first - 1, 0, -1):
        try:
            surplus = psi(shift - cost)
        except OverflowError:
            surplus = g
        if not surplus < g:
            return min(first - busy, first - 1)  # one to spare, for rounding
        cost = (g - surplus) * first / busy
    return first - 1
