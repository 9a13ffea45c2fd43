"""Reads one value of a system's description, or says in one line what is wrong with it."""

import inspect
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeVar

from certify.errors import InputError
from certify.request import parse_number

Built = TypeVar("Built")

MAGNITUDE = 18  # the search works in floats, so sizes stay within 10^±18
LONGEST_NUMBER = 200
SCIENTIFIC = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)[eE][-+]?[0-9]{1,9}")


def shown(value: object) -> str:
    """Return a user's value for a one-line message. Long text is cut inside its quotes."""
    if isinstance(value, str):
        kept = value[:58]
        while len(repr(kept)) > 60:
            kept = kept[:-1]
        return repr(value if kept == value else f"{kept[:-3]}...")
    text = str(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place in front of the message of any `InputError` raised inside the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def number(value: Any, what: str) -> Fraction:
    """Return the exact decimal or fraction that was written. A float means the decimal that it prints as."""
    out_of_range = InputError(f"{what}: the size must be 0, or between 1e-{MAGNITUDE} and 1e{MAGNITUDE}")
    if isinstance(value, str) and SCIENTIFIC.fullmatch(value.strip()):
        value = Decimal(value)
    if isinstance(value, Decimal):
        if value.is_finite() and abs(value.adjusted()) > LONGEST_NUMBER:
            raise out_of_range
        value = f"{value:f}"
    exact = Fraction(value) if type(value) in (int, Fraction) else parse_number(value, what)
    if exact and not Fraction(1, 10**MAGNITUDE) <= abs(exact) <= 10**MAGNITUDE:
        raise out_of_range
    if exact.denominator.bit_length() > LONGEST_NUMBER * 2:
        raise InputError(f"{what}: the number is past the limit of 120 digits")
    return exact


def positive(value: object, what: str) -> Fraction:
    exact = number(value, what)
    if exact <= 0:
        raise InputError(f"{what}: must be positive, found {shown(value)}")
    return exact


def not_negative(value: object, what: str) -> Fraction:
    exact = number(value, what)
    if exact < 0:
        raise InputError(f"{what}: must not be negative, found {shown(value)}")
    return exact


def whole(value: object, what: str, least: int, most: int) -> int:
    is_integer = isinstance(value, Integral) and not isinstance(value, bool)
    exact = Fraction(int(value)) if is_integer else number(value, what)  # type: ignore[call-overload]
    if exact.denominator != 1 or not least <= exact <= most:
        raise InputError(f"{what}: expected a whole number from {least} to {most:,}, found {shown(value)}")
    return int(exact)


def label(value: object, what: str) -> str:
    if not (isinstance(value, str) and value.strip() and len(value) <= 200):
        raise InputError(f"{what}: expected text in quotes, of 1 to 200 characters, found {shown(value)}")
    return value.strip()


def unknown(kind: str, word: object, known: Iterable[str]) -> InputError:
    """Return the error for a word that is not known, with the closest known word as a hint."""
    choices = list(known)
    close = get_close_matches(str(word), choices, n=1)
    hint = f"did you mean {close[0]!r}?" if close else f"expected one of {', '.join(choices[:12])}"
    return InputError(f"unknown {kind} {shown(word)}; {hint}")


def keyed(table: object) -> dict[str, Any]:
    """Return a TOML table with its keys in lower case, and with underscores for spaces and hyphens."""
    if not isinstance(table, Mapping):
        raise InputError(f"expected a table of keys and values, found {shown(table)}")
    plain: dict[str, Any] = {}
    for key, value in table.items():
        name = re.sub(r"[-\s]+", "_", key.strip().lower())
        if name in plain:
            raise InputError(f"the key {shown(name)} is given twice")
        plain[name] = value
    return plain


def require_keys(table: Mapping[str, Any], required: Iterable[str], known: Iterable[str]) -> None:
    choices = list(known)
    for key in table:
        if key not in choices:
            raise unknown("key", key, choices)
    for key in required:
        if key not in table:
            raise InputError(f"missing key {key!r}")


def build(constructor: Callable[..., Built], table: Mapping[str, Any]) -> Built:
    """Call the constructor with the keys of a TOML table, which must be the names of its parameters."""
    parameters = inspect.signature(constructor).parameters
    require_keys(table, (name for name, p in parameters.items() if p.default is p.empty), parameters)
    return constructor(**table)
