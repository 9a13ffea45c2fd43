"""Networks too large for the dynamic program, against sums over the states by class."""

import numpy as np
import pytest
from scipy.special import gammaln, softmax, xlogy
from support import DATA
from systems import network

from certify import price
from certify.cli.price_output import pricing_lines
from certify.pricing import Exponential, Logistic, Table, Uniform

INPUTS = DATA / "pricing"


def service_levels(system, rates):
    capacities = np.array([resource.capacity for resource in system.resources])
    bundles = np.array([system.bundle(customers) for customers in system.classes])
    most = [min(c // units for c, units in zip(capacities, b, strict=True) if units) for b in bundles]
    counts = np.indices(np.add(most, 1), dtype=np.int16).reshape(len(most), -1).T
    counts = counts[(counts @ bundles <= capacities).all(axis=1)]
    loads = [rate / float(c.service_rate) for rate, c in zip(rates, system.classes, strict=True)]
    time = softmax((xlogy(counts, loads) - gammaln(counts + 1.0)).sum(axis=1))
    return np.array([time @ (counts @ bundles + bundle <= capacities).all(axis=1) for bundle in bundles])


def test_a_cloud_whose_memory_never_binds():
    result = price(INPUTS / "cloud.toml")
    offers, fluid = result.static.prices, result.policies["fluid"]
    assert [offer.posted for offer in offers] == [("2.98686",), ("37.9685",), ("292.804",)]
    assert [round(100 * offer.service_level, 2) for offer in fluid.prices] == [99.08, 96.31, 85.23]
    assert list(map(float, fluid.revenue)) == pytest.approx([1629.33675] * 2, abs=5e-6)
    assert list(map(float, result.static.earned)) == pytest.approx([1633.6648] * 2, abs=5e-6)
    assert result.ratio.lower > 0.93
    levels = service_levels(result.system, [offer.rate for offer in offers])
    assert [offer.service_level for offer in offers] == pytest.approx(levels, rel=1e-10)
    assert list(result.policies) == ["fluid"]


def test_prices_are_searched_without_the_dynamic_program():
    result = price(INPUTS / "link.toml", max_states=1)

    def earns(prices):
        rates = [40, 350] * (1 - prices / 10)
        return prices * rates @ service_levels(result.system, rates)

    found = np.array([offer.price for offer in result.static.prices])
    assert found == pytest.approx([7.08419, 5.23568], rel=1e-5)
    assert earns(found) >= earns(np.array([7.08419, 5.23568])) > 945.78743
    assert list(map(float, result.static.earned)) == pytest.approx([earns(found)] * 2, rel=1e-12)
    assert "  Revenue per unit of time: [945.7874333, 945.7874334]" in list(pricing_lines(result))[:5]


def test_weights_past_the_range_of_floats():
    system = network([1500], (3000, 1, Exponential(1), [1]), (40, 1, Uniform(0, 60), [25]))
    result = price(system, max_states=1)

    def earns(small, large):
        rates = np.array([3000 * np.exp(-small), 40 * (1 - large / 60)])
        return [small, large] * rates @ service_levels(system, rates)

    found = np.array([offer.price for offer in result.static.prices])
    for step in np.vstack([np.eye(2), -np.eye(2)]):
        assert earns(*found) > earns(*(found * (1 + step / 10**4)))


def test_single_prices_and_lotteries_are_each_searched():
    table = Table([1, "1.2", 8, 9], [40, 2, 2, 0])
    system = network([12, 9], (None, 1, table, [1, 1]), (6, 1, Logistic(2, 1), [2, 0]))
    result = price(system, max_states=1)
    single = result.deterministic

    def earns(first, second):
        rates = np.array([np.interp(first, [1, 1.2, 8, 9], [40, 2, 2, 0]), 6 / (1 + np.exp(second - 2))])
        return [first, second] * rates @ service_levels(system, rates)

    scan = max(earns(p, q) for p in [*np.linspace(1, 1.2, 21), 8, 8.5] for q in np.linspace(1, 4, 31))
    assert float(single.earned.lower) == pytest.approx(earns(*(offer.price for offer in single.prices)))
    assert scan <= single.earned.lower <= result.static.earned.lower
