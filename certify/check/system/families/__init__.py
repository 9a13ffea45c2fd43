"""Valuation families, one module each. A module's name is the family's, and it exports `read`.

A family describes one arriving customer. If a share q of the arrivals buys, the revenue for each arrival is
q·p(q). A class with arrival rate Λ has r(λ) = Λ·revenue(λ/Λ) and r*(c) = Λ·conjugate(c).
"""

from importlib import import_module
from pkgutil import iter_modules
from typing import Protocol

from flint import fmpq

from ...judge import Real
from ...verdict import Malformed

NAMES = tuple(sorted(module.name for module in iter_modules(__path__)))


class Piece(Protocol):
    """A stretch of the demand curve. Values are exact where they are rational and cheap."""

    @property
    def most(self) -> fmpq:
        """The largest share on the piece."""

    @property
    def rations(self) -> bool:
        """Whether it covers shares that no single price brings: those below 1 whose `price` is negative."""

    def covers(self, share: fmpq) -> bool:
        """Whether the piece sells to exactly that share."""

    def price(self, share: fmpq) -> Real:
        """p(q), for a positive share that the piece covers."""

    def revenue(self, share: fmpq) -> Real:
        """q·p(q), for a share that the piece covers. Never negative."""

    def share_at(self, price: fmpq) -> Real:
        """The largest share on the piece that would pay this positive price; 0 if there is none."""

    def conjugate(self, cost: fmpq) -> Real:
        """The supremum of q·p(q) − cost·q over the piece."""


def read_pieces(valuation: object, place: str) -> tuple[Piece, ...]:
    """The whole demand curve, by rising price and falling share. The last piece covers the share 0.

    A curve of several pieces is rational throughout.
    """
    if not isinstance(valuation, dict) or valuation.get("family") not in NAMES:
        raise Malformed(f"{place}: expected an object whose family is one of {', '.join(NAMES)}")
    pieces: tuple[Piece, ...] = import_module(f".{valuation['family']}", __name__).read(valuation, place)
    return pieces
