"""Decides when to stop policy iteration.

A state's gain is its revenue per unit of time plus the expected change in its value. The best revenue lies
between the least and the greatest gain, so the iteration stops when their spread is tiny or stops shrinking.
"""

from math import inf
from typing import Generic, TypeVar

from certify.pricing.solvers.curves import Floats

Iterate = TypeVar("Iterate")

GOAL = 1e-13  # relative spread of the gains
NEAR = 1e-9
PATIENCE_NEAR, PATIENCE_FAR = 2, 25  # rounds without halving the spread
MOST_ROUNDS = 200


class Convergence(Generic[Iterate]):
    """Follows the spread of the gains from round to round, and keeps the best iterate in `best`."""

    best: Iterate

    def __init__(self) -> None:
        self.spread, self._least_gain = inf, 0.0
        self._rounds = self._idle = 0

    @property
    def is_near(self) -> bool:
        return self.spread < NEAR * self._least_gain

    def is_over(self, gains: Floats, iterate: Iterate) -> bool:
        """Record one round's gains and iterate, and return True if the iteration should stop."""
        spread = float(gains.max() - gains.min())
        self._idle = 0 if spread < self.spread / 2 else self._idle + 1
        if self._rounds == 0 or spread < self.spread:
            self.best, self.spread, self._least_gain = iterate, spread, float(gains.min())
        self._rounds += 1
        size = float(gains.max())
        patience = PATIENCE_NEAR if self.is_near else PATIENCE_FAR
        return not spread > GOAL * size or self._idle >= patience or self._rounds >= MOST_ROUNDS
