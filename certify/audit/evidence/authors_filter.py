"""How the authors' program treats exponential demand: an inexact benchmark, then a filter on the ratios.

L-BFGS-B stops a little short of the best static revenue. In a lightly loaded system the fluid policy comes
closer than that, so its ratio is above 1 and the system is dropped.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, minimize

from certify.audit.evidence.simulation import SYSTEMS, Floats, Ratios, Systems

LEAST_RATE, SECOND_START, LEAST_RATIO = 1e-8, 1 / 8, 0.6


@dataclass(frozen=True)
class Benchmark:
    reached: Floats  # the share of the best static revenue that L-BFGS-B finds, by experiment and system
    optimised: NDArray[np.intp]  # the flat indices where it was run, in order of the ratio for Δ = C

    def filtered(self, exact: Floats) -> Floats:
        """The ratios as the program computes them, with NaN for those that it drops."""
        ratio = exact / self.reached
        return np.where((ratio > LEAST_RATIO) & (ratio <= 1), ratio, np.nan)

    def doubt(self, filtered: Floats) -> float:
        """Estimate the relative error in the share of systems kept that comes from optimising only some.

        It grows with how often two neighbours among the optimised systems differ in being kept.
        """
        kept = np.isfinite(filtered).ravel()[self.optimised]
        variance = np.count_nonzero(kept[1:] != kept[:-1]) / 2 * (1 - len(kept) / filtered.size)
        return math.sqrt(variance) / max(int(kept.sum()), 1)


def authors_benchmark(draws: Sequence[Systems], runs: Sequence[Ratios], optimised: int) -> Benchmark:
    """Estimate the share of the best fixed prices' revenue that L-BFGS-B reaches in each system.

    L-BFGS-B takes a thousand times as long as the exact solution, so it runs on `optimised` systems only.
    The systems are put in order of their exact ratio for Δ = C and cut into that many groups. The middle one
    of each group is optimised, and lends its shortfall to the rest.
    """
    groups = np.array_split(np.argsort([run.fluid for run in runs], axis=None, kind="stable"), optimised)
    middles = np.array([group[len(group) // 2] for group in groups])
    reached = np.empty(len(runs) * SYSTEMS)
    for group, middle in zip(groups, middles, strict=True):
        experiment, n = divmod(int(middle), SYSTEMS)
        reached[group] = optimised_revenue(draws[experiment], n) / runs[experiment].best_revenue[n]
    return Benchmark(reached.reshape(len(runs), SYSTEMS), middles)


def optimised_revenue(systems: Systems, n: int) -> float:
    """The better of two runs of L-BFGS-B with its default tolerances, on system `n`."""
    a, top, duration, capacity = (
        systems.a[n],
        systems.b[n] / systems.a[n],
        1 / systems.mu[n],
        systems.capacity,
    )

    def loss_and_gradient(rate: Floats) -> tuple[float, Floats]:
        price = a * np.log(top / rate)
        offered, load, blocking = float(price @ rate), float(duration @ rate), 1.0
        for units in range(1, capacity + 1):
            blocking = load * blocking / (units + load * blocking)
        slope = blocking * (capacity / load - 1 + blocking)
        return offered * (blocking - 1), (price - a) * (blocking - 1) + offered * slope * duration

    bounds = Bounds(np.full_like(top, LEAST_RATE), top)
    return -min(
        float(minimize(loss_and_gradient, start, jac=True, method="L-BFGS-B", bounds=bounds).fun)
        for start in (top, top * SECOND_START)
    )
