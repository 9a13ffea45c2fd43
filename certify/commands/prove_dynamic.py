"""`prove` against fully dynamic prices, where the two sides do not meet and a target may lie between them."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from certify.check.verdict import Limits
from certify.commands.outcome import Counterexample, Gap, ProveResult, beside, joined, range_label
from certify.commands.prove_blocks import worst_counterexample
from certify.errors import InputError
from certify.exact import exact_text, to_fmpq, to_fraction, upper_text
from certify.jobs.batches import Progress, Sweep
from certify.jobs.journal import Journal
from certify.jobs.workers import Workers
from certify.request import Capacities, Valuations
from certify.search import blocks
from certify.search.arithmetic import DEFAULT_PRECISION
from certify.search.block_bound.dynamic.cover import LARGEST_CAPACITY
from certify.search.block_bound.dynamic.settle import MHR, Reached, certificate_of, settle, without_lines
from certify.search.block_bound.writer import tail_block
from certify.search.block_enclosure import enclose_in_blocks
from certify.search.block_plan import BlockPlan, past_the_limit, plan_blocks
from certify.search.checked import CheckedCertificate
from certify.search.fixed_service import counterexample as fixed_service
from certify.search.lower_bound.extent import QUICK_CAPACITY
from certify.search.worst_case import worst_capacity

# Up to these targets no counterexample of the kind is known, so none is looked for.
SAFE_FROM_INVENTORY, SAFE_FROM_FIXED_SERVICE = Fraction("0.9755"), Fraction("0.96")
HARDEST_CAPACITIES = range(2, 10)  # the bound from below falls up to the last of these, and then rises
WORK_PER_CAPACITY, WORK_PER_SQUARE = 10**6, 100  # the search at C counts as the first, and C² of the second


def prove_dynamic(
    target: Fraction,
    asked: Capacities,
    valuations: Valuations,
    path: Path | None,
    limits: Limits,
    workers: Workers,
    progress: Progress | None,
    precision: int = DEFAULT_PRECISION,
) -> ProveResult:
    """First the counterexamples, then lines for the capacities that remain, then both sides of any gap."""
    if valuations != MHR:
        advice = "; a guarantee for mhr covers them" if valuations.alpha > 1 else "; regular covers them"
        raise InputError(f"benchmark: dynamic goes with mhr or regular valuations, not {valuations}{advice}")
    aim = blocks.Target(to_fmpq(target), MHR, precision)
    plan = plan_blocks(aim.bound, asked, limits)
    if plan.refusal:
        raise InputError(plan.refusal)
    with Journal(("dynamic", aim, asked, plan), path) as journal:
        work = _Work(target, limits, Sweep(workers, journal, progress), path)
        remaining = [plan.walked]
        if target > SAFE_FROM_INVENTORY:
            remaining = work.refute_by_inventory(aim, plan)
        if target > SAFE_FROM_FIXED_SERVICE:
            remaining = work.refute_by_fixed_service(remaining)
        if plan.beyond is not None:
            reason = past_the_limit(limits.max_block_capacity)
            if not work.refutations:
                raise InputError(reason)
            work.untried.append((plan.beyond, reason))
        work.cover([span for span in remaining if span])
        if plan.tail is not None:
            work.reached.append(Reached(target, tail_block(plan.tail)))
        return work.conclude(asked)


@dataclass(frozen=True)
class _FixedService:
    best: Counterexample | None
    record = None  # found again on resuming: there are only a few


def _try_fixed_service(target: Fraction | None, capacity: int, record: Any = None) -> _FixedService:
    found = fixed_service.refute(capacity, None if target is None else to_fmpq(target))
    if found is None:
        return _FixedService(None)
    return _FixedService(Counterexample(capacity, to_fraction(found.ratio), found.certificate))


@dataclass
class _Work:
    target: Fraction
    limits: Limits
    sweep: Sweep
    path: Path | None
    reached: list[Reached] = field(default_factory=list)
    refutations: list[tuple[Capacities, CheckedCertificate]] = field(default_factory=list)
    counterexamples: list[Counterexample] = field(default_factory=list)
    near_misses: dict[int, Counterexample | None] = field(default_factory=dict)  # fixed service, by capacity
    untried: list[tuple[Capacities, str]] = field(default_factory=list)

    def refute_by_inventory(self, aim: blocks.Target, plan: BlockPlan) -> list[range]:
        """An inventory-based policy is a dynamic one. Returns the capacities that are not refuted."""
        pieces = blocks.settle_in_blocks(aim, replace(plan, tail=None, beyond=None), self.sweep)
        refuted = [piece for piece in pieces if piece.outcome == "refuted"]
        for span in joined([piece.capacities for piece in refuted]):
            run = [piece for piece in refuted if span.includes(piece.capacities)]
            self.refutations.append((span, blocks.certificate_of(aim, run)))
        if refuted:
            largest = min(QUICK_CAPACITY, self.limits.max_capacity)
            self.counterexamples.append(worst_counterexample(aim, refuted, None, largest))
        others = joined([piece.capacities for piece in pieces if piece.outcome != "refuted"])
        return [range(span.first, (span.last or 0) + 1) for span in others]

    def refute_by_fixed_service(self, spans: list[range]) -> list[range]:
        most = min(fixed_service.LARGEST_CAPACITY, self.limits.max_capacity)
        small = [one for one in range(2, most + 1) if any(one in span for span in spans)]
        task = partial(_try_fixed_service, self.target)
        with closing(self.sweep.run(task, small, len(small), name="fixed ")) as results:
            for capacity, best in zip(small, (result.best for result in results), strict=True):
                if best is not None and best.ratio < self.target:
                    self.refutations.append((Capacities.only(capacity), best.certificate))
                    self.counterexamples.append(best)
                    spans = _without(spans, capacity)
                else:
                    self.near_misses[capacity] = best
        return spans

    def cover(self, spans: list[range]) -> None:
        searched = [one for span in spans for one in range(span.start, min(span.stop, LARGEST_CAPACITY + 1))]
        refusal = self._refusal(searched)
        if refusal:
            # One counterexample, or one capacity that stays undecided, still answers for the whole range.
            hardest = [] if self.refutations else [one for one in searched if one in HARDEST_CAPACITIES][-1:]
            searched = [] if self._refusal(hardest) else hardest
        task = partial(settle, self.target)
        with closing(self.sweep.run(task, searched, len(searched), name="cover ")) as results:
            self.reached += results
        if not refusal:
            large = [range(max(span.start, LARGEST_CAPACITY + 1), span.stop) for span in spans]
            self.reached += [without_lines(self.target, _capacities(span)) for span in large if span]
        elif self.refutations or any(one.bound < self.target for one in self.reached):
            rest = _without(spans, searched[0]) if searched else spans
            self.untried += [(_capacities(span), f"not tried: {refusal}") for span in rest]
        else:
            raise InputError(refusal)

    def _refusal(self, capacities: Sequence[int]) -> str:
        steps = sum(WORK_PER_CAPACITY + WORK_PER_SQUARE * one**2 for one in capacities)
        if max(capacities, default=0) > self.limits.max_capacity:
            limit, flag = f"this needs C past the limit of {self.limits.max_capacity}", "max-capacity"
        elif steps > self.limits.max_work:
            limit = f"the search would take about {steps} steps, past the limit of {self.limits.max_work}"
            flag = "max-work"
        else:
            return ""
        return f"{limit}; narrow --capacity or raise --{flag}"

    def conclude(self, asked: Capacities) -> ProveResult:
        proved = _consecutive([one for one in self.reached if one.bound == self.target])
        gaps = [
            self._gap(*run) for run in _consecutive([one for one in self.reached if one.bound < self.target])
        ]
        whole = not (self.refutations or gaps or self.untried)
        refutations = sorted(self.refutations, key=lambda pair: pair[0].first)
        untried = sorted(self.untried, key=lambda pair: pair[0].first)
        worst = min(self.counterexamples, key=lambda one: one.ratio, default=None)
        return ProveResult(
            self.target,
            MHR,
            tuple(Capacities(span.first, span.last or asked.last) for span, _ in proved),
            tuple(joined([span for span, _ in refutations])),
            tuple(joined([*(gap.capacities for gap in gaps), *(span for span, _ in untried)])),
            tuple(
                certificate_of(run).written_to(self.path if whole else self._beside("", span))
                for span, run in proved
            ),
            worst and _written(worst, beside(self.path, "counterexample")),
            (*map(_both_sides, gaps), *(f"C = {span}: {reason}" for span, reason in untried)),
            tuple(
                one.written_to(self._beside("refuted-", span))
                for span, one in refutations
                if worst is None or one is not worst.certificate
            ),
            "blocks",
            "dynamic",
            tuple(gaps),
        )

    def _gap(self, span: Capacities, run: list[Reached]) -> Gap:
        lower = certificate_of(run).written_to(self._beside("lower-", span))
        upper = _written(self._upper_side(span), self._beside("upper-", span))
        return Gap(span, min(one.bound for one in run), lower, upper)

    def _upper_side(self, span: Capacities) -> Counterexample:
        """Fixed service times do worse than an inventory-based policy shows, and worse as C grows."""
        capacity = min(span.last or span.first, fixed_service.LARGEST_CAPACITY)
        if capacity >= span.first:
            if capacity not in self.near_misses:
                self.near_misses[capacity] = _try_fixed_service(None, capacity).best
            if best := self.near_misses[capacity]:
                return best
        enclosure = enclose_in_blocks(MHR, 9, worst_capacity(span, to_fmpq(MHR.alpha)))
        return Counterexample(enclosure.capacity, to_fraction(enclosure.ratio), enclosure.counterexample)

    def _beside(self, label: str, span: Capacities) -> Path | None:
        return beside(self.path, label + range_label(span))


def _both_sides(gap: Gap) -> str:
    where = "" if gap.capacities.first == gap.capacities.last else f" at C = {gap.upper.capacity}"
    return (
        f"C = {gap.capacities}: static pricing always earns at least {exact_text(gap.lower)} of the best "
        f"dynamic revenue, and in one system{where} at most {upper_text(gap.upper.ratio, 5)}"
    )


def _written(counterexample: Counterexample, path: Path | None) -> Counterexample:
    return replace(counterexample, certificate=counterexample.certificate.written_to(path))


def _capacities(span: range) -> Capacities:
    return Capacities(span.start, span.stop - 1)


def _without(spans: list[range], capacity: int) -> list[range]:
    parts = (
        (range(span.start, min(span.stop, capacity)), range(max(span.start, capacity + 1), span.stop))
        for span in spans
    )
    return [part for pair in parts for part in pair if part]


def _consecutive(reached: list[Reached]) -> list[tuple[Capacities, list[Reached]]]:
    spans = joined([one.capacities for one in reached])
    return [(span, [one for one in reached if span.includes(one.capacities)]) for span in spans]
