"""Finds the best dynamic policy for several classes or a network, by policy iteration over all states."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from certify.pricing.solvers.convergence import Convergence
from certify.pricing.solvers.curves import Floats
from certify.pricing.solvers.linear import ChainSolver, Matrix
from certify.pricing.solvers.market import Market


@dataclass(frozen=True)
class StateSpace:
    """The states and the moves between them. Arrays have a row for each state and a column for each class.

    `above` and `below` give the state after an arrival and after a departure, or the same state if that move
    is impossible. `fits` says whether an arrival can be served.
    """

    counts: NDArray[np.int64]
    above: NDArray[np.intp]
    below: NDArray[np.intp]
    fits: NDArray[np.bool_]

    @classmethod
    def of(cls, states: Sequence[tuple[int, ...]]) -> "StateSpace":
        counts, position = np.array(states), {state: i for i, state in enumerate(states)}
        own = np.broadcast_to(np.arange(len(states))[:, None], counts.shape)
        above, below = own.copy(), own.copy()
        for i, j in np.argwhere(counts).tolist():
            state = states[i]
            fewer = position[(*state[:j], state[j] - 1, *state[j + 1 :])]
            below[i, j], above[fewer, j] = fewer, i
        return cls(counts, above, below, above != own)


@dataclass(frozen=True)
class StatePolicy:
    space: StateSpace
    shares: Floats  # state by class; 0 where the class does not fit
    values: Floats  # the relative value of each state is values + corrections
    corrections: Floats


def best_state_policy(market: Market, space: StateSpace, rents: Floats) -> StatePolicy | None:
    """Run policy iteration from the static prices for `rents`. Return None if a solve fails too early.

    With service rates far apart, a fast class's cost is a tiny difference of large values. So each value is
    kept as a sum of two floats, and each round solves only for a correction.
    """
    departures = space.counts * market.service_rates
    values, corrections = -space.counts @ market.costs(rents), np.zeros(len(space.counts))
    solver = ChainSolver(space.counts, market.service_rates)
    progress: Convergence[StatePolicy] = Convergence()

    def rise(moves: NDArray[np.intp]) -> Floats:
        return (values[moves] - values[:, None]) + (corrections[moves] - corrections[:, None])

    while True:
        costs = -rise(space.above)
        shares = market.best_shares(costs) * space.fits
        profits = (market.revenues(shares) - market.arrival_rates * shares * costs) * space.fits
        gains = (profits + departures * rise(space.below)).sum(axis=1)
        if progress.is_over(gains, StatePolicy(space, shares, values, corrections)):
            return progress.best
        correction, converged = solver.relative_values(_outflow(market, space, shares), gains)
        if not converged:
            return progress.best if progress.is_near else None
        step = corrections + correction
        moved = values + step
        values, corrections = moved, step - (moved - values)


def time_shares(market: Market, policy: StatePolicy) -> Floats | None:
    """Return the stationary probability of each state, or None if the solve fails."""
    solver = ChainSolver(policy.space.counts, market.service_rates)
    return solver.stationary(_outflow(market, policy.space, policy.shares))


def _outflow(market: Market, space: StateSpace, shares: Floats) -> Matrix:
    """Return minus the generator of the policy's Markov chain."""
    own = np.arange(len(shares))
    rates = np.hstack([market.arrival_rates * shares, space.counts * market.service_rates])
    entries = np.column_stack([rates.sum(axis=1), -rates])
    targets = np.column_stack([own, space.above, space.below])
    used = np.nonzero(entries)
    return sparse.csr_array((entries[used], (used[0], targets[used])), shape=(len(own), len(own)))
