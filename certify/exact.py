"""Converts exact numbers between the API's `Fraction`, the checker's `fmpq`, and text."""

from fractions import Fraction

from flint import fmpq

from certify.check import numerals


def to_fmpq(value: Fraction | float | int) -> fmpq:
    return fmpq(*value.as_integer_ratio())


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def exact_text(value: Fraction) -> str:
    return numerals.exact(to_fmpq(value))


def lower_text(value: Fraction, places: int) -> str:
    return numerals.round_down(to_fmpq(value), places)


def upper_text(value: Fraction, places: int) -> str:
    return numerals.round_up(to_fmpq(value), places)


def leading_digits(value: Fraction, digits: int = 3) -> str:
    """Write a number that is not negative as a plain decimal, rounded down to `digits` significant digits."""
    zeros = len(str(to_fmpq(1 / value).floor())) - 1 if value else -digits
    return lower_text(value, zeros + digits)
