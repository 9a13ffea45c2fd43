"""What `price` says that fully dynamic prices would earn with fixed service times."""

import math
from itertools import product

import pytest
from support import mp
from systems import network, pool

from certify import price
from certify.pricing import Exponential, Pareto, Uniform
from certify.pricing.fixed_service import fixed_service_revenue


def revenue(capacity, *customers):
    found = fixed_service_revenue(pool(capacity, *customers))
    return found and found.revenue


def test_one_unit_gains_nothing_from_the_remaining_time():
    result = price(pool(1, (7, "0.4", Exponential(30))))
    assert result.fixed_service.revenue == pytest.approx(float(result.dynamic.revenue.lower), rel=1e-9)


@pytest.mark.parametrize(("capacity", "t"), [(2, 0.01), (3, 5), (14, 0.581482), (41, 0.3)])
def test_the_revenue_is_a_sum_of_values_of_lamberts_function(capacity, t):
    n, mean, service_rate = capacity + 1, 40, 0.25
    gamma = float(sum(mp.lambertw(-t * mp.expjpi(mp.mpf(2 * k) / n)) for k in range(1, n)).real)
    arrivals = service_rate * n * t * math.exp(gamma + 1)
    expected = n * gamma * mean * service_rate
    assert revenue(capacity, (arrivals, service_rate, Exponential(mean))) == pytest.approx(expected, rel=1e-9)


def test_the_worst_case_is_printed_as_computed():
    result = price(pool(14, (14 * math.exp(2.52334), 1, Exponential(1))))
    assert float(result.static.revenue.lower) / result.fixed_service.revenue == pytest.approx(0.9604834, 1e-7)
    assert result.fixed_service.revenue > result.dynamic.revenue.upper
    assert not result.fixed_service.certified
    text = " ".join(str(result).split())
    assert "would earn about 29.9478" in text  # 14 units, at 2.139131 each
    assert "the fixed price 96.0483% of that. These two figures are not certified" in text


def test_a_lowest_valuation_counts_only_while_no_price_falls_below_it():
    shifted = revenue(3, (100, 1, Pareto(low=1, scale=2, shape=0)))
    assert shifted == pytest.approx(revenue(3, (100 * math.exp(0.5), 1, Exponential(2))))
    assert revenue(3, (1, 1, Pareto(low=10, scale=2, shape=0))) is None


def test_other_systems_get_no_figure():
    exponential = (5, 1, Exponential(1))
    assert revenue(3, (5, 1, Uniform(0, 1))) is None
    assert revenue(3, exponential, exponential) is None
    assert fixed_service_revenue(network([4], (*exponential, [2]))) is None


@pytest.mark.parametrize("capacity", [1, 2, 1000])
def test_extreme_loads_lie_between_a_fixed_price_and_the_fluid_bound(capacity):
    for arrivals, service_rate in product([1e-18, 1e-3, 1, 2718, 1e18], [1e-18, 1, 1e18]):
        load = arrivals / service_rate
        sales = min(load / math.e, capacity)
        fluid = sales * math.log(load / sales) * service_rate
        found = revenue(capacity, (arrivals, service_rate, Exponential(1)))
        assert fluid / 2 <= found <= fluid * (1 + 1e-9), (arrivals, service_rate)
