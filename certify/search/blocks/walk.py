"""Proves or refutes a goal over a range of capacities, one block after another.

Nothing is assumed about where the goal holds. Each block is as long as the distance between the target and
the worst-case share ρ_C allows, so blocks shrink towards a threshold and grow away from it.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from flint import fmpq

from certify.capacities import Capacities
from certify.check import check
from certify.check.verdict import NotVerified
from certify.jobs.batches import Runner
from certify.search.arithmetic import PER_UNIT_FLOAT_DIGITS, leading_zeros, rising_digits, working_to
from certify.search.block_bound.cover import Cover
from certify.search.block_refutation.block import refuting_block
from certify.search.blocks.plan import BlockPlan
from certify.search.blocks.writer import blocks_bytes, tail_block
from certify.search.checked import OWN_LIMITS, CheckedCertificate
from certify.search.goal import Goal
from certify.search.model import Model
from certify.search.nearly_full import digits_within_reach
from certify.search.refusals import past_the_limit
from certify.search.worst_case import WorstCase, worst_case
from certify.search.writer import Json

SPARE_DIGITS = 4  # a block needs this many digits beyond those that the target shares with ρ_C
ROUGH_DIGITS = 8  # away from a threshold, this many tell the target from ρ_C
SPENT = 0.85  # the part of the margin between ρ_C and the target that a block's length uses up
MOST_UNDECIDED = 20  # a job gives up after this many, since it may hold billions of capacities
STRETCH = 8  # a job runs from one power of this number to the next
CAPACITIES_PER_JOB = 16  # or holds this many capacities, where each needs a block of its own


@dataclass(frozen=True)
class FoundBlock:
    """A block that proves or refutes the goal at its capacities, or the reason why there is none."""

    capacities: Capacities
    block: Json = field(default_factory=dict)
    reason: str = ""

    @property
    def status(self) -> str:
        return "proved" if "lines" in self.block else "refuted" if self.block else "undecided"


@dataclass(frozen=True)
class _Stretch:
    """The result of one job."""

    blocks: list[FoundBlock]

    @property
    def record(self) -> list[Json]:
        return [found.block for found in self.blocks if found.block]


def walk(goal: Goal, plan: BlockPlan, runner: Runner, *, check_each: bool = True) -> list[FoundBlock]:
    """Return blocks for all the plan's capacities, in rising order.

    With `check_each`, the checker sees each new block at once, so that another attempt can follow a failure.
    Without it, a faulty block comes to light only in `certificate_of`.
    """
    job = partial(_walk_stretch, goal, check_each)
    jobs = _stretches(goal, plan.searched) if plan.searched else []
    with closing(runner.run(job, jobs, len(jobs), name=f"{goal.benchmark} ")) as stretches:
        blocks = [found for stretch in stretches for found in stretch.blocks]
    if plan.tail:
        blocks.append(FoundBlock(plan.tail, tail_block(plan.tail)))
    if plan.beyond:
        blocks.append(FoundBlock(plan.beyond, reason=past_the_limit(plan.beyond.first - 1)))
    return blocks


def certificate_of(goal: Goal, blocks: Sequence[FoundBlock]) -> CheckedCertificate:
    """Join consecutive blocks, which all prove the goal or all refute it, and run the checker on them."""
    return CheckedCertificate.of(blocks_bytes(goal, [found.block for found in blocks]))


def _has_long_blocks(goal: Goal) -> bool:
    """Only an inventory-based policy's revenue at one capacity is known to bound that at the others."""
    return goal.benchmark == "inventory"


def _stretches(goal: Goal, searched: Capacities) -> list[Capacities]:
    """Split a range into jobs. The split does not depend on the workers, so neither does the certificate."""
    first, last = searched.first, searched.each()[-1]
    powers = (STRETCH**k for k in range(1, last.bit_length()))
    cuts = powers if _has_long_blocks(goal) else range(first, last + 1, CAPACITIES_PER_JOB)
    starts = [first, *(cut for cut in cuts if first < cut <= last)]
    return list(map(Capacities, starts, [*(start - 1 for start in starts[1:]), last]))


def _walk_stretch(goal: Goal, check_each: bool, stretch: Capacities, record: Any) -> _Stretch:
    capacity, last, blocks = stretch.first, stretch.each()[-1], list[FoundBlock]()
    recalled = iter(record if isinstance(record, list) else ())
    while capacity <= last:
        found = _accepted(goal, next(recalled, None), capacity, last)
        found = found or _next_block(goal, capacity, last, check_each)
        if found.reason and sum(bool(earlier.reason) for earlier in blocks) >= MOST_UNDECIDED:
            found = FoundBlock(Capacities(capacity, last), reason="not tried, after so many undecided")
        blocks.append(found)
        capacity = found.capacities.each().stop
    return _Stretch(blocks)


def _next_block(goal: Goal, first: int, most: int, checked: bool) -> FoundBlock:
    """Find on which side of ρ_C the target lies at `first`, with as many digits as that takes."""
    reason = f"the target cannot be told from the exact constant in {goal.precision} digits"
    most_digits = max(goal.precision + 2, PER_UNIT_FLOAT_DIGITS)
    beyond_floats = rising_digits(min(digits_within_reach(first), most_digits), most_digits)
    for digits in sorted({ROUGH_DIGITS, PER_UNIT_FLOAT_DIGITS, *beyond_floats}):
        with suppress(ArithmeticError, ValueError):  # Stuck, or floats out of their range
            worst = worst_case(first, goal.alpha, digits, per_unit=True, benchmark=goal.benchmark)
            if abs(worst.ratio - goal.bound) > fmpq(1, 10 ** (digits - 2)):
                if found := block_from(goal, worst, most, checked):
                    return found
                reason = "no block was found for it"
    return FoundBlock(Capacities.only(first), reason=reason)


def block_from(goal: Goal, worst: WorstCase, most: int, checked: bool = True) -> FoundBlock | None:
    """Return a block that starts at the capacity of `worst` and ends by `most`, if one is found."""
    first = worst.capacity
    for last, digits in _attempts(goal, worst, most):
        with suppress(ArithmeticError, ValueError), working_to(digits, per_unit=True) as arithmetic:
            block = (
                Cover(first, last, goal, arithmetic).build()
                if worst.ratio > goal.bound
                else refuting_block(worst, last, goal, arithmetic)
            )
            if not checked or _accepted(goal, block, first, most):
                return FoundBlock(Capacities(first, last), block)
    return None


def _attempts(goal: Goal, worst: WorstCase, most: int) -> Iterator[tuple[int, int]]:
    """Yield the last capacity and the number of digits to try: shorter blocks first, then more digits."""
    digits = max(6, leading_zeros(abs(worst.ratio - goal.bound)) + SPARE_DIGITS)
    # At large α and small rates, b differs from its least value only far down its digits.
    digits += int(goal.alpha.floor()) * 2 if goal.alpha > 2 and worst.capacity < 30 else 0
    length = _affordable_length(goal, worst, most) if _has_long_blocks(goal) else 0
    while length:
        yield worst.capacity + length, digits
        length //= 3
    for extra in (0, 6, 12 + 3 * int(goal.alpha.ceil())):
        yield worst.capacity, digits + extra


def _affordable_length(goal: Goal, worst: WorstCase, most: int) -> int:
    """Return how many more capacities a block can hold after its first.

    A longer block gives a weaker bound, so this picks a length that uses the part `SPENT` of the margin
    between ρ_C and the target. Over a block, each revenue per unit rises towards the fluid revenue. The best
    policy's shortfall shrinks like C^(−2/3), which weakens a proof. The static one shrinks like C^(−1/2),
    which weakens a refutation.
    """
    with working_to(PER_UNIT_FLOAT_DIGITS, per_unit=True) as floats:
        model = Model(worst.capacity, goal.alpha, floats, per_unit=True)
        b, static = model.demand_best_served_at(floats.of(worst.load))
        fluid, gap = b if b > 1 else model.exp_eta(b - 1), floats.of(worst.ratio / goal.bound - 1)
        revenue, power = (static / floats.of(worst.ratio), 2 / 3) if gap > 0 else (static, 1 / 2)
    share = SPENT * abs(gap) * revenue / (fluid - revenue)
    growth = (1 - min(share, 0.9)) ** (-1 / power) - 1
    return min(most - worst.capacity, int(worst.capacity * growth))


def _accepted(goal: Goal, block: Any, first: int, most: int) -> FoundBlock | None:
    """Run the checker on one block. Return None if it is rejected, malformed, or outside the range."""
    with suppress(NotVerified, LookupError, TypeError):
        if block["from"] == first and block["to"] <= most:
            check(blocks_bytes(goal, [block]), OWN_LIMITS)
            return FoundBlock(Capacities(first, block["to"]), block)
    return None
