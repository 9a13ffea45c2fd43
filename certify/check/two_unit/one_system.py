"""One two-unit system with uniform valuations, and its Bellman equation (docs/two-unit.md)."""

from dataclasses import dataclass

from flint import arb, fmpq

from ..erlang import service_level


@dataclass(frozen=True)
class System:
    """Valuations uniform on [low, high], and `load` = Λ/μ."""

    low: fmpq
    high: fmpq
    load: fmpq

    def best_rate(self, cost: fmpq) -> fmpq:
        unconstrained = self.load * (self.high - cost) / (2 * (self.high - self.low))
        return min(max(unconstrained, fmpq(0)), self.load)

    def best_profit(self, cost: fmpq) -> fmpq:
        rate = self.best_rate(cost)
        return rate * (self.high - (self.high - self.low) * rate / self.load - cost)

    def costs(self, revenue: fmpq) -> tuple[fmpq, fmpq]:
        """What a sale costs with none and with one unit busy, if `revenue` is the best. Both rise with it."""
        return revenue - self.best_profit(revenue / 2), revenue / 2

    def surplus(self, revenue: fmpq) -> fmpq:
        """Falls strictly, through zero at the best revenue."""
        return self.best_profit(self.costs(revenue)[0]) - revenue

    def ratio(self, least: fmpq, most: fmpq) -> arb:
        """Encloses the ratio, given that the best revenue lies between `least` and `most`."""
        x, y = (
            arb(self.best_rate(cheap)).union(arb(self.best_rate(dear)))
            for cheap, dear in zip(self.costs(least), self.costs(most), strict=True)
        )
        w = ((x.log() + y * y.log()) / (1 + y)).exp()
        price = self.high - (self.high - self.low) * w / self.load
        return w * price * service_level(2, w) / arb(least).union(arb(most))
