"""The standalone checker on the kind `system`."""

import random
from fractions import Fraction

import pytest
from standalone.documents import HUGE, SYSTEM, edited
from standalone.oracle import assert_encloses, exp_k, log_k, oracle, precise, q
from support import TINY

from scripts import check_standalone as standalone


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({}, 0, "[2.339, 2.341]"),
        ({"classes.0.valuation": {"family": "pareto", "low": "0", "scale": "1", "shape": "0"}}, 0, ""),
        ({"static.lower": "2.341"}, 1, "static.lower"),
        ({"static.rates": ["0"]}, 1, "static.lower"),
        ({"static.upper": "2.339"}, 1, "static.upper"),
        ({"static.load": "3"}, 1, "static.upper"),
        ({"static.load": "0"}, 1, "load"),
        ({"dynamic.lower": "2.363"}, 1, "dynamic.lower"),
        ({"dynamic.rates.0": "0"}, 1, "dynamic.lower"),
        ({"dynamic.costs.0": "0.77"}, 1, "state 0"),
        ({"dynamic.costs.0": "-" + HUGE}, 1, "state 0"),
        ({"dynamic.costs.1": "1.17"}, 1, "state 1"),
        ({"dynamic.costs.1": "1.19"}, 1, "state 2"),
        ({"dynamic.costs": ["0.781"]}, 1, "C costs"),
        ({"dynamic.rates.1": "14.1"}, 1, "rate"),
        ({"dynamic.rates.1": "-1"}, 1, "rate"),
        ({"dynamic.lower": "0"}, 1, "positive"),
        ({"classes.0.service_rate": "0"}, 1, "service_rate"),
        ({"classes.0.valuation.mean": "0"}, 1, "scale"),
        ({"classes.0.valuation.family": "discrete"}, 2, "does not read"),
        ({"classes.0.valuation.low": "0"}, 2, "does not read"),
        ({"classes.0.uses": [2]}, 2, "does not read"),
        ({"classes.0.uses": [True]}, 2, "does not read"),
        ({"classes": SYSTEM["classes"] * 2}, 2, "does not read"),
        ({"resources": SYSTEM["resources"] * 2}, 2, "does not read"),
        ({"dynamic.method": "other"}, 2, "does not read"),
        ({"static.extra": "1"}, 2, "does not read"),
        ({"kind": "two-unit-uniform"}, 2, "does not read"),
    ],
)
def test_system_example_and_forgeries(run, changes, code, words):
    assert run(edited(SYSTEM, changes)) == code
    assert words in run.text


@pytest.mark.parametrize("xi", ["-2", "-1", "0", "1/3", "1"])
def test_system_margins_against_their_definitions(xi):
    xi, rng = Fraction(xi), random.Random(4)
    valuation = {"family": "pareto", "low": "1/3", "scale": "7/3", "shape": str(xi)}
    system = standalone.System(3, {"arrival_rate": "9", "service_rate": "5/7", "valuation": valuation})
    low, sigma, mu = precise(Fraction(1, 3)), precise(Fraction(7, 3)), precise(Fraction(5, 7))

    def r(rate):
        return rate * (low - sigma * log_k(xi, rate / 9))

    def conjugate(cost):
        s = (low - cost) / sigma
        if s >= 1 or xi == 1:
            return 9 * sigma * max(s, 1)
        return 9 * sigma * (0 if precise(xi) * s >= 1 else exp_k(xi / (1 - xi), s - 1))

    for _ in range(20):
        g, w, *rates = (Fraction(rng.randint(1, 900), 101) for _ in range(5))
        cost, slope, weights = w - 4, oracle.diff(lambda v: q(3, v), precise(w)), [oracle.mpf(1)]
        for i, rate in enumerate(rates):
            weights.append(weights[-1] * precise(rate) / ((i + 1) * mu))
        earned = sum(p * r(precise(rate)) for p, rate in zip(weights, rates, strict=False))
        tangent = precise(g) * (q(3, precise(w)) - precise(w) * slope)
        for margin, argument, truth in [
            (system.static_below, w, r(precise(w)) - precise(g) * q(3, precise(w) / mu)),
            (system.static_above, w, tangent - conjugate(precise(g) * slope / mu)),
            (system.dynamic_below, rates, earned - precise(g) * sum(weights)),
            (system.dynamic_above, cost, precise(g) - conjugate(precise(cost))),
        ]:
            assert_encloses(20, lambda side, f=margin, g=g, x=argument: f(side, g, x), truth, lost=6)


@pytest.mark.parametrize("key", [None, "static.lower", "static.upper", "dynamic.lower", "dynamic.upper"])
def test_system_in_which_every_condition_ties(run, key):
    # One unit, Λ = 3, valuations uniform on [0, 1]: the rate 1 is best, and earns 1/3.
    policy = {"lower": "1/3", "upper": "1/3", "rates": ["1"]}
    changes = {
        "resources.0.capacity": 1,
        "classes.0.arrival_rate": "3",
        "classes.0.valuation": {"family": "uniform", "low": "0", "high": "1"},
        "static": policy | {"load": "1"},
        "dynamic": policy | {"method": "one-class", "costs": ["1/3"]},
    }
    forgery = {key: str(Fraction(1, 3) + (TINY if "lower" in key else -TINY))} if key else {}
    assert run(edited(edited(SYSTEM, changes), forgery)) == (1 if key else 0)
