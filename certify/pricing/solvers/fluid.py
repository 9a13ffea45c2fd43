"""Solves the fluid program: the most revenue if capacity limited only the mean number of busy units."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import linprog, root

from certify.errors import UndecidedError
from certify.pricing.solvers.curves import Floats
from certify.pricing.solvers.market import Market
from certify.pricing.solvers.static import fluid_with_load

MOST_ROUNDS = 60
CLOSE_ENOUGH = 1e-10


@dataclass(frozen=True)
class Fluid:
    shares: Floats
    rents: Floats  # the dual value of each resource


def fluid_policy(market: Market) -> Fluid:
    """Return the shares that earn most, ignoring blocking, with each resource's mean load within capacity."""
    if len(market.capacities) == 1:
        point = fluid_with_load(market, float(market.capacities[0]))
        return Fluid(point.shares, np.array([point.rent]))
    return _polished(market, _generate_columns(market))


def _generate_columns(market: Market) -> Fluid:
    """Solve the program by column generation, which also works where a curve has corners.

    A linear program mixes the shares tried so far. Its dual values, the rents, give the next shares to try.
    """
    classes = len(market.curves)
    usage = market.uses * market.full_loads / market.capacities[:, None]
    # Shares far past what could ever fit would only spoil the scaling.
    ceiling = np.where(market.is_smooth, 2 / usage.max(axis=0), 1.0)
    tried = np.array([np.zeros(classes), np.minimum(market.best_shares(np.zeros(classes)), ceiling)])
    scale, found = float(market.revenues(tried).max()) or 1.0, None
    for _ in range(MOST_ROUNDS):
        solution = linprog(  # type: ignore[call-overload]  # the stubs omit sparse matrices
            -market.revenues(tried).ravel() / scale,
            A_ub=sparse.hstack([sparse.csr_array(usage * shares) for shares in tried]),
            b_ub=np.ones(len(usage)),
            A_eq=sparse.hstack([sparse.eye_array(classes)] * len(tried)),
            b_eq=np.ones(classes),
            options={
                "primal_feasibility_tolerance": CLOSE_ENOUGH,
                "dual_feasibility_tolerance": CLOSE_ENOUGH,
            },
        )
        if not solution.success:
            break
        rents = np.maximum(-solution.ineqlin.marginals, 0) * scale / market.capacities
        found = Fluid((np.maximum(solution.x, 0).reshape(tried.shape) * tried).sum(axis=0), rents)
        response = np.minimum(market.best_shares(market.costs(rents)), ceiling)
        profits = market.revenues(response) - market.costs(rents) * market.arrival_rates * response
        if profits.sum() + rents @ market.capacities <= -solution.fun * scale * (1 + CLOSE_ENOUGH):
            break
        tried = np.vstack([tried, response])
    if found is None:
        raise UndecidedError("the fluid program could not be solved; its rates may be too far apart")
    return found


def _polished(market: Market, rough: Fluid) -> Fluid:
    """Refine a solution by solving for the rents that fill the scarce resources, where demand is smooth."""
    scarce = rough.rents > 0

    def at(factors: Floats) -> Fluid:
        rents = rough.rents.copy()
        rents[scarce] *= np.abs(factors)
        return Fluid(market.best_shares(market.costs(rents)), rents)

    def overload(fluid: Fluid) -> Floats:
        return market.uses @ (market.full_loads * fluid.shares) / market.capacities - 1

    factors = np.ones(scarce.sum())
    if scarce.any():
        factors = root(lambda x, /, *_, **__: overload(at(x))[scarce], factors, method="lm", tol=1e-14).x
    excess = overload(at(factors))
    return at(factors) if np.where(scarce, np.abs(excess), excess).max() < 1e-12 else rough
