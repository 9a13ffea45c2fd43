"""Against fully dynamic prices when every service takes the same time (docs/fixed-service.md).

The best revenue has a closed form, so proofs and refutations meet, as they do for inventory-based prices.
The search is that of blocks, but a line holds at one capacity only and costs work in proportion to it.
"""

from dataclasses import replace
from fractions import Fraction
from math import isqrt

from flint import fmpq

from certify.capacities import Capacities, difference
from certify.check.verdict import Limits
from certify.check.work import CLOSED_FORM_STEPS
from certify.errors import InputError
from certify.jobs.batches import Runner
from certify.proving.methods.blocks import Blocks, outcomes_of, with_counterexample, worst_counterexample
from certify.proving.outcome import RangeOutcome
from certify.proving.request import Request
from certify.search.blocks.plan import BlockPlan
from certify.search.blocks.walk import FoundBlock, walk
from certify.search.refusals import QUICK_CAPACITY, past_the_limit, too_much_work
from certify.search.worst_case import first_where, worst_capacity, worst_case

# The stored certificates prove these shares at every capacity, so no counterexample to them is looked for.
PROVED_FOR_INVENTORY, PROVED_FOR_FIXED_SERVICE = Fraction("0.9755"), Fraction("0.9604")
STEPS_PER_UNIT = 4 * CLOSED_FORM_STEPS  # a typical block has at most two lines, and is checked twice
OWN_FILE_UP_TO = 6  # the releases wrote a refutation for each of these capacities, and file names must stay


class FixedService(Blocks):
    def __init__(self, request: Request) -> None:
        super().__init__(request)
        searched = [plan.searched for plan in self.plans if plan.searched]
        refusals = (
            [refusal_for(Capacities(searched[0].first, searched[-1].last), request.limits)]
            if searched
            else []
        )
        if wanted := request.constant:  # an enclosure needs about one more line for each digit
            enclosed = request.capacities if wanted.table else Capacities.only(wanted.worst)
            refusals.append(refusal_for(enclosed, request.limits, times=wanted.digits))
        self.too_much = next(filter(None, refusals), "")
        # Past the limits, `prove` can still look for counterexamples. `sharp` has no such way out.
        self.refusal = self.refusal or (self.too_much if wanted else "")

    def search(self, runner: Runner) -> list[RangeOutcome]:
        [plan] = self.plans
        if not (self.too_much and plan.searched):
            return super().search(runner)
        outcomes = refute_within_limits(self.request, plan.searched, runner)
        if not any(outcome.status == "refuted" for outcome in outcomes):
            raise InputError(self.too_much)
        untried = difference([plan.searched], [outcome.capacities for outcome in outcomes])
        outcomes += [RangeOutcome.undecided(span, f"not tried: {self.too_much}") for span in untried]
        return [
            *outcomes,
            *outcomes_of(self.request, walk(self.request, replace(plan, searched=None), runner)),
        ]


def refusal_for(capacities: Capacities, limits: Limits, times: int = 1) -> str:
    """Return why the closed form is too much work at these capacities, or an empty string if it is not."""
    listed = capacities.each()
    if listed[-1] > limits.max_capacity:
        return past_the_limit(limits.max_capacity, "--max-capacity")
    return too_much_work(
        capacities, times * STEPS_PER_UNIT * len(listed) * (listed[0] + listed[-1]) // 2, limits
    )


def refute_within_limits(request: Request, searched: Capacities, runner: Runner) -> list[RangeOutcome]:
    """Refute the target against fully dynamic prices wherever the limits allow, and prove it nowhere.

    An inventory-based policy is a dynamic one and its blocks are long, so those refutations come first. The
    closed form then takes the capacities that remain. Capacities that it is likely to refute, but that are
    too much work, are returned as undecided.
    """
    inventory, fixed = (replace(request, benchmark=name) for name in ("inventory", "fixed-service"))

    def refuted(goal: Request, span: Capacities) -> list[FoundBlock]:
        return [
            found for found in walk(goal, BlockPlan(span, None, None), runner) if found.status == "refuted"
        ]

    by_inventory = refuted(inventory, searched) if request.target > PROVED_FOR_INVENTORY else []
    by_closed_form, untried = list[FoundBlock](), list[RangeOutcome]()
    for span in difference([searched], [found.capacities for found in by_inventory]):
        if request.target > PROVED_FOR_FIXED_SERVICE and (likely := _likely_refuted(fixed, span)):
            if refusal := refusal_for(likely, request.limits):
                worst = Capacities.only(worst_capacity(likely, fixed.alpha, fixed.benchmark))
                rest, likely = difference([likely], [worst]), worst
                untried += [RangeOutcome.undecided(part, f"not tried: {refusal}") for part in rest]
            by_closed_form += refuted(fixed, likely)

    outcomes = outcomes_of(inventory, by_inventory)
    outcomes += outcomes_of(
        fixed, by_closed_form, lambda found: min(found.capacities.first, OWN_FILE_UP_TO + 1)
    )
    blocks = sorted([*by_inventory, *by_closed_form], key=lambda found: found.capacities.first)
    if not blocks:
        return untried
    span = Capacities(blocks[0].capacities.first, blocks[-1].capacities.last)
    worst = Capacities.only(worst_capacity(span, fixed.alpha, fixed.benchmark))
    if refusal_for(worst, request.limits) and by_inventory:
        largest_system = min(QUICK_CAPACITY, request.limits.max_capacity)
        return with_counterexample(
            [*outcomes, *untried], worst_counterexample(inventory, by_inventory, largest_system)
        )
    counterexample = worst_counterexample(fixed, blocks, largest_system=0)
    # Where the counterexample is the whole of a closed-form refutation, one file serves as both.
    alone = Capacities.only(counterexample.capacity)
    if any(found.capacities == alone for found in by_closed_form):
        same = counterexample.certificate
        outcomes = [
            replace(part, certificate=same) if part.capacities == alone else part for part in outcomes
        ]
    return with_counterexample([*outcomes, *untried], counterexample)


def _likely_refuted(request: Request, span: Capacities) -> Capacities | None:
    """Estimate where the closed form refutes the target, taking the share to fall and then rise with C.

    If that runs past what the limits allow, the estimate is all the rest of `span`.
    """
    limits, last = request.limits, span.each()[-1]
    worst = worst_capacity(span, request.alpha, request.benchmark)

    def is_refuted(capacity: int) -> bool:
        share = worst_case(capacity, request.alpha, benchmark=request.benchmark).ratio
        return bool(share < request.bound + fmpq(1, 10**9))  # a close call is left to the walk

    if refusal_for(Capacities.only(worst), limits) or not is_refuted(worst):
        return None
    first = first_where(is_refuted, span.first, worst)
    affordable = isqrt(first * first + 2 * min(limits.max_work, 10**18) // STEPS_PER_UNIT) + 1
    most = max(worst, min(last, limits.max_capacity, affordable))
    end = first_where(lambda capacity: not is_refuted(capacity), worst, most)
    return Capacities(first, last if is_refuted(end) else end - 1)
