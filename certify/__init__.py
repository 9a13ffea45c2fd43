"""Proves and checks the guarantees of static pricing for reusable resources.

The functions mirror the commands, return frozen dataclasses and print nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from certify.audit import audit  # not lazy: importing the package of that name would hide the function
from certify.check.verdict import Limits
from certify.commands.verify import verify
from certify.errors import InputError, UndecidedError

if TYPE_CHECKING:
    from certify.commands.prove import prove
    from certify.commands.prove_two_unit import prove_two_unit
    from certify.commands.rerun import rerun
    from certify.commands.sharp import sharp
    from certify.commands.show import show
    from certify.pricing import price

# Loaded on first use, so that verifying does not wait for NumPy or the solvers.
_HOMES = {
    "price": "certify.pricing",
    "prove_two_unit": "certify.commands.prove_two_unit",
    "prove": "certify.commands.prove",
    "rerun": "certify.commands.rerun",
    "sharp": "certify.commands.sharp",
    "show": "certify.commands.show",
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
