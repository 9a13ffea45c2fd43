"""The best single prices under irregular demand, by branch and bound over the pieces of the curves."""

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
    """Some pieces of each curve. Lotteries among them give a bound on the single prices among them."""

    market: Market
    optimum: Crossing
    split: tuple[int, int, "Case", "Case"] | None = None  # class, pieces in the first case, both cases

    @property
    def bound(self) -> float:
        return pool_revenue(self.market, self.optimum.point.shares, self.optimum.point.revenues)


@dataclass(frozen=True)
class SinglePrices:
    shares: Floats
    bound: float
    cases: Case


def best_single_prices(market: Market, optimum: Crossing) -> SinglePrices:
    def earns(shares: Floats) -> float:
        return pool_revenue(market, shares, market.revenues(shares))

    root, order = Case(market, optimum), count()
    best = max(_candidates(optimum), key=earns)
    unsettled, settled = [(-root.bound, next(order), root)], 0.0
    for _ in range(MOST_SPLITS):
        if not unsettled or -unsettled[0][0] <= earns(best) * (1 + CLOSE_ENOUGH):
            break
        case = heapq.heappop(unsettled)[2]
        case.split = _split(case)
        if case.split is None:
            settled = max(settled, case.bound)
            continue
        for part in case.split[2:]:
            best = max(best, *_candidates(part.optimum), key=earns)
            heapq.heappush(unsettled, (-part.bound, next(order), part))
    return SinglePrices(best, max([settled, *(case.bound for _, _, case in unsettled)]), root)


def _candidates(optimum: Crossing) -> tuple[Floats, ...]:
    return optimum.point.shares, optimum.cheap.shares, optimum.dear.shares


def _split(case: Case) -> tuple[int, int, Case, Case] | None:
    """Parts the two prices of the lottery that gains most over a single price."""
    market, optimum = case.market, case.optimum
    index = int(np.argmax(optimum.point.revenues - market.revenues(optimum.point.shares)))
    curve, service_rate = market.curves[index], market.service_rates[index]
    cheap, dear = (curve.best_piece(point.rent / service_rate) for point in (optimum.cheap, optimum.dear))
    if cheap == dear:
        return None
    pieces = (cheap + dear + 1) // 2
    first, rest = (market.with_curve(index, part) for part in curve.split(pieces))
    return index, pieces, Case(first, best_static(first)), Case(rest, best_static(rest))
