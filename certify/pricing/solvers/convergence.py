"""When to stop policy iteration. The best revenue lies between the least and the greatest gain of a state."""

from math import inf
from typing import Generic, TypeVar

from certify.pricing.solvers.curves import Floats

Iterate = TypeVar("Iterate")

GOAL = 1e-13  # relative spread of the gains
NEAR = 1e-9
PATIENCE_NEAR, PATIENCE_FAR = 2, 25  # rounds without halving the spread
MOST_ROUNDS = 200


class Convergence(Generic[Iterate]):
    best: Iterate

    def __init__(self) -> None:
        self.spread, self._least_gain = inf, 0.0
        self._rounds = self._idle = 0

    @property
    def is_near(self) -> bool:
        return self.spread < NEAR * self._least_gain

    def is_over(self, gains: Floats, iterate: Iterate) -> bool:
        """Keeps the iterate with the least spread in `best`."""
        spread = float(gains.max() - gains.min())
        self._idle = 0 if spread < self.spread / 2 else self._idle + 1
        if self._rounds == 0 or spread < self.spread:
            self.best, self.spread, self._least_gain = iterate, spread, float(gains.min())
        self._rounds += 1
        size = float(gains.max())
        patience = PATIENCE_NEAR if self.is_near else PATIENCE_FAR
        return not spread > GOAL * size or self._idle >= patience or self._rounds >= MOST_ROUNDS
