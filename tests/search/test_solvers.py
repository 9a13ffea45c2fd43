"""The two solvers, against each other and against independently computed constants."""

import math
from fractions import Fraction

import cvxpy
import pytest
from flint import fmpq
from support import RHO

import certify
from certify.exact import to_fmpq, to_fraction
from certify.search.arithmetic import Floats
from certify.search.bellman import lowest_likely_state, solve
from certify.search.conic import ConicDual
from certify.search.lower_bound.guarantee import strongest_guarantee
from certify.search.lower_bound.tangents import NewtonDual
from certify.search.model import Model
from certify.search.worst_case import worst_case


@pytest.mark.parametrize("capacity", RHO)
def test_the_estimated_constant(capacity):
    assert abs(to_fraction(worst_case(capacity, fmpq(1)).ratio) - RHO[capacity]) < 1e-13
    assert abs(to_fraction(worst_case(capacity, fmpq(1), 45).ratio) - RHO[capacity]) < 1e-42


@pytest.mark.parametrize(
    ("capacity", "d"), [(2, 0.2), (2, 1.98), (22, 12), (22, 18.3), (22, 21.9), (300, 290)]
)
def test_both_solvers_find_the_same_tangent(capacity, d):
    newton_b, newton_s = NewtonDual(capacity, 1e-9).solve_near(d)
    conic_b, conic_s = ConicDual(capacity, fmpq(1)).solve_near(d)
    assert conic_b == pytest.approx(newton_b, rel=1e-3, abs=1e-3)
    assert conic_s[-1] == pytest.approx(newton_s[-1], abs=1e-3)


@pytest.mark.parametrize("alpha", ["1/10", "1/2", "1", "1.000001", "3/2", "2"])
def test_both_solvers_find_the_same_dual_value(alpha):
    model = Model(12, to_fmpq(Fraction(alpha)), Floats())
    b, static = model.demand_best_served_at(11.0)
    solution = solve(model, b, static)
    conic_b, conic_s = ConicDual(12, model.alpha).solve_near(solution.occupancy())
    assert conic_b == pytest.approx(b, rel=1e-3)
    assert 12 * (conic_b - conic_s[-1]) == pytest.approx(
        solution.revenue, rel=1e-3
    )  # the last constraint is tight


@pytest.mark.parametrize("guess", [1e-3, 1, 1e4])
def test_newton_where_the_system_is_almost_never_full(guess):
    """Shooting from one end loses every digit here. With no blocking, g = exp(b − 1)."""
    assert solve(Model(900, fmpq(1), Floats()), 2.0, guess).revenue == pytest.approx(math.e, rel=1e-12)


def test_leaving_out_unlikely_states_changes_nothing():
    model = Model(5_000, fmpq(1), Floats())
    b, static = model.demand_best_served_at(4_950.0)
    lowest = lowest_likely_state(model, 4_950.0)
    assert lowest > 4_000
    assert solve(model, b, static, lowest).revenue == pytest.approx(
        solve(model, b, static).revenue, rel=1e-13
    )


@pytest.fixture
def unreliable_clarabel(monkeypatch):
    """Every third solve raises, and every fifth returns multipliers that are well off."""
    real_solve, calls = cvxpy.Problem.solve, []

    def solve_badly(problem, **options):
        calls.append(1)
        if len(calls) % 3 == 0:
            raise cvxpy.SolverError("simulated")
        real_solve(problem, **options)
        if len(calls) % 5 == 0:
            multipliers = max(problem.variables(), key=lambda variable: variable.size)
            multipliers.value = multipliers.value + 0.3

    monkeypatch.setattr(cvxpy.Problem, "solve", solve_badly)
    return calls


def test_prove_survives_failed_and_inaccurate_solves(unreliable_clarabel):
    assert certify.prove("0.975", "20..23", solver="clarabel", rule="monotone").verified
    assert len(unreliable_clarabel) > 30


def test_rerun_stays_sound_on_failed_and_inaccurate_solves(unreliable_clarabel):
    assert 0 < certify.rerun(22, intervals=30).bound < RHO[22]


def test_a_solver_that_always_fails_leaves_the_target_undecided(monkeypatch, cli):
    def fail(problem, **options):
        raise cvxpy.SolverError("simulated")

    monkeypatch.setattr(cvxpy.Problem, "solve", fail)
    outcome = cli("prove", "--solver", "clarabel", "--capacity", 22)
    assert outcome.code == 3
    assert "C = 22" in outcome.out
    assert "0.9755382" in outcome.out
    assert cli("rerun", "--capacity", 22, "--intervals", 5).code == 3


@pytest.mark.parametrize(
    ("capacity", "alpha", "valuations", "bound"),
    [
        (22, 1, "mhr", "0.975538"),
        (38, 2, "uniform", "0.985069"),
        (3, 0, "regular", "0.789473"),
        (3, Fraction(1, 999), "regular", "0.789473"),
    ],
)
def test_the_guarantee_quoted_for_a_family(capacity, alpha, valuations, bound):
    guarantee = strongest_guarantee(capacity, Fraction(alpha)).guarantee
    assert (guarantee.bound, str(guarantee.valuations)) == (Fraction(bound), valuations)
