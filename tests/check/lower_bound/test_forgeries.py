"""Each inequality missed by 1e-40, beside a twin in which it just holds, on both sides of α = 1."""

import json
from fractions import Fraction
from functools import cache

import pytest
from support import TINY, arb_outcome, both, fraction, mp, psi, psi_inverse, real, service, u_inverse

import certify

CAPACITY, BOUND = 3, Fraction("0.9")
pytestmark = pytest.mark.parametrize("alpha", ["1", "1/2", "3/4", "0.999999", "1.000001", "3/2", "2"])


@cache
def proof(alpha, rule, explicit):
    result = certify.prove(BOUND, CAPACITY, valuations=f"alpha={alpha}", rule=rule, explicit=explicit)
    return result.certificates[0].data


def sample(alpha, rule="chord", explicit=False):
    document = json.loads(proof(alpha, rule, explicit))
    return document, document["capacities"][0], document["capacities"][0]["lines"][0]


def twins(document, holder, key, edge, safe_side, inequality):
    """`edge` is the value of holder[key] at which the inequality is an equality."""
    holder[key] = str(edge + safe_side * TINY)
    assert both(document) == 0
    holder[key] = str(edge - safe_side * TINY)
    assert both(document) == 1
    assert inequality in arb_outcome(document)[1]


def carried(alpha, line, d):
    load = u_inverse(alpha, real(line["b"]) + real(line["a"]) / d)
    return load * service(CAPACITY, load)


def with_own_line(entry, left, right, line):
    """Gives [left, right] to a copy of `line`, inside a cell of the first line."""
    first = entry["lines"][0]
    inserted = {**line, "ends": [str(right)]}
    entry["lines"][:1] = [{**first, "ends": [str(left)]}, inserted, {**first}]
    return inserted


def test_low_range(alpha):
    document, entry, _ = sample(alpha)
    edge = mp.findroot(lambda d: service(CAPACITY, d) - real(BOUND), real(entry["start"]))
    twins(document, entry, "start", fraction(edge), -1, "low range")


def test_high_range(alpha):
    document, entry, _ = sample(alpha)
    ends, edge = entry["lines"][-1]["ends"], (CAPACITY**2 - CAPACITY / BOUND) / (CAPACITY - 1)
    twins(document, ends, -1, edge, +1, "high range")
    ends[-1] = str(edge)
    assert both(document) == 0


def test_tail(alpha):
    document, _, _ = sample(alpha)
    document.update(capacities=[], claim={"from": 40, "to": None})
    edge = service(40, Fraction(39))
    twins(document, document["claim"], "bound", edge, -1, "tail")
    document["claim"]["bound"] = str(edge)
    assert both(document) == 0


def test_entry_bound_below_claim(alpha):
    document, _, _ = sample(alpha)
    twins(document, document["claim"], "bound", BOUND, -1, "at least the claim's")


def test_recurrence(alpha):
    document, _, line = sample(alpha)

    def last(g):
        w = g
        for i in range(1, CAPACITY + 1):
            w = i * (psi_inverse(alpha, w) - real(line["b"])) + g
        return w

    guess = -real(line["a"])
    twins(document, line, "a", -fraction(mp.findroot(last, (guess, guess + 1e-9))), -1, "w_C >= 0")


@pytest.mark.parametrize("tight", range(CAPACITY + 1))
def test_dual_constraint(alpha, tight):
    document, _, line = sample(alpha, explicit=True)
    line["a"] = str(Fraction(line["a"]) - Fraction(1, 10**12))
    a, b, s = Fraction(line["a"]), Fraction(line["b"]), [0, *map(Fraction, line["s"])]
    if tight == CAPACITY:
        twins(document, line["s"], tight - 1, b + a / CAPACITY, +1, f"constraint {tight}")
    else:
        edge = psi_inverse(alpha, real(tight * (s[tight] - b) - a))
        assert mp.almosteq(psi(alpha, edge), real(tight * (s[tight] - b) - a), 1e-60)
        twins(document, line["s"], tight, fraction(edge), -1, f"constraint {tight}")


def test_monotone_cell(alpha):
    document, entry, line = sample(alpha, "monotone")
    edge = fraction(carried(alpha, line, real(entry["start"])) / real(BOUND))
    twins(document, line["ends"], 0, edge, -1, "line 1, cell 1: W(l) >= x*r")


@pytest.mark.parametrize("side", ["l", "r"])
def test_chord_cell(alpha, side):
    """A line is lowered until it only just holds at the weaker end of a short cell."""
    document, entry, line = sample(alpha)
    start, end = Fraction(entry["start"]), Fraction(line["ends"][0])
    left = start + (end - start) * (Fraction(1, 100) if side == "l" else Fraction(98, 100))
    right = left + (end - start) / 100
    inserted, d = with_own_line(entry, left, right, line), real(left if side == "l" else right)

    def excess(a):
        load = u_inverse(alpha, real(line["b"]) + a / d)
        return load * service(CAPACITY, load) - real(BOUND) * d

    edge = mp.findroot(excess, (real(line["a"]), real(line["a"]) - 1e-3))
    twins(document, inserted, "a", fraction(edge), +1, f"line 2, cell 1: W({side}) >= x*{side}")


def test_every_line_and_cell_is_checked(alpha):
    for rule, explicit in (("chord", False), ("monotone", True)):
        for index in range(len(sample(alpha, rule, explicit)[1]["lines"])):
            for shift, inequality in (
                (Fraction(1, 100), f"line {index + 1}"),
                (Fraction(-10_000), f"line {index + 1}, cell 1"),
            ):
                document, entry, _ = sample(alpha, rule, explicit)
                entry["lines"][index]["a"] = str(Fraction(entry["lines"][index]["a"]) + shift)
                code, message = arb_outcome(document)
                assert code == 1
                assert inequality in message
