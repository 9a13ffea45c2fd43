"""Against fully dynamic prices under every service law (docs/dynamic.md).

Proofs and counterexamples do not meet here, so a target can lie between them. The method looks for
counterexamples first, then for lines at the capacities that remain, and gives both sides of any gap.
"""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from certify.capacities import Capacities, difference
from certify.errors import InputError
from certify.exact import exact_text, upper_text
from certify.jobs.batches import Runner
from certify.proving.methods import Method
from certify.proving.methods.blocks import worst_block
from certify.proving.methods.fixed_service import refusal_for, refute_within_limits
from certify.proving.outcome import Counterexample, Gap, RangeOutcome, runs
from certify.proving.request import Request
from certify.search.block_bound.dynamic.cover import LARGEST_CAPACITY
from certify.search.block_bound.dynamic.one_capacity import (
    ProvedBlock,
    best_block,
    certificate_of,
    without_lines,
)
from certify.search.blocks.plan import plan_blocks
from certify.search.blocks.writer import tail_block
from certify.search.refusals import past_the_limit
from certify.search.worst_case import worst_capacity

HARDEST_CAPACITIES = range(2, 10)  # the bound from below falls up to the last of these, and then rises
WORK_PER_CAPACITY, WORK_PER_SQUARE = 10**6, 100  # the search at C counts as the first, plus C² of the second


class Dynamic(Method):
    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.plan = plan_blocks(request.bound, request.capacities, request.limits)
        self.refusal = self.plan.refusal

    def search(self, runner: Runner) -> list[RangeOutcome]:
        plan, target = self.plan, self.request.target
        outcomes = refute_within_limits(self.request, plan.searched, runner) if plan.searched else []
        any_refuted = any(outcome.status == "refuted" for outcome in outcomes)
        too_large = past_the_limit(self.request.limits.max_block_capacity)
        if plan.beyond and not any_refuted:
            raise InputError(too_large)
        remaining = difference(filter(None, [plan.searched]), [outcome.capacities for outcome in outcomes])
        blocks, untried = self._cover(remaining, any_refuted, runner)
        blocks += [ProvedBlock(target, tail_block(plan.tail))] if plan.tail else []
        untried += [RangeOutcome.undecided(plan.beyond, too_large)] if plan.beyond else []
        covered = [self._outcome(*run) for run in runs(blocks, lambda proved: proved.bound == target)]
        return [*outcomes, *covered, *untried]

    def _cover(
        self, spans: list[Capacities], any_refuted: bool, runner: Runner
    ) -> tuple[list[ProvedBlock], list[RangeOutcome]]:
        """Return the best blocks found for these capacities, and outcomes for those that were not tried."""
        target, small = self.request.target, difference(spans, [Capacities(LARGEST_CAPACITY + 1, None)])
        searched = [capacity for span in small for capacity in span.each()]
        if refusal := self._refusal(searched):
            # One counterexample, or one capacity that stays undecided, still answers for the whole range.
            hard = [capacity for capacity in searched if capacity in HARDEST_CAPACITIES]
            hardest = [] if any_refuted else hard[-1:]
            searched = [] if self._refusal(hardest) else hardest
        job = partial(best_block, target)
        with closing(runner.run(job, searched, len(searched), name="cover ")) as results:
            blocks = list(results)
        rest = difference(spans, map(Capacities.only, searched))
        if not refusal:
            return [*blocks, *(without_lines(target, span) for span in rest)], []
        if any_refuted or any(proved.bound < target for proved in blocks):
            return blocks, [RangeOutcome.undecided(span, f"not tried: {refusal}") for span in rest]
        raise InputError(refusal)

    def _refusal(self, capacities: Sequence[int]) -> str:
        limits = self.request.limits
        if max(capacities, default=0) > limits.max_capacity:
            return past_the_limit(limits.max_capacity, "--max-capacity")
        steps = sum(WORK_PER_CAPACITY + WORK_PER_SQUARE * capacity**2 for capacity in capacities)
        refusal = f"the search would take about {steps} steps, past the limit of {limits.max_work}"
        return f"{refusal}; narrow --capacity or raise --max-work" if steps > limits.max_work else ""

    def _outcome(self, span: Capacities, blocks: list[ProvedBlock]) -> RangeOutcome:
        lower, certificate = min(proved.bound for proved in blocks), certificate_of(blocks)
        if lower == self.request.target:
            return RangeOutcome(span, "proved", certificate)
        upper = self._upper_side(span)
        where = "" if span.first == span.last else f" at C = {upper.capacity}"
        reason = (
            f"static pricing always earns at least {exact_text(lower)} of the best dynamic revenue, "
            f"and in one system{where} at most {upper_text(upper.ratio, 5)}"
        )
        return replace(RangeOutcome.undecided(span, reason), gap=Gap(span, lower, certificate, upper))

    def _upper_side(self, span: Capacities) -> Counterexample:
        """Return the worst system known in the range. It has fixed service times, if the limits allow."""
        capacity = worst_capacity(span, self.request.alpha, "fixed-service")
        if not refusal_for(Capacities.only(capacity), self.request.limits):
            return worst_block(replace(self.request, benchmark="fixed-service"), capacity)
        return worst_block(
            replace(self.request, benchmark="inventory"), worst_capacity(span, self.request.alpha)
        )
