"""Simulates many copies of a loss system at once, under a policy that sees every unit's times."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

COPIES, WARM_UP = 1000, 25
TAIL = 2.5  # of the heavy law: P(S > t) = (1 + t/(TAIL − 1))^(−TAIL)


@dataclass(frozen=True)
class Law:
    """Service times of mean 1. `overlap(r)` is E[min(S, r)], the time that a new buyer shares with a unit."""

    draw: Callable
    overlap: Callable


LAWS = {
    "fixed": Law(lambda generator, count: np.ones(count), lambda r: np.minimum(r, 1)),
    "exponential": Law(lambda generator, count: generator.exponential(size=count), lambda r: -np.expm1(-r)),
    "heavy": Law(
        lambda generator, count: (TAIL - 1) * generator.pareto(TAIL, count),
        lambda r: 1 - (1 + r / (TAIL - 1)) ** (1 - TAIL),
    ),
}


@dataclass(frozen=True)
class View:
    """A row for each copy that has a free unit, a column for each unit. An idle unit's times are 0."""

    elapsed: np.ndarray
    remaining: np.ndarray
    buyers_time: np.ndarray  # which no policy of the model may look at


def revenue(capacity, arrival_rate, law, policy, most, duration=150, by_little=True):
    """The mean revenue rate and its standard error, with valuations that are exponential of mean 1.

    `policy` maps a View to sales rates of at most `most`, and so to the prices log(arrival_rate/rate).
    Customers who would not pay the lowest of these are left out. The rest come as a Poisson process, so the
    revenue rates that they meet average to the long-run one.
    """
    generator = np.random.default_rng(1)
    left, returns = np.zeros((2, COPIES, capacity))
    now, earned, surplus = np.zeros((3, COPIES))
    counted = round(duration * most)
    for customer in range(-round(WARM_UP * most), counted):
        now += generator.exponential(1 / most, COPIES)
        services, luck = law.draw(generator, COPIES), generator.uniform(0, most, COPIES)
        free = np.flatnonzero(returns.min(axis=1) <= now)
        remaining = np.maximum(returns[free] - now[free, None], 0)
        rates = policy(View((now[free, None] - left[free]) * (remaining > 0), remaining, services[free]))
        assert rates.max() <= most <= arrival_rate
        if customer >= 0:
            earned[free] += rates * np.log(arrival_rate / rates) / counted
            surplus[free] += rates / counted
            surplus -= (returns > now[:, None]).sum(axis=1) / counted
        sold = free[luck[free] < rates]
        unit = returns[sold].argmin(axis=1)
        left[sold, unit], returns[sold, unit] = now[sold], now[sold] + services[sold]
    if by_little:  # the sales rate less the number busy has mean 0, so this takes out noise and nothing else
        earned -= np.polyfit(surplus, earned, 1)[0] * surplus
    return earned.mean(), earned.std(ddof=1) / np.sqrt(COPIES)
