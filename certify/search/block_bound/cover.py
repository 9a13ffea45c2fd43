"""Finds the lines of one block, from the end of the low range upwards, with as few of them as it can.

docs/blocks.md defines the line (b, g), and what it means for a line to cover a rate v.
"""

from collections.abc import Callable

from flint import fmpq

from certify.check.numerals import exact
from certify.search.arithmetic import Arithmetic, Num
from certify.search.best_policy import best_policy
from certify.search.goal import Goal
from certify.search.model import MOST_STEPS, Model, Stuck
from certify.search.writer import Json

Concave = Callable[[Num], tuple[Num, Num]]  # a value and a slope

MARGIN = 30  # in units of the last digit: what rounding b, g and the ends may cost
SHORTFALL = 0.03  # the share of a cell that is given up, to save Newton's last steps


class Cover:
    """The search for the block from the capacity `first` to `last`."""

    def __init__(self, first: int, last: int, goal: Goal, arithmetic: Arithmetic) -> None:
        self.arithmetic, self.benchmark = arithmetic, goal.benchmark
        # Service is worst at the first capacity, and the best policy earns most at the last.
        self.smallest = Model(first, goal.alpha, arithmetic, per_unit=True)
        self.largest = Model(last, goal.alpha, arithmetic, per_unit=True)
        self.bound = arithmetic.point(arithmetic.of(goal.bound) * (1 + arithmetic.unit))
        self.b_reach: Num = None  # how far the last line went, as a first guess for the next
        self.v_reach: Num = None

    def build(self) -> Json:
        """Return the block as JSON, not yet checked. Raise `Stuck` if the lines stop advancing."""
        arithmetic, lines = self.arithmetic, list[Json]()
        start = left = arithmetic.round_down(self.smallest.low_range_end(self.bound, arithmetic.of(fmpq(1))))
        while not self.smallest.carried(arithmetic.of(left)) >= self.bound:
            if len(lines) > 20 * arithmetic.digits:
                raise Stuck("the cover needs too many lines")
            b, g = self._steepest_line(arithmetic.of(left))
            end = self._right_end(arithmetic.of(left), arithmetic.of(b), arithmetic.of(g))
            if not end > left:
                raise Stuck("the cover has stopped growing")
            line: Json = {"b": exact(b), "g": exact(g)}
            if self.benchmark == "inventory":
                line["steps"] = self._steps(arithmetic.of(b), arithmetic.of(g))
            lines.append({**line, "end": exact(end)})
            left = end
        first, last = self.smallest.capacity, self.largest.capacity
        return {"from": first, "to": last, "start": exact(start), "lines": lines}

    def _steepest_line(self, left: Num) -> tuple[fmpq, fmpq]:
        """Return a line with about the greatest b that covers the rate `left`. It reaches furthest."""
        arithmetic, level = self.arithmetic, self.smallest.u(left)
        share = self.smallest.carried(left) / self.bound
        known: list[Num] = []  # the latest b, best revenue and occupancy

        def slack(b: Num) -> tuple[Num, Num]:
            allowed = share * (b - level)
            guess = max(known[1] + known[2] * (b - known[0]), allowed / 2) if known else allowed
            known[:] = b, *best_policy(self.benchmark, self.largest, b, arithmetic.point(guess), left)
            return allowed - known[1] - MARGIN * arithmetic.unit * max(abs(b), known[1]), share - known[2]

        inside = self.smallest.demand_best_served_at(left)[0]
        b = _far_side(slack, inside, self.b_reach or (inside - level) / 2, 3 * (inside - level), arithmetic)
        self.b_reach = b - inside
        # Halfway up, since the more g exceeds the best revenue, the fewer steps prove it.
        return arithmetic.round_down(b), arithmetic.round_down((known[1] + share * (b - level)) / 2)

    def _right_end(self, left: Num, b: Num, g: Num) -> fmpq:
        """Return about the greatest rate that the line (b, g) covers."""
        model, needed = self.smallest, self.bound * g

        def slack(v: Num) -> tuple[Num, Num]:
            """Return v·(b − u(v)) − x·g/S(v) and its slope. The line covers v if this is not negative."""
            (carried, slope), price = model.carried_and_slope(v), b - model.u(v)
            inverse_slope = (carried - v * slope) / (carried * carried)
            return v * (price - needed / carried), price - v**-model.xi - needed * inverse_slope

        guess = self.v_reach or left * (0.2 * model.capacity ** (-2 / 3))
        end = _far_side(slack, left, guess, 2 * left, self.arithmetic)
        self.v_reach = end - left
        return self.arithmetic.round_down(end)

    def _steps(self, b: Num, g: Num) -> int:
        """Return how many steps the checker's recurrence needs before one cost serves every emptier state."""
        model, cost = self.largest, g
        last, psi, shift = model.capacity, model.exp_eta, b - 1
        clear = g * (1 - self.arithmetic.unit / 100)
        for busy in range(last - 1, -1, -1):
            surplus = psi(shift - cost)
            if surplus + cost * busy / last < clear:
                return last - 1 - busy
            if not (surplus < clear and busy):
                break
            cost = (g - surplus) * last / busy
        raise Stuck("the recurrence does not prove the line")


def _far_side(function: Concave, inside: Num, reach: Num, most: Num, arithmetic: Arithmetic) -> Num:
    """Return a point a little short of where `function` falls through 0, at most `most` beyond `inside`.

    `reach` is a first guess at the distance. The last call of `function` is at the point that is returned.
    """
    reach = min(reach, most)
    for _ in range(MOST_STEPS // 4):
        point = arithmetic.point(inside + reach)
        value, slope = function(point)
        if value >= 0 and (reach is most or value <= -slope * reach * 3 * SHORTFALL):
            return point
        if slope < 0:
            reach = arithmetic.point(min((reach - value / slope) * (1 - SHORTFALL), 3 * reach))
        elif value >= 0:
            reach = arithmetic.point(3 * reach)
        else:
            break
        if not reach > 0:
            break
        reach = most if reach > most else reach
    raise Stuck("no line covers this rate")
