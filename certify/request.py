"""Reads what a user asks for: targets, capacity ranges and valuation classes."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from certify.check.reader import quote
from certify.check.valuations import GREATEST_ALPHA, LEAST_ALPHA, NAMED
from certify.check.verdict import DEFAULT_LIMITS
from certify.errors import InputError
from certify.exact import exact_text, to_fmpq, to_fraction

Number = str | Fraction | Decimal | float | int
NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+|[0-9]+/0*[1-9][0-9]*)")
RANGE = re.compile(r"([0-9]{1,18})(?:\s*(\.\.)\s*([0-9]{1,18})?)?")


class Capacities(NamedTuple):
    first: int
    last: int | None  # None: without end

    @classmethod
    def only(cls, capacity: int) -> "Capacities":
        return cls(capacity, capacity)

    def __str__(self) -> str:
        return str(self.first) if self.last == self.first else f"{self.first}..{self.last or ''}"

    def includes(self, other: "Capacities") -> bool:
        reaches = self.last is None or (other.last is not None and other.last <= self.last)
        return self.first <= other.first and reaches


CapacityRequest = str | int | tuple[int, int | None] | range


@dataclass(frozen=True)
class Valuations:
    alpha: Fraction

    def __str__(self) -> str:
        names = [name for name, alpha in NAMED.items() if to_fraction(alpha) == self.alpha]
        return names[0] if names else f"alpha={exact_text(self.alpha)}"


def parse_number(value: Number, what: str) -> Fraction:
    """A float stands for the decimal that it prints as, which is what its author typed."""
    text = f"{Decimal(repr(float(value))):f}" if isinstance(value, float) else str(value).strip()
    if len(text) > DEFAULT_LIMITS.max_digits:
        raise InputError(f"{what}: the number is past the limit of {DEFAULT_LIMITS.max_digits} characters")
    if not NUMBER.fullmatch(text):
        raise InputError(f"{what}: cannot read {quote(text)}; write a decimal with a point, or a fraction")
    return Fraction(text)


def parse_target(value: Number, what: str = "target") -> Fraction:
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
    """`22`, `2..100` or `101..`. C = 1 is dropped from a range: it needs no proof."""
    if isinstance(value, range) and value.step == 1:
        value = (value.start, value.stop - 1)
    if isinstance(value, tuple):
        value = f"{value[0]}..{'' if value[1] is None else value[1]}"
    match = RANGE.fullmatch(str(value).strip())
    if match is None:
        raise InputError(f"capacity: cannot read {quote(value)}; write 22, 2..100 or 101..")
    first = int(match[1])
    last = int(match[3]) if match[3] else None if match[2] else first
    if last is not None and last < first:
        raise InputError(f"capacity: {value} runs backwards; did you mean {last}..{first}?")
    if first == 0 or last == 1:
        raise InputError("capacity: start at 2; with one unit, static and inventory-based pricing coincide")
    return Capacities(max(first, 2), last)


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


def parse_choice(value: str, what: str, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise InputError(f"{what}: expected {' or '.join(choices)}, found {quote(value)}")
    return value


def parse_count(value: int, what: str, most: int) -> int:
    if type(value) is not int or not 1 <= value <= most:
        raise InputError(f"{what}: expected a whole number from 1 to {most}, found {quote(value)}")
    return value
