"""Valuation families, one module each, found by name.

To add a family, put a module here with a subclass of `Valuation`, and one of the same name in
`certify.check.families`.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import asdict
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any, Self

from certify.exact import exact_text
from certify.pricing.reading.inputs import build
from certify.pricing.solvers.curves import Curve


class Valuation(ABC):
    """What the customers of a class are willing to pay: a frozen dataclass of exact parameters."""

    @property
    def family(self) -> str:
        return type(self).__name__.lower()

    @property
    @abstractmethod
    def alpha(self) -> Fraction | None:
        """The largest α for which the distribution is α-strongly regular; None if it is irregular."""

    @abstractmethod
    def curve(self) -> Curve: ...

    @property
    def arrival_rate(self) -> Fraction | None:
        """The class's arrival rate, where the valuation's own data fix it."""
        return None

    def exact_share(self, share: float) -> Fraction:
        """The rational that a share from the search stands for."""
        return Fraction(repr(min(max(share, 0.0), 1.0)))

    def parameters(self) -> dict[str, Any]:
        """As a certificate writes them."""
        return {name: exact_text(value) for name, value in asdict(self).items()}  # type: ignore[call-overload]

    @classmethod
    def from_toml(cls, table: Mapping[str, Any], folder: Path) -> Self:
        """`folder` holds the TOML file, for a family that reads a file beside it."""
        return build(cls, table)


def families() -> dict[str, type[Valuation]]:
    names = sorted(module.name for module in iter_modules(__path__))
    return {name: getattr(import_module(f"{__name__}.{name}"), name.capitalize()) for name in names}
