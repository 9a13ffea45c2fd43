"""Demand curves in floats, for the search. A share is the fraction of a class's arrivals that buys."""

from abc import ABC, abstractmethod
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Curve(ABC):
    """A demand curve. Each subclass is a dataclass of parameters, and its methods work elementwise on arrays.

    A curve of one piece must have a revenue that is concave in the share. Its methods must also work when the
    parameters are arrays, because all classes of one family are evaluated in a single call.
    """

    one_piece: ClassVar[bool] = True

    @abstractmethod
    def price(self, share: Floats) -> Floats:
        """Return the highest price at which this positive share buys."""

    @abstractmethod
    def share_at(self, price: Floats) -> Floats:
        """Return the share that buys at this price."""

    @abstractmethod
    def best_share(self, cost: Floats) -> Floats:
        """Return the share that maximises share·(price − cost)."""

    def revenue(self, share: Floats) -> Floats:
        """Return the revenue per arrival, or −inf for a share that no single price brings."""
        return np.where(share > 0, share * self.price(share), 0.0)

    def best_piece(self, cost: float) -> int:
        """Return the piece on which the best share lies. Pieces are numbered as in the checker."""
        return 0

    def split(self, pieces: int) -> tuple[Self, Self]:
        """Return two curves: the first `pieces` pieces of this one, and the rest."""
        raise ValueError("a curve of one piece cannot be split")
