"""Encloses the geometric-mean price's ratio in one two-unit system with uniform valuations.

A counterexample is one of these. It rests on the Bellman equation alone (docs/two-unit.md).
"""

from dataclasses import dataclass

from flint import arb, fmpq

from ..erlang import service_level
from ..judge import Judge
from ..numerals import exact
from ..reader import Document, fields, rational
from ..verdict import Fails, Verdict

PREMISE = "The Bellman equation (docs/two-unit.md): its root is the best revenue, and gives the optimal rates"
STEPS = 200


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


@dataclass(frozen=True)
class Enclosure:
    system: System
    lower: fmpq
    upper: fmpq


def check(document: Document, judge: Judge) -> Verdict:
    fields(document, "certificate", ("kind", "system", "revenue", "ratio"))
    judge.plan(STEPS)
    system = System(*_numbers(document, "system", ("low", "high", "load")))
    least, most = _numbers(document, "revenue", ("lower", "upper"))
    lower, upper = _numbers(document, "ratio", ("lower", "upper"))
    if not (0 <= system.low < system.high and system.load > 0):
        raise Fails("system: it needs 0 <= low < high and a positive load")
    judge.require("revenue", "surplus(lower) >= 0", lambda: (system.surplus(least), fmpq(0)))
    judge.require("revenue", "0 >= surplus(upper)", lambda: (fmpq(0), system.surplus(most)))
    judge.require("ratio", "ratio >= lower", lambda: (system.ratio(least, most), lower), STEPS)
    judge.require("ratio", "upper >= ratio", lambda: (upper, system.ratio(least, most)), STEPS)
    statement = (
        f"For C = 2, valuations uniform on [{exact(system.low)}, {exact(system.high)}] and Lambda/mu = "
        f"{exact(system.load)}, the geometric-mean price earns between {exact(lower)} and {exact(upper)} "
        "of the best inventory-based revenue."
    )
    claim, counts = Enclosure(system, lower, upper), {"inequalities": judge.inequalities}
    return Verdict("two-unit-uniform", claim, statement, (PREMISE,), counts, judge.smallest_margin)


def _numbers(document: Document, key: str, names: tuple[str, ...]) -> list[fmpq]:
    members = fields(document[key], key, names)
    return [rational(members[name], f"{key}.{name}") for name in names]
