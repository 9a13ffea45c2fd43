"""Finds the best inventory-based policy for one class, by policy iteration on a tridiagonal system."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_banded
from scipy.special import softmax

from certify.pricing.solvers.convergence import Convergence
from certify.pricing.solvers.curves import Floats
from certify.pricing.solvers.market import Market


@dataclass(frozen=True)
class InventoryPolicy:
    """A policy for one class. Entry i of each array is for i busy units, from 0 to C − 1."""

    shares: Floats
    costs: Floats  # the future revenue that one more sale displaces
    time_shares: Floats  # stationary probabilities, given that a unit is free


def best_inventory_policy(market: Market, rent: float) -> InventoryPolicy:
    """Run policy iteration, starting from the static price that is best at this `rent`."""
    capacity, arrival_rate = int(market.capacities[0]), market.arrival_rates[0]
    departures = market.service_rates[0] * np.arange(1, capacity + 1)
    costs = np.full(capacity, rent / market.service_rates[0])
    progress: Convergence[tuple[Floats, Floats]] = Convergence()
    while True:
        shares = market.best_shares(costs[:, None])
        rates, revenues = arrival_rate * shares[:, 0], market.revenues(shares)[:, 0]
        gains = np.append(revenues - rates * costs, 0) + np.append(0, departures * costs)
        if progress.is_over(gains, (shares[:, 0], costs)):
            break
        # Subtracting the equations of neighbouring states removes the unknown revenue.
        bands = np.array([-rates, rates + departures, -departures])
        costs = costs + solve_banded((1, 1), bands, gains[:-1] - gains[1:])
    best_shares, best_costs = progress.best
    with np.errstate(divide="ignore"):
        steps = np.log(arrival_rate * best_shares / departures)[:-1]
    # Too low a cost is magnified by the arrival rate; too high a one is harmless.
    return InventoryPolicy(best_shares, best_costs * (1 + 2e-15), softmax(np.append(0, steps.cumsum())))
