"""Blocks of capacities: one certificate for each range that is proved or refuted (docs/blocks.md)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from certify.capacities import Capacities, difference
from certify.errors import InputError, UndecidedError
from certify.jobs.batches import Runner
from certify.proving.methods import EnclosingMethod
from certify.proving.outcome import Counterexample, RangeOutcome, runs
from certify.proving.request import ConstantWanted, Request
from certify.search.blocks.enclosure import enclose_in_blocks, estimate, refutation_just_above
from certify.search.blocks.plan import VALUES_PER_SEARCH, blocking_steps, plan_blocks
from certify.search.blocks.walk import FoundBlock, certificate_of, walk
from certify.search.blocks.writer import blocks_bytes
from certify.search.checked import CheckedCertificate, RejectedError
from certify.search.goal import Enclosure, Goal
from certify.search.refusals import PASSES_PER_ENTRY, QUICK_CAPACITY
from certify.search.worst_case import worst_capacity
from certify.search.writer import document_bytes

VALUES_PER_ROW = 100  # a row of a table is counted as this many values of Erlang's formula
COUNTEREXAMPLE_DIGITS = 9


class Blocks(EnclosingMethod):
    """Walks up through the capacities, and proves or refutes the target for a whole block at a time."""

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
        try:
            return self._search(runner, check_each=False)
        except RejectedError:  # floats misled the search somewhere: find the block, and try harder there
            return self._search(runner, check_each=True)

    def _search(self, runner: Runner, check_each: bool) -> list[RangeOutcome]:
        request, limits, [plan] = self.request, self.request.limits, self.plans
        blocks = walk(request, plan, runner, check_each=check_each)
        refuted = [found for found in blocks if found.status == "refuted"]
        if plan.beyond and not refuted:
            raise InputError(blocks[-1].reason)
        outcomes = outcomes_of(request, blocks)
        if not refuted:
            return outcomes
        # Those who did not ask for blocks still get a `system` counterexample wherever one can be made.
        largest = min(limits.max_capacity, limits.max_work // PASSES_PER_ENTRY)
        worst = worst_counterexample(request, refuted, QUICK_CAPACITY if request.rule else largest)
        return with_counterexample(outcomes, worst)

    def enclose(self, digits: int, capacity: int, record: Any) -> Enclosure:
        """No record is kept, since finding the blocks again is quicker than checking them twice."""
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


def outcomes_of(
    goal: Goal, blocks: Sequence[FoundBlock], key: Callable[[FoundBlock], object] = lambda found: found.status
) -> list[RangeOutcome]:
    """Join neighbouring blocks that have equal keys into one certificate, and return their outcomes."""
    decided = runs([found for found in blocks if found.block], key)
    return [
        *(RangeOutcome(capacities, run[0].status, certificate_of(goal, run)) for capacities, run in decided),
        *(RangeOutcome.undecided(found.capacities, found.reason) for found in blocks if found.reason),
    ]


def with_counterexample(outcomes: list[RangeOutcome], worst: Counterexample) -> list[RangeOutcome]:
    return [replace(part, counterexample=worst) if part.status == "refuted" else part for part in outcomes]


def worst_counterexample(goal: Goal, refuted: list[FoundBlock], largest_system: int) -> Counterexample:
    """Return the counterexample with the least share, among the capacities of these refuting blocks.

    Against inventory-based prices it is a `system`, up to the capacity `largest_system`. Otherwise it is a
    refutation of one capacity.
    """
    from certify.search.system.counterexample import find_counterexample  # a proof need not wait for it

    span = Capacities(refuted[0].capacities.first, refuted[-1].capacities.last)
    capacity = worst_capacity(span, goal.alpha, goal.benchmark)
    system_fits = goal.benchmark == "inventory" and capacity <= largest_system
    if system_fits and (found := find_counterexample(goal, capacity)):
        return Counterexample.checked(capacity, found.ratio, document_bytes(found.system))
    worst = worst_block(goal, capacity)
    if worst.ratio < goal.target:
        return worst
    # The target is so close to the exact share that only the refutation's own block has the digits.
    own = next(
        (found for found in refuted if found.capacities.includes(Capacities.only(capacity))), refuted[0]
    )
    return Counterexample.checked(own.capacities.first, goal.bound, blocks_bytes(goal, [own.block]))


def worst_block(goal: Goal, capacity: int) -> Counterexample:
    """Return the worst system of this capacity as a block refutation, whether or not it refutes the goal."""
    worst = estimate(goal, capacity, COUNTEREXAMPLE_DIGITS)
    return Counterexample.checked(capacity, *refutation_just_above(goal, worst))
