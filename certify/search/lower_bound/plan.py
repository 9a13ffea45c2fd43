"""Decides, before any search, which capacities need an entry and whether that is within the limits."""

from dataclasses import dataclass

from flint import fmpq

from certify.capacities import Capacities
from certify.check.verdict import Limits
from certify.search.lower_bound.assembly import tail_start
from certify.search.refusals import (
    PASSES_PER_ENTRY,
    QUICK_CAPACITY,
    QUICK_STEPS,
    past_the_limit,
    too_much_work,
)


@dataclass(frozen=True)
class Plan:
    listed: range  # each of these capacities gets an entry
    tail: int | None  # Theorem 1's bound G(C) proves every capacity from here on
    refusal: str = ""  # why the search will not be attempted

    @property
    def is_quick(self) -> bool:
        return not self.listed or (_steps(self.listed) <= QUICK_STEPS and self.listed[-1] <= QUICK_CAPACITY)


def plan_entries(bound: fmpq, asked: Capacities, limits: Limits) -> Plan:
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
    span = Capacities(listed.start, listed.stop - 1)
    if listed.stop - 1 > limits.max_capacity:
        return Plan(listed, tail, _too_large(limits))
    return Plan(listed, tail, too_much_work(span, _steps(listed), limits))


def _steps(listed: range) -> int:
    return PASSES_PER_ENTRY * len(listed) * (listed.start + listed.stop - 1) // 2


def _too_large(limits: Limits) -> str:
    return past_the_limit(limits.max_capacity, "--max-capacity")


def batch_size(solver: str) -> int:
    """Return how many capacities go to a worker at once: enough to outweigh the cost of sending them."""
    return 32 if solver == "newton" else 2
