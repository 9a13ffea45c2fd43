"""The two kinds of number that the search runs on: floats, and Arb midpoints where floats are too short."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from flint import arb, ctx, fmpq

from certify.check.erlang import blocking, service_level
from certify.exact import to_fmpq

Num = Any  # float or arb, according to the arithmetic in use
Function = Callable[[Num], Num]

FLOAT_DIGITS = 10  # what floats deliver safely, after the losses of a long recurrence
PER_UNIT_FLOAT_DIGITS = 14
GUARD_DIGITS = 20
DEFAULT_PRECISION, MOST_PRECISION = 150, 280  # digits; the most keeps every gap within the range of a float
LONG_SERIES = 2_000  # past this capacity, the incomplete gamma function is quicker than Erlang's series


class Arithmetic(ABC):
    """The operations that let one search run in floats or in Arb, to a given number of digits."""

    log: Function
    exp: Function
    log1p: Function
    expm1: Function

    def __init__(self, digits: int) -> None:
        self.digits = digits  # the significant digits of what goes into a certificate
        self.unit: Num = self.of(fmpq(1, 10**digits))

    @abstractmethod
    def of(self, value: fmpq) -> Num:
        """Convert a rational to a working number."""

    @abstractmethod
    def rational(self, value: Num) -> fmpq: ...

    @abstractmethod
    def point(self, value: Num) -> Num:
        """Return the number without its radius, which would otherwise grow from one iteration to the next."""

    @abstractmethod
    def blocking(self, capacity: int, load: Num) -> Num:
        """Return Erlang's loss formula B_C(w), for C = `capacity` and w = `load`."""

    def round_down(self, value: Num, extra_digits: int = 0) -> fmpq:
        """Round down to a decimal with the arithmetic's significant digits, plus `extra_digits`."""
        leading = math.floor(math.log10(abs(float(value)) or 1)) + 1
        scale = fmpq(10) ** (self.digits + extra_digits - leading)
        return (self.rational(value) * scale).floor() / scale

    def round_up(self, value: Num, extra_digits: int = 0) -> fmpq:
        return -self.round_down(-value, extra_digits)

    def deformed_log(self, k: fmpq) -> Function:
        """Return the function w ↦ (1 − w^(−k))/k, which is log at k = 0. It keeps its digits as k nears 0."""
        log, expm1, minus_k = self.log, self.expm1, self.of(-k)
        return log if minus_k == 0 else lambda w: expm1(minus_k * log(w)) / minus_k

    def deformed_exp(self, k: fmpq) -> Function:
        """Return the inverse of `deformed_log(k)`. It gives 0 below its domain, and overflows above it."""
        exp, log1p, minus_k = self.exp, self.log1p, self.of(-k)

        def inverse(t: Num) -> Num:
            shift = minus_k * t
            if shift > -1:
                return exp(log1p(shift) / minus_k)
            if k > 0:
                raise OverflowError("outside the range of the deformed logarithm")
            return 0 * t

        return exp if minus_k == 0 else inverse


class Floats(Arithmetic):
    def __init__(self, digits: int = FLOAT_DIGITS) -> None:
        super().__init__(digits)
        self.log, self.exp, self.log1p, self.expm1 = math.log, math.exp, math.log1p, math.expm1

    def of(self, value: fmpq) -> float:
        return int(value.p) / int(value.q)

    def rational(self, value: float) -> fmpq:
        return to_fmpq(value)

    def point(self, value: float) -> float:
        return value

    def blocking(self, capacity: int, load: float) -> float:
        if capacity > 1_000 * LONG_SERIES:  # the loop below is that much quicker than one in Arb
            return float(_sharp_blocking(capacity, to_fmpq(load), 80))
        # 1/B = Σ_k C(C − 1)…(C − k + 1)/w^k, whose terms die out some 9·√w below the mode.
        mode = min(capacity, load)
        inverse = 1.0
        for units in range(max(1, int(mode - 9 * math.sqrt(mode)) - 9), capacity + 1):
            inverse = inverse * units / load + 1.0
        return 1 / inverse


class Midpoints(Arithmetic):
    def __init__(self, digits: int) -> None:
        super().__init__(digits)
        # Not `arb.log` and the like, which take any other argument for an arb without a check.
        self.log, self.exp = lambda value: arb(value).log(), lambda value: arb(value).exp()
        self.log1p, self.expm1 = lambda value: arb(value).log1p(), lambda value: arb(value).expm1()

    def of(self, value: fmpq) -> arb:
        return arb(value).mid()

    def rational(self, value: arb) -> fmpq:
        return arb(value).mid().fmpq()

    def point(self, value: arb) -> arb:
        return arb(value).mid()

    def blocking(self, capacity: int, load: arb) -> arb:
        if capacity > LONG_SERIES:
            return self.point(_sharp_blocking(capacity, self.rational(load), ctx.prec))
        return self.point(1 - arb(service_level(capacity, self.point(load))))


def _sharp_blocking(capacity: int, load: fmpq, bits: int) -> arb:
    """Enclose B_C(w) to nearly `bits` bits. Arb's gamma function sometimes loses a third, and is retried."""
    for factor in (1, 2, 4):
        with ctx.workprec(bits * factor):
            ball = blocking(capacity, load)
        if ball.rel_accuracy_bits() > bits - 24:
            break
    return ball


@contextmanager
def working_to(digits: int, *, per_unit: bool = False) -> Iterator[Arithmetic]:
    """Provide floats if they can give this many digits, and otherwise Arb at a suitable precision.

    Rates for each unit (`per_unit`) lose less to cancellation, so floats give more digits there.
    """
    if digits <= (PER_UNIT_FLOAT_DIGITS if per_unit else FLOAT_DIGITS):
        yield Floats(digits if per_unit else FLOAT_DIGITS)
    else:
        with ctx.workdps(digits + GUARD_DIGITS):
            yield Midpoints(digits)


def rising_digits(first: int, most: int) -> Iterator[int]:
    """Yield numbers of digits to try, which about double from `first` up to `most`."""
    digits = first
    while digits < most:
        yield digits
        digits = 2 * digits + 5
    yield most


def leading_zeros(gap: fmpq) -> int:
    """Return about how many decimal places it takes to tell the positive number `gap` from 0."""
    return math.ceil((gap.q.bit_length() - gap.p.bit_length()) * math.log10(2))
