"""Finds feasible points of the paper's dual program, called lines, as rationals from either solver."""

from collections.abc import Callable
from dataclasses import dataclass

from flint import fmpq

from certify.search.arithmetic import Num
from certify.search.bellman import lowest_likely_state, solve
from certify.search.model import Model


@dataclass(frozen=True)
class DualLine:
    a: fmpq
    b: fmpq
    s: tuple[fmpq, ...] | None


LineSource = Callable[[Num], DualLine]  # given d, a line that reaches the bound at d if the bound is true


def line_source(solver: str, model: Model, bound: Num, explicit: bool) -> LineSource:
    if solver == "newton":
        return _newton_lines(model, bound, explicit)
    from certify.search.conic import ConicDual  # CVXPY is slow to import

    dual = ConicDual(model.capacity, model.alpha)

    def tangent(d: Num) -> DualLine:
        b, s = dual.solve_near(float(d))
        return _through_multipliers(model, model.arithmetic.round_down(b), s, explicit)

    return tangent


def _newton_lines(model: Model, bound: Num, explicit: bool) -> LineSource:
    arithmetic = model.arithmetic
    ratio = (1 + 2 * bound) / 3  # static over dynamic revenue at the last line: the next one's first guess

    def line_at(d: Num) -> DualLine:
        # The line whose best static rate carries x·d reaches x at d, unless its demand refutes x.
        nonlocal ratio
        load = model.load_carrying(bound * d)
        slope, static = model.demand_best_served_at(load)
        b = arithmetic.round_down(slope, -3)
        lowest = 0 if explicit else lowest_likely_state(model, load)
        solution = solve(model, arithmetic.of(b), arithmetic.point(static / ratio), lowest)
        ratio = static / solution.revenue
        if explicit:
            polished = solve(model, solution.b, solution.revenue)
            return _through_multipliers(model, b, polished.multipliers(), explicit)
        return DualLine(-arithmetic.round_up(solution.revenue * (1 + arithmetic.unit)), b, None)

    return line_at


def _through_multipliers(model: Model, b: fmpq, multipliers: list[Num], explicit: bool) -> DualLine:
    """Return the line with a little less than the greatest a that b and the multipliers allow.

    It is feasible, however poor the multipliers are.
    """
    arithmetic, rounded = model.arithmetic, None
    if explicit:
        rounded = tuple(arithmetic.round_down(value, 1) for value in multipliers)
        multipliers = [arithmetic.of(value) for value in rounded]
    slope = arithmetic.of(b)
    surpluses = [model.exp_eta(value - 1) for value in multipliers]
    needs = zip([0, *multipliers], [*surpluses, 0], strict=True)
    revenue = max(arithmetic.point(y + i * (slope - s)) for i, (s, y) in enumerate(needs))
    return DualLine(-arithmetic.round_up(revenue * (1 + arithmetic.unit)), b, rounded)
