"""Table 2's vectorised experiment, against the certified pricing of the same systems."""

import numpy as np
import pytest
from scipy.optimize import minimize
from systems import pool

from certify import price
from certify.audit.evidence.authors_filter import Benchmark, authors_benchmark, optimised_revenue
from certify.audit.evidence.sampling import average, grid_floor, simulate, worst
from certify.audit.evidence.simulation import DEMANDS, SYSTEMS, draw, ratios
from certify.pricing import Exponential, Uniform


@pytest.mark.parametrize("demand", DEMANDS)
def test_the_ratios_match_certified_ones(demand):
    systems = draw(demand, 10, 5, np.random.default_rng(1))
    found = ratios(systems)
    for n in 0, found.fluid.argmin(), found.best.argmin():
        classes = [
            (b / a, mu, Uniform(0, b) if demand == "linear" else Exponential(a))
            for a, b, mu in zip(
                *(column[n].tolist() for column in (systems.a, systems.b, systems.mu)), strict=True
            )
        ]
        result = price(pool(5, *classes), compare=True, max_states=1)
        for ours, name in (found.fluid, "fluid"), (found.best, "best-delta"):
            certified = result.policies[name].revenue.lower / result.static.revenue.lower
            assert ours[n] == pytest.approx(float(certified), abs=1e-8)
    assert found.best.min() >= grid_floor(5)


@pytest.mark.parametrize("demand", DEMANDS)
def test_the_authors_grid_gives_what_trying_every_point_gives(demand):
    systems = draw(demand, 5, 10, np.random.default_rng(3))
    top = np.minimum((systems.b / systems.a / systems.mu).sum(1), 30)
    budgets = [*np.linspace(0, top, 100)[1:], np.full(SYSTEMS, 10.0)]
    best = np.max([systems.revenue(systems.cost_within(budget)) for budget in budgets], axis=0)
    found = ratios(systems)
    assert found.on_authors_grid * found.best_revenue == pytest.approx(best, rel=1e-10)
    assert found.on_authors_grid.min() > found.best.min()


def test_the_optimiser_stops_just_short_as_it_does_without_a_gradient():
    systems = draw("exponential", 5, 5, np.random.default_rng(4))
    best = ratios(systems).best_revenue
    for n in range(5):
        a, top, mu = systems.a[n], systems.b[n] / systems.a[n], systems.mu[n]

        def loss(rate, a=a, top=top, mu=mu):
            return -(a * rate) @ np.log(top / rate) * (1 - systems.blocking(np.array([rate @ (1 / mu)]))[0])

        plain = -minimize(loss, top / 8, method="L-BFGS-B", bounds=[(1e-8, one) for one in top]).fun
        for found in plain, optimised_revenue(systems, n):
            assert -1e-11 < 1 - found / best[n] < 1e-6


def test_the_filter_drops_ratios_above_1_and_up_to_three_fifths():
    benchmark = Benchmark(np.array([[1, 1, 1, 0.98]]), np.arange(4))
    kept = np.isfinite(benchmark.filtered(np.array([[0.6, 0.61, 1, 0.99]])))
    assert kept.tolist() == [[False, True, True, False]]


def test_borrowed_shortfalls_keep_the_share_that_optimising_every_system_keeps():
    systems = draw("exponential", 5, 15, np.random.default_rng(5))
    run = ratios(systems)
    every, few = (authors_benchmark([systems], [run], count) for count in (SYSTEMS, 160))
    exact, borrowed = (benchmark.filtered(run.fluid[None]) for benchmark in (every, few))
    assert every.doubt(exact) == 0 < few.doubt(borrowed) < 0.1
    assert np.isfinite(borrowed).mean() == pytest.approx(
        np.isfinite(exact).mean(), rel=3 * few.doubt(borrowed)
    )
    assert np.isfinite(exact).mean() < 0.5
    assert run.best_load[np.isnan(exact[0])].max() < 15 / 2  # the dropped systems are lightly loaded


def test_the_experiment_is_seeded():
    assert simulate("exponential", 2, 5, (5, 5)) == simulate("exponential", 2, 5, (5, 5))


@pytest.mark.parametrize(("statistic", "of"), [(average, np.mean), (worst, np.min)])
def test_a_faithful_experiment_lies_in_the_range_and_a_shifted_one_does_not(statistic, of):
    generator = np.random.default_rng(2)
    for _ in range(100):
        fresh, *ours = 1 - generator.exponential(0.01, (5, SYSTEMS))
        value = statistic(np.array(ours))
        assert value.lower <= of(fresh) <= value.upper
        assert not value.lower <= of(fresh) - 0.25 <= value.upper
