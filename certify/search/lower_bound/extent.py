"""Decides, before any search, which capacities need an entry and whether that is within the limits."""

from dataclasses import dataclass

from flint import fmpq

from certify.check.verdict import Limits
from certify.request import Capacities
from certify.search.lower_bound.assembly import tail_start

PASSES_PER_ENTRY = 10  # lines and cells in a typical entry, each costing C steps
QUICK_STEPS, QUICK_CAPACITY = 8_000_000, 20_000  # each takes a few seconds


@dataclass(frozen=True)
class Plan:
    listed: range
    tail: int | None  # G settles every capacity from here on
    refusal: str = ""  # why the sweep will not be attempted

    @property
    def is_quick(self) -> bool:
        return not self.listed or (_steps(self.listed) <= QUICK_STEPS and self.listed[-1] <= QUICK_CAPACITY)


def plan_sweep(bound: fmpq, asked: Capacities, limits: Limits) -> Plan:
    """A finite range gets an entry for each capacity; only if that is too much is the tail used for it."""
    if asked.last is not None:
        whole = _within(limits, range(asked.first, asked.last + 1), None)
        if not whole.refusal:
            return whole
    tail = tail_start(bound, asked.first, min(limits.max_capacity, asked.last or limits.max_capacity))
    if tail is not None:
        return _within(limits, range(asked.first, tail), tail)
    return whole if asked.last is not None else Plan(range(0), None, _too_large(limits))


def _within(limits: Limits, listed: range, tail: int | None) -> Plan:
    if listed.stop - 1 > limits.max_capacity:
        return Plan(listed, tail, _too_large(limits))
    steps = _steps(listed)
    if steps > limits.max_work:
        span = Capacities(listed.start, listed.stop - 1)
        refusal = f"C = {span} would take about {steps} steps, past the limit of {limits.max_work}"
        return Plan(listed, tail, f"{refusal}; narrow --capacity or raise --max-work")
    return Plan(listed, tail)


def _steps(listed: range) -> int:
    return PASSES_PER_ENTRY * len(listed) * (listed.start + listed.stop - 1) // 2


def _too_large(limits: Limits) -> str:
    return f"this needs C past the limit of {limits.max_capacity}; narrow --capacity or raise --max-capacity"


def batch_size(solver: str) -> int:
    """Capacities in a task: enough to outweigh the cost of sending it."""
    return 32 if solver == "newton" else 2
