"""Seeded certificates of every kind, made of 0, 1 and extreme numbers, where rounding meets exact values.

Each must end, without an internal failure, and neither checker may verify what the other rejects.
"""

import random
from collections import Counter
from fractions import Fraction

import pytest
from standalone.documents import FIXED, REFUTATION, SYSTEM, edited, line, one_block, one_line, stage
from support import encode

from scripts import fuzz

TINY, HUGE = Fraction(1, 10**300), 10**300
POSITIVE = [1, 1, 1, 1, 2, 2, 3, 10, Fraction(1, 2), 1 - TINY, 1 + TINY, TINY, HUGE]
CLASSES = ["mhr", "mhr", "uniform", "alpha=1/2", "alpha=1/100", "alpha=10", f"alpha={1 + TINY}"]


def positive(rng):
    return rng.choice(POSITIVE)


def number(rng):
    return rng.choice([0, 1, 1, 1, 1, -1]) * positive(rng)


def lower_bound(rng):
    s = rng.choice([None, [number(rng), number(rng)]])
    start, rule = positive(rng), rng.choice(["chord", "monotone"])
    a, b = -positive(rng), number(rng)
    return one_line(rng.choice(CLASSES), a, b, s, [str(start + 2)], start=str(start), rule=rule)


def block_bound(rng, benchmark="inventory"):
    c, start = rng.choice([2, 3, 10]), positive(rng)
    only = line(
        number(rng) + rng.choice([0, 1]), positive(rng), rng.choice([0, 1, c - 1]), start + positive(rng)
    )
    if benchmark != "inventory":
        del only["steps"]
    if benchmark == "dynamic":
        count, b = rng.choice([1, 1, 2]), Fraction(only["b"])
        only["stages"] = [
            stage(Fraction(1, count), rng.choice([1, c]), rho, rho * b + rng.choice([0, 0, 1]), number(rng))
            for rho in (positive(rng) for _ in range(count))
        ]
    valuations = rng.choice(CLASSES) if benchmark == "inventory" else "mhr"
    return one_block(c, c, [only], rng.choice([Fraction(1, 2), TINY, TINY**2]), start, valuations, benchmark)


def refutation(rng, benchmark="inventory"):
    c, static = rng.choice([2, 3, 10]), positive(rng)
    capacities = {"from": c, "to": c}
    numbers = {"b": number(rng), "g": 2 * static, "rate": positive(rng), "static": static}
    block = capacities | {key: str(value) for key, value in numbers.items()}
    document = REFUTATION | {"benchmark": benchmark, "claim": {"bound": "0.9", **capacities}}
    if benchmark == "inventory":
        block["steps"], document["valuations"] = rng.choice([0, c - 1]), rng.choice(CLASSES)
    return document | {"blocks": [block]}


def system(rng):
    arrivals = Fraction(positive(rng))
    rates = [str(arrivals * rng.choice([0, 1, 1, Fraction(1, 2), TINY])) for _ in range(3)]
    valuation = {"low": abs(number(rng)), "scale": positive(rng), "shape": min(1, number(rng))}
    changes = {
        "classes.0.arrival_rate": str(arrivals),
        "classes.0.valuation": {"family": "pareto"} | {key: str(value) for key, value in valuation.items()},
        "static.rates": rates[:1],
        "static.load": str(positive(rng)),
        "dynamic.rates": rates[1:],
        "dynamic.costs": [str(number(rng)) for _ in range(2)],
    }
    for policy in ("static", "dynamic"):
        changes[f"{policy}.lower"] = str(rng.choice([1, TINY, TINY]))
        changes[f"{policy}.upper"] = str(rng.choice([1, 2, HUGE, HUGE]))
    return edited(SYSTEM, changes)


def polynomial_policy(rng):
    z, decay = positive(rng), positive(rng)
    dynamic = {"lower": str(min(z, 2 * decay)), "base_rate": str(z), "decay": str(decay), "degree": 1}
    return FIXED | {
        "arrival_rate": str(z * rng.choice([1, 100, HUGE])),
        "static": {"upper": str(positive(rng)), "load": str(positive(rng))},
        "dynamic": dynamic | {"coefficients": [["1"] * n for n in (1, 2, 3)]},
    }


KINDS = {
    "lower bound": lower_bound,
    "inventory bound": block_bound,
    "fixed-service bound": lambda rng: block_bound(rng, "fixed-service"),
    "dynamic bound": lambda rng: block_bound(rng, "dynamic"),
    "inventory refutation": refutation,
    "fixed-service refutation": lambda rng: refutation(rng, "fixed-service"),
    "system": system,
    "polynomial policy": polynomial_policy,
}


@pytest.mark.parametrize("kind", KINDS)
def test_degenerate_certificates_end_and_the_checkers_agree(kind):
    rng = random.Random(kind)
    outcomes = Counter(fuzz.outcome(encode(KINDS[kind](rng))) for _ in range(50))
    assert outcomes["Fails"] + outcomes["Verified"] >= 40, outcomes
