"""The experiment of Table 2, in floats: fluid policies against the best static one, on random systems.

For a given total load, the rates that earn most solve the fluid program. So every policy here is a point
on one path, indexed by the program's multiplier: the cost of one unit of load.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

SYSTEMS = 1000  # in one experiment, as in the paper
GRID_POINTS = 100
DEMANDS = ("linear", "exponential")
HALVINGS = 24  # the revenue is flat at its peak, so this leaves an error near 1e-12
MOST_NEWTON_STEPS = 100


@dataclass(frozen=True)
class Systems:
    """One row for each system, one column for each class."""

    demand: str
    capacity: int
    a: Floats
    b: Floats
    mu: Floats

    def fluid_path(self, cost: Floats) -> tuple[Floats, Floats, Floats]:
        """Each system's offered load, its derivative in `cost`, and the revenue rate before blocking."""
        toll = cost[:, None] / self.mu
        if self.demand == "linear":
            rate = np.maximum(self.b - toll, 0) / (2 * self.a)
            price, response = (self.b + toll) / 2, (rate > 0) / (2 * self.a)
        else:
            rate = self.b / self.a * np.exp(-1 - toll / self.a)
            price, response = self.a + toll, rate / self.a
        return (rate / self.mu).sum(1), -(response / self.mu**2).sum(1), (rate * price).sum(1)

    def authors_top(self) -> Floats:
        """Where the authors' grid of Δ ends: at 3C, or sooner at the load that a price of 0 brings."""
        load: Floats = (self.b / (self.a * self.mu)).sum(1)
        return np.minimum(load, 3 * self.capacity)

    def blocking(self, load: Floats) -> Floats:
        blocking = np.ones_like(load)
        for units in range(1, self.capacity + 1):
            blocking = load * blocking / (units + load * blocking)
        return blocking

    def revenue(self, cost: Floats) -> Floats:
        load, _, offered = self.fluid_path(cost)
        return offered * (1 - self.blocking(load))

    def cost_within(self, budget: Floats) -> Floats:
        """The multiplier for Δ = `budget`. The load is convex in it, so Newton's steps rise to it."""
        cost = np.zeros_like(budget)
        for _ in range(MOST_NEWTON_STEPS):
            load, slope, _ = self.fluid_path(cost)
            excess = np.maximum(load - budget, 0)
            if np.all(excess <= 1e-11 * budget):
                return cost
            cost = cost - excess / slope
        raise ArithmeticError("a fluid program did not converge")

    def best_cost(self) -> Floats:
        """Where the cost of load equals the revenue that it blocks at the margin."""

        def too_cheap(cost: Floats) -> NDArray[np.bool_]:
            load, _, offered = self.fluid_path(cost)
            blocking = self.blocking(load)
            return cost * load < offered * blocking * (self.capacity - load * (1 - blocking)) / (1 - blocking)

        # Q' never exceeds 1/C, so the best cost is at most the unconstrained revenue over C.
        return _bisect(too_cheap, self.fluid_path(np.zeros(len(self.a)))[2] / self.capacity)


@dataclass(frozen=True)
class Ratios:
    """Revenues over the best static one, for each system."""

    fluid: Floats  # Δ = C
    best: Floats  # the best Δ of the grid that the paper describes, from 0 to 3C
    on_authors_grid: Floats  # the best Δ of those that the authors' program tries, C among them
    best_load: Floats  # the best static policy's offered load
    best_revenue: Floats


def draw(demand: str, classes: int, capacity: int, generator: np.random.Generator) -> Systems:
    a, b, mu = (generator.uniform(*span, (SYSTEMS, classes)) for span in ((0.1, 5), (0.5, 10), (0.02, 20)))
    return Systems(demand, capacity, a, b, mu)


def ratios(systems: Systems) -> Ratios:
    cost = systems.best_cost()
    best, load = systems.revenue(cost), systems.fluid_path(cost)[0]

    def share(budget: Floats) -> Floats:
        return systems.revenue(systems.cost_within(budget)) / best

    def best_share(top: Floats) -> Floats:
        """The revenue has one peak in Δ (Theorem 4), so the best grid point is next to the best load."""
        spacing = top / (GRID_POINTS - 1)
        below, above = (
            share(spacing * np.clip(to_whole(load / spacing), 1, GRID_POINTS - 1))
            for to_whole in (np.floor, np.ceil)
        )
        return np.maximum(below, above)

    capacity = np.full_like(load, systems.capacity)
    fluid = share(capacity)
    on_authors_grid = np.maximum(best_share(systems.authors_top()), fluid)
    return Ratios(fluid, best_share(3 * capacity), on_authors_grid, load, best)


def _bisect(below_root: Callable[[Floats], NDArray[np.bool_]], high: Floats) -> Floats:
    low = np.zeros_like(high)
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        below = below_root(middle)
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return low
