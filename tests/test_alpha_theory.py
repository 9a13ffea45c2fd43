"""Each step of docs/valuations.md, on random distributions and policies."""

import random
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import minimize, minimize_scalar
from support import mp, occupancy_and_objective, psi, real, service, stationary, u, u_inverse

from certify.exact import to_fmpq
from certify.search.worst_case import worst_case

pytestmark = pytest.mark.parametrize("alpha", ["1/10", "1/2", "1", "3/2", "2", "4"])
ROUNDING = 1e-50


def policies(alpha, count=40):
    generator = random.Random(alpha)
    for _ in range(count):
        capacity, spread = generator.randint(2, 12), generator.choice([0.05, 0.5, 2])
        level = capacity * generator.lognormvariate(0, 1)
        yield (
            generator,
            capacity,
            [mp.mpf(level * generator.lognormvariate(0, spread)) for _ in range(capacity)],
        )


def random_price(alpha, generator, highest_rate):
    """A mixture of demands that are each at least α-strongly regular, positive up to `highest_rate`."""
    parts = [(generator.random(), Fraction(alpha) + Fraction(generator.randint(0, 4), 2)) for _ in range(2)]
    floor = generator.random()
    return lambda w: floor - sum(weight * u(shape, w / highest_rate) for weight, shape in parts)


def power_mean(alpha, rates):
    d, objective = occupancy_and_objective(alpha, rates)
    return d, u_inverse(alpha, objective / d)


def test_1_the_slope_of_the_virtual_value_decides_concavity_in_u(alpha):
    generator, signs = random.Random(alpha), set()
    for _ in range(30):
        price = random_price(Fraction(alpha) * Fraction(generator.randint(2, 12), 11), generator, 5)
        w = mp.mpf(generator.uniform(0.1, 4))
        first, second = mp.diff(price, w), mp.diff(price, w, 2)
        virtual_slope = (2 * first + w * second) / first
        curvature = mp.diff(lambda t, price=price: price(u_inverse(alpha, t)), u(alpha, w), 2)
        if abs(curvature) > ROUNDING:
            assert (virtual_slope >= real(alpha)) == (curvature <= 0)
            signs.add(curvature <= 0)
    assert True in signs


def test_2_the_power_mean_price_earns_the_throughput_ratio(alpha):
    for generator, capacity, rates in policies(alpha):
        price = random_price(alpha, generator, max(rates))
        d, mean = power_mean(alpha, rates)
        dynamic = sum(p * w * price(w) for p, w in zip(stationary(rates), rates, strict=False))
        carried = mean * service(capacity, mean)
        assert min(rates) <= mean <= max(rates)
        assert carried * price(mean) / dynamic >= carried / d - ROUNDING
        assert carried / d >= float(worst_case(capacity, to_fmpq(Fraction(alpha))).ratio) - 1e-12


def test_3_psi_is_the_conjugate(alpha):
    generator, xi = random.Random(alpha), 1 - float(Fraction(alpha))
    for _ in range(20):
        s = generator.uniform(-3, min(2, 0.95 / xi) if xi > 0 else 2)
        best = minimize_scalar(
            lambda t, s=s: -float(mp.exp(t) * (s - u(alpha, mp.exp(t)))),
            bounds=(-40, 8),
            options={"xatol": 1e-9},
        )
        grid = max(float(w * (s - u(alpha, w))) for w in np.geomspace(1e-12, 50, 60))
        assert max(-best.fun, grid) <= psi(alpha, s) + 1e-12
        assert max(-best.fun, grid) == pytest.approx(float(psi(alpha, s)), rel=0.2, abs=1e-9)


def test_3_weak_duality(alpha):
    for generator, capacity, rates in policies(alpha):
        b, s = generator.uniform(-1, 3), [0] + [mp.mpf(generator.uniform(-2, 1.05)) for _ in range(capacity)]
        a = min(i * (s[i] - b) - (psi(alpha, s[i + 1]) if i < capacity else 0) for i in range(capacity + 1))
        d, objective = occupancy_and_objective(alpha, rates)
        assert a + b * d <= objective + ROUNDING


def test_4_a_line_has_no_dip_between_two_points(alpha):
    for generator, capacity, _ in policies(alpha, 15):
        loads = np.geomspace(0.05, capacity * generator.uniform(1, 4), 25)
        b, gain = u(alpha, loads[-1] * 1.01), generator.uniform(0.5, 5)
        ratios = [w * service(capacity, w) * (b - u(alpha, w)) / gain for w in loads]  # W(d)/d
        assert all(ratios[i] >= min(max(ratios[:i]), max(ratios[i + 1 :])) for i in range(1, 24))


def test_5_the_two_ends_and_the_tail(alpha):
    for _, capacity, rates in policies(alpha):
        d, mean = power_mean(alpha, rates)
        ratio = mean * service(capacity, mean) / d
        assert mean >= d / (1 - stationary(rates)[-1]) - ROUNDING
        assert ratio >= service(capacity, d)
        assert ratio >= capacity / (capacity**2 - (capacity - 1) * d)
        assert ratio >= service(capacity, mp.mpf(capacity - 1))


@pytest.mark.parametrize("capacity", [2, 4])
def test_6_the_constant_is_the_primal_minimum_and_is_attained(alpha, capacity):
    def ratio(log_rates):
        d, mean = power_mean(alpha, np.exp(log_rates).tolist())
        return float(mean * service(capacity, mean) / d)

    found = minimize(ratio, np.log(np.linspace(capacity, capacity / 2, capacity)), method="SLSQP", tol=1e-14)
    assert found.fun == pytest.approx(float(worst_case(capacity, to_fmpq(Fraction(alpha))).ratio), abs=1e-7)
