"""A `repr` that fits a few lines of a notebook, however much a result holds."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import TypeVar

Class = TypeVar("Class", bound=type)

FIELD_WIDTH = 100
WIDTH = 600


def short_repr(cls: Class) -> Class:
    """Give a dataclass a short `repr`. It omits fields marked `repr=False`, and abridges long ones."""
    cls.__repr__ = _describe  # type: ignore[method-assign, assignment]
    return cls


def _describe(result: object, width: int = WIDTH) -> str:
    names = [field.name for field in fields(result) if field.repr] if is_dataclass(result) else []
    parts: list[str] = []
    for name in names:
        part = f"{name}={_abridged(getattr(result, name))}"
        if sum(map(len, parts)) + len(part) > width:
            parts.append("...")
            break
        parts.append(part)
    return f"{type(result).__name__}({', '.join(parts)})"


def _abridged(value: object) -> str:
    if isinstance(value, Fraction):  # Python refuses to print a very long integer
        is_short = value.numerator.bit_length() + value.denominator.bit_length() < 120
        return repr(value) if is_short else f"<about {float(value):.15g}>" if abs(value) < 1e300 else "<huge>"
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return f"{type(value).__name__}({', '.join(map(_abridged, value))})"
    if is_dataclass(value):
        return _describe(value, FIELD_WIDTH)
    if isinstance(value, bytes):
        return f"<{len(value):,} bytes>"
    if isinstance(value, tuple | list) and len(value) <= 3:
        text = f"({', '.join(map(_abridged, value))}{',' * (len(value) == 1)})"
        return text if len(text) <= 2 * FIELD_WIDTH else _count(len(value))
    if isinstance(value, tuple | list | Mapping):
        return repr(value) if len(value) <= 8 and len(repr(value)) <= FIELD_WIDTH else _count(len(value))
    text = repr(value)
    return text if len(text) <= FIELD_WIDTH else f"{text[: FIELD_WIDTH - 4]}...{text[-1]}"


def _count(items: int) -> str:
    return f"<{items:,} item{'s' * (items != 1)}>"
