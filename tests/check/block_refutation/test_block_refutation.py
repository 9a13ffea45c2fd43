"""The kind `block-refutation`: each condition, missed and met by 1e-40, and the truth of its sentence."""

import json
from fractions import Fraction
from functools import cache

import pytest
from block_oracle import CLASSES, best_revenue, conjugate, level, static_revenue, turning_point
from flint import arb, fmpq
from support import TINY, arb_outcome, both, changed, encode, examples_in, fraction, mp, real

import certify
from certify.check import check
from certify.check.block_refutation.conditions import policy_earns
from certify.check.block_refutation.format import Block, Refutation
from certify.check.judge import Judge
from certify.check.verdict import Limits

BLOCK = ("blocks", 0)
TARGETS = {
    "mhr": "0.995",
    "uniform": "0.999",
    "alpha=1/2": "0.98",
    "alpha=1/100": "0.9",
    "alpha=10": "0.9999",
}


@cache
def found(valuations, capacities="12..13"):
    result = certify.prove(TARGETS[valuations], capacities, valuations=valuations, rule="blocks")
    return json.loads(result.refutations[0].data)


def twins(base, key, edge, direction, complaint):
    assert both(changed(base, (*BLOCK, key), str(fraction(edge) - direction * TINY))) == 0
    forged = changed(base, (*BLOCK, key), str(fraction(edge) + direction * TINY))
    assert both(forged) == 1
    assert complaint in arb_outcome(forged)[1]


@pytest.mark.parametrize("valuations", CLASSES)
def test_the_tangent(valuations):
    base = found(valuations)
    block = base["blocks"][0]
    b, v = real(block["b"]), real(block["rate"])
    q, slope = 1 / level(block["to"], v), mp.diff(lambda v: 1 / level(block["to"], v), v)

    def holds(h):
        return conjugate(CLASSES[valuations], b - h * slope) <= h * (q - v * slope)

    edge = turning_point(holds, real(block["static"]) * 0.99, real(block["static"]))
    twins(base, "static", edge, -1, "static*(Q - v*Q') >= psi(b - static*Q') fails")


@pytest.mark.parametrize("valuations", CLASSES)
@pytest.mark.parametrize("steps", [None, 11])
def test_the_policy(valuations, steps):
    block = found(valuations)["blocks"][0]
    steps, b = steps or block["steps"], real(block["b"])

    def earns(g):
        surplus = conjugate(CLASSES[valuations], b - g)
        for busy in range(11, 11 - steps, -1):
            if surplus < g:
                surplus = conjugate(CLASSES[valuations], b - (g - surplus) * 12 / busy)
        return surplus >= g

    edge = turning_point(earns, 2 * real(block["g"]), real(block["g"]))
    twins(changed(found(valuations), (*BLOCK, "steps"), steps), "g", edge, 1, "psi(b - c_i) >= g fails")


def test_the_documented_example():
    assert both(examples_in("format-blocks.md")[-1]) == 0


def test_revenues_may_be_small():
    block = {"from": 2, "to": 2, "b": "1", "g": "0.6886", "static": "0.6833", "rate": "0.584", "steps": 1}
    assert both({**found("mhr"), "claim": {"bound": "0.999", "from": 2, "to": 2}, "blocks": [block]}) == 0


@pytest.mark.parametrize("b", ["5/2", "3", "4"])
def test_the_margin_of_a_policy_that_earns_far_more_is_not_overstated(b):
    judge = Judge(Limits())
    block = Block(first=2, last=2, b=fmpq(b), g=fmpq(1), static=fmpq(1, 2), rate=fmpq(1), steps=0)
    policy_earns(judge, "block", Refutation(fmpq(1), fmpq(9, 10), 2, 2), block)
    assert 0 < arb(judge.smallest_margin) < arb(fmpq(b) - 2).exp() - 1 + 1e-12


def test_the_ratio_is_strict():
    base = found("mhr")
    block = base["blocks"][0]
    edge = Fraction(block["static"]) / Fraction(block["g"])
    assert both(changed(base, ("claim", "bound"), str(edge + TINY))) == 0
    assert both(changed(base, ("claim", "bound"), str(edge))) == 1


@pytest.mark.parametrize("valuations", CLASSES)
def test_static_pricing_does_fall_short_at_every_capacity(valuations):
    refutation, alpha = found(valuations, "5..9"), CLASSES[valuations]
    for block in refutation["blocks"]:
        b = real(block["b"])
        for capacity in range(block["from"], block["to"] + 1):
            static = max(static_revenue(alpha, capacity, b, mp.mpf(n) / 100) for n in range(50, 150))
            best = best_revenue(alpha, capacity, b)
            assert static <= real(block["static"]) < real(TARGETS[valuations]) * best


@pytest.mark.parametrize(
    ("path", "value", "code", "message"),
    [
        (("claim", "bound"), "1", 1, "claim: the bound must lie strictly"),
        (("claim", "from"), 11, 1, "block 1: it must start at C = 11, not at 12"),
        (("claim", "to"), 14, 1, "claim: it must end where the last block does"),
        (("claim", "to"), 11, 1, "claim: the capacities must run upwards"),
        (("blocks",), [], 1, "blocks: there are none"),
        ((*BLOCK, "static"), "0", 1, "C = 12..13: 0 < static < x*g fails"),
        ((*BLOCK, "rate"), "0", 1, "C = 12..13: rate must be positive"),
        ((*BLOCK, "steps"), 12, 1, "C = 12..13: steps must lie between 0 and 11"),
        ((*BLOCK, "steps"), -1, 1, "C = 12..13: steps must lie between 0 and 11"),
        ((*BLOCK, "steps"), 0, 1, "C = 12..13: psi(b - c_i) >= g fails"),
        ((*BLOCK, "steps"), 10**9, 2, "the work"),
        (("claim", "to"), None, 2, "claim.to: expected an integer"),
        ((*BLOCK, "to"), None, 2, "blocks[0].to: expected an integer"),
        ((*BLOCK, "to"), 10**11, 2, "a capacity in blocks[0] is past the limit"),
        (("claim", "to"), 10**11, 2, "a capacity in claim is past the limit"),
        ((*BLOCK, "g"), 2, 2, "C = 12..13, g: expected a number in quotes"),
        (("valuations",), "regular", 2, "valuations: this kind does not take regular"),
        (("benchmark",), "dynamic", 2, "benchmark: expected inventory or fixed-service"),
    ],
)
def test_each_fault_is_named(path, value, code, message):
    damaged = changed(found("mhr"), path, value)
    assert both(damaged) == code
    assert arb_outcome(damaged)[1].startswith(message)


def test_an_infinite_surplus_fails_the_tangent():
    assert both(changed(found("alpha=1/2"), (*BLOCK, "b"), "50")) == 1


def test_the_work_is_counted():
    work = 83 + 4 * found("mhr")["blocks"][0]["steps"]
    assert [arb_outcome(found("mhr"), max_work=limit)[0] for limit in (work, work - 1)] == [0, 2]


@pytest.mark.parametrize(
    ("valuations", "words"),
    [
        ("mhr", "exponential valuations, which are MHR,"),
        ("uniform", "uniform valuations, which are 2-strongly regular,"),
        ("alpha=1/2", "generalised Pareto valuations, which are 0.5-strongly regular,"),
    ],
)
def test_the_verdict_is_no_guarantee(valuations, words):
    data = encode(found(valuations))
    verdict = check(data)
    alpha, bound = (
        fmpq(*Fraction(one).as_integer_ratio()) for one in (CLASSES[valuations], TARGETS[valuations])
    )
    assert (verdict.kind, verdict.claim) == ("block-refutation", Refutation(alpha, bound, 12, 13))
    assert verdict.statement == (
        f"For every C from 12 to 13 there is a system with one class of customers and {words} in which every "
        f"fixed price earns less than {TARGETS[valuations]} of the best inventory-based revenue."
    )
    assert (verdict.counts, len(verdict.premises)) == ({"blocks": 1, "capacities": 2, "inequalities": 2}, 3)
    assert verdict.smallest_margin > 0
    assert certify.verify(data, at_least="0.1", valuations=valuations).exit_code == 1
