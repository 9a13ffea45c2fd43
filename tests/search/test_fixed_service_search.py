import json
import math
from itertools import combinations

import numpy as np
import pytest
from flint import fmpq
from support import CERTIFICATES, both

from certify.check import check
from certify.search.checked import RejectedError
from certify.search.fixed_service import counterexample, potential
from certify.search.fixed_service.counterexample import (
    LARGEST_CAPACITY,
    best_static,
    refute,
    refute_at_degree,
)
from certify.search.fixed_service.potential import best_coefficients, drift_condition, fit

# Computed apart from this project: C, b, the true ratio (from slotted time, extrapolated); then a degree,
# with the g and the ratio that it certifies when γ = 0.
REFERENCE = [
    (2, 3.02, 0.9823, 12, 2.84603, 0.98237),
    (3, 3.5, 0.9739, 9, 4.84099, 0.97399),
    (4, 3.83, 0.9692, 10, 6.95553, 0.96945),
]


def true_revenue(capacity, b):
    guess = best_static(capacity, math.exp(b))[1] / 0.97
    decay = guess / capacity
    return fit(drift_condition(capacity, 9, math.exp(b - 1 - decay), decay), guess)[1]


def slotted_revenue(capacity, b, slots):
    """Value iteration, with at most one sale in each slot. A state lists the busy units' slots left."""
    states = [state for busy in range(capacity + 1) for state in combinations(range(1, slots), busy)]
    number = {state: i for i, state in enumerate(states)}
    later = [tuple(left - 1 for left in state if left > 1) for state in states]
    is_open = np.array([len(state) < capacity for state in states])
    unsold = np.array([number[state] for state in later])
    sold = np.array([number.get((*state, slots - 1), 0) for state in later])
    values = np.zeros(len(states))
    for _ in range(40 * slots):
        chance = is_open * np.exp(b - 1 + values[sold] - values[unsold]) / slots
        values = values[unsold] + chance
        gain = values[0]
        values -= gain
    assert chance.max() < 1
    return gain * slots


@pytest.mark.parametrize(("capacity", "b", "true", "degree", "g", "certifiable"), REFERENCE)
def test_the_reference_values_are_reproduced(capacity, b, true, degree, g, certifiable, monkeypatch):
    monkeypatch.setattr(potential, "SETTLED", 1e-6)
    static = best_static(capacity, math.exp(b))[1]
    assert static / true_revenue(capacity, b) == pytest.approx(true, abs=2e-4)
    condition = drift_condition(capacity, degree, math.exp(b - 1), 0)
    revenue = condition.revenue(best_coefficients(condition, static / 0.97))
    assert revenue == pytest.approx(g, abs=5e-5)
    assert static / revenue == pytest.approx(certifiable, abs=1e-5)


@pytest.mark.parametrize(("capacity", "slots", "error"), [(2, (16, 32, 64), 1e-4), (3, (16, 24, 36), 5e-4)])
def test_the_certified_policy_is_as_good_as_any_in_slotted_time(capacity, slots, error):
    claim = check(refute(capacity).certificate.data).claim
    revenues = [slotted_revenue(capacity, math.log(claim.arrival_rate), count) for count in slots]
    limit = np.polyfit(1 / np.array(slots), revenues, 2)[-1]
    assert float(claim.dynamic_lower) == pytest.approx(limit, rel=error)


@pytest.mark.parametrize(("capacity", "ratio"), [(2, 0.9824), (3, 0.9739), (4, 0.9691)])
def test_the_ratio_is_the_one_that_both_checkers_prove(capacity, ratio):
    found = refute(capacity)
    claim = check(found.certificate.data).claim
    assert (found.capacity, found.ratio) == (claim.capacity, claim.ratio)
    assert found.capacity == capacity
    assert ratio - 1e-4 < float(found.ratio) <= ratio
    assert both(found.certificate.data) == 0


def test_the_search_stops_only_once_below_the_target():
    early = refute(4, fmpq(98, 100))
    assert json.loads(early.certificate.data)["dynamic"]["degree"] == 7
    assert early == refute(4, fmpq(98, 100))
    stored = check((CERTIFICATES / "mhr-dynamic-counterexample.json").read_bytes()).claim
    assert refute(4, early.ratio).ratio == stored.ratio < early.ratio


@pytest.mark.parametrize("capacity", [1, LARGEST_CAPACITY + 1, 10**9])
def test_other_capacities_are_not_tried(capacity):
    assert refute(capacity, fmpq(99, 100)) is None


def test_a_degree_too_low_gives_no_counterexample_and_is_passed_over(monkeypatch):
    with pytest.raises(RejectedError):
        refute_at_degree(4, 2)
    monkeypatch.setitem(counterexample.DEGREES, 4, (2, 5))
    assert refute(4).ratio == refute_at_degree(4, 5).ratio
