"""One system with two units and uniform valuations, and its Bellman equation.

Let φ(c) be the best profit if each sale costs c. The best revenue R, and the costs c_0 and c_1 of a sale
while no unit and while one unit is busy, solve

    R = φ(c_0),        R = φ(c_1) + c_0,        R = 2·c_1.

The best policy sells at the rates that attain φ(c_0) and φ(c_1). See docs/two-unit.md, "One system".
"""

from dataclasses import dataclass

from flint import arb, fmpq

from ..erlang import service_level


@dataclass(frozen=True)
class System:
    """Valuations are uniform on [low, high]. `load` is the arrival rate, and the mean service time is 1."""

    low: fmpq
    high: fmpq
    load: fmpq

    def best_rate(self, cost: fmpq) -> fmpq:
        """Return the rate of sales that attains φ(cost). It never rises with the cost."""
        unconstrained = self.load * (self.high - cost) / (2 * (self.high - self.low))
        return min(max(unconstrained, fmpq(0)), self.load)

    def best_profit(self, cost: fmpq) -> fmpq:
        """Return φ(cost)."""
        rate = self.best_rate(cost)
        return rate * (self.high - (self.high - self.low) * rate / self.load - cost)

    def costs(self, revenue: fmpq) -> tuple[fmpq, fmpq]:
        """Return the c_0 and c_1 that the last two equations give for R = `revenue`. Both rise with it."""
        return revenue - self.best_profit(revenue / 2), revenue / 2

    def surplus(self, revenue: fmpq) -> fmpq:
        """Return φ(c_0) − `revenue`, which falls strictly and is 0 at the best revenue."""
        return self.best_profit(self.costs(revenue)[0]) - revenue

    def ratio(self, least: fmpq, most: fmpq) -> arb:
        """Return an enclosure of the ratio, given that the best revenue lies between `least` and `most`."""
        x, y = (
            arb(self.best_rate(cheap)).union(arb(self.best_rate(dear)))
            for cheap, dear in zip(self.costs(least), self.costs(most), strict=True)
        )
        w = ((x.log() + y * y.log()) / (1 + y)).exp()
        price = self.high - (self.high - self.low) * w / self.load
        return w * price * service_level(2, w) / arb(least).union(arb(most))
