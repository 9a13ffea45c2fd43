"""Finds static prices for one resource, by a search over one number: the rent of a unit.

At the rent y, a class with the service rate μ sells to the share that is best at the cost y/μ. Each rent
gives the most revenue that is possible, before blocking, at its total load. These policies form a frontier,
on which both the fluid policy and the best static policy lie.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import exp

import numpy as np
from scipy.optimize import brentq

from certify.pricing.solvers.curves import Floats
from certify.pricing.solvers.market import Market

LOG_RANGE = 200.0  # a rent below exp(−200) of the highest is as good as none


@dataclass(frozen=True)
class Point:
    """A policy on the frontier, with the rent that gives it and its total offered load."""

    rent: float
    shares: Floats
    revenues: Floats  # by class, before blocking
    load: float

    @property
    def revenue(self) -> float:
        return float(self.revenues.sum())

    def towards(self, other: "Point", step: float) -> "Point":
        return Point(
            self.rent + step * (other.rent - self.rent),
            self.shares + step * (other.shares - self.shares),
            self.revenues + step * (other.revenues - self.revenues),
            self.load + step * (other.load - self.load),
        )


@dataclass(frozen=True)
class Crossing:
    """The solution of a search: `point` mixes the policies `cheap` and `dear` at two close rents."""

    point: Point
    cheap: Point
    dear: Point


def erlang(capacity: int, load: float) -> tuple[float, float]:
    """Return Q, the reciprocal of the service level at this offered load, and its derivative in the load.

    Every term of the sums is positive, so nothing cancels.
    """
    load = max(load, 1e-100)
    with np.errstate(over="ignore"):
        terms = np.cumprod(np.arange(capacity, 0, -1) / load)
        odds = float(terms.sum())
    if odds > 1e150:
        return 1.0, 0.0
    return 1 + 1 / odds, float(terms @ np.arange(1, capacity + 1)) / odds / (odds * load)


def pool_revenue(market: Market, shares: Floats, revenues: Floats) -> float:
    """Return the revenue of a static policy, given what each class would bring without blocking."""
    return float(revenues.sum()) / erlang(int(market.capacities[0]), float(market.full_loads @ shares))[0]


def best_static(market: Market) -> Crossing:
    """Find the best static policy. By Theorem 4, its rent equals the revenue that more load would block."""
    capacity = int(market.capacities[0])

    def excess_rent(point: Point) -> float:
        q, slope = erlang(capacity, point.load)
        blocked = point.revenue * slope / q
        return (point.rent - blocked) / (point.rent + blocked)

    return _cross(market, excess_rent, capacity)


def fluid_with_load(market: Market, load: float) -> Point:
    """Return the policy that earns most, ignoring blocking, from a mean load of at most `load` > 0."""
    return _cross(market, lambda point: (load - point.load) / (load + point.load), load).point


def _respond(market: Market, rent: float) -> Point:
    shares = market.best_shares(market.costs(np.array([rent])))
    return Point(rent, shares, market.revenues(shares), float(market.uses[0] @ (market.full_loads * shares)))


def _cross(market: Market, excess: Callable[[Point], float], units: float) -> Crossing:
    """Find the rent at which `excess` turns positive.

    It must be positive at the rent where `units` units cost twice the greatest possible revenue.
    """
    free = _respond(market, 0.0)
    highest = 2 * free.revenue / units
    if highest == 0:
        return Crossing(free, free, free)
    cheap = dear = _respond(market, highest * exp(-LOG_RANGE))
    if excess(cheap) >= 0:
        return Crossing(cheap, cheap, cheap)

    def narrow(log_rent: float) -> float:
        nonlocal cheap, dear
        point = _respond(market, highest * exp(log_rent))
        value = excess(point)
        cheap, dear = (point if value <= 0 else cheap), (point if value >= 0 else dear)
        return value

    brentq(narrow, -LOG_RANGE, 0.0, xtol=1e-15, maxiter=300, disp=False)
    if cheap is dear:
        return Crossing(dear, dear, dear)

    # Where revenue is linear in the rate, or is ironed, the response jumps. The answer lies inside the jump.
    def between(step: float) -> float:
        return excess(cheap if step == 1 else dear.towards(cheap, step))

    step = brentq(between, 0.0, 1.0, xtol=1e-300, rtol=1e-15, maxiter=300, disp=False)
    return Crossing(dear.towards(cheap, step), cheap, dear)
