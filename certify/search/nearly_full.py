"""Computes the best inventory-based revenue at a large capacity in floats, to more digits than a float has.

With rates for each unit and the demand b − u(v), where b > 1, the best policy keeps nearly all of the C units
busy. It earns g = b − δ, where the deficit δ is of the order C^(−2/3). The recurrence of docs/blocks.md is
written here for small quantities only, so that its rounding errors are small too. Let the cost of a sale be
b − 1 − e_k while k units are idle, and let E(e) = ψ(1 + e) − 1. Then

    e_1 = δ − 1,        (1 − k/C)·e_{k+1} = E(e_k) + δ − (b − 1)·k/C.

For large C this tends to Airy's equation, on the scale of w = (2αC/(b − 1))^(1/3) idle units. That gives the
first guess for δ, and Newton's method improves it. Nothing here is a proof.
"""

import math
from collections.abc import Callable
from typing import Self

from certify.search.arithmetic import Num
from certify.search.model import Model, Stuck

AIRY_ZERO = 2.33811  # Ai(−2.33811) = 0, so δ is about 2.33811·w·(b − 1)/C
MOST_LIKELY = 1.32  # the number of idle units at which e_k changes sign, as a multiple of w
LEAST_WIDTH = 20  # a smaller w gives a poor first guess
MOST_STEPS = 10


def digits_within_reach(capacity: int) -> int:
    """Return about how many digits of g are right. Some w rounding errors of 1e-16/w are averaged in it."""
    return int(16.5 + math.log10(capacity) / 2)


class NearlyFull:
    """The recurrence for one capacity and one demand."""

    def __init__(self, model: Model, b: Num) -> None:
        self._model, self._b = model, b
        self._alpha, self._eta, self._markup = float(model.alpha), float(model.eta), float(b - 1)
        self._width = (2 * self._alpha * model.capacity / self._markup) ** (1 / 3)
        self._excess, self._excess_inverse = _excess_and_inverse(self._eta)

    @classmethod
    def if_it_applies(cls, model: Model, b: Num) -> Self | None:
        """Return None unless w is large, and yet a small part of the capacity."""
        if model.size == 1 or not b > 1:
            return None
        system = cls(model, b)
        least = LEAST_WIDTH * max(1, system._alpha / system._markup, 1 / system._alpha)
        return system if least <= system._width <= model.capacity / 100 else None

    def revenue_and_occupancy(self, guess: Num) -> tuple[Num, Num]:
        """Return the best revenue g for each unit, and dg/db. `guess` is used if it is plausible."""
        arithmetic = self._model.arithmetic
        estimate = AIRY_ZERO * self._width * self._markup / self._model.capacity
        deficit = float(self._b - guess)
        if not abs(deficit / estimate - 1) < (1 + 3 * self._alpha) / self._width:
            deficit = estimate
        tolerance = min(max(float(arithmetic.unit * self._b) / estimate / 10, 1e-15), 1e-4)
        # The chance of (2.33811 + x)·w idle units falls like exp(−(4/3)·x^(3/2)).
        most_idle = int(self._width * (AIRY_ZERO + (-0.75 * math.log(100 * tolerance)) ** (2 / 3)))
        for _ in range(MOST_STEPS):
            step, by_b = self._newton_step(deficit, most_idle)
            deficit += step
            if 3 * (step / estimate) ** 2 < tolerance:
                return arithmetic.point(self._b - deficit), arithmetic.point(arithmetic.point(1.0) - by_b)
        raise Stuck("the deficit did not converge")

    def _newton_step(self, deficit: float, most_idle: int) -> tuple[float, float]:
        """Return the step in δ, and dδ/db.

        The recurrence is stable only towards the most likely state, so it is run from both ends to there.
        Each run carries the slopes of e_k in δ and in b.
        """
        capacity, markup, eta = float(self._model.capacity), self._markup, self._eta
        meeting, excess_of, inverse = int(MOST_LIKELY * self._width), self._excess, self._excess_inverse

        full, full_by_deficit, full_by_b = deficit - 1, 1.0, 0.0
        for idle in range(1, meeting):
            share, excess = idle / capacity, excess_of(full)
            busy, slope = 1.0 - share, (1.0 + excess) / (1.0 - eta * full)
            full = (excess + (deficit - markup * share)) / busy
            full_by_deficit = (slope * full_by_deficit + 1.0) / busy
            full_by_b = (slope * full_by_b - share) / busy

        empty = math.sqrt(2 * self._alpha * (markup * most_idle / capacity - deficit))
        empty_by_deficit = -self._alpha / empty
        empty_by_b = self._alpha / empty * most_idle / capacity
        for idle in range(most_idle - 1, meeting - 1, -1):
            share = idle / capacity
            excess = empty + ((markup - empty) * share - deficit)
            empty = inverse(excess)
            busy, slope = 1.0 - share, (1.0 - eta * empty) / (1.0 + excess)
            empty_by_deficit = (busy * empty_by_deficit - 1.0) * slope
            empty_by_b = (busy * empty_by_b + share) * slope

        gain = full_by_deficit - empty_by_deficit
        return (empty - full) / gain, (empty_by_b - full_by_b) / gain


def _excess_and_inverse(eta: float) -> tuple[Callable[[float], float], Callable[[float], float]]:
    """Return E(e) = (1 − η·e)^(−1/η) − 1 and its inverse, in forms that keep their digits near 0."""
    expm1, log1p = math.expm1, math.log1p
    if eta == 0:
        return expm1, log1p
    return lambda e: expm1(log1p(-eta * e) / -eta), lambda excess: expm1(-eta * log1p(excess)) / -eta
