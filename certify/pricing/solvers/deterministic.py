"""Finds the best single prices under irregular demand, by branch and bound over pieces of the curves."""

import heapq
from dataclasses import dataclass
from itertools import count

import numpy as np

from certify.pricing.solvers.curves import Floats
from certify.pricing.solvers.market import Market
from certify.pricing.solvers.static import Crossing, best_static, pool_revenue

MOST_SPLITS = 200
CLOSE_ENOUGH = 1e-12


@dataclass
class Case:
    """A node of the branch and bound, in which each curve is limited to some of its pieces.

    The best policy with lotteries on those pieces gives an upper bound for all single prices on them.
    """

    market: Market
    optimum: Crossing
    split: tuple[int, int, "Case", "Case"] | None = None  # class, pieces in the first case, both cases

    @property
    def bound(self) -> float:
        return pool_revenue(self.market, self.optimum.point.shares, self.optimum.point.revenues)


@dataclass(frozen=True)
class SinglePrices:
    """The best shares found, an upper bound for all single prices, and the tree of cases behind it."""

    shares: Floats
    bound: float
    cases: Case


def best_single_prices(market: Market, optimum: Crossing) -> SinglePrices:
    def earns(shares: Floats) -> float:
        return pool_revenue(market, shares, market.revenues(shares))

    root, order = Case(market, optimum), count()
    best = max(_candidates(optimum), key=earns)
    open_cases, closed_bound = [(-root.bound, next(order), root)], 0.0
    for _ in range(MOST_SPLITS):
        if not open_cases or -open_cases[0][0] <= earns(best) * (1 + CLOSE_ENOUGH):
            break
        case = heapq.heappop(open_cases)[2]
        case.split = _split(case)
        if case.split is None:
            closed_bound = max(closed_bound, case.bound)
            continue
        for part in case.split[2:]:
            best = max(best, *_candidates(part.optimum), key=earns)
            heapq.heappush(open_cases, (-part.bound, next(order), part))
    return SinglePrices(best, max([closed_bound, *(case.bound for _, _, case in open_cases)]), root)


def _candidates(optimum: Crossing) -> tuple[Floats, ...]:
    return optimum.point.shares, optimum.cheap.shares, optimum.dear.shares


def _split(case: Case) -> tuple[int, int, Case, Case] | None:
    """Split a case between the two prices of its most useful lottery. Return None if it has no lottery."""
    market, optimum = case.market, case.optimum
    index = int(np.argmax(optimum.point.revenues - market.revenues(optimum.point.shares)))
    curve, service_rate = market.curves[index], market.service_rates[index]
    cheap, dear = (curve.best_piece(point.rent / service_rate) for point in (optimum.cheap, optimum.dear))
    if cheap == dear:
        return None
    pieces = (cheap + dear + 1) // 2
    first, rest = (market.with_curve(index, part) for part in curve.split(pieces))
    return index, pieces, Case(first, best_static(first)), Case(rest, best_static(rest))
