"""The paper's lemmas: each capacity gets an entry of a `lower-bound`, or a counterexample (docs/proof.md)."""

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any

from certify.capacities import Capacities, difference, union
from certify.errors import InputError, UndecidedError
from certify.jobs.batches import Runner
from certify.proving.methods import EnclosingMethod
from certify.proving.outcome import Counterexample, RangeOutcome
from certify.proving.request import ConstantWanted, Request
from certify.search.checked import CheckedCertificate, RejectedError
from certify.search.goal import Enclosure
from certify.search.lower_bound.assembly import assemble
from certify.search.lower_bound.enclosure import enclose
from certify.search.lower_bound.one_capacity import Covered, Decision, Open, decide
from certify.search.lower_bound.plan import Plan, batch_size, plan_entries
from certify.search.refusals import PASSES_PER_ENTRY
from certify.search.system.counterexample import Refuted
from certify.search.worst_case import worst_capacity
from certify.search.writer import document_bytes

BYTES_PER_STATE = 23  # the size of a counterexample for each unit, besides twice the digits asked for


class Lemmas(EnclosingMethod):
    rule = "lemmas"

    def __init__(self, request: Request) -> None:
        if request.constant:  # only chords can come as close to the exact share as `sharp` needs
            super().__init__(replace(request, cell_rule="chord"))
            self.plan = _plan_for_constant(request, request.constant)
        else:
            super().__init__(request)
            self.plan = plan_entries(request.bound, request.capacities, request.limits)
        self.refusal = self.plan.refusal

    def search(self, runner: Runner) -> list[RangeOutcome]:
        if self.refusal:
            return self._refute_at_worst()
        try:
            return self._search(runner, recheck=False)
        except RejectedError:  # floats misled the search somewhere: find the place, and try harder there
            return self._search(runner, recheck=True)

    def _search(self, runner: Runner, recheck: bool) -> list[RangeOutcome]:
        covers, outcomes, worst = list[Covered](), list[RangeOutcome](), None
        with closing(self._decide(self.plan.listed, runner, recheck)) as decisions:
            for decision in decisions:
                if isinstance(decision, Covered):
                    covers.append(decision)
                elif isinstance(decision, Open):
                    outcomes.append(
                        RangeOutcome.undecided(Capacities.only(decision.capacity), decision.reason)
                    )
                else:  # each system has been checked, and only the worst is kept
                    outcomes.append(RangeOutcome(Capacities.only(decision.capacity), "refuted"))
                    worst = decision if worst is None or decision.ratio < worst.ratio else worst
        if worst:
            outcomes.remove(RangeOutcome(Capacities.only(worst.capacity), "refuted"))
            outcomes.append(_refuted_by(worst))
        tail = [] if self.plan.tail is None else [Capacities(self.plan.tail, None)]
        for run in union([*(Capacities.only(cover.capacity) for cover in covers), *tail]):
            entries = [cover for cover in covers if run.includes(Capacities.only(cover.capacity))]
            outcomes.append(RangeOutcome(run, "proved", assemble(self.request, run, entries)))
        return outcomes

    def _refute_at_worst(self) -> list[RangeOutcome]:
        """Try only the worst capacity. The whole range is too much, but one counterexample is an answer."""
        request, asked, limits = self.request, self.request.capacities, self.request.limits
        if asked.first > limits.max_capacity or PASSES_PER_ENTRY * asked.first > limits.max_work:
            raise InputError(self.refusal)
        decision = decide(request, worst_capacity(asked, request.alpha))
        if not isinstance(decision, Refuted):
            raise InputError(self.refusal)
        refuted, reasons = _refuted_by(decision), (f"only the worst capacity was tried: {self.refusal}",)
        untried = difference([asked], [refuted.capacities])
        return [refuted, *(RangeOutcome(part, "undecided", reasons=reasons) for part in untried)]

    def _decide(
        self, capacities: Sequence[int], runner: Runner, recheck: bool
    ) -> Generator[Decision, None, None]:
        job = partial(decide, self.request, recheck=recheck)
        return runner.run(job, capacities, len(capacities), batch_size(self.request.solver))

    def enclose(self, digits: int, capacity: int, record: Any) -> Enclosure:
        return enclose(self.request, digits, capacity, record)

    def rule_out_others(
        self, worst: Enclosure, runner: Runner
    ) -> tuple[CheckedCertificate, list[CheckedCertificate]]:
        """Each entry of a `lower-bound` states its own bound, so one certificate is enough."""
        asked, covers = self.request.capacities, [worst.cover]
        others = [capacity for capacity in self.plan.listed if capacity != worst.capacity]
        with closing(self._decide(others, runner, recheck=True)) as decisions:
            for decision in decisions:
                if not isinstance(decision, Covered):
                    worse = f"it may be worse than C = {worst.capacity}"
                    reason = decision.reason if isinstance(decision, Open) else worse
                    raise UndecidedError(f"C = {decision.capacity} could not be ruled out: {reason}")
                covers.append(decision)
        claimed = Capacities(asked.first, asked.last if self.plan.tail is None else None)
        covers.sort(key=lambda cover: cover.capacity)
        return assemble(replace(self.request, bound=worst.lower), claimed, covers), []


def _plan_for_constant(request: Request, wanted: ConstantWanted) -> Plan:
    asked, limits = request.capacities, request.limits
    too_large = wanted.worst * (BYTES_PER_STATE + 2 * wanted.digits) > limits.max_bytes
    if wanted.worst > limits.max_capacity or (too_large and not request.needs_lemmas):
        return Plan(range(0), None, "the counterexample would be past the limits")
    plan = (
        Plan(asked.each(), None) if asked.first == asked.last else plan_entries(request.bound, asked, limits)
    )
    if wanted.table and plan.tail is not None and not plan.refusal:
        return replace(plan, refusal="capacity: too many for a table; narrow --capacity or raise --max-work")
    return plan


def _refuted_by(found: Refuted) -> RangeOutcome:
    counterexample = Counterexample.checked(found.capacity, found.ratio, document_bytes(found.system))
    return RangeOutcome(Capacities.only(found.capacity), "refuted", counterexample=counterexample)
