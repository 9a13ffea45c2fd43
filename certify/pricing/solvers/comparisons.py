"""Finds the paper's other static policies. Each is given as the share of every class that buys."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import xlogy

from certify.pricing.solvers.curves import Floats
from certify.pricing.solvers.inventory import InventoryPolicy
from certify.pricing.solvers.market import Market
from certify.pricing.solvers.markov import StatePolicy, time_shares
from certify.pricing.solvers.static import fluid_with_load, pool_revenue

DELTA_POINTS = 100
PRICE_POINTS = 400


def averaged(market: Market, policy: InventoryPolicy | StatePolicy) -> Floats | None:
    """Return Theorem 1's policy: each class's mean rate under the dynamic policy, while it can be served."""
    if isinstance(policy, InventoryPolicy):
        return np.array([policy.time_shares @ policy.shares])
    time = time_shares(market, policy)
    if time is None:
        return None
    return time @ policy.shares / np.maximum(time @ policy.space.fits, 1e-300)


def geometric_mean(policy: InventoryPolicy) -> Floats:
    """Return Theorem 2's policy: the geometric mean of the dynamic rates, weighted by the sales at each."""
    flows = policy.time_shares * policy.shares
    return np.exp([xlogy(flows, policy.shares).sum() / flows.sum()]) if flows.any() else np.zeros(1)


def best_delta(market: Market, best_load: float) -> Floats:
    """Return the best fluid policy over 100 evenly spaced limits Δ on the load, from 0 to 3C.

    Revenue rises with Δ up to `best_load`, the load of the best static policy, and then falls. So only the
    two limits beside that load are tried.
    """
    grid = np.linspace(0, 3 * market.capacities[0], DELTA_POINTS)[1:]
    above = int(np.searchsorted(grid, best_load))
    points = [fluid_with_load(market, float(delta)) for delta in grid[max(above - 1, 0) : above + 1]]
    return max(points, key=lambda point: pool_revenue(market, point.shares, point.revenues)).shares


def one_price(market: Market, revenue: Callable[[Floats, Floats], float], static: Floats) -> float:
    """Return the best price found for all classes together. Revenue may have several peaks, so it scans."""
    classes = len(market.curves)

    def earns(price: float) -> float:
        shares = market.shares_at(np.full(classes, price))
        return revenue(shares, price * market.arrival_rates * shares)

    levels = np.concatenate([np.linspace(0.02, 1, 50), np.geomspace(1e-18, 0.02, 50)])
    scanned = _thinned(market.prices(np.tile(levels[:, None], classes)))
    # A class's own best prices are often corners of the revenue.
    corners = _thinned(market.prices(np.array([static, market.best_shares(np.zeros(classes))])))
    prices = np.union1d(scanned, corners)
    peak = int(np.argmax([earns(price) for price in prices]))
    best = [prices[peak]]
    for neighbour in prices[max(peak - 1, 0)], prices[min(peak + 1, len(prices) - 1)]:
        bounds = min(neighbour, prices[peak]), max(neighbour, prices[peak])
        best.append(minimize_scalar(lambda p: -earns(p), bounds=bounds, options={"xatol": 0}).x)
    return float(max(best, key=earns))


def _thinned(prices: Floats) -> Floats:
    distinct = np.unique(prices[prices > 0])
    return distinct[:: len(distinct) // PRICE_POINTS + 1]
