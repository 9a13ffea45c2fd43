"""A row of the benchmark's table: what is measured, what it is compared with, and its target."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from benchmarks.measure import Cost, Measurement

HEADING = "| Work | Seconds | MB | Ratio | Target | Met |\n|---|--:|--:|---|---|---|"


@dataclass(frozen=True)
class Figures:
    cost: Cost
    ratio: str = ""
    target: str = ""
    met: bool = True

    def __str__(self) -> str:
        memory = f"{self.cost.megabytes:.0f}" if self.cost.megabytes else ""
        met = ("yes" if self.met else "**no**") if self.target else ""
        return f"{self.cost.seconds:,.2f} | {memory} | {self.ratio} | {self.target} | {met}"


@dataclass(frozen=True)
class Row:
    work: str
    figures: Callable[[], Figures]  # measures them


def faster(
    work: str, cost: Measurement, baseline: Measurement, least: int, megabytes: float = math.inf
) -> Row:
    """The work must be at least `least` times as fast as the baseline."""

    def figures() -> Figures:
        ratio = baseline().seconds / cost().seconds
        met = ratio >= least and cost().megabytes < megabytes
        target = f"at least {least:,}×{_memory(megabytes)}"
        return Figures(cost(), f"{ratio:,.0f}× faster than the baseline", target, met)

    return Row(work, figures)


def within(
    work: str, cost: Measurement, other: Measurement, name: str, most: float, megabytes: float = math.inf
) -> Row:
    """The work may take at most `most` times as long as the other, which the table calls `name`."""

    def figures() -> Figures:
        ratio = cost().seconds / other().seconds
        met = ratio <= most and cost().megabytes < megabytes
        return Figures(cost(), f"{ratio:.2f}× {name}", f"at most {most}×{_memory(megabytes)}", met)

    return Row(work, figures)


def _memory(megabytes: float) -> str:
    return "" if megabytes == math.inf else f", under {megabytes:,} MB"
