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
    """A stretch of a demand curve. Its values are exact where they are rational and cheap to compute."""

    @property
    def most(self) -> fmpq:
        """The largest share on the piece."""

    @property
    def rations(self) -> bool:
        """Whether it covers shares that only a lottery brings: those below 1 with a negative `price`."""

    def covers(self, share: fmpq) -> bool:
        """Return whether the piece sells to exactly that share."""

    def price(self, share: fmpq) -> Real:
        """Return p(q), the price at which the share q > 0 buys. The piece must cover q."""

    def revenue(self, share: fmpq) -> Real:
        """Return q·p(q), which is never negative. The piece must cover q."""

    def share_at(self, price: fmpq) -> Real:
        """Return the largest share on the piece that would pay this positive price, or 0 if none."""

    def conjugate(self, cost: fmpq) -> Real:
        """Return the supremum of q·p(q) − cost·q over the piece."""


def read_pieces(valuation: object, place: str) -> tuple[Piece, ...]:
    """Return the whole demand curve, by rising price and falling share. Raises `Malformed` or `Fails`.

    The last piece covers the share 0. A curve of several pieces is rational throughout. See
    docs/format-system.md, "Valuations".
    """
    if not isinstance(valuation, dict) or valuation.get("family") not in NAMES:
        raise Malformed(f"{place}: expected an object whose family is one of {', '.join(NAMES)}")
    pieces: tuple[Piece, ...] = import_module(f".{valuation['family']}", __name__).read(valuation, place)
    return pieces
