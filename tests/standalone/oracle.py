"""Values from mpmath, against which the enclosures of the standalone checker are tested."""

from fractions import Fraction

import mpmath
from support import fraction, mp, psi, real

from scripts import check_standalone as standalone

oracle = mpmath.mp.clone()
oracle.dps = 250


def precise(x):
    return oracle.mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else oracle.mpf(str(x))


def near(x, offset):
    """A rational `offset` away from x, to 80 digits."""
    return str(Fraction(int(oracle.floor(x * 10**80)), 10**80) + offset)


def log_k(k, w):
    return (1 - w ** -precise(k)) / precise(k) if k else oracle.log(w)


def exp_k(k, t):
    return (1 - precise(k) * t) ** (-1 / precise(k)) if k else oracle.exp(t)


def q(c, w):
    terms = [w**i / oracle.factorial(i) for i in range(c + 1)]
    return sum(terms) / sum(terms[:-1])


def assert_encloses(digits, function, truth, lost=3):
    low, high = (precise(function(side)) for side in standalone.down_and_up(digits))
    assert low <= truth <= high
    assert high - low <= max(1, abs(truth)) * oracle.mpf(10) ** (lost - digits)


def threshold(holds, low, high):
    """Where `holds` turns true, to 50 digits."""
    low, high = mp.mpf(low), mp.mpf(high)
    assert holds(high) and not holds(low)
    for _ in range(175):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return fraction(high)


def wide_psi(alpha, s):
    return mp.inf if alpha < 1 and real(1 - alpha) * s >= 1 else psi(alpha, s)
