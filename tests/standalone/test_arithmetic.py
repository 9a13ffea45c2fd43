"""The standalone checker's bounds on real functions hold the values that mpmath computes."""

import random
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest
from standalone.documents import HUGE
from standalone.oracle import assert_encloses, exp_k, log_k, oracle, precise, q
from support import mp, real, service

from scripts import check_standalone as standalone


@pytest.mark.parametrize("digits", [20, 40, 160])
def test_exp_log_and_power(digits):
    rng = random.Random(digits)
    points = ["1", "1.00999999999999999", "0.99999999999999999999999", "1e-900", "9.99e900", "4"]
    points += [f"{rng.randrange(10**19, 10**20)}e{rng.randint(-24, -15)}" for _ in range(100)]
    for x in map(Decimal, points):
        assert_encloses(digits, lambda side, x=x: side.log(x), oracle.log(precise(x)))
        t = Decimal(f"{rng.randint(-(10**19), 10**19)}e-17")
        assert_encloses(digits, lambda side, t=t: side.exp(t), oracle.exp(precise(t)))
        for k in (Fraction(1, 2), Fraction(-1), Fraction(rng.randint(-300, 300), 101) or Fraction(1, 3)):
            assert_encloses(digits, lambda side, x=x, k=k: side.power(k)(x), precise(x) ** precise(k), lost=7)


@pytest.mark.parametrize("k", ["0", "1", "-1", "-1/2", "99", "-9", "1/1000000", "-1/1000000"])
def test_deformed_log_and_exp(k):
    k, rng = Fraction(k), random.Random(1)
    for _ in range(60):
        w, t = Decimal(f"{rng.randint(1, 10**7)}e-4"), Decimal(f"{rng.randint(-(10**6), 10**6)}e-8")
        assert_encloses(20, lambda side, w=w: side.log_k(k)(w), log_k(k, precise(w)), lost=9)
        assert_encloses(20, lambda side, t=t: side.exp_k(k, t), exp_k(k, precise(t)), lost=9)


def test_erlang_functions():
    rng = random.Random(2)
    for _ in range(60):
        c, w = rng.randint(2, 30), Fraction(rng.randint(1, 10**5), 997)
        slope = oracle.diff(lambda v, c=c: q(c, v), precise(w))
        assert_encloses(20, lambda side, c=c, w=w: side.q(c, w), q(c, precise(w)))
        assert_encloses(20, lambda side, c=c, w=w: side.q_slope(c, w), slope, lost=5)
        truth = precise(w) / q(c, precise(w))
        assert_encloses(20, lambda side, c=c, w=w: side.throughput(c, side.number(w)), truth)


def test_overflow_and_underflow_stay_on_their_side():
    down, up = standalone.down_and_up(20)
    assert down.exp(Decimal(HUGE)).is_finite() and up.exp(Decimal(HUGE)).is_infinite()
    assert down.exp(Decimal("-" + HUGE)) == 0 < up.exp(Decimal("-" + HUGE))


def test_exact_powers():
    exact, rng = standalone.Exact(10_000, lambda steps: None), random.Random(3)
    for _ in range(200):
        root, degree = Fraction(rng.randint(2, 10**9), rng.randint(1, 99)), rng.choice([2, 4, 5, 7])
        assert exact.power(Fraction(-3, degree))(root**degree) == root**-3
        with pytest.raises(ArithmeticError):
            exact.power(Fraction(1, degree))(2 * root**degree)


def test_log_1_and_exp_0_are_exact():
    for side, one in product(standalone.down_and_up(20), map(Decimal, ("1", "1.000", "10e-1"))):
        assert (side.log(one), side.exp(one - 1)) == (0, 1)


@pytest.mark.parametrize("c", [2, 3, 64, 65, 66, 129, 700])
def test_the_series_encloses_the_service_level(c):
    rates = ["1e-30", "0.3", "0.9", "0.99", "1", "1.0000001", "1.2", "3", "1e30", "1e900"]
    for v, digits in product(map(Fraction, rates), (20, 60)):
        level = service(c, c * real(v))
        low, high = (mp.mpf(str(standalone.m_at(side, c, v))) for side in standalone.down_and_up(digits))
        truth = (1 / level - 1) / real(v)
        assert low - 1e-80 / real(v) <= truth <= high + 1e-80 / real(v)
        assert high - low <= mp.mpf(10) ** (2 - digits)


def test_the_series_at_the_largest_capacity():
    # Ramanujan's Q-function (Knuth, The Art of Computer Programming, 1.2.11.3) is T at v = 1.
    n = mp.mpf(10**10)
    truth = mp.sqrt(mp.pi * n / 2) - mp.mpf(1) / 3 + mp.sqrt(mp.pi / (2 * n)) / 12 - 4 / (135 * n)
    low, high = (mp.mpf(str(side.series(10**10, Fraction(1)))) for side in standalone.down_and_up(20))
    assert truth - 1e-14 < low < truth < high < truth + 1e-14


@pytest.mark.parametrize("digits", [20, 40])
def test_chords_lie_just_above_exp(digits):
    (bits, shift, chord), rng = standalone.chords(digits), random.Random(digits)
    for _ in range(300):
        node = rng.randint(-45 << bits, 9 << bits) >> shift << shift
        for z in (node, node + 1, node - 1, node + rng.getrandbits(shift)):
            (a, b), truth = chord(z >> shift), mp.exp(mp.mpf(z) / 2**bits) * 2**bits
            assert truth <= a + b * z >> shift <= truth * (1 + mp.mpf(4) ** (shift - bits) / 7) + 3
