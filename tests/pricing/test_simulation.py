"""A discrete-event simulation that knows only the posted prices. No service time here is exponential."""

import heapq
import math
import random
from itertools import pairwise
from statistics import fmean, stdev

import pytest
from systems import network, pool

from certify import price
from certify.pricing import Exponential, Logistic, Pareto, Table, Uniform

BATCHES, ARRIVALS = 20, 12_000
# Each has mean 1.
SERVICE = {
    "fixed": lambda generator: 1,
    "lognormal": lambda generator: generator.lognormvariate(-0.5, 1),
    "two-point": lambda generator: 0.2 if generator.random() < 0.9 else 8.2,
}


def draw_valuation(family, generator):
    q = 1 - generator.random()
    match family:
        case Exponential():
            return -float(family.mean) * math.log(q)
        case Uniform():
            return generator.uniform(float(family.low), float(family.high))
        case Logistic():
            return float(family.location) + float(family.scale) * math.log((1 - q) / q)
        case Pareto():
            return float(family.low) + float(family.scale / family.shape) * (q ** -float(family.shape) - 1)
    points = zip(map(float, family.prices), map(float, family.demand), strict=True)
    rate = q * float(family.demand[0])
    for (cheap, more), (dear, fewer) in pairwise(points):
        if rate > fewer:
            return cheap + (dear - cheap) * (more - rate) / (more - fewer)
    return float(family.prices[-1])


def simulate(system, quote, service, seed):
    """The mean revenue rate, and its standard error. `quote(j, customers present)` posts a price."""
    generator, classes = random.Random(seed), system.classes
    weights = [float(customers.arrival_rate) for customers in classes]
    bundles = [system.bundle(customers) for customers in classes]
    free, present, now, rates = [resource.capacity for resource in system.resources], [], 0, []
    for _ in range(BATCHES + 1):
        began, earned = now, 0
        for j in generator.choices(range(len(classes)), weights, k=ARRIVALS):
            now += generator.expovariate(sum(weights))
            while present and present[0][0] <= now:
                free = [f + units for f, units in zip(free, heapq.heappop(present)[1], strict=True)]
            left = [f - units for f, units in zip(free, bundles[j], strict=True)]
            if min(left) < 0 or (posted := quote(j, len(present), generator)) is None:
                continue
            if draw_valuation(classes[j].valuation, generator) >= posted:
                earned, free = earned + posted, left
                heapq.heappush(present, (now + service(generator) / classes[j].service_rate, bundles[j]))
        rates.append(earned / (now - began))
    return fmean(rates[1:]), stdev(rates[1:]) / math.sqrt(BATCHES)


def static_quote(policy):
    def quote(j, _, generator):
        if not (lottery := policy.prices[j].lottery):
            return policy.prices[j].price
        return lottery[generator.random() >= lottery[0].probability].price

    return quote


def assert_agrees(revenue, simulated):
    mean, error = simulated
    assert error < 0.007 * mean
    assert abs(mean - float(revenue.lower)) < 4 * error


IRREGULAR = pool(4, (None, 1, Table([20, 24, 26, 60, 70], [9, 8, "1.6", "1.2", 0])))


@pytest.mark.parametrize(
    ("system", "service"),
    [
        (pool(5, (6, 1, Exponential(3)), (4, "0.5", Uniform(2, 9))), "lognormal"),
        (pool(3, (5, 1, Logistic(4, 1)), (2, 2, Pareto(low=2, scale=1, shape="0.3"))), "two-point"),
        (IRREGULAR, "fixed"),
        (network((4, 2), (5, 1, Uniform(0, 4), (1, 0)), (3, 1, Uniform(5, 20), (2, 1))), "two-point"),
    ],
)
def test_static_revenue(system, service):
    policy = price(system).static
    assert_agrees(policy.revenue, simulate(system, static_quote(policy), SERVICE[service], seed=1))


@pytest.mark.parametrize(
    ("system", "service"), [(pool(4, (14, 1, Exponential(1))), "two-point"), (IRREGULAR, "lognormal")]
)
def test_inventory_based_revenue(system, service):
    policy = price(system).dynamic
    simulated = simulate(system, lambda j, busy, _: policy.prices[busy][j], SERVICE[service], seed=2)
    assert_agrees(policy.revenue, simulated)
