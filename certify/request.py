"""Reads what a user asks for: targets, capacity ranges, valuation classes, benchmarks and limits."""

import re
from dataclasses import asdict, dataclass
from decimal import Decimal
from fractions import Fraction
from math import inf
from numbers import Integral, Rational, Real
from typing import SupportsIndex

from certify.capacities import Capacities as Capacities
from certify.check.reader import quote
from certify.check.valuations import GREATEST_ALPHA, LEAST_ALPHA, NAMED
from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.errors import InputError
from certify.exact import exact_text, to_fmpq, to_fraction

Number = str | Fraction | Decimal | float | int  # NumPy's numbers serve too
NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+|[0-9]+/0*[1-9][0-9]*)")
RANGE = re.compile(r"([0-9]{1,18})(?:\s*(\.\.)\s*([0-9]{1,18})?)?")
BENCHMARKS = ("inventory", "fixed-service", "dynamic")  # a guarantee against a later one implies the earlier
ONE_UNIT = "with one unit, prices are set only while it is idle, so a static policy is already the best"
CapacityRequest = str | SupportsIndex | tuple[SupportsIndex, SupportsIndex | None] | range


@dataclass(frozen=True)
class Valuations:
    """The class of α-strongly regular valuations. Regular is α = 0, MHR is 1, and `uniform` is 2."""

    alpha: Fraction

    def __str__(self) -> str:
        names = [name for name, alpha in NAMED.items() if to_fraction(alpha) == self.alpha]
        return names[0] if names else f"alpha={exact_text(self.alpha)}"


def parse_number(value: Number, what: str) -> Fraction:
    """Read an exact number, which messages call `what`. A float stands for the decimal that it prints as."""
    text = _written_out(value, what)
    if not NUMBER.fullmatch(text):
        raise InputError(f"{what}: cannot read {quote(text)}; write a decimal with a point, or a fraction")
    return Fraction(text)


def _written_out(value: object, what: str) -> str:
    most = DEFAULT_LIMITS.max_digits
    if isinstance(value, float):
        value = Decimal(repr(float(value)))
    elif isinstance(value, Real) and not isinstance(value, Rational):  # such as NumPy's float32
        value = Decimal(str(value))
    # Measured first: writing out a huge number hangs, or raises.
    if isinstance(value, Decimal):
        text = f"{value:f}" if abs(value.adjusted()) <= most else None
    elif isinstance(value, int | Fraction) and max(abs(value.numerator), value.denominator) >= 10**most:
        text = None
    else:
        text = str(value).strip()
    if text is None or len(text) > most:
        raise InputError(f"{what}: the number is past the limit of {most} characters")
    return text


def parse_target(value: Number, what: str = "target") -> Fraction:
    """Read a share strictly between 0 and 1, such as 0.98, "98%" or "15/19"."""
    if isinstance(value, str) and value.strip().endswith("%"):
        target = parse_number(value.strip()[:-1], what) / 100
    else:
        target = parse_number(value, what)
        if 2 <= target < 100:
            raise InputError(f"{what}: {value} is not between 0 and 1; did you mean {exact_text(target)}%?")
    if not 0 < target < 1:
        raise InputError(f"{what}: {value} is not strictly between 0 and 1")
    return target


def parse_capacities(value: CapacityRequest) -> Capacities:
    """Read a range such as `22`, `2..100` or `101..`. The capacity 1 needs no proof, and is dropped."""
    first, last = capacities_as_given(value)
    if first == 0 or last == 1:
        raise InputError(f"capacity: start at 2; {ONE_UNIT}")
    return Capacities(max(first, 2), last)


def capacities_as_given(value: CapacityRequest) -> Capacities:
    """Read a range like `parse_capacities`, but keep the capacities 0 and 1."""
    if isinstance(value, range) and value.step == 1:
        value = (value.start, value.stop - 1)
    if isinstance(value, tuple) and len(value) == 2:
        text = f"{_capacity_text(value[0])}..{'' if value[1] is None else _capacity_text(value[1])}"
    else:
        text = _capacity_text(value)
    match = RANGE.fullmatch(text)
    if match is None:
        raise InputError(f"capacity: cannot read {quote(text)}; write 22, 2..100 or 101..")
    first = int(match[1])
    last = int(match[3]) if match[3] else None if match[2] else first
    if last is not None and last < first:
        raise InputError(f"capacity: {text} runs backwards; did you mean {last}..{first}?")
    return Capacities(first, last)


def _capacity_text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Rational | Decimal):
        raise InputError(
            "capacity: expected a whole number, a text such as '2..100', a range in steps of 1 "
            f"or a pair (first, last), found {quote(value)}"
        )
    return _written_out(value, "capacity")


def parse_valuations(value: str | Valuations) -> Valuations:
    text = str(value).strip().lower()
    if text in NAMED:
        return Valuations(to_fraction(NAMED[text]))
    key, _, number = text.partition("=")
    if key.strip() != "alpha":
        raise InputError(f"valuations: expected regular, mhr, uniform or alpha=A, found {quote(value)}")
    alpha = parse_number(number, "valuations: alpha")
    if alpha <= 0:
        raise InputError("valuations: alpha must be positive; for alpha = 0 ask for regular")
    if not LEAST_ALPHA <= to_fmpq(alpha) <= GREATEST_ALPHA:
        raise InputError(
            f"valuations: alpha is outside the supported range, {LEAST_ALPHA} to {GREATEST_ALPHA}"
        )
    return Valuations(alpha)


def parse_benchmark(value: str) -> str:
    return parse_choice(value, "benchmark", BENCHMARKS)


def parse_choice(value: str, what: str, choices: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{what}: expected {' or '.join(choices)}, found {quote(value)}")
    return choices[choices.index(value)]


def parse_count(value: SupportsIndex, what: str, most: int) -> int:
    """Read a whole number from 1 to `most`. NumPy's integers become Python's."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not 1 <= int(value) <= most:
        raise InputError(f"{what}: expected a whole number from 1 to {most}, found {quote(value)}")
    return int(value)


def parse_limits(limits: Limits) -> Limits:
    """Return the limits as Python's integers, which cannot overflow. Infinity is allowed."""
    if not isinstance(limits, Limits):
        raise InputError(f"limits: expected a certify.Limits, found {quote(limits)}")
    given = asdict(limits)
    for name, value in given.items():
        if not (isinstance(value, Real) and value >= 0):  # type: ignore[operator]
            raise InputError(f"limits: {name} must be a number, and not negative; found {quote(value)}")
    return Limits(**{name: value if value == inf else int(value) for name, value in given.items()})
