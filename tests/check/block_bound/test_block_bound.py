"""The kind `block-bound` against inventory-based prices: each condition, missed and met by 1e-40."""

import json
from fractions import Fraction
from functools import cache

import pytest
from block_oracle import CLASSES, level, line_slack, static_revenue, turning_point
from flint import arb, ctx, fmpq
from support import (
    DATA,
    TINY,
    arb_outcome,
    both,
    changed,
    encode,
    examples_in,
    fraction,
    mp,
    psi,
    real,
    service,
)

import certify
from certify.check import check
from certify.check.block_bound.conditions import EXACT_CAPACITY, covers_low_range, recurrence_proves_line
from certify.check.claims import Claim
from certify.check.erlang import blocking, service_level
from certify.check.judge import Judge
from certify.check.valuations import conjugate, exact_deformed_log
from certify.check.verdict import Limits, Undecided

TARGETS = {"mhr": "0.95", "uniform": "0.96", "alpha=1/2": "0.93", "alpha=1/100": "0.835", "alpha=10": "0.97"}
EXAMPLE = examples_in("format-blocks.md")[0]
DYNAMIC = json.loads((DATA / "conformance" / "dynamic" / "accept" / "one-capacity.json").read_bytes())
LINE = ("blocks", 0, "lines", 0)
LOOSE_LINE = {"b": "2", "g": "3", "steps": 0, "end": "1.5"}


def document(blocks, bound="0.5", valuations="mhr"):
    claim = {"bound": str(bound), "from": blocks[0]["from"], "to": blocks[-1]["to"]}
    head = {"format": 1, "kind": "block-bound", "valuations": valuations, "benchmark": "inventory"}
    return {**head, "claim": claim, "blocks": blocks}


def lineless(first, last, start="1"):
    return {"from": first, "to": last, "start": str(start), "lines": []}


@cache
def found(valuations):
    """One block with several lines and several capacities."""
    result = certify.prove(TARGETS[valuations], "9..10", valuations=valuations, rule="blocks")
    [block] = json.loads(result.certificates[0].data)["blocks"]
    return document([block], TARGETS[valuations], valuations)


def twins(base, path, edge, direction, complaint):
    """The value at `path` holds up to `edge`, and fails past it in `direction`."""
    assert both(changed(base, path, str(fraction(edge) - direction * TINY))) == 0
    forged = changed(base, path, str(fraction(edge) + direction * TINY))
    assert both(forged) == 1
    assert complaint in arb_outcome(forged)[1]


@pytest.mark.parametrize(("first", "last"), [(2, 2), (7, 900), (300, None)])
def test_the_two_ranges(first, last):
    for start, complaint in (("1.25", "low range: S(start) >= x"), ("0.75", "high range: v*S(v) >= x")):
        edge = min(1, real(start)) * level(first, real(start))
        twins(document([lineless(first, last, start)]), ("claim", "bound"), edge, 1, complaint)


@pytest.mark.parametrize("valuations", CLASSES)
def test_both_ends_of_a_cell(valuations):
    base, alpha = found(valuations), CLASSES[valuations]
    line = base["blocks"][0]["lines"][0]
    b, needed, middle = real(line["b"]), real(base["claim"]["bound"]) * real(line["g"]), real(line["end"])

    def is_covered(v):
        return static_revenue(alpha, 9, b, v) >= needed

    twins(
        base,
        ("blocks", 0, "start"),
        turning_point(is_covered, 1e-9, middle),
        -1,
        "line 1, left end: v*S(v)*(b - u(v)) >= x*g fails",
    )
    twins(base, (*LINE, "end"), turning_point(is_covered, 1e3, middle), 1, "line 1, right end")


@pytest.mark.parametrize("valuations", CLASSES)
@pytest.mark.parametrize("steps", [None, 9])
def test_the_recurrence(valuations, steps):
    base, alpha = found(valuations), CLASSES[valuations]
    line = base["blocks"][0]["lines"][0]
    steps = steps or line["steps"]
    edge = turning_point(lambda g: line_slack(alpha, 10, real(line["b"]), g, steps) >= 0, 0, real(line["g"]))
    twins(changed(base, (*LINE, "steps"), steps), (*LINE, "g"), edge, -1, "C = 9..10, line 1: ")


def test_a_line_with_no_steps():
    base = document([{**lineless(2, 3), "lines": [LOOSE_LINE]}], "0.2")
    edge = turning_point(lambda g: mp.exp(1 - g) <= g / 3, 0, 3)
    twins(base, (*LINE, "g"), edge, -1, "g >= psi(b - c_i) + (i/L)*c_i fails")


def test_the_recurrence_may_end_in_a_tie():
    """ψ(s) = (1 + s)²/4, so the costs are 16 and 14, and ψ(21 − 14) is 16."""
    judge = Judge(Limits())
    recurrence_proves_line(judge, "line", fmpq(2), 2, fmpq(21), fmpq(16), 1)
    assert judge.smallest_margin == 0


def test_only_small_capacities_are_worked_out_in_rationals():
    def tie(capacity):
        judge = Judge(Limits(max_digits=4))
        covers_low_range(judge, "block", capacity, fmpq(1), service_level(capacity, fmpq(capacity)))
        return judge.smallest_margin

    assert tie(EXACT_CAPACITY) == 0
    with pytest.raises(Undecided):
        tie(EXACT_CAPACITY + 1)


def test_a_negative_cost_is_not_forgiven():
    """With uniform valuations ψ grows slowly, so a negative cost can pass the last inequality."""
    line = {"b": "9", "g": "4", "steps": 1, "end": "1.5"}
    forged = document([{**lineless(2, 3), "lines": [line]}], "0.2", "uniform")
    assert arb_outcome(forged) == (1, "C = 2..3, line 1: psi(b - c_2) <= g fails")
    assert both(forged) == 1
    assert both(changed(changed(forged, ("valuations",), "alpha=1/2"), (*LINE, "steps"), 0)) == 1  # ψ = ∞


@pytest.mark.parametrize(("valuations", "v"), [("mhr", 1), ("uniform", Fraction(4, 3)), ("alpha=3", 2)])
def test_ties_are_decided_exactly(valuations, v):
    alpha = {"mhr": 1, "uniform": 2, "alpha=3": 3}[valuations]
    price = 3 - (0 if v == 1 else (Fraction(v) ** (alpha - 1) - 1) / (alpha - 1))
    bound = v * service(3, 3 * Fraction(v)) * price / 30
    line = {"b": "3", "g": "30", "steps": 0, "end": str(v)}
    start = "0.999" if v == 1 else "1.3"
    tied = document([{**lineless(3, 3, start), "lines": [line]}], bound, valuations)
    if v == 1:  # the revenue still rises there, so the tie must be at the left end
        tied = changed(changed(tied, ("blocks", 0, "start"), "1"), (*LINE, "end"), "1.001")
    assert both(tied) == 0
    assert check(encode(tied)).smallest_margin == 0
    assert both(changed(tied, ("claim", "bound"), str(bound + TINY))) == 1


@pytest.mark.parametrize(
    ("path", "value", "code", "message"),
    [
        (("claim", "bound"), "0", 1, "claim: the bound must lie strictly"),
        (("claim", "bound"), "1", 1, "claim: the bound must lie strictly"),
        (("claim", "from"), 1, 1, "claim: the capacities must run upwards"),
        (("claim", "to"), 1, 1, "claim: the capacities must run upwards"),
        (("claim", "to"), 99, 1, "claim: it must end where the last block does"),
        (("blocks", 1, "from"), 7, 1, "block 2: it must start at C = 6, not at 7"),
        (("blocks", 1, "from"), 5, 1, "block 2: it must start at C = 6, not at 5"),
        (("blocks", 1, "to"), 5, 1, "block 2: its capacities must run upwards"),
        (("blocks", 1, "to"), None, 1, "block 3: it follows a block without end"),
        (("blocks", 0, "start"), "0", 1, "C = 2..5, low range: start must be positive"),
        (("blocks", 2, "start"), "-1", 1, "C = 13.., low range: start must be positive"),
        ((*LINE, "end"), "0.49", 1, "C = 2..5, line 1: the ends must increase strictly"),
        (("blocks", 0, "lines", 1, "end"), "0.85", 1, "C = 2..5, line 2: the ends must increase strictly"),
        ((*LINE, "g"), "0", 1, "C = 2..5, line 1: g must be positive"),
        ((*LINE, "steps"), -1, 1, "C = 2..5, line 1: steps must lie between 0 and 4"),
        ((*LINE, "steps"), 5, 1, "C = 2..5, line 1: steps must lie between 0 and 4"),
        ((*LINE, "steps"), "4", 2, "blocks[0].lines[0].steps: expected an integer"),
        ((*LINE, "steps"), 10**9, 2, "the work"),
        ((*LINE, "b"), 1.2, 2, "C = 2..5, line 1, b: expected a number in quotes"),
        ((*LINE, "stages"), [], 2, "blocks[0].lines[0]: unknown key 'stages'"),
        (("blocks", 0, "to"), True, 2, "blocks[0].to: expected an integer"),
        (("blocks", 0, "to"), 10**10 + 1, 2, "a capacity in blocks[0] is past the limit of 10000000000"),
        (("blocks", 0, "from"), -(10**11), 2, "a capacity in blocks[0] is past the limit"),
        (("blocks", 0, "to"), -(10**11), 2, "a capacity in blocks[0] is past the limit"),
        (("claim", "to"), 10**11, 2, "a capacity in claim is past the limit"),
        (("blocks", 0, "lines"), {}, 2, "blocks[0].lines: expected a list"),
        (("valuations",), "regular", 2, "valuations: this kind does not take regular"),
        (("valuations",), "alpha=11", 2, "valuations: alpha must lie between"),
        (("benchmark",), ["inventory"], 2, "benchmark: expected inventory, fixed-service or dynamic"),
        (("rule",), "chord", 2, "certificate: unknown key 'rule'"),
    ],
)
def test_each_fault_is_named(path, value, code, message):
    damaged = changed(EXAMPLE, path, value)
    assert both(damaged) == code
    assert arb_outcome(damaged)[1].startswith(message)


def test_negative_steps_buy_no_work():
    forged = changed(changed(EXAMPLE, (*LINE, "steps"), -(10**9)), ("blocks", 1, "lines", 0, "steps"), 10**9)
    assert both(forged) == 2


def test_every_sweep_counts_as_work_and_the_pace_hears_of_it():
    lines, seen = DYNAMIC["blocks"][0]["lines"], []
    steps = sum(stage["steps"] for line in lines for stage in line["stages"])
    work = 61 * (1 + len(lines)) + 2 * 3 * steps
    check(encode(DYNAMIC), pace=lambda *step: seen.append(step))
    assert seen[0] == ("C = 3, low range", 61, work)
    assert arb_outcome(changed(DYNAMIC, (*LINE, "b"), "?"), max_work=work - 1)[1].startswith("the work")


def test_its_own_limits():
    huge = document([lineless(10**10, None)], "0.99999")
    assert arb_outcome(huge, max_capacity=2)[0] == 0
    assert "--max-block-capacity" in arb_outcome(huge, max_block_capacity=10**10 - 1)[1]
    work = 4 * 61 + 2 * 72 + 83 + 4 * (3 * 4 + 8)  # values of S at C = 2, 6 and 13, and the recurrences
    assert (arb_outcome(EXAMPLE, max_work=work)[0], arb_outcome(EXAMPLE, max_work=work - 1)[0]) == (0, 2)


@pytest.mark.parametrize(
    ("proof", "counts", "words", "premises"),
    [
        (
            EXAMPLE,
            (3, 11, 4, 4, 18),
            "For every C >= 2 and one class of customers with MHR valuations",
            "IMLB/N",
        ),
        (
            document([lineless(4, 4)], valuations="uniform"),
            (1, 1, 0, 0, 2),
            "For C = 4 and one class",
            "IALBE",
        ),
        (
            {**document([lineless(4, 9)]), "benchmark": "dynamic"},
            (1, 6, 0, 0, 2),
            "every C from 4 to 9",
            "FMPB",
        ),
        (
            document([{**lineless(2, 3), "lines": [LOOSE_LINE]}], "0.2"),
            (1, 2, 1, 1, 5),
            "from 2 to 3",
            "IMLB/N",
        ),
        (DYNAMIC, None, "For C = 3", "FMPB/S"),
    ],
)
def test_the_verdict_says_what_was_checked(proof, counts, words, premises):
    verdict, claim, benchmark = check(encode(proof)), proof["claim"], proof["benchmark"]
    bound = fmpq(*Fraction(claim["bound"]).as_integer_ratio())
    alpha = fmpq(CLASSES[proof["valuations"]])
    assert (verdict.kind, verdict.claim) == (
        "block-bound",
        Claim(alpha, bound, claim["from"], claim["to"], benchmark),
    )
    assert counts is None or verdict.counts == dict(
        zip(("blocks", "capacities", "lines", "cells", "inequalities"), counts, strict=True)
    )
    named = "inventory-based" if benchmark == "inventory" else "fully dynamic"
    assert words in verdict.statement
    assert verdict.statement.endswith(f"earns at least {claim['bound']} of the best {named} revenue.")
    phrases = {
        "I": "Brumelle",
        "F": "Erlang's",
        "M": "With MHR",
        "A": "With alpha",
        "L": "the paper, Lemma 8",
    }
    phrases |= {"P": "any stationary policy", "B": "The block argument", "/": "both ends"}
    phrases |= {"N": "Costs of at least 0", "S": "A sweep", "E": "extend from MHR"}
    assert all(phrases[key] in premise for premise, key in zip(verdict.premises, premises, strict=True))


@pytest.mark.parametrize("capacity", [1, 2, 22, 1_000, 40_000])
@pytest.mark.parametrize("bits", [64, 256])
def test_blocking_encloses_erlangs_series(capacity, bits):
    for v in ("1/1000", "1/2", "0.97", "0.999", "1", "1.001", "1.03", "2", "1000"):
        load, inverse, term = capacity * Fraction(v), mp.mpf(1), mp.mpf(1)
        w = real(load)
        for busy in range(capacity, 0, -1):
            term *= busy / w
            inverse += term
            if term < inverse * 1e-95 or inverse > 1e95:
                break
        with ctx.workprec(bits):
            ball = blocking(capacity, fmpq(load.numerator, load.denominator))
        with ctx.workprec(400):
            assert ball.overlaps(arb(mp.nstr(1 / inverse, 88), "1e-84"))
            assert ball.rad() < arb(2) ** (-bits // 2)


def test_psi_of_a_ball():
    with ctx.workprec(128):
        for alpha in CLASSES.values():
            ball = conjugate(fmpq(*Fraction(alpha).as_integer_ratio()))(arb(3) / 4)
            assert ball.overlaps(arb(mp.nstr(psi(alpha, mp.mpf(3) / 4), 40), "1e-35")) and ball.rad() < 1e-30
        uniform, heavy = conjugate(fmpq(2)), conjugate(fmpq(1, 2))
        assert uniform(arb(-1)) == uniform(arb(-3)) == 0
        assert uniform(arb(-1, 0.5)).contains(0) and uniform(arb(-1, 0.5)).contains(arb(1) / 16)
        assert uniform(arb(-1, 0.5)) < 0.07 and uniform(arb(-1, 0.5)) > -0.01
        assert heavy(arb(2)) == heavy(arb(5)) == arb.pos_inf()
        assert heavy(arb(2, 0.5)).is_nan() and uniform(arb.nan()).is_nan()


@pytest.mark.parametrize("alpha", [2, 3])
def test_psi_of_a_ball_that_reaches_just_below_its_last_zero(alpha):
    ball = conjugate(fmpq(alpha))(arb(0.875 - 1 / (alpha - 1), 1))
    assert ball.contains(0) and ball.contains(float(psi(alpha, 1.875 - mp.mpf(1) / (alpha - 1))))


def test_u_is_exact_where_it_can_be():
    assert exact_deformed_log(fmpq(1, 3), fmpq(1)) == fmpq(0)
    assert exact_deformed_log(fmpq(-2), fmpq(1, 3)) == fmpq(-4, 9)
    assert exact_deformed_log(fmpq(-1, 2), fmpq(9)).overlaps(arb(4))
    assert exact_deformed_log(fmpq(0), fmpq(2)).overlaps(arb(2).log())
