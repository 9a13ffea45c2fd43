"""Settles a stretch of capacities in blocks, each as long as the distance from the target allows.

Nothing is assumed about where the target holds: blocks shrink towards a threshold, and grow away from it.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from flint import fmpq

from certify.check import check
from certify.check.verdict import NotVerified
from certify.exact import to_fmpq
from certify.jobs.batches import Sweep
from certify.request import Capacities, Valuations
from certify.search.arithmetic import (
    DEFAULT_PRECISION,
    PER_UNIT_FLOAT_DIGITS,
    leading_zeros,
    rising_digits,
    working_to,
)
from certify.search.block_bound.cover import Cover
from certify.search.block_bound.writer import block_bound_bytes, tail_block
from certify.search.block_plan import BlockPlan, past_the_limit
from certify.search.block_refutation.block import block_refutation_bytes, refuting_block
from certify.search.checked import OWN_LIMITS, CheckedCertificate
from certify.search.model import Model
from certify.search.worst_case import WorstCase, worst_case
from certify.search.writer import Json

SPARE_DIGITS = 4  # a block needs this many beyond those that the target shares with ρ_C
SPENT = 0.85  # the share of that distance which a block's length uses up
MOST_UNDECIDED = 20  # in one task; it then gives up, since it may hold billions of capacities
STRETCH = 8  # a task runs from one power of this to the next


@dataclass(frozen=True)
class Target:
    bound: fmpq
    valuations: Valuations
    precision: int = DEFAULT_PRECISION

    @property
    def alpha(self) -> fmpq:
        return to_fmpq(self.valuations.alpha)


@dataclass(frozen=True)
class Piece:
    """Capacities of one outcome. Only `certificate_of` makes that a verdict."""

    capacities: Capacities
    outcome: str  # proved, refuted or undecided
    block: Json
    reason: str = ""


@dataclass(frozen=True)
class Settled:
    pieces: tuple[Piece, ...]

    @property
    def record(self) -> list[Json]:
        return [piece.block for piece in self.pieces if piece.block]


def settle_in_blocks(target: Target, plan: BlockPlan, sweep: Sweep) -> list[Piece]:
    tasks = _stretches(plan.walked.start, plan.walked.stop - 1)
    with closing(sweep.run(partial(_settle_stretch, target), tasks, len(tasks))) as results:
        pieces = [piece for settled in results for piece in settled.pieces]
    if plan.tail is not None:
        pieces.append(Piece(plan.tail, "proved", tail_block(plan.tail)))
    if plan.beyond is not None:
        pieces.append(Piece(plan.beyond, "undecided", {}, past_the_limit(plan.beyond.first - 1)))
    return pieces


def _stretches(first: int, last: int) -> list[Capacities]:
    """They do not depend on the workers, so neither does the certificate."""
    starts = [first, *(STRETCH**k for k in range(1, last.bit_length()) if first < STRETCH**k <= last)]
    ends = [*(start - 1 for start in starts[1:]), last]
    return list(map(Capacities, starts, ends)) if first <= last else []


def _settle_stretch(target: Target, stretch: tuple[int, Any], record: Any) -> Settled:
    (capacity, last), pieces = stretch, list[Piece]()
    recalled = iter(record if isinstance(record, list) else ())
    while capacity <= last:
        piece = _accepted(target, next(recalled, None), capacity, last) or _next_piece(target, capacity, last)
        if (
            piece.outcome == "undecided"
            and sum(one.outcome == "undecided" for one in pieces) >= MOST_UNDECIDED
        ):
            piece = Piece(Capacities(capacity, last), "undecided", {}, "not tried, after so many undecided")
        pieces.append(piece)
        capacity = (piece.capacities.last or last) + 1
    return Settled(tuple(pieces))


def _next_piece(target: Target, first: int, most: int) -> Piece:
    """Finds on which side of ρ_C the target lies at `first`, with as many digits as that takes."""
    reason = f"the target cannot be told from the exact constant in {target.precision} digits"
    for digits in rising_digits(PER_UNIT_FLOAT_DIGITS, max(target.precision + 2, PER_UNIT_FLOAT_DIGITS)):
        with suppress(ArithmeticError, ValueError):  # Stuck, or floats out of their range
            worst = worst_case(first, target.alpha, digits, per_unit=True)
            if abs(worst.ratio - target.bound) > fmpq(1, 10 ** (digits - 2)):
                if piece := piece_from(target, worst, most):
                    return piece
                reason = "no block was found for it"
    return Piece(Capacities.only(first), "undecided", {}, reason)


def piece_from(target: Target, worst: WorstCase, most: int) -> Piece | None:
    first = worst.capacity
    for last, digits in _attempts(target, worst, most):
        with suppress(ArithmeticError, ValueError), working_to(digits, per_unit=True) as arithmetic:
            block = (
                Cover(first, last, target.alpha, target.bound, arithmetic).build()
                if worst.ratio > target.bound
                else refuting_block(worst, last, target.bound, arithmetic)
            )
            if piece := _accepted(target, block, first, most):
                return piece
    return None


def _attempts(target: Target, worst: WorstCase, most: int) -> Iterator[tuple[int, int]]:
    """The last capacity and the digits to try: shorter blocks first, then more digits."""
    digits = max(6, leading_zeros(abs(worst.ratio - target.bound)) + SPARE_DIGITS)
    # At large α and small rates, b differs from its least value only far down its digits.
    digits += int(target.alpha.floor()) * 2 if target.alpha > 2 and worst.capacity < 30 else 0
    length = _affordable_length(target, worst, most)
    while length:
        yield worst.capacity + length, digits
        length //= 3
    for extra in (0, 6, 12 + 3 * int(target.alpha.ceil())):
        yield worst.capacity, digits + extra


def _affordable_length(target: Target, worst: WorstCase, most: int) -> int:
    """A block is judged by the worst of its two ends: by the best policy's gain over it, or the static one's.

    Each revenue falls short of the fluid one, like C^(−2/3) and C^(−1/2).
    """
    with working_to(PER_UNIT_FLOAT_DIGITS, per_unit=True) as floats:
        model = Model(worst.capacity, target.alpha, floats, per_unit=True)
        b, static = model.demand_best_served_at(floats.of(worst.load))
        fluid, gap = b if b > 1 else model.exp_eta(b - 1), floats.of(worst.ratio / target.bound - 1)
        revenue, power = (static / floats.of(worst.ratio), 2 / 3) if gap > 0 else (static, 1 / 2)
    share = SPENT * abs(gap) * revenue / (fluid - revenue)
    growth = (1 - min(share, 0.9)) ** (-1 / power) - 1
    return min(most - worst.capacity, int(worst.capacity * growth))


def _accepted(target: Target, block: Any, first: int, most: int) -> Piece | None:
    """`block` may come from a damaged journal."""
    with suppress(NotVerified, LookupError, TypeError):
        if block["from"] == first and block["to"] <= most:
            proves = "lines" in block
            write = block_bound_bytes if proves else block_refutation_bytes
            check(write(target.valuations, target.bound, [block]), OWN_LIMITS)
            return Piece(Capacities(first, block["to"]), "proved" if proves else "refuted", block)
    return None


def certificate_of(target: Target, run: Sequence[Piece]) -> CheckedCertificate:
    """Of consecutive pieces that are all proved, or all refuted."""
    write = block_bound_bytes if run[0].outcome == "proved" else block_refutation_bytes
    return CheckedCertificate.of(write(target.valuations, target.bound, [piece.block for piece in run]))
