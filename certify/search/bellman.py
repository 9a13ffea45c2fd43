"""Finds the best inventory-based policy for the demand b − u(w), in O(C) steps. This is the solver `newton`.

Let g be the best revenue, and y_i the profit rate while i units are busy, after the cost of a sale. Bellman's
equation is the recurrence y_i = i·(ψ⁻¹(y_{i−1}) − b) + g, with y_0 = g and y_C = 0. It is stable upwards
below the most likely state, and downwards above it. So it is run from both ends, and Newton's method adjusts
g until the two runs meet. docs/glossary.md defines u and ψ.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from certify.search.arithmetic import Num
from certify.search.model import MOST_STEPS, Model, Stuck


@dataclass(frozen=True)
class Solution:
    """The best policy for one demand, and its revenue."""

    model: Model
    b: Num
    revenue: Num  # g, which is −a
    surpluses: list[Num]  # y_i = ψ(s_{i+1}), up to state C − 1; for MHR, the optimal rates themselves
    departures: Sequence[Num]  # the rate of returns in the state after each of those

    def rates(self) -> list[Num]:
        """Return the policy's rate of sales in each state that has an idle unit."""
        exponent = 1 + self.model.eta
        if self.model.alpha >= 1:
            return (
                self.surpluses if self.model.alpha == 1 else [surplus**exponent for surplus in self.surpluses]
            )
        # At small α the first rates are astronomical. Past this ceiling they change no working digit.
        ceiling = (1e10 / self.model.arithmetic.unit) ** (1 / exponent)
        return [min(surplus, ceiling) ** exponent for surplus in self.surpluses]

    def multipliers(self) -> list[Num]:
        """Return the multipliers s_1 … s_C of the paper's dual program."""
        return [1 + value for value in map(self.model.log_eta, self.surpluses)]

    def occupancy(self) -> Num:
        """Return the mean number of busy units. It is dg/db, and the d at which the line touches I_C(d)."""
        rates = self.rates()
        blocking, mean = 1, self.departures[0] - self.model.arithmetic.of(fmpq(1, self.model.size))
        for units, rate in zip(
            self.departures, rates, strict=True
        ):  # a state at a time, so nothing overflows
            flow = rate * blocking
            blocking = 1 / (1 + units / flow) if flow > 0 else 0
            mean += blocking * (units - mean)
        return self.model.arithmetic.point(mean)


def solve(model: Model, b: Num, guess: Num, lowest_state: int = 0) -> Solution:
    """Return the best policy, from a `guess` at its revenue. States below `lowest_state` are left out."""
    arithmetic, revenue = model.arithmetic, guess
    too_low, too_high, departures = 0 * guess, None, model.departure_rates(lowest_state)
    for _ in range(MOST_STEPS):
        step, surpluses = _shoot(model, b, revenue, departures)
        if step is not None and abs(step) <= arithmetic.unit * revenue / 10:
            return Solution(model, b, arithmetic.point(revenue + step), surpluses, departures)
        if step is None or step > 0:
            too_low = revenue
        else:
            too_high = revenue
        ceiling = 2 * too_low if too_high is None else too_high
        if step is not None and too_low < revenue + step < ceiling:
            revenue = arithmetic.point(revenue + step)
        else:
            revenue = arithmetic.point(too_low * 1.02 if too_high is None else (too_low + too_high) / 2)
    raise Stuck("the Bellman equation did not converge")


def lowest_likely_state(model: Model, load: Num, b: Num = None) -> int:
    """Return a number of busy units below which the states are too rare to change a working digit.

    The policy is taken to be near the fixed `load`. With rates for each unit and b > 1, the best policy
    leaves only some multiple of C^(1/3) units idle, which allows a higher answer.
    """
    capacity, digits = model.capacity, model.arithmetic.digits
    mode = min(float(load) * model.size, capacity)
    lowest = max(0, int(mode - math.sqrt(mode * (4.7 * digits + 40))))
    if model.size == 1 or b is None or not b > 1:
        return lowest
    width = (float(model.alpha) * capacity / float(b - 1)) ** (1 / 3)
    return max(lowest, int(capacity - width * (3 + (2 * digits) ** (2 / 3)) - 2 * digits))


def _shoot(model: Model, b: Num, revenue: Num, departures: Sequence[Num]) -> tuple[Num | None, list[Num]]:
    """Run the recurrence from both ends, and return Newton's step for g with the y_i.

    The step is None if g is so low that the downward run diverges.
    """
    log, exp, eta = model.log_eta, model.exp_eta, model.eta
    shift = 1 - b
    rising, rising_slope = revenue, 1.0
    upward = [rising]
    for units in departures:
        logarithm = log(rising)
        gain = units * (1.0 - eta * logarithm) / rising  # i/w_{i−1}
        following = units * (logarithm + shift) + revenue
        if not (gain < 1.0 and following > 0.0):
            break
        rising, rising_slope = following, gain * rising_slope + 1.0
        upward.append(rising)

    falling, falling_slope = 0.0, 0.0
    downward, escape = [], log(2 * revenue)  # at the solution no y_i exceeds g
    for units in reversed(departures[len(upward) - 1 :]):
        downward.append(falling)
        logarithm = (falling - revenue) / units - shift
        if not logarithm < escape:
            return None, []
        falling = exp(logarithm)
        falling_slope = (falling_slope - 1.0) * falling / (units * (1.0 - eta * logarithm))
    step = (falling - rising) / (rising_slope - falling_slope)
    return model.arithmetic.point(step), (upward + downward[::-1])[:-1]
