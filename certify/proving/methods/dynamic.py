"""Against fully dynamic prices under every service law (docs/dynamic.md).

Proofs and counterexamples do not meet here, so a target can lie between them. The method looks for
counterexamples first, then for lines at the capacities that remain, and gives both sides of any gap.
"""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from certify.capacities import Capacities, difference
from certify.errors import InputError
from certify.exact import exact_text, to_fmpq, to_fraction, upper_text
from certify.jobs.batches import Runner
from certify.proving.methods import Method
from certify.proving.methods.blocks import outcomes_of, worst_block
from certify.proving.outcome import Counterexample, Gap, RangeOutcome, runs
from certify.proving.request import Request
from certify.search.block_bound.dynamic.cover import LARGEST_CAPACITY
from certify.search.block_bound.dynamic.one_capacity import (
    ProvedBlock,
    best_block,
    certificate_of,
    without_lines,
)
from certify.search.blocks.plan import BlockPlan, plan_blocks
from certify.search.blocks.walk import walk
from certify.search.blocks.writer import tail_block
from certify.search.fixed_service import counterexample as fixed_service
from certify.search.lower_bound.plan import QUICK_CAPACITY
from certify.search.refusals import past_the_limit

# Up to these targets no counterexample of the kind is known, so none is looked for.
SAFE_FROM_INVENTORY, SAFE_FROM_FIXED_SERVICE = Fraction("0.9755"), Fraction("0.96")
HARDEST_CAPACITIES = range(2, 10)  # the bound from below falls up to the last of these, and then rises
WORK_PER_CAPACITY, WORK_PER_SQUARE = 10**6, 100  # the search at C counts as the first, plus C² of the second


@dataclass(frozen=True)
class _FixedService:
    best: Counterexample | None
    record = None  # found again on resuming: there are only a few


def _try_fixed_service(target: Fraction | None, capacity: int, record: Any = None) -> _FixedService:
    found = fixed_service.refute(capacity, None if target is None else to_fmpq(target))
    return _FixedService(
        Counterexample(capacity, to_fraction(found.ratio), found.certificate) if found else None
    )


class Dynamic(Method):
    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.plan = plan_blocks(request.bound, request.capacities, request.limits)
        self.refusal = self.plan.refusal

    def search(self, runner: Runner) -> list[RangeOutcome]:
        plan, target = self.plan, self.request.target
        refuted = self._refute(plan.searched, runner) if plan.searched else []
        too_large = past_the_limit(self.request.limits.max_block_capacity)
        if plan.beyond and not refuted:
            raise InputError(too_large)
        remaining = difference(filter(None, [plan.searched]), [outcome.capacities for outcome in refuted])
        blocks, untried = self._cover(remaining, bool(refuted), runner)
        blocks += [ProvedBlock(target, tail_block(plan.tail))] if plan.tail else []
        untried += [RangeOutcome.undecided(plan.beyond, too_large)] if plan.beyond else []
        covered = [self._outcome(*run) for run in runs(blocks, lambda proved: proved.bound == target)]
        return [*refuted, *covered, *untried]

    def _refute(self, searched: Capacities, runner: Runner) -> list[RangeOutcome]:
        request, refuted = self.request, []
        if request.target > SAFE_FROM_INVENTORY:  # an inventory-based policy is a dynamic one
            goal = replace(request, benchmark="inventory")
            blocks = walk(goal, BlockPlan(searched, None, None), runner)
            largest = min(QUICK_CAPACITY, request.limits.max_capacity)
            refuted = outcomes_of(goal, [found for found in blocks if found.status == "refuted"], largest)
        if request.target > SAFE_FROM_FIXED_SERVICE:
            most = min(fixed_service.LARGEST_CAPACITY, request.limits.max_capacity)
            spans = difference([searched], [Capacities(most + 1, None), *(one.capacities for one in refuted)])
            small = [capacity for span in spans for capacity in span.each()]
            job = partial(_try_fixed_service, request.target)
            with closing(runner.run(job, small, len(small), name="fixed ")) as results:
                for best in (result.best for result in results):
                    if best is not None and best.ratio < request.target:
                        only = Capacities.only(best.capacity)
                        refuted.append(RangeOutcome(only, "refuted", best.certificate, best))
        return refuted

    def _cover(
        self, spans: list[Capacities], any_refuted: bool, runner: Runner
    ) -> tuple[list[ProvedBlock], list[RangeOutcome]]:
        """Return the best blocks found for these capacities, and outcomes for those that were not tried."""
        target, small = self.request.target, difference(spans, [Capacities(LARGEST_CAPACITY + 1, None)])
        searched = [capacity for span in small for capacity in span.each()]
        if refusal := self._refusal(searched):
            # One counterexample, or one capacity that stays undecided, still answers for the whole range.
            hardest = [] if any_refuted else [one for one in searched if one in HARDEST_CAPACITIES][-1:]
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
        capacity = min(span.last or span.first, fixed_service.LARGEST_CAPACITY)
        best = _try_fixed_service(None, capacity).best if capacity >= span.first else None
        return best or worst_block(replace(self.request, benchmark="inventory"), span)
