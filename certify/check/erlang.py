"""Erlang's formulas for C units that are sold at one fixed price, which brings the load w > 0.

The share of time that i units are busy is in proportion to w^i/i!, for i = 0 … C. See
docs/format.md, "Functions".
"""

from functools import lru_cache
from itertools import accumulate
from operator import truediv

from flint import arb, arb_poly, ctx, fmpq, fmpz

from .judge import Real


def service_level(capacity: int, load: Real) -> Real:
    """Return S_C(w), the share of time that some unit is idle. It is 0 if there are no units.

    It is Σ_{i<C} w^i/i! divided by Σ_{i≤C} w^i/i!. A rational load gives an exact result, which is slow for a
    large C. An enclosed load gives an enclosure.
    """
    if capacity < 1:
        return fmpq(0)
    if isinstance(load, fmpq):
        constant, slope, divisor = _composed_steps(1, capacity, load)
        return fmpq(constant + slope - divisor, constant + slope)
    series, last_coefficient = _exponential_series(capacity, ctx.prec)
    not_full: arb = series(load)
    return not_full / (not_full + last_coefficient * load**capacity)


def carried_load(capacity: int, load: Real) -> Real:
    """Return A_C(w) = w·S_C(w), the mean number of busy units."""
    return load * service_level(capacity, load)


def blocking(capacity: int, load: fmpq) -> arb:
    """Return an enclosure of B_C(w) = 1 − S_C(w), the share of time that every unit is busy.

    It uses B_C(w) = w^C·e^(−w)/Γ(C + 1, w). Arb's time for the incomplete gamma function Γ hardly grows with
    C, so this serves capacities in the billions.
    """
    return _blocking(capacity, load, ctx.prec)


def _composed_steps(first: int, last: int, load: fmpq) -> tuple[fmpz, fmpz, fmpz]:
    """Return integers (a, b, d) with I_last = (a + b·I_{first−1})/d, where I_n = 1/B_n(w) and w = `load`.

    Erlang's recurrence is I_0 = 1 and I_n = 1 + (n/w)·I_{n−1}. Composing its steps by halves, with no common
    factor removed on the way, takes time nearly in proportion to the size of the result.
    """
    if first == last:
        return load.p, first * load.q, load.p
    middle = (first + last) // 2
    (a1, b1, d1), (a2, b2, d2) = _composed_steps(first, middle, load), _composed_steps(middle + 1, last, load)
    return a2 * d1 + b2 * a1, b2 * b1, d2 * d1


@lru_cache(maxsize=4)
def _blocking(capacity: int, load: fmpq, bits: int) -> arb:
    with ctx.workprec(bits + capacity.bit_length()):  # the exponent cancels about this many
        w = arb(load)
        return (capacity * w.log() - w).exp() / w.gamma_upper(capacity + 1)


@lru_cache(maxsize=4)
def _exponential_series(capacity: int, bits: int) -> tuple[arb_poly, arb]:
    """Return Σ_{i<C} w^i/i! as a polynomial, and 1/C!. `bits`, the precision, keys the cache."""
    coefficients = _inverse_factorials(1 << capacity.bit_length(), bits)  # a length that many C can share
    return arb_poly(coefficients[:capacity]), coefficients[capacity]


@lru_cache(maxsize=4)
def _inverse_factorials(count: int, bits: int) -> list[arb]:
    return list(accumulate(range(1, count), truediv, initial=arb(1)))
