"""Reads strict JSON, and the exact numbers in it.

Each function returns what it names or raises `Malformed`. Its `place` says where in the file the value
stands, for the message. See docs/format.md, "Syntax".
"""

import json
import re
from collections import Counter
from typing import Any, NoReturn

from flint import fmpq, fmpz

from .verdict import Limits, Malformed

Document = dict[str, Any]
NUMBER = re.compile(r"(-?[0-9]+)(?:\.([0-9]+)|/(0*[1-9][0-9]*))?")
QUOTED_LENGTH = 40


def load(data: bytes, limits: Limits) -> Document:
    """Return the file's top-level object, without the keys `format` and `provenance` that all kinds share.

    Raises `OverLimit` if the file or one of its strings is too long.
    """
    limits.allow("max_bytes", len(data), "the file's size in bytes")
    # An empty list takes two bytes in the file and sixty in memory.
    limits.allow("max_bytes", 24 * (data.count(b"[") + data.count(b"{")), "the size, at 24 bytes a bracket,")
    try:
        document = json.loads(data, object_pairs_hook=_without_repeats, parse_constant=_refuse_constant)
        if not isinstance(document, dict):
            raise Malformed("a certificate is a JSON object")
        if integer(document.pop("format", None), "format") != 1:
            raise Malformed("format: this checker reads format 1 only")
        if not isinstance(document.pop("provenance", {}), dict):
            raise Malformed("provenance: expected an object")
        for key, value in document.items():
            limits.allow("max_digits", longest_string(value), f"the length of a number under {quote(key)}")
    except UnicodeDecodeError as error:
        raise Malformed(f"byte {error.start} is not text; save the file as UTF-8") from None
    except RecursionError:
        raise Malformed("not a certificate: nested too deeply") from None
    except ValueError as error:
        raise Malformed(f"not valid JSON: {error}") from None
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> Document:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise Malformed(f"repeated key {quote(Counter(key for key, _ in pairs).most_common(1)[0][0])}")
    return members


def _refuse_constant(name: str) -> NoReturn:
    raise Malformed(f"not valid JSON: {name}")


def longest_string(value: object) -> int:
    """Return the length of the longest string anywhere in a JSON value, keys aside."""
    longest, waiting = 0, [value]
    for item in waiting:  # it grows on the way; recursion takes three times as long
        if type(item) is str:
            if len(item) > longest:
                longest = len(item)
        elif type(item) is list:
            waiting += item
        elif type(item) is dict:
            waiting += item.values()
    return longest


def quote(value: object) -> str:
    """Return a value from the file as short text that cannot pass for the checker's own words.

    A string is cut first and quoted afterwards, so the closing mark is never lost. Between the marks there is
    only printable ASCII, and no other quotation mark. See docs/format.md, "Text from the file".
    """
    if not isinstance(value, str):
        try:
            value = ascii(value)
        except ValueError:  # Python refuses to print an integer of thousands of digits
            return "a huge number"
        if len(value) <= QUOTED_LENGTH:
            return value
    escaped = (
        value[:QUOTED_LENGTH].encode("unicode_escape").decode().replace("'", r"\x27").replace('"', r"\x22")
    )
    return f"'{escaped}{'...' * (len(value) > QUOTED_LENGTH)}'"


def fields(value: object, place: str, required: tuple[str, ...], optional: tuple[str, ...] = ()) -> Document:
    """Return `value` if it is an object with every required key, and no key that is not listed."""
    if not isinstance(value, dict):
        raise Malformed(f"{place}: expected an object")
    for key in value:
        if key not in required and key not in optional:
            raise Malformed(f"{place}: unknown key {quote(key)}")
    for key in required:
        if key not in value:
            raise Malformed(f"{place}: missing key {quote(key)}")
    return value


def items(value: object, place: str) -> list[Any]:
    """Return `value` if it is a list."""
    if not isinstance(value, list):
        raise Malformed(f"{place}: expected a list")
    return value


def integer(value: object, place: str) -> int:
    """Return `value` if it is a JSON integer."""
    if type(value) is not int:  # isinstance would let `true` through
        raise Malformed(f"{place}: expected an integer, found {quote(value)}")
    return value


def rational(value: object, place: str) -> fmpq:
    """Return the exact number in a string such as "-3", "0.25" or "1/4"."""
    match = NUMBER.fullmatch(value) if isinstance(value, str) else None
    if match is None:
        raise Malformed(f'{place}: expected a number in quotes, as "0.25" or "1/4", found {quote(value)}')
    whole, decimals, denominator = match.groups("")
    return fmpq(fmpz(whole + decimals), fmpz(denominator or "1" + "0" * len(decimals)))


def rationals(value: object, place: str) -> tuple[fmpq, ...]:
    """Return the exact numbers in a list of such strings."""
    return tuple(rational(item, place) for item in items(value, place))
