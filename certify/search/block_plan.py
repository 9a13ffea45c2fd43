"""Decides, before any search, which capacities need lines and whether that is within the limits."""

from dataclasses import dataclass

from flint import arb, ctx, fmpq

from certify.check.erlang import blocking, blocking_steps
from certify.check.verdict import Limits
from certify.request import Capacities
from certify.search.worst_case import first_where

VALUES_PER_SEARCH = 2_000  # of S at the largest capacity: a generous count of the work


@dataclass(frozen=True)
class BlockPlan:
    walked: range  # settled block by block
    tail: Capacities | None  # settled by a block without lines
    beyond: Capacities | None  # past the limit, and left undecided
    refusal: str = ""  # why nothing will be attempted


def plan_blocks(bound: fmpq, asked: Capacities, limits: Limits) -> BlockPlan:
    most = min(asked.last or limits.max_block_capacity, limits.max_block_capacity)
    start = _tail_start(bound, asked.first, most)
    walked = range(asked.first, start or most + 1)
    tail = None if start is None else Capacities(start, asked.last if asked.last == most else None)
    beyond = Capacities(most + 1, asked.last) if start is None and asked.last != most else None
    steps = VALUES_PER_SEARCH * blocking_steps(walked[-1]) if walked else blocking_steps(asked.first)
    if asked.first > most:
        return BlockPlan(walked, tail, beyond, past_the_limit(limits.max_block_capacity))
    if steps > limits.max_work:
        refusal = f"C = {asked} would take about {steps} steps, past the limit of {limits.max_work}"
        return BlockPlan(walked, tail, beyond, f"{refusal}; narrow --capacity or raise --max-work")
    return BlockPlan(walked, tail, beyond)


def past_the_limit(limit: int) -> str:
    return f"this needs C past the limit of {limit}; narrow --capacity or raise --max-block-capacity"


def _tail_start(bound: fmpq, first: int, most: int) -> int | None:
    """The least K from `first` to `most` with S_K(K) clear of `bound`."""

    def holds(capacity: int) -> bool:
        with ctx.workprec(64):
            return bool(blocking(capacity, fmpq(capacity)) < arb(1 - bound) * (1 - 2**-40))

    return first_where(holds, first, most) if first <= most and holds(most) else None
