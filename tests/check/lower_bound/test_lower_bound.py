"""The structure of a lower-bound certificate, its edge cases, and the words of its verdict."""

from fractions import Fraction

import pytest
from flint import fmpq
from support import TINY, arb_outcome, both, conformance, encode, service

from certify.check import check
from certify.check.claims import Claim


def claiming(bound, first, last, valuations="mhr", entries=(), rule="monotone"):
    claim = {"bound": str(bound), "from": first, "to": last}
    head = {"format": 1, "kind": "lower-bound", "valuations": valuations, "rule": rule}
    return {**head, "claim": claim, "capacities": list(entries)}


def easy(capacity, bound="1/10", start=None, lines=()):
    """An entry whose low range reaches its high range, so that any extra line is harmless."""
    return {"C": capacity, "bound": str(bound), "start": str(start or capacity), "lines": list(lines)}


def with_line(valuations, start, rule="monotone", bound="1/10", **line):
    return claiming(bound, 2, 2, valuations, [easy(2, bound, start, [line])], rule)


@pytest.mark.parametrize(
    ("document", "code"),
    [
        (claiming("1/10", 2, 3, entries=[easy(2), easy(3)]), 0),
        (claiming("1/10", 2, None, entries=[easy(2)]), 0),
        (claiming("1/10", 3, None), 0),
        (claiming("1/10", 2, None), 1),
        (claiming("1/10", 2, 2), 1),
        (claiming("1/10", 3, 2), 1),
        (claiming("1/10", 2, 0), 1),
        (claiming("1/10", 2, 0, entries=[easy(2)]), 1),
        (claiming("1/10", 2, 3, entries=[easy(2)]), 1),
        (claiming("1/10", 2, 4, entries=[easy(2), easy(3)]), 1),
        (claiming("1/10", 2, 2, entries=[easy(2), easy(3)]), 1),
        (claiming("1/10", 2, 3, entries=[easy(2), easy(2)]), 1),
        (claiming("1/10", 2, 3, entries=[easy(3), easy(2)]), 1),
        (claiming("1/10", 2, 3, entries=[easy(3), easy(4)]), 1),
        (claiming("1/10", 2, 3, entries=[easy(2), easy(3, "0.9")]), 1),
        (claiming("1/10", 1, 1, entries=[easy(1)]), 1),
        (claiming("1/10", 1, None, entries=[easy(1), easy(2)]), 1),
        (claiming("1/10", -3, None), 1),
        (claiming("0", 3, None), 1),
        (claiming("-1", 3, None), 1),
        (claiming("1", 3, None), 1),
        (claiming("1/10", 2, 2, entries=[easy(2, "1")]), 1),
        (claiming("1/10", 2, 2, entries=[easy(2, "1/11")]), 1),
        (claiming("1/10", 2, 2, entries=[easy(2, start="0")]), 1),
        (claiming("1/10", 2, 2, entries=[easy(2, start="-1/10")]), 1),
        (claiming("1/10", 2, 2, entries=[easy(2, start=TINY)]), 0),
        (claiming("0.6", 2, 2, entries=[easy(2, "0.6", "2")]), 0),  # S_2(2) = 3/5: a tie
        (claiming("0.6", 2, 2, entries=[easy(2, "0.6", 2 + TINY)]), 1),
        (
            claiming("0.6", 2, 2, entries=[easy(2, "0.7", "1")]),
            1,
        ),  # the high range is the entry's, not the claim's
    ],
)
def test_claims_and_entries(document, code):
    assert both(document) == code


def test_the_tail_starts_after_the_last_entry():
    entries = conformance("c3-high-range-just-holds")["capacities"]
    g_4 = service(4, Fraction(3))
    assert both(claiming(g_4, 3, None, entries=entries, rule="chord")) == 0
    assert both(claiming(g_4 + TINY, 3, None, entries=entries, rule="chord")) == 1


@pytest.mark.parametrize(
    ("first", "last", "least_at"),
    [(2, 2, 2), (2, 3, 3), (2, 9, 3), (2, None, 3), (3, 3, 3), (4, 4, 4), (5, None, 5)],
)
def test_regular_valuations_get_the_least_g(first, last, least_at):
    least = service(least_at, Fraction(least_at - 1))
    assert both(claiming(least, first, last, "regular")) == 0
    assert both(claiming(least + TINY, first, last, "regular")) == 1


@pytest.mark.parametrize(("first", "last", "entries"), [(2, 2, [easy(2)]), (1, 1, []), (5, 4, [])])
def test_regular_valuations_take_no_entries_and_no_empty_range(first, last, entries):
    assert both(claiming("1/10", first, last, "regular", entries)) == 1


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ({"ends": ["1.1", "1.2"]}, 0),
        ({"ends": []}, 1),
        ({"ends": ["1"]}, 1),
        ({"ends": ["1.2", "1.2"]}, 1),
        ({"ends": ["1.2", "1.1"]}, 1),
        ({"ends": ["1.1", "1.2", "50"]}, 1),
        ({"s": ["1", "1"]}, 0),  # ties in exp(0): −a = ψ(1) = 1
        ({"s": ["1", str(1 + TINY)]}, 1),
        ({"s": []}, 1),
        ({"s": ["1"]}, 1),
        ({"s": ["1", "1", "1"]}, 1),
        ({"a": "0"}, 1),
        ({"a": "1/2", "b": "-9"}, 1),
        ({"b": "2"}, 1),  # w_1 = 0 exactly
        ({"b": "3"}, 1),
        ({"s": ["1" + "0" * 30, "1"]}, 1),
    ],
)
@pytest.mark.parametrize("rule", ["monotone", "chord"])
def test_lines(line, code, rule):
    document = with_line("mhr", "1", rule, **{"a": "-1", "b": "1", "ends": ["1.5"], **line})
    assert both(document) == code


@pytest.mark.parametrize("valuations", ["mhr", "uniform", "alpha=1/2", "alpha=0.7"])
def test_a_cell_that_ties_exactly(valuations):
    """At d = 1 the load is exactly 1, and A_2(1) = 4/5 = x·r."""
    assert both(with_line(valuations, "1", bound="3/5", a="-1", b="1", ends=["4/3"])) == 0
    assert (
        both(with_line(valuations, "1", bound="3/5", a="-1", b="1", ends=[str(Fraction(4, 3) + TINY)])) == 1
    )


def test_rational_powers_tie_exactly():
    """At α = 2, ψ(s) = ((1 + s)/2)², so ψ(1/3) = 4/9; and u⁻¹(t) = 1 + t."""
    line = {"b": "0", "s": ["1/3", "0"], "ends": ["1.1"]}
    assert both(with_line("uniform", "1", a="-4/9", **line)) == 0
    assert both(with_line("uniform", "1", a=str(Fraction(-4, 9) + TINY), **line)) == 1


@pytest.mark.parametrize("outside", ["2", "2.5", "100"])
def test_a_multiplier_outside_the_domain_of_psi(outside):
    """At α = 1/2, ψ(s) = 1/(2 − s), which would be negative there, and so seem feasible."""
    for position, s in enumerate(([outside, "1"], ["1", outside])):
        document = with_line("alpha=1/2", "1", a="-1", b="1", s=s, ends=["1.5"])
        assert both(document) == 1
        assert (
            f"constraint {position}: s_{position + 1} lies outside the domain of psi"
            in arb_outcome(document)[1]
        )


def test_psi_is_zero_far_down_when_alpha_exceeds_one():
    """The formula would give ψ(−3) = 1 at α = 2; with the true value 0 the constraints hold."""
    line = {"a": "-5", "b": "1", "ends": ["6"]}
    assert both(with_line("uniform", "5", s=["-3.5", "-1.4"], **line)) == 0
    assert both(with_line("uniform", "5", s=["-4.1", "-1.4"], **line)) == 1


@pytest.mark.parametrize(
    ("valuations", "a", "b", "start"),
    [
        ("uniform", "-9", "1", "1"),
        ("alpha=3/2", "-9", "1", "1"),
        ("alpha=1/2", "-6", "3", "6"),
        ("alpha=1/2", "-6", "3", "12"),
    ],
)
def test_a_level_outside_the_range_of_u(valuations, a, b, start):
    """An even power would turn the negative base into a plausible load."""
    assert both(with_line(valuations, start, a=a, b=b, ends=[f"{start}.01"])) == 1


@pytest.mark.parametrize(
    ("valuations", "code"),
    [
        ("alpha=1/100", 0),
        ("alpha=10", 0),
        ("alpha=0.0099", 2),
        ("alpha=10.01", 2),
        ("alpha=0", 2),
        ("alpha=-1", 2),
        ("alpha=", 2),
        ("alpha=1e0", 2),
        ("1", 2),
        ("MHR", 2),
        (1, 2),
        (["mhr"], 2),
    ],
)
def test_valuation_classes(valuations, code):
    assert both(claiming("1/2", 3, None, valuations)) == code


def test_a_proof_for_a_narrow_class_does_not_serve_a_wider_one():
    assert both({**conformance("c2-to-5-chord"), "valuations": "alpha=1/2"}) == 1


@pytest.mark.parametrize(
    ("document", "alpha", "words"),
    [
        (
            claiming("15/19", 3, None),
            1,
            ("every C >= 3 and one class", "with MHR valuations", "15/19 of the best inventory-based"),
        ),
        (
            claiming("0.75", 2, 7, "regular"),
            0,
            ("every C from 2 to 7 and any classes", "with regular", "0.75 of the best fully dynamic"),
        ),
        (
            claiming("0.1", 4, 4, "uniform", [easy(4, "0.5")]),
            2,
            ("For C = 4 and one class", "with 2-strongly regular", "at least 0.1 of"),
        ),
        (
            claiming("0.1", 3, None, "alpha=1/3"),
            fmpq(1, 3),
            ("with 1/3-strongly regular valuations, one fixed price earns",),
        ),
    ],
)
def test_the_verdict_says_what_was_checked(document, alpha, words):
    verdict, claim = check(encode(document)), document["claim"]
    bound = fmpq(*Fraction(claim["bound"]).as_integer_ratio())
    assert (verdict.kind, verdict.claim) == (
        "lower-bound",
        Claim(fmpq(alpha), bound, claim["from"], claim["to"], "inventory" if alpha else "dynamic"),
    )
    assert all(part in verdict.statement for part in words)


MODEL = ["Brumelle", "With MHR", "the paper, Lemma 8"]


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (claiming("0.5", 3, None), [*MODEL, "Lemma 10", "Lemma 6"]),
        (
            claiming("0.5", 3, None, "uniform"),
            ["Brumelle", "With alpha", "Lemma 8", "Lemma 10", "Lemma 6", "extend"],
        ),
        (claiming("0.5", 3, None, "regular"), ["Erlang", "Little", "concave", "Theorem 1", "Lemma 6"]),
        (claiming("0.1", 2, 2, entries=[easy(2)], rule="chord"), [*MODEL, "Lemma 12"]),
        (conformance("c2-monotone"), [*MODEL, "Lemma 12", "weak duality"]),
        (conformance("c2-to-5-chord"), [*MODEL, "Lemma 12", "weak duality", "The chord rule"]),
    ],
)
def test_the_verdict_names_its_premises(document, expected):
    premises = check(encode(document)).premises
    assert all(words in premise for premise, words in zip(premises, expected, strict=True))


def test_counts_and_smallest_margin():
    verdict = check(
        encode(with_line("mhr", "1", "chord", a="-1", b="1", s=["0.9", "0.6"], ends=["1.1", "1.2"]))
    )
    assert verdict.counts == {"capacities": 1, "lines": 1, "cells": 2, "inequalities": 1 + 3 + 4 + 1}
    assert abs(float(verdict.smallest_margin) - 0.0951625819640404) < 1e-15  # 1 − exp(−0.1)
