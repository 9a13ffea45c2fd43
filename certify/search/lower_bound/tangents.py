"""Solves the dual program at a given d by Newton's method: it finds the demand whose mean occupancy is d."""

import math
from collections import deque

from flint import fmpq

from certify.search.arithmetic import Floats
from certify.search.bellman import solve
from certify.search.model import MOST_STEPS, Model, Stuck


class NewtonDual:
    """A solver that is quick when d moves slowly, since it starts from a parabola through its last three."""

    def __init__(self, capacity: int, tolerance: float) -> None:
        self.model, self.tolerance = Model(capacity, fmpq(1), Floats()), tolerance
        self.history: deque[tuple[float, float, float]] = deque(maxlen=3)  # odds of d, log load, ratio

    def solve_near(self, d: float) -> tuple[float, list[float]]:
        """Return the slope b and the multipliers s of a line that touches I_C within the tolerance of d."""
        wanted, below, above = self._odds(d), -math.inf, math.inf
        for _ in range(MOST_STEPS):
            log_load, ratio = self._predict(wanted) if self.history else (math.log(d), 0.99)
            if not below < log_load < above:
                log_load = _inside(below, above)
            b, static = self.model.demand_best_served_at(math.exp(log_load))
            solution = solve(self.model, b, static / min(max(ratio, 0.97), 1.0))
            occupancy = solution.occupancy()
            odds = self._odds(occupancy)
            if all(odds != earlier[0] for earlier in self.history):
                self.history.append((odds, log_load, static / solution.revenue))
            if abs(occupancy - d) <= self.tolerance:
                return b, solution.multipliers()
            below, above = (log_load, above) if occupancy < d else (below, log_load)
        raise Stuck(f"Newton's method failed at d = {d:.6g}")

    def _odds(self, d: float) -> float:
        """Return log(d/(C − d)). The logarithm of the load is nearly linear in it, at both ends."""
        return math.log(d / (self.model.capacity - d))

    def _predict(self, odds: float) -> tuple[float, float]:
        last_odds, last_log_load, last_ratio = self.history[-1]
        if len(self.history) == 1:
            return last_log_load + (odds - last_odds) / math.sqrt(self.model.capacity), last_ratio
        log_load = ratio = 0.0
        for node, node_log_load, node_ratio in self.history:
            weight = 1.0
            for other, _, _ in self.history:
                if other != node:
                    weight *= (odds - other) / (node - other)
            log_load, ratio = log_load + weight * node_log_load, ratio + weight * node_ratio
        return min(max(log_load, last_log_load - 1), last_log_load + 1), ratio


def _inside(below: float, above: float) -> float:
    if above == math.inf:
        return below + 0.5
    return above - 0.5 if below == -math.inf else (below + above) / 2
