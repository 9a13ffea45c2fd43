"""Gates: tests whether a verified certificate implies the guarantee that the user asked for.

See docs/format.md, "Gates".
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

from certify.capacities import Capacities
from certify.check import claims
from certify.kinds import kind_named
from certify.reports import FileReport, Guarantee
from certify.request import (
    ONE_UNIT,
    CapacityRequest,
    Number,
    Valuations,
    capacities_as_given,
    parse_capacities,
    parse_choice,
    parse_target,
    parse_valuations,
)
from certify.text import phrases

BENCHMARKS = tuple(claims.BENCHMARKS)  # from the weakest to the strongest
UNIFORM = parse_valuations("uniform")
UNIFORM_MEANS = (
    "; --valuations uniform means the class alpha = 2, which is wider than the uniform distributions"
)
PRICES = {
    "inventory": "inventory-based prices",
    "fixed-service": "fully dynamic prices with fixed service times",
    "dynamic": "fully dynamic prices under any law of service times",
}


@dataclass(frozen=True)
class Gate:
    """The guarantee that every file must imply."""

    bound: Fraction | None
    capacities: tuple[Capacities, ...]
    valuations: Valuations
    benchmark: str
    notes: tuple[str, ...]  # what a pass rests on besides the file

    @classmethod
    def of(
        cls,
        at_least: Sequence[Number],
        capacity: Sequence[CapacityRequest],
        valuations: Sequence[str],
        benchmark: Sequence[str],
    ) -> Self | None:
        """Build the gate that requires every value given, or return None if none is given."""
        if not (at_least or capacity or valuations or benchmark):
            return None
        from_one = any(capacities_as_given(one).first == 1 for one in capacity)
        return cls(
            max((parse_target(one, "at-least") for one in at_least), default=None),
            tuple(map(parse_capacities, capacity)),
            min(map(parse_valuations, valuations or ["mhr"]), key=lambda one: one.alpha),
            max(
                (parse_choice(one, "benchmark", BENCHMARKS) for one in benchmark),
                key=BENCHMARKS.index,
                default="inventory",
            ),
            (f"C = 1 needs no certificate: {ONE_UNIT}.",) if from_one else (),
        )

    def applied_to(self, report: FileReport) -> FileReport:
        """Return the report, marked `insufficient` if the file is valid but does not imply the guarantee."""
        if not report.verified:
            return report
        if report.guarantee is None:
            kind = kind_named(report.kind)
            reason = (kind and kind.why_no_guarantee) or "it is valid, but proves no lower bound"
            reason += UNIFORM_MEANS if self.valuations == UNIFORM and "uniform" in reason else ""
        else:
            reason = self._shortfall(report.guarantee)
        return replace(report, status="insufficient", reason=reason) if reason else report

    def _shortfall(self, proved: Guarantee) -> str:
        """Return the first way in which `proved` falls short, or an empty string if it does not."""
        if proved.valuations.alpha > self.valuations.alpha:
            narrow, wide = (phrases.valuations(one.valuations.alpha, False) for one in (proved, self))
            reason = f"it is valid for {narrow}, a narrower class than the {wide} that were asked for"
            return reason + (UNIFORM_MEANS if self.valuations == UNIFORM else "")
        if BENCHMARKS.index(proved.benchmark) < BENCHMARKS.index(self.benchmark):
            return (
                f"it is valid against {PRICES[proved.benchmark]}, and {PRICES[self.benchmark]} may earn more"
            )
        if self.bound is not None and proved.bound < self.bound:
            less, more = map(phrases.percent_exactly, (proved.bound, self.bound))
            return f"it proves {less}, which is less than the {more} that was asked for"
        for wanted in self.capacities:
            if not proved.capacities.includes(wanted):
                covered, asked = (
                    phrases.capacities(one.first, one.last) for one in (proved.capacities, wanted)
                )
                return f"it covers {covered}, but {asked} was asked for"
        return ""
