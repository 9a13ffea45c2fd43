"""The system that the searches work on: C units under a demand p(w) = b − u(w).

Here w is a load, and u is the logarithm for MHR valuations (docs/glossary.md). The best revenue under such a
demand gives a line of a proof, and one of these demands is the worst case.
"""

from collections.abc import Sequence

from flint import fmpq

from certify.search.arithmetic import Arithmetic, Num

MOST_STEPS = 400


class Stuck(ArithmeticError):
    """This attempt cannot go on. One with more digits or another rule may still succeed."""


class Model:
    """The formulas for one capacity and one α. With `per_unit`, loads and revenues are divided by C."""

    def __init__(self, capacity: int, alpha: fmpq, arithmetic: Arithmetic, *, per_unit: bool = False) -> None:
        self.capacity, self.alpha, self.arithmetic = capacity, alpha, arithmetic
        self.size = capacity if per_unit else 1  # the number of units that a load of 1 stands for
        xi = 1 - alpha
        self.xi: Num = arithmetic.of(xi)
        self.u, self.u_inverse = arithmetic.deformed_log(xi), arithmetic.deformed_exp(xi)
        # ψ(s) = exp_η(s − 1) and ψ⁻¹(y) = 1 + log_η(y).
        eta = xi / alpha
        self.eta: Num = arithmetic.of(eta)
        self.log_eta, self.exp_eta = arithmetic.deformed_log(eta), arithmetic.deformed_exp(eta)

    def departure_rates(self, lowest_state: int) -> Sequence[Num]:
        """Return the rate at which units come back, in each state above `lowest_state`."""
        states = range(lowest_state + 1, self.capacity + 1)
        if self.size == 1:
            return states
        size = self.arithmetic.of(fmpq(self.size))
        return [busy / size for busy in states]

    def blocking(self, load: Num) -> Num:
        return self.arithmetic.blocking(self.capacity, load * self.size)

    def carried(self, load: Num) -> Num:
        """Return the carried load A_C(w), which is the mean number of busy units at a fixed load."""
        return load * (1 - self.blocking(load)) if load > 0 else load

    def carried_and_slope(self, load: Num) -> tuple[Num, Num]:
        blocking = self.blocking(load)
        carried = load * (1 - blocking)
        return carried, 1 - blocking * (1 + self.capacity - carried * self.size)

    def load_carrying(self, carried: Num) -> Num:
        """Return the load that carries this much, to half the digits. A_C is concave, so Newton converges."""
        load = carried
        for _ in range(MOST_STEPS):
            value, slope = self.carried_and_slope(load)
            step = (carried - value) / slope
            load = self.arithmetic.point(load + step)
            if step * step < self.arithmetic.unit * load * load:
                return load
        raise Stuck("the offered load did not converge")

    def demand_best_served_at(self, load: Num) -> tuple[Num, Num]:
        """Return the b for which `load` is the best fixed load, and the revenue that it earns there."""
        carried, slope = self.carried_and_slope(load)
        price = carried / (slope * load * load**self.xi)
        return self.arithmetic.point(self.u(load) + price), self.arithmetic.point(price * carried)

    def low_range_end(self, bound: Num, highest: Num) -> Num:
        """Return the greatest load up to `highest` whose service level is a little above `bound`."""
        arithmetic, load = self.arithmetic, highest
        allowed = (1 - bound) * (1 - 10 * arithmetic.unit)
        for _ in range(MOST_STEPS):
            blocking = self.blocking(load)
            excess = arithmetic.log(blocking / allowed)
            # A rate per unit has too few digits to set a small B to all of its own.
            error = abs(excess) if self.size == 1 else 3 * abs(excess) * allowed
            if (excess <= 0 and load is highest) or error < arithmetic.unit:
                return load
            # log B is concave in log w, with slope C − A_C(w).
            step = excess / (self.capacity - load * self.size * (1 - blocking))
            load = arithmetic.point(load * arithmetic.exp(-min(step, 1 / (1 + self.capacity**0.5 / 4))))
        raise Stuck("the low range did not converge")


def high_range_start(capacity: int, bound: fmpq) -> fmpq:
    """Return the carried load from which the paper's Lemma 12 proves `bound` without a line."""
    return (capacity * capacity - capacity / bound) / (capacity - 1)
