"""Finds the lines of one capacity against fully dynamic prices, for the target or the best bound in reach.

Each cell gets the line whose demand earns the same at both its ends. If that line is too weak, either the
cell is split or the sweep gets more steps, whichever gains more. When neither helps, the bound is lowered.
The numbers of steps that may be tried form a ladder, and a rung is a place on it.
"""

import math
from fractions import Fraction

from flint import fmpq
from scipy.optimize import brentq

from certify.exact import exact_text
from certify.search.arithmetic import Floats
from certify.search.block_bound.dynamic.sweep import Grid
from certify.search.block_bound.dynamic.weights import STAGES, Demand, Fit, fit_line
from certify.search.model import Model, Stuck
from certify.search.writer import Json

LARGEST_CAPACITY = 500  # beyond it, MOST_STATES allows too few steps
MOST_STATES = 1_500_000  # of one sweep, whose gradient takes some 300 bytes for each
REFINEMENTS = (1, 1.25, 1.6, 2.2, 3, 5, 8, 16, 32)  # multiples of the fewest steps
STEADY_RUNG = 4  # from here on, a sweep is no longer held back by its stiffness
FEWEST_STEPS, AMPLE_STEPS = 48, 1_600
BOUND_UNIT = 1_000  # a bound that comes down is a multiple of one over this
RATE_UNIT = 10**6
CLEARANCE = 1e-9  # what floats may have lost
NARROW = 1e-4  # a cell whose ends earn within this share of its best rate is not split


def cover(capacity: int, target: Fraction) -> tuple[Fraction, Json]:
    """Return a bound of at most `target`, and a block for it that is not yet checked."""
    return _Search(capacity, target).run()


def bound_without_lines(capacity: int) -> Fraction:
    """Return a little less than S_C(C), which a block without lines proves from this capacity on."""
    blocking = Floats().blocking(capacity, float(capacity)) * (1 + 1e-6)
    unit = 10 ** (2 - math.floor(math.log10(blocking)))
    return 1 - Fraction(math.ceil(blocking * unit), unit)


class _Search:
    def __init__(self, capacity: int, target: Fraction) -> None:
        self.capacity = capacity
        self.model = Model(capacity, fmpq(1), Floats(), per_unit=True)
        fewest = max(FEWEST_STEPS, 2 * capacity)
        most = min(max(AMPLE_STEPS, 16 * capacity), MOST_STATES // capacity)
        self.ladder = [math.ceil(fewest * times / STAGES) for times in REFINEMENTS if fewest * times <= most]
        self.lines: list[tuple[Fraction, Fit]] = []  # each with its right end
        self._aim_at(target)

    def run(self) -> tuple[Fraction, Json]:
        self._cover_cell(self.start, self.end, 0, None)
        lines, left = list[Json](), self.start
        for end, fit in self.lines:  # a bound that came down needs fewer of them
            if left < min(end, self.end):
                numbers = {"b": exact_text(fit.b), "g": exact_text(fit.g), "end": exact_text(end)}
                lines.append({**numbers, "stages": fit.stages})
                left = end
        block = {"from": self.capacity, "to": self.capacity, "start": exact_text(self.start), "lines": lines}
        return self.bound, block

    def _aim_at(self, bound: Fraction) -> None:
        """Set the bound to prove. Lines are then needed only for the rates from `start` to `end`."""
        self.bound, self.needed = bound, float(bound) * (1 + CLEARANCE)
        start = brentq(lambda v: self.model.carried(v) / v - self.needed, 1 / RATE_UNIT, 1 / float(bound))
        end = brentq(lambda v: self.model.carried(v) - self.needed, start / 2, 2 / (1 - self.needed))
        self.start = Fraction(math.floor(start * RATE_UNIT), RATE_UNIT)
        self.end = Fraction(math.ceil(end * RATE_UNIT), RATE_UNIT)

    def _cover_cell(self, left: Fraction, right: Fraction, rung: int, fit: Fit | None) -> None:
        """Add lines for the rates from `left` to `right`, starting at this rung with the weights `fit`."""
        if not max(left, self.start) < min(right, self.end):
            return
        left, right = max(left, self.start), min(right, self.end)
        demand, at_ends = self._chord(float(left), float(right))
        while True:
            enough, finest = at_ends / self.needed, rung == len(self.ladder) - 1
            fit = self._fit(rung, demand, enough, fit)
            if finest and demand.static < self.needed * _g(fit, demand):
                # Weights handed down from another demand can be stuck far from the best. Start afresh.
                fresh = self._fit(rung, demand, enough, self._fit(min(rung, STEADY_RUNG), demand, 0, None))
                fit = min(fit, fresh, key=lambda found: _g(found, demand))
            g = _g(fit, demand)
            at_best = demand.static / g
            if finest and at_best < self.needed + NARROW and at_ends < self.needed * g:
                self._come_down(at_best - 2 * NARROW)
            if fit is not None and at_ends >= self.needed * g:
                self.lines.append((right, fit))
                return
            if finest or (at_best > self.needed and at_best - at_ends / g > self._coarseness(rung)):
                break
            hopeless = rung >= STEADY_RUNG and at_best + 3 * self._coarseness(rung) < self.needed
            rung = len(self.ladder) - 1 if hopeless else rung + 1
        middle = Fraction(round(demand.rate * RATE_UNIT), RATE_UNIT)
        if not left < middle < right:
            raise Stuck("a cell cannot be split")
        self._cover_cell(left, middle, max(rung - 1, 0), fit)
        self._cover_cell(middle, right, max(rung - 1, 0), fit)

    def _fit(self, rung: int, demand: Demand, enough: float, hint: Fit | None) -> Fit | None:
        grid = Grid(self.capacity, STAGES, self.ladder[rung])
        return fit_line(grid, demand, enough, None if hint is None else hint.shape)

    def _come_down(self, reached: float) -> None:
        self._aim_at(
            max(Fraction(math.floor(reached * BOUND_UNIT), BOUND_UNIT), bound_without_lines(self.capacity))
        )

    def _coarseness(self, rung: int) -> float:
        """Estimate the share that is lost to the sweep's finite steps. This fits trials at C = 9 to 110."""
        return (0.3 + 0.02 * self.capacity) / (STAGES * self.ladder[rung])

    def _chord(self, left: float, right: float) -> tuple[Demand, float]:
        """Return the demand under which both fixed rates earn the same, and what they earn."""
        low, high = self.model.carried(left), self.model.carried(right)
        b = (high * math.log(right) - low * math.log(left)) / (high - low)
        rate = brentq(lambda v: self.model.demand_best_served_at(v)[0] - b, left / 2, 2 * right)
        return Demand(b, rate, self.model.carried(rate) * (b - math.log(rate))), low * (b - math.log(left))


def _g(fit: Fit | None, demand: Demand) -> float:
    return math.inf if fit is None else fit.value_at(demand.b)
