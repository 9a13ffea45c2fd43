"""The α-strongly regular classes, and the deformed logarithm that goes with each (docs/proof.md)."""

from collections.abc import Callable

from flint import arb, fmpq

from .judge import Real
from .reader import quote, rational
from .verdict import Malformed, OverLimit

NAMED = {"regular": fmpq(0), "mhr": fmpq(1), "uniform": fmpq(2)}
LEAST_ALPHA, GREATEST_ALPHA = fmpq(1, 100), fmpq(10)
EXACT_POWERS = 16  # larger whole powers of a rational are enclosed, not expanded


def read_alpha(name: object) -> fmpq:
    if isinstance(name, str) and name in NAMED:
        return NAMED[name]
    if not (isinstance(name, str) and name.startswith("alpha=")):
        raise Malformed(f"valuations: expected regular, mhr, uniform or alpha=A, found {quote(name)}")
    alpha = rational(name.removeprefix("alpha="), "valuations")
    if not LEAST_ALPHA <= alpha <= GREATEST_ALPHA:
        raise OverLimit(f"valuations: alpha must lie between {LEAST_ALPHA} and {GREATEST_ALPHA}")
    return alpha


def deformed_log(k: fmpq) -> Callable[[arb], arb]:
    """log_k(w) = (1 − w^(−k))/k for w > 0, and log w at k = 0."""
    if k == 0:
        return arb.log
    one, exponent, divisor = arb(1), arb(-k), arb(k)
    return lambda w: (one - w**exponent) / divisor


def deformed_exp(k: fmpq, t: fmpq) -> Real:
    """The inverse of log_k, continued by 0 below its range (k < 0) and by infinity above it (k > 0)."""
    if t == 0:
        return fmpq(1)
    if k == 0:
        return arb(t).exp()
    base, exponent = 1 - k * t, -1 / k
    if base <= 0:
        return fmpq(0) if k < 0 else arb.pos_inf()
    if exponent.q == 1 and abs(exponent.p) <= EXACT_POWERS:
        return base ** int(exponent.p)
    return arb(base) ** arb(exponent)
