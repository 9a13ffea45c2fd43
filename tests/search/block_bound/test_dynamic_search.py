import json
import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from support import service

from certify.check.block_bound.stages import read_stages, sweep_proves_line
from certify.check.judge import Judge
from certify.check.verdict import DEFAULT_LIMITS, Fails
from certify.exact import to_fmpq
from certify.search.block_bound.dynamic import cover, one_capacity
from certify.search.block_bound.dynamic.cover import bound_without_lines
from certify.search.block_bound.dynamic.sweep import Coefficients, Grid
from certify.search.block_bound.dynamic.weights import STAGES, Demand, Fit, fit_line


def demand(capacity, b):
    def loss(v):
        return -v * service(capacity, capacity * v) * (b - math.log(v))

    best = minimize_scalar(loss, bounds=(0.1, 10), method="bounded")
    return Demand(b, best.x, -best.fun)


def test_the_adjoint_gives_the_gradient():
    grid = Grid(4, 3, 9)
    point = np.array([[9.0, 5.0, 2.0], [-2.5, -2.4, -2.2], [0.01, 0.03, 0.05]])
    _, gradient = grid.value_and_gradient(Coefficients(*point), 0.05)
    for index in np.ndindex(point.shape):
        step = np.zeros_like(point)
        step[index] = 1e-7
        up, down = (grid.value_and_gradient(Coefficients(*(point + s)), 0.05)[0] for s in (step, -step))
        assert gradient[index] == pytest.approx((up - down) / 2e-7, rel=1e-4, abs=1e-7)


@pytest.mark.parametrize(
    ("capacity", "b", "reference"),
    [(2, 2.6, 0.961), (3, 2.8, 0.947), (4, 2.8, 0.941), (9, 3, 0.936), (25, 3, 0.943), (50, 3, 0.951)],
)
def test_a_checked_line_comes_near_the_entropy_program(capacity, b, reference):
    """The references were solved apart from this project, as conic programs in the law of the count."""
    prices = demand(capacity, b)
    fit = fit_line(Grid(capacity, STAGES, 32), prices, enough=0)
    assert reference - 0.002 < prices.static / fit.value_at(b) < reference + 0.001

    def prove(g):
        stages = read_stages(fit.stages, "stages")
        sweep_proves_line(Judge(DEFAULT_LIMITS), "line", capacity, to_fmpq(fit.b), to_fmpq(g), stages)

    prove(fit.g)
    if capacity < 10:  # the floats and the checker make the same sweep
        with pytest.raises(Fails):
            prove(fit.g - Fraction(3, 10**6))


def test_too_few_steps_give_no_line():
    assert fit_line(Grid(2, STAGES, 1), Demand(900.0, 1.0, 1.0), enough=1) is None


@pytest.mark.parametrize("capacity", [2, 118, 501])
def test_the_bound_without_lines_is_just_below_the_service_level(capacity):
    exact = service(capacity, Fraction(capacity))
    assert 0 < exact - bound_without_lines(capacity) < (1 - exact) / 50


def test_a_journal_is_only_a_hint(monkeypatch):
    target = Fraction("0.8")
    found = one_capacity.best_block(target, 5)
    record = json.loads(json.dumps(found.record))
    assert found.bound == target
    line = record["block"]["lines"][0]
    damaged = [
        7,
        {"bound": "0.8"},
        {"bound": 0.8, "block": record["block"]},
        {"bound": "0.8", "block": []},
        {"bound": "0.8", "block": {**record["block"], "lines": [{**line, "g": "0.1"}]}},
        one_capacity.best_block(target, 6).record,
        one_capacity.best_block(Fraction("0.85"), 5).record,
    ]
    assert all(one_capacity.best_block(target, 5, one) == found for one in damaged)
    monkeypatch.setattr(one_capacity, "cover", None)
    assert one_capacity.best_block(target, 5, record) == found


def test_a_cover_that_the_checker_refuses_proves_nothing(monkeypatch):
    block = {"from": 5, "to": 5, "start": "1", "lines": []}
    monkeypatch.setattr(one_capacity, "cover", lambda capacity, target: (target, block))
    assert one_capacity.best_block(Fraction("0.93"), 5).bound <= service(5, Fraction(5))


def test_stuck_weights_from_another_cell_do_not_bring_the_bound_down(monkeypatch):
    stuck = Fit(Fraction(4), Fraction(3), [], np.zeros(4 * STAGES))

    def stays_stuck(grid, prices, enough, hint):
        return stuck if hint is stuck.shape else fit_line(grid, prices, enough, hint)

    monkeypatch.setattr(cover, "REFINEMENTS", (1,))
    monkeypatch.setattr(cover, "fit_line", stays_stuck)
    search = cover._Search(2, Fraction("0.95"))
    search._cover_cell(Fraction("1.7"), Fraction("1.8"), 0, stuck)
    assert (search.bound, len(search.lines)) == (Fraction("0.95"), 1)
