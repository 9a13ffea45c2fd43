"""Computes the revenue of static prices in a network by the product form, and searches for better prices."""

from itertools import pairwise
from operator import sub
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize, minimize_scalar

from certify.check.system.states import Occupancies
from certify.pricing.solvers.curves import Floats
from certify.pricing.solvers.market import Market

MOST_ROUNDS = 60
MOST_WORK = 2e9  # array entries that one ascent may pass over; it then ends with the round that it is in
LAYER_WORK = 400  # the overhead of one array operation, in entries
CLOSE_ENOUGH = 1e-10
MOST_GROWTH = 1e150  # of the weights, before they are scaled back
STEP = 1e-7  # relative, for the marginal revenue


class Plan(NamedTuple):
    """A static policy, with its total revenue."""

    earned: float
    shares: Floats
    revenues: Floats  # by class, before blocking


class ProductForm:
    """Evaluates static policies by the recursion of Kaufman and Roberts.

    An occupancy is a vector of busy units. All occupancies with the same total are computed in one step.
    """

    def __init__(self, market: Market, space: Occupancies) -> None:
        self.market, self._work = market, 0
        bundles, kinds = np.unique(space.bundles, axis=0, return_inverse=True)
        self._kinds, self._sizes = kinds.ravel(), bundles.sum(axis=1)
        position, size = {busy: i for i, busy in enumerate(space.busy)}, len(space.busy)
        # Occupancy by bundle: where that bundle's departure leads, or `size` if none can leave.
        self._below = np.column_stack(
            [[position.get(tuple(map(sub, busy, b)), size) for busy in space.busy] for b in bundles.tolist()]
        )
        fits = np.zeros((size + 1, len(bundles)))
        fits[self._below, np.arange(len(bundles))] = 1
        self._fits = fits[:size]
        totals, starts = np.unique(list(map(sum, space.busy)), return_index=True)
        self._layers = list(zip(totals[1:].tolist(), pairwise([*starts[1:].tolist(), size]), strict=True))

    def _by_bundle(self, values: Floats) -> Floats:
        return np.bincount(self._kinds, values).astype(float)

    def _time_shares(self, shares: Floats) -> Floats:
        """Return the stationary probability of each occupancy, followed by a 0 for impossible ones."""
        self._work += self._below.size + LAYER_WORK * len(self._layers)
        pull = self._sizes * self._by_bundle(self.market.full_loads * shares)
        weights, load, growth = np.zeros(len(self._below) + 1), float(pull.sum()), 1.0
        weights[0] = 1
        for units, (start, end) in self._layers:
            weights[start:end] = weights[self._below[start:end]] @ pull / units
            growth *= max(load / units, 1)
            if growth > MOST_GROWTH:
                weights[:end] /= weights[:end].max()
                growth = 1.0
        return weights / float(weights.sum())

    def revenue(self, shares: Floats, revenues: Floats) -> float:
        return float(self._time_shares(shares)[:-1] @ self._fits @ self._by_bundle(revenues))

    def _blocking(self, shares: Floats, revenues: Floats) -> tuple[Floats, Floats]:
        """Return each class's service level, and the revenue that one more of its customers displaces."""
        time, income = self._time_shares(shares), self._fits @ self._by_bundle(revenues)
        levels = time[:-1] @ self._fits
        after = income @ time[self._below] / np.maximum(levels, 1e-300)
        return levels[self._kinds], (time[:-1] @ income - after)[self._kinds] / self.market.service_rates

    def _plan(self, shares: Floats, revenues: Floats) -> Plan:
        """Evaluate a policy. It counts as earning 0 if no single price brings one of its shares."""
        return Plan(self.revenue(shares, revenues) if revenues.min() >= 0 else 0.0, shares, revenues)

    def climb(self, shares: Floats, lotteries: bool) -> Plan:
        """Improve these shares to a local optimum. The revenue is not concave, so a better one may exist."""
        market, most_work = self.market, self._work + MOST_WORK
        plan = self._plan(shares, market.lottery_revenues(shares) if lotteries else market.revenues(shares))
        for _ in range(MOST_ROUNDS):
            plan = self._polished(plan)
            better = self._towards_best_response(plan, lotteries)
            if not better.earned > plan.earned * (1 + CLOSE_ENOUGH):
                break
            plan = better
            if self._work > most_work:
                break
        return plan

    def _towards_best_response(self, plan: Plan, lotteries: bool) -> Plan:
        """Move towards the shares that are best at the current costs, as far as that pays.

        This is slow near the optimum. But it needs no derivative, so it also moves tables and unsold classes.
        """
        market = self.market
        costs = self._blocking(plan.shares, np.maximum(plan.revenues, 0))[1]
        goal = np.minimum(market.best_shares(costs), market.highest_shares)
        goal_revenues = market.revenues(goal)

        def at(log_step: float) -> Plan:
            step = np.exp(log_step)
            shares = plan.shares + step * (goal - plan.shares)
            revenues = market.revenues(shares)
            if lotteries:
                mixed = plan.revenues + step * (goal_revenues - plan.revenues)
                revenues = np.where(market.is_smooth, revenues, np.maximum(revenues, mixed))
            return self._plan(shares, revenues)

        search = minimize_scalar(lambda x: -at(x).earned, bounds=(-25, 0), options={"xatol": 0.05})
        return max(self._plan(goal, goal_revenues), at(search.x), key=lambda trial: trial.earned)

    def _polished(self, plan: Plan) -> Plan:
        """Improve the shares of the smooth classes by quasi-Newton steps, scaled to a similar curvature."""
        market = self.market
        free = market.is_smooth & (plan.shares > 0) & (plan.revenues > 1e-30 * plan.earned)
        if not (free.any() and plan.earned > 0):
            return plan
        units = plan.shares[free] * np.sqrt(plan.earned / plan.revenues[free])

        def at(point: Floats) -> tuple[Floats, Floats]:
            shares = plan.shares.copy()
            shares[free] = np.minimum(point * units, market.highest_shares[free])
            return shares, np.where(free, market.revenues(shares), plan.revenues)

        def loss(point: Floats) -> tuple[float, Floats]:
            shares, revenues = at(point)
            levels, costs = self._blocking(shares, revenues)
            above = np.where(free, np.maximum(shares, STEP * plan.shares), 0)
            rise = (market.revenues(above) - market.revenues(above * (1 - STEP)))[free]
            slope = levels[free] * (rise / (STEP * above[free]) - (market.arrival_rates * costs)[free])
            return -float(levels @ revenues) / plan.earned, -slope * units / plan.earned

        found = minimize(
            loss,
            plan.shares[free] / units,
            method="L-BFGS-B",
            jac=True,
            bounds=[(0, most) for most in market.highest_shares[free] / units],
            options={"ftol": 1e-15, "gtol": 1e-7, "maxfun": 80, "maxls": 12},
        )
        return max(plan, self._plan(*at(found.x)), key=lambda trial: trial.earned)
