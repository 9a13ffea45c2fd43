"""The classes of valuations, and the functions u and ψ that go with each.

A distribution F with the density f is α-strongly regular if its virtual value v − (1 − F(v))/f(v) rises with
a slope of at least α. Regular is α = 0, MHR is α = 1, and every uniform distribution has α = 2.

For such valuations the price is a concave function of u(w), where w is the rate of sales. Here u is log_k for
k = 1 − α, a *deformed logarithm*, which for MHR valuations is the ordinary one. See
docs/format.md, "Functions".
"""

from collections.abc import Callable

from flint import arb, fmpq

from .judge import Real
from .reader import quote, rational
from .verdict import Malformed, OverLimit

NAMED = {"regular": fmpq(0), "mhr": fmpq(1), "uniform": fmpq(2)}
LEAST_ALPHA, GREATEST_ALPHA = fmpq(1, 100), fmpq(10)
EXACT_POWERS = 16  # larger whole powers of a rational are enclosed, not expanded


def read_alpha(name: object) -> fmpq:
    """Return the α of the class that a file names. Raises `Malformed`, or `OverLimit` for an extreme α."""
    if isinstance(name, str) and name in NAMED:
        return NAMED[name]
    if not (isinstance(name, str) and name.startswith("alpha=")):
        raise Malformed(f"valuations: expected regular, mhr, uniform or alpha=A, found {quote(name)}")
    alpha = rational(name.removeprefix("alpha="), "valuations")
    if not LEAST_ALPHA <= alpha <= GREATEST_ALPHA:
        raise OverLimit(f"valuations: alpha must lie between {LEAST_ALPHA} and {GREATEST_ALPHA}")
    return alpha


def read_positive_alpha(name: object) -> fmpq:
    """Return the same as `read_alpha`, for a kind that does not take regular valuations."""
    if name == "regular":
        raise Malformed("valuations: this kind does not take regular")
    return read_alpha(name)


def deformed_log(k: fmpq) -> Callable[[arb], arb]:
    """Return the function log_k(w) = (1 − w^(−k))/k for w > 0, which is log w at k = 0."""
    if k == 0:
        return arb.log
    one, exponent, divisor = arb(1), arb(-k), arb(k)
    return lambda w: (one - w**exponent) / divisor


def deformed_exp(k: fmpq, t: fmpq) -> Real:
    """Return the w with log_k(w) = t, as a rational where that is cheap.

    If there is no such w, the result is 0 for k < 0 and infinity for k > 0.
    """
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


def exact_deformed_log(k: fmpq, w: fmpq) -> Real:
    """Return log_k(w) for w > 0, as a rational where w is 1 or k is a small whole number."""
    if w == 1:
        return fmpq(0)
    if k != 0 and k.q == 1 and abs(k.p) <= EXACT_POWERS:
        return (1 - w ** int(-k.p)) / k
    return deformed_log(k)(arb(w))


def conjugate(alpha: fmpq) -> Callable[[arb], arb]:
    """Return the function ψ(s), the supremum of w·(s − u(w)) over w > 0, for α > 0.

    Under the demand p = b − u(w), the best profit is ψ(b − c) if each sale costs c. For α = 1, ψ(s) =
    e^(s−1). Otherwise ψ(s) = (1/α + (1 − 1/α)·s)^(α/(α−1)). Where that base is not positive, ψ is 0 for α > 1
    and infinite for α < 1.
    """
    one = arb(1)
    if alpha == 1:
        return lambda s: (s - one).exp()
    intercept, slope, exponent = arb(1 / alpha), arb(1 - 1 / alpha), arb(alpha / (alpha - 1))

    def psi(s: arb) -> arb:
        base = intercept + slope * s
        if base > 0:
            return base**exponent
        if base <= 0:
            return arb(0) if alpha > 1 else arb.pos_inf()
        return (base.upper() ** exponent).union(0) if alpha > 1 and base.is_finite() else arb.nan()

    return psi
