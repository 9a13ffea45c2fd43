"""The families of valuation distributions, each in a module that bears the name used in TOML files.

A family also needs a module of the same name in `certify.check.system.families`, from which the checker
computes revenues. docs/development.md has the steps for adding one.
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
    """The distribution of what a class's customers are willing to pay.

    Each family is a subclass: a frozen dataclass whose fields are its exact parameters.

    >>> from certify.pricing import Uniform
    >>> valuation = Uniform(20, 90)
    >>> valuation.family, valuation.alpha, valuation.parameters()
    ('uniform', Fraction(2, 1), {'low': '20', 'high': '90'})
    """

    @property
    def family(self) -> str:
        return type(self).__name__.lower()

    @property
    @abstractmethod
    def alpha(self) -> Fraction | None:
        """The largest α for which the distribution is α-strongly regular, or None if it is irregular.

        That is the least slope of the virtual value: 0 if regular, and 1 for a monotone hazard rate.
        It selects the universal guarantee that `price` quotes, and the checker does not test it.
        """

    @abstractmethod
    def curve(self) -> Curve:
        """Return the demand curve in floats, for the search."""

    @property
    def arrival_rate(self) -> Fraction | None:
        """The class's arrival rate, where the valuation's own data fix it."""
        return None

    def exact_share(self, share: float) -> Fraction:
        """Return the fraction that the certificate will hold for a share found by the search."""
        return Fraction(repr(min(max(share, 0.0), 1.0)))

    def parameters(self) -> dict[str, Any]:
        """Return the parameters as a certificate writes them."""
        return {name: exact_text(value) for name, value in asdict(self).items()}  # type: ignore[call-overload]

    @classmethod
    def from_toml(cls, table: Mapping[str, Any], folder: Path) -> Self:
        """Build the valuation from its keys in a TOML file, which lies in `folder`."""
        return build(cls, table)


def families() -> dict[str, type[Valuation]]:
    """Return each family's class, by the name of its module."""
    names = sorted(module.name for module in iter_modules(__path__))
    return {name: getattr(import_module(f"{__name__}.{name}"), name.capitalize()) for name in names}
