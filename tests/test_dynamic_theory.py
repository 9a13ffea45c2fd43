"""Holds docs/dynamic.md to simulated policies, which know nothing of either argument."""

import json
import math
from functools import cache
from itertools import product

import numpy as np
import pytest
from loss_simulation import LAWS, revenue
from scipy.optimize import minimize, minimize_scalar
from support import CERTIFICATES, service

from certify.check.block_bound.stages import read_stages, sweep_proves_line
from certify.check.judge import Judge
from certify.check.verdict import DEFAULT_LIMITS
from certify.exact import to_fmpq
from certify.search.block_bound.dynamic.sweep import Grid
from certify.search.block_bound.dynamic.weights import STAGES, Demand, fit_line
from certify.search.fixed_service.closed_form import best_revenue

STORED = json.loads((CERTIFICATES / "mhr-dynamic-counterexample.json").read_bytes())
ERRORS = 4  # standard errors


def best_static(capacity, arrival_rate):
    """The best fixed price's offered load, and its revenue."""

    def loss(load):
        return -load * service(capacity, load) * math.log(arrival_rate / load)

    best = minimize_scalar(loss, bounds=(0, arrival_rate), method="bounded", options={"xatol": 1e-9})
    return float(best.x), -float(best.fun)


@cache
def certified_line(capacity, arrival_rate):
    """The most that any policy earns at this arrival rate, by a line that is fitted to it and checked."""
    load, static = best_static(capacity, arrival_rate)
    demand = Demand(math.log(arrival_rate / capacity), load / capacity, static / capacity)
    fit = fit_line(Grid(capacity, STAGES, 16), demand, enough=0)
    stages = read_stages(fit.stages, "stages")
    sweep_proves_line(Judge(DEFAULT_LIMITS), "line", capacity, to_fmpq(fit.b), to_fmpq(fit.g), stages)
    return capacity * fit.value_at(demand.b)


def best_inventory_policy(capacity, arrival_rate):
    """Its rates and its revenue, from the product form."""

    def loss(rates):
        law = np.cumprod([1, *(rates / np.arange(1, capacity + 1))])
        return -law[:-1] @ (rates * np.log(arrival_rate / rates)) / law.sum()

    best = minimize(loss, np.full(capacity, capacity), bounds=[(0.1, arrival_rate)] * capacity)
    return best.x, -best.fun


def overlap_policy(law, sees, rate, pull):
    """Charges for the time that a buyer would share with the units now out."""

    def policy(view):
        # Under the heavy tail, a unit that has been out for long will stay out for long.
        guessed = (view.remaining > 0) * 0.6 * (view.elapsed + 1.5)
        return rate * np.exp(-pull * law.overlap(view.remaining if sees == "remaining" else guessed).sum(1))

    return policy


def policy_of(document):
    """The rate z·U_{n+1}(y, 0)/U_n(y), from elapsed times. An idle unit is a gap of 0 at the front."""
    capacity, dynamic = document["claim"]["capacity"], document["dynamic"]
    degree = dynamic["degree"]
    top = [k for k in product(range(degree + 1), repeat=capacity + 1) if sum(k) == degree]
    coefficient = dict(zip(top, map(float, dynamic["coefficients"][-1]), strict=True))
    below = [k[1:] for k in top if k[0] == 0]
    weighted = np.float32(
        [
            [coefficient[index] / math.prod(map(math.factorial, k)) for index in ((*k, 0), (0, *k))]
            for k in below
        ]
    )
    powers = np.float32(below).T

    def policy(view):
        remaining = np.sort((view.elapsed > 0) * (1 - view.elapsed), axis=1)
        gaps = np.diff(remaining, append=1, axis=1)
        # The floor keeps the terms clear of float32's slow, subnormal range.
        terms = np.exp(np.maximum(np.log(np.float32(gaps) + 1e-12) @ powers, -50))
        sold, now = (terms @ weighted).T
        return float(dynamic["base_rate"]) * sold / now

    return policy


@pytest.mark.parametrize("law", LAWS)
def test_the_simulator_agrees_with_the_product_form(law):
    rates, exact = best_inventory_policy(3, 33)
    mean, error = revenue(3, 33, LAWS[law], lambda view: rates[(view.remaining > 0).sum(1)], most=rates.max())
    assert abs(mean - exact) < ERRORS * error < 0.002 * exact


@pytest.mark.parametrize("law", LAWS)
def test_seeing_remaining_times_beats_every_inventory_policy_but_not_the_line(law):
    arrivals, line = 20, certified_line(2, 20)
    rates, inventory = best_inventory_policy(2, arrivals)
    policy = overlap_policy(LAWS[law], "remaining", rates[0], 0.85)
    mean, error = revenue(2, arrivals, LAWS[law], policy, most=rates[0], duration=300)
    assert inventory + ERRORS * error < mean < line - ERRORS * error
    assert line < 1.035 * mean


@pytest.mark.parametrize("law", ["exponential", "heavy"])
def test_seeing_elapsed_times_does_not_beat_the_line(law):
    arrivals, line = 20, certified_line(2, 20)
    rates, inventory = best_inventory_policy(2, arrivals)
    policy = overlap_policy(LAWS[law], "elapsed", rates[0], 0.6)
    mean, error = revenue(2, arrivals, LAWS[law], policy, most=rates[0])
    assert 0.998 * inventory < mean < line - ERRORS * error


@pytest.mark.parametrize(("capacity", "arrivals"), [(2, 20), (4, 46)])
def test_the_best_policy_for_fixed_times_does_not_beat_the_line(capacity, arrivals):
    best = capacity * best_revenue(capacity, math.log(arrivals / capacity))
    assert best_inventory_policy(capacity, arrivals)[1] < best < certified_line(capacity, arrivals)


@pytest.mark.parametrize("law", ["exponential", "heavy"])
def test_a_seller_who_knows_the_buyers_service_time_does_beat_the_line(law):
    """So the argument needs its assumption, and these simulations can tell."""
    arrivals, line = 20, certified_line(2, 20)

    def policy(view):
        return arrivals * np.exp(-1 - np.minimum(1.3 * view.buyers_time, 50))

    mean, error = revenue(2, arrivals, LAWS[law], policy, most=arrivals / 2, duration=30, by_little=False)
    assert mean > line + ERRORS * error


def test_the_stored_counterexamples_policy_earns_what_is_claimed():
    capacity, arrivals = STORED["claim"]["capacity"], float(STORED["arrival_rate"])
    mean, error = revenue(capacity, arrivals, LAWS["fixed"], policy_of(STORED), most=8, duration=150)
    assert abs(mean - float(STORED["dynamic"]["lower"])) < ERRORS * error < 0.002 * mean
    assert float(STORED["static"]["upper"]) < 0.9755 * (mean - ERRORS * error)
