"""Blocks of capacities: one certificate for each range that is proved or refuted (docs/blocks.md)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from certify.capacities import Capacities, difference
from certify.check.erlang import blocking_steps
from certify.errors import InputError, UndecidedError
from certify.jobs.batches import Runner
from certify.proving.methods import EnclosingMethod
from certify.proving.outcome import Counterexample, RangeOutcome, runs
from certify.proving.request import ConstantWanted, Request
from certify.search.blocks.enclosure import enclose_in_blocks
from certify.search.blocks.plan import VALUES_PER_SEARCH, plan_blocks
from certify.search.blocks.walk import FoundBlock, certificate_of, walk
from certify.search.blocks.writer import blocks_bytes
from certify.search.checked import CheckedCertificate
from certify.search.goal import Enclosure, Goal
from certify.search.lower_bound.plan import PASSES_PER_ENTRY, QUICK_CAPACITY
from certify.search.system.counterexample import find_counterexample
from certify.search.worst_case import worst_capacity
from certify.search.writer import document_bytes

VALUES_PER_ROW = 100  # a row of a table is counted as this many values of Erlang's formula
COUNTEREXAMPLE_DIGITS = 9


class Blocks(EnclosingMethod):
    def __init__(self, request: Request) -> None:
        super().__init__(request)
        wanted, parts = request.constant, [request.capacities]
        if wanted:  # the worst capacity is enclosed by itself, and the walk takes those on either side
            parts = difference(parts, [Capacities.only(wanted.worst)])
        self.plans = [plan_blocks(request.bound, part, request.limits) for part in parts]
        self.refusal = next((plan.refusal for plan in self.plans if plan.refusal), "")
        if wanted:
            self.refusal = self._refusal_to_enclose(wanted) or self.refusal

    def _refusal_to_enclose(self, wanted: ConstantWanted) -> str:
        limits, listed = self.request.limits, self.request.capacities.each() if wanted.table else range(0)
        values = VALUES_PER_SEARCH + VALUES_PER_ROW * len(listed)
        if values * blocking_steps(max(wanted.worst, listed.stop)) > limits.max_work:
            return f"capacity: too much for the limit of {limits.max_work}; narrow it or raise --max-work"
        if listed and listed[-1] > limits.max_block_capacity:
            return "capacity: the table ends past the limit; raise it with --max-block-capacity"
        if any(plan.beyond for plan in self.plans):
            return "capacity: the range needs more; raise --max-block-capacity"
        return ""

    def search(self, runner: Runner) -> list[RangeOutcome]:
        request, limits, [plan] = self.request, self.request.limits, self.plans
        blocks = walk(request, plan, runner)
        if plan.beyond and not any(found.status == "refuted" for found in blocks):
            raise InputError(blocks[-1].reason)
        # Those who did not ask for blocks still get a `system` counterexample wherever one can be made.
        largest = min(limits.max_capacity, limits.max_work // PASSES_PER_ENTRY)
        return outcomes_of(request, blocks, QUICK_CAPACITY if request.rule else largest)

    def enclose(self, digits: int, capacity: int, record: Any) -> Enclosure:
        return enclose_in_blocks(self.request, digits, capacity)

    def rule_out_others(
        self, worst: Enclosure, runner: Runner
    ) -> tuple[CheckedCertificate, list[CheckedCertificate]]:
        """A `block-bound` states one bound, so each side of the worst capacity gets its own certificate."""
        sides = [walk(self.request, plan, runner) for plan in self.plans]
        blocks = [found for side in sides for found in side]
        for found in blocks:
            if found.status != "proved":
                reason = found.reason or "it is worse"
                raise UndecidedError(f"C = {found.capacities} could not be ruled out: {reason}")
        blocks = sorted([*blocks, worst.cover], key=lambda found: found.capacities.first)
        lower = certificate_of(replace(self.request, bound=worst.lower), blocks)
        return lower, [certificate_of(self.request, side) for side in sides]


def outcomes_of(goal: Goal, blocks: Sequence[FoundBlock], largest_system: int) -> list[RangeOutcome]:
    """Join blocks into outcomes, and give the first refuted one the worst counterexample of them all.

    The counterexample is of the kind `system` up to the capacity `largest_system`, and one block past it.
    """
    outcomes = [RangeOutcome.undecided(found.capacities, found.reason) for found in blocks if found.reason]
    refuted = [found for found in blocks if found.status == "refuted"]
    for capacities, run in runs([found for found in blocks if found.block], lambda found: found.status):
        worst = _worst_counterexample(goal, refuted, largest_system) if run[:1] == refuted[:1] else None
        outcomes.append(RangeOutcome(capacities, run[0].status, certificate_of(goal, run), worst))
    return outcomes


def worst_block(goal: Goal, capacities: Capacities) -> Counterexample:
    """Return the worst system in a range as a block refutation, whether or not it refutes the goal."""
    worst = enclose_in_blocks(goal, COUNTEREXAMPLE_DIGITS, worst_capacity(capacities, goal.alpha))
    return Counterexample.checked(worst.capacity, worst.ratio, worst.counterexample)


def _worst_counterexample(goal: Goal, refuted: list[FoundBlock], largest_system: int) -> Counterexample:
    span = Capacities(refuted[0].capacities.first, refuted[-1].capacities.last)
    capacity = worst_capacity(span, goal.alpha)
    if capacity <= largest_system and (found := find_counterexample(goal, capacity)):
        return Counterexample.checked(capacity, found.ratio, document_bytes(found.system))
    worst = worst_block(goal, Capacities.only(capacity))
    if worst.ratio < goal.target:
        return worst
    # The target is so close to the exact share that only the refutation's own block has the digits.
    return Counterexample.checked(span.first, goal.bound, blocks_bytes(goal, [refuted[0].block]))
