"""Proves and checks the guarantees of static pricing for reusable resources.

The functions mirror the commands, return frozen dataclasses and print nothing.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from certify.errors import InputError, UndecidedError
from certify.version import __version__

if TYPE_CHECKING:
    from certify.audit import audit
    from certify.check.verdict import Limits
    from certify.commands.formal import formal
    from certify.commands.prove import prove
    from certify.commands.prove_two_unit import prove_two_unit
    from certify.commands.rerun import rerun
    from certify.commands.sharp import sharp
    from certify.commands.show import show
    from certify.commands.verify import verify
    from certify.pricing import price

# Loaded on first use, so that verifying does not wait for NumPy or the solvers.
_HOMES = {
    "Limits": "certify.check.verdict",
    "audit": "certify.audit",
    "formal": "certify.commands.formal",
    "price": "certify.pricing",
    "prove_two_unit": "certify.commands.prove_two_unit",
    "prove": "certify.commands.prove",
    "rerun": "certify.commands.rerun",
    "sharp": "certify.commands.sharp",
    "show": "certify.commands.show",
    "verify": "certify.commands.verify",
}

__all__ = [
    "InputError",
    "Limits",
    "UndecidedError",
    "__version__",
    "audit",
    "formal",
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
    if _HOMES[name] not in sys.modules:
        from certify.precision import isolated

        isolated(import_module)(_HOMES[name])  # or another call's worker could be forked halfway through it
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__


class _Package(ModuleType):
    def __setattr__(self, name: str, value: object) -> None:
        """Importing a subpackage, such as `audit`, must not hide the function of the same name."""
        if not (name in _HOMES and isinstance(value, ModuleType)):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
