"""The judge, the enclosures it compares, and the printing of bounds."""

import random
from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq
from support import fraction, psi, psi_inverse, real, service, u, u_inverse

from certify.check import erlang
from certify.check.judge import Judge, Tie
from certify.check.numerals import exact, round_down, round_up
from certify.check.valuations import deformed_exp, deformed_log
from certify.check.verdict import Fails, Limits, OverLimit, Undecided
from certify.exact import leading_digits, to_fmpq, to_fraction


def free(left, right):
    return Tie(lambda: (left, right), lambda: 0)


def encloses(ball, value, slack=0):
    ends = (
        [to_fraction(end.fmpq()) for end in (ball.lower(), ball.upper())]
        if isinstance(ball, arb)
        else [to_fraction(ball)] * 2
    )
    return ends[0] - slack <= value <= ends[1] + slack and ends[1] - ends[0] <= Fraction(1, 10**9) * (
        1 + abs(value)
    )


@pytest.mark.parametrize("seed", range(40))
def test_erlang_enclosures_contain_the_exact_value(seed):
    generator = random.Random(seed)
    capacity = generator.choice([1, 2, 3, 7, 8, 22, 64, 127, 300])
    load = Fraction(generator.randint(1, 10**6), 10**6) * capacity * Fraction(10) ** generator.randint(-1, 3)
    truth = service(capacity, load)
    assert to_fraction(erlang.service_level(capacity, to_fmpq(load))) == truth
    for bits in (64, 256):
        with ctx.workprec(bits):
            level = erlang.service_level(capacity, arb(to_fmpq(load)))
            assert encloses(level, truth)
            assert level.rel_accuracy_bits() > bits - 16
            assert encloses(erlang.carried_load(capacity, arb(to_fmpq(load))), load * truth)


@pytest.mark.parametrize(
    "alpha", ["1/100", "1/3", "1/2", "16/17", "0.999999", "1", "1.000001", "3/2", "2", "10"]
)
def test_deformed_functions_match_their_formulas(alpha):
    xi, eta = to_fmpq(1 - Fraction(alpha)), to_fmpq(1 / Fraction(alpha) - 1)
    slack = Fraction(1, 10**60)
    with ctx.workprec(128):
        for w in (Fraction(1, 3), Fraction(1), Fraction(7, 4)):
            assert encloses(deformed_log(xi)(arb(to_fmpq(w))), fraction(u(alpha, real(w))), slack)
            assert encloses(
                1 + deformed_log(eta)(arb(to_fmpq(w))), fraction(psi_inverse(alpha, real(w))), slack
            )
        for t in (Fraction(-1, 10), Fraction(0), Fraction(1, 100)):
            assert encloses(deformed_exp(xi, to_fmpq(t)), fraction(u_inverse(alpha, real(t))), slack)
            assert encloses(deformed_exp(eta, to_fmpq(t)), fraction(psi(alpha, real(t + 1))), slack)


@pytest.mark.parametrize("beyond", [fmpq(2), fmpq(3)])
def test_deformed_exp_past_its_range(beyond):
    assert deformed_exp(fmpq(-1, 2), -beyond) == 0
    assert deformed_exp(fmpq(1, 2), beyond) == arb.pos_inf()


@pytest.mark.parametrize(
    "left", [arb.nan(), arb.pos_inf(), arb(0, 1), arb(1, 2), arb(-1, 2), arb(0, "1e-9999")], ids=str
)
def test_nothing_but_a_finite_proof_is_accepted(left):
    judge = Judge(Limits(max_digits=20))
    with pytest.raises(Undecided, match="here: it is too close to call at 256 bits"):
        judge.require("here", "it", lambda: (left, fmpq(0)))
    with pytest.raises(Undecided):
        judge.require("here", "it", lambda: (left, fmpq(0)), tie=free(left, fmpq(0)))
    assert judge.inequalities == 0


def test_a_judge_that_has_proved_nothing_has_no_margin():
    with pytest.raises((ValueError, ArithmeticError)):
        _ = Judge(Limits()).smallest_margin


def test_precision_rises_and_is_restored():
    seen, before, judge = [], ctx.prec, Judge(Limits())

    def sides():
        seen.append(ctx.prec)
        return arb(fmpq(1, 3) + fmpq(1, 10**60)), fmpq(1, 3)

    judge.require("here", "it", sides, 5)
    assert (seen, ctx.prec, judge.work, judge.inequalities) == ([64, 128, 256], before, 5 * (4 + 16), 1)
    assert 0 < judge.smallest_margin <= fmpq(1, 10**60)


def test_ties_are_decided_exactly_either_way():
    third, judge = fmpq(1, 3), Judge(Limits(max_digits=8))
    judge.require("here", "it", lambda: (arb(third), third), tie=free(third, third))
    assert judge.smallest_margin == 0
    with pytest.raises(Fails, match="here: it fails"):
        judge.require("here", "it", lambda: (arb(third), third), tie=free(third, third + fmpq(1, 10**999)))


def test_work_is_counted_across_plans_and_repeats():
    judge = Judge(Limits(max_work=10))
    judge.plan(6)
    with pytest.raises(OverLimit):
        judge.plan(5)
    with pytest.raises(Undecided, match="--max-work"):
        Judge(Limits(max_work=10)).require("here", "it", lambda: (arb(0, 1), fmpq(0)), 3)


def test_the_observer_sees_proved_inequalities_alone():
    seen = []
    judge = Judge(Limits(), lambda *step: seen.append(step))
    judge.require("here", "it", lambda: (fmpq(2), fmpq(1)))
    with pytest.raises(Fails):
        judge.require("there", "that", lambda: (fmpq(1), fmpq(2)))
    assert seen == [("here", "it", 2, 1)]


def test_the_pace_is_told_of_every_proof_even_a_tie():
    seen, third = [], fmpq(1, 3)
    judge = Judge(Limits(max_digits=4), pace=lambda *step: seen.append(step))
    judge.plan(7)
    judge.require("here", "it", lambda: (fmpq(2), fmpq(1)), 5)
    judge.require("there", "that", lambda: (arb(third), third), 2, tie=free(third, third))
    assert seen == [("here", 5, 7), ("there", 2, 7 + 2 * 4)]


@pytest.mark.parametrize("seed", range(20))
def test_printed_bounds_are_still_bounds(seed):
    generator = random.Random(seed)
    value = Fraction(
        generator.randint(-(10**5), 10**5), generator.choice([1, 3, 8, 10**7, 2**30, 625, 7 * 10**9])
    )
    assert Fraction(exact(to_fmpq(value))) == value
    assert abs(value) * Fraction(99, 100) <= Fraction(leading_digits(abs(value))) <= abs(value)
    for places in (0, 1, 6):
        lower, upper = (
            Fraction(round_down(to_fmpq(value), places)),
            Fraction(round_up(to_fmpq(value), places)),
        )
        assert lower <= value <= upper
        assert upper - lower <= Fraction(1, 10**places)


def test_exact_text():
    values = [fmpq(0), fmpq(100), fmpq(-1, 20), fmpq(15, 19), fmpq(1, 1024)]
    assert list(map(exact, values)) == ["0", "100", "-0.05", "15/19", "0.0009765625"]


@pytest.mark.parametrize("capacity", [0, 1, 2, 3, 7, 40])
@pytest.mark.parametrize("load", ["0", "1/3", "2", "987/13"])
def test_the_exact_service_level_is_erlangs_formula(capacity, load):
    exactly = erlang.service_level(capacity, to_fmpq(Fraction(load)))
    assert to_fraction(exactly) == service(capacity, Fraction(load))
