"""Proves and checks the guarantees of static pricing for reusable resources.

The functions mirror the commands, return frozen dataclasses and print nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from certify.audit import audit  # not lazy: importing the package of that name would hide the function
from certify.check.verdict import Limits
from certify.errors import InputError, UndecidedError
from certify.verification import verify

if TYPE_CHECKING:
    from certify.explanation import show
    from certify.pricing import price
    from certify.search.prove import prove
    from certify.search.rerun import rerun
    from certify.search.sharp import sharp
    from certify.search.two_unit import prove_two_unit

# Loaded on first use, so that verifying does not wait for NumPy or the solvers.
_HOMES = {
    "price": "certify.pricing",
    "prove_two_unit": "certify.search.two_unit",
    "prove": "certify.search.prove",
    "rerun": "certify.search.rerun",
    "sharp": "certify.search.sharp",
    "show": "certify.explanation",
}

__all__ = [
    "InputError",
    "Limits",
    "UndecidedError",
    "audit",
    "price",
    "prove",
    "prove_two_unit",
    "rerun",
    "sharp",
    "show",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
