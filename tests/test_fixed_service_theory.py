"""Holds the closed form of docs/fixed-service.md to computations that do not use it.

The demand is p = 1 + log(z/w), for a rate of sales w.
"""

import json
import math
from itertools import combinations

import numpy as np
import pytest
from loss_simulation import LAWS, revenue
from scipy.special import lambertw
from support import CERTIFICATES, fraction, mp

from certify.exact import to_fmpq, to_fraction
from certify.search.arithmetic import working_to
from certify.search.fixed_service.closed_form import best_revenue, revenue_and_occupancy


def closed_form(capacity, z):
    return capacity * best_revenue(capacity, 1 + math.log(z / capacity))


def determinant_policy(capacity, t):
    """Return z, and the policy that sells at the rate z·F(x_2 … x_C, 1)/F(0, x_2 … x_C)."""
    n, orders = capacity + 1, np.arange(1, capacity + 1)
    roots = n * lambertw(-t * np.exp(2j * np.pi * orders / n))[:, None]
    z = n * t * math.exp(roots.sum().real / n)

    def determinant(states):
        return np.linalg.det(roots**-orders * np.exp(-roots * states[:, None, :]))

    def policy(view):
        now = np.sort(view.remaining, axis=1)
        sold = np.column_stack([now[:, 1:], np.ones(len(now))])
        return z * (determinant(sold) / determinant(now)).real

    return z, policy


@pytest.mark.parametrize(("capacity", "t"), [(2, 0.9), (4, 0.6)])
def test_the_simulated_policy_earns_the_closed_form(capacity, t):
    z, policy = determinant_policy(capacity, t)
    mean, error = revenue(capacity, math.e * z, LAWS["fixed"], policy, most=2.2 * capacity, duration=40)
    assert abs(mean - closed_form(capacity, z)) < 4 * error < 0.003 * mean


def slotted_revenue(capacity, z, slots):
    """Return the best revenue by value iteration. A service lasts `slots` slots of at most one sale each."""
    states = [busy for count in range(capacity + 1) for busy in combinations(range(1, slots + 1), count)]
    index = {state: number for number, state in enumerate(states)}
    aged = [tuple(left - 1 for left in state if left > 1) for state in states]
    can_sell = np.array([len(state) < capacity for state in aged])
    unsold = np.array([index[state] for state in aged])
    sold = np.array([index.get((*state, slots), 0) for state in aged])
    value = np.zeros(len(states))
    for _ in range(200 * slots):
        # The best chance q of a sale maximises q·(price + change in value), and that maximum is q itself.
        chance = can_sell * z / slots * np.exp(value[sold] - value[unsold])
        gain = value[unsold] + chance - value
        value += 0.9 * (gain - gain[0])  # damped, since the chain is nearly periodic
        if np.ptp(gain) < 1e-9:
            assert chance.max() < 1
            return slots * gain[0]
    raise AssertionError("value iteration did not converge")


@pytest.mark.parametrize(("capacity", "z"), [(2, 7), (3, 12)])
def test_value_iteration_in_slotted_time_tends_to_the_closed_form(capacity, z):
    slots = np.array([16, 20, 25, 32])
    revenues = [slotted_revenue(capacity, z, int(count)) for count in slots]
    at_no_width = np.polyfit(1 / slots, revenues, 3)[-1]
    assert at_no_width == pytest.approx(closed_form(capacity, z), rel=1e-4)
    assert abs(revenues[-1] / at_no_width - 1) > 1e-3  # so the agreement is the extrapolation's


@pytest.mark.parametrize("name", ["mhr-dynamic-counterexample", "mhr-dynamic-c6-counterexample"])
def test_the_stored_polynomial_policies_earn_just_less(name):
    stored = json.loads((CERTIFICATES / f"{name}.json").read_bytes())
    best = closed_form(stored["claim"]["capacity"], float(stored["arrival_rate"]) / math.e)
    assert 0.999 * best < float(stored["dynamic"]["lower"]) < best


@pytest.mark.parametrize("capacity", [1, 2, 3, 14, 61])
@pytest.mark.parametrize("b", [-30, 0, 0.9, 1.1, 2.5, 40])
def test_newtons_method_finds_the_principal_branch(capacity, b):
    with working_to(40, per_unit=True) as arithmetic:
        g, occupancy = revenue_and_occupancy(capacity, arithmetic.of(to_fmpq(b)), None, arithmetic)
        g = to_fraction(arithmetic.rational(g))
    n = capacity + 1
    claimed = mp.mpf(g.numerator) / g.denominator * capacity / n
    t = mp.exp(mp.mpf(b) - 1 - claimed) * capacity / n
    gamma = sum(mp.lambertw(-t * mp.expjpi(mp.mpf(2 * k) / n)) for k in range(1, n)).real
    assert abs(fraction(gamma - claimed)) < 1e-38
    assert best_revenue(capacity, b) == pytest.approx(float(g), rel=1e-12, abs=0)
    slope = (best_revenue(capacity, b + 1e-5) - best_revenue(capacity, b - 1e-5)) / 2e-5
    assert float(occupancy) == pytest.approx(slope, rel=1e-7, abs=0)
