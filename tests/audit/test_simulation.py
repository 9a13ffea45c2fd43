"""Table 2's vectorised experiment, against the certified pricing of the same systems."""

import numpy as np
import pytest
from systems import pool

from certify import price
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


def test_the_experiment_is_seeded():
    assert simulate("linear", 2, (5, 5)) == simulate("linear", 2, (5, 5))


@pytest.mark.parametrize(("statistic", "of"), [(average, np.mean), (worst, np.min)])
def test_a_faithful_experiment_lies_in_the_range_and_a_shifted_one_does_not(statistic, of):
    generator = np.random.default_rng(2)
    for _ in range(100):
        fresh, *ours = 1 - generator.exponential(0.01, (5, SYSTEMS))
        value = statistic(np.array(ours))
        assert value.lower <= of(fresh) <= value.upper
        assert not value.lower <= of(fresh) - 0.25 <= value.upper
