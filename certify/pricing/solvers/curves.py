"""Demand curves in floats, for the search. A share is the fraction of a class's arrivals that buys."""

from abc import ABC, abstractmethod
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Curve(ABC):
    """A dataclass of parameters whose methods work elementwise.

    A curve of one piece must have concave revenue, and must broadcast over arrays of parameters, so that
    one call serves every class of its family.
    """

    one_piece: ClassVar[bool] = True

    @abstractmethod
    def price(self, share: Floats) -> Floats:
        """The highest price that sells to a positive share."""

    @abstractmethod
    def share_at(self, price: Floats) -> Floats: ...

    @abstractmethod
    def best_share(self, cost: Floats) -> Floats:
        """The share that maximises share·(price − cost)."""

    def revenue(self, share: Floats) -> Floats:
        """For each arrival; −inf at a share that no single price brings."""
        return np.where(share > 0, share * self.price(share), 0.0)

    def best_piece(self, cost: float) -> int:
        """Where the best share lies. Pieces are numbered as in the checker."""
        return 0

    def split(self, pieces: int) -> tuple[Self, Self]:
        """The curve on its first `pieces` pieces, and on the others."""
        raise ValueError("a curve of one piece cannot be split")
