"""Decides, before any search, which capacities need lines and whether that is within the limits."""

from dataclasses import dataclass
from math import isqrt

from flint import arb, ctx, fmpq

from certify.capacities import Capacities
from certify.check.erlang import blocking
from certify.check.verdict import Limits
from certify.search.refusals import past_the_limit, too_much_work
from certify.search.worst_case import first_where

VALUES_PER_SEARCH = 2_000  # the work of a search is counted as this many values of Erlang's formula


@dataclass(frozen=True)
class BlockPlan:
    """The capacities asked for, in three consecutive parts. Any of them may be missing."""

    searched: Capacities | None
    tail: Capacities | None  # proved by one block without lines
    beyond: Capacities | None  # past the limit, and left undecided
    refusal: str = ""  # why nothing will be attempted


def plan_blocks(bound: fmpq, asked: Capacities, limits: Limits) -> BlockPlan:
    most = min(asked.last or limits.max_block_capacity, limits.max_block_capacity)
    if asked.first > most:
        return BlockPlan(None, None, asked, past_the_limit(limits.max_block_capacity))
    start = _tail_start(bound, asked.first, most)
    last = most if start is None else start - 1
    tail = None if start is None else Capacities(start, asked.last if asked.last == most else None)
    beyond = Capacities(most + 1, asked.last) if start is None and asked.last != most else None
    searched = asked.intersection(Capacities(0, last))
    steps = VALUES_PER_SEARCH * blocking_steps(last) if searched else blocking_steps(asked.first)
    return BlockPlan(searched, tail, beyond, too_much_work(asked, steps, limits))


def _tail_start(bound: fmpq, first: int, most: int) -> int | None:
    """Return the least capacity from `first` to `most` at which a block needs no lines, if there is one."""

    def holds(capacity: int) -> bool:
        with ctx.workprec(64):
            return bool(blocking(capacity, fmpq(capacity)) < arb(1 - bound) * (1 - 2**-40))

    return first_where(holds, first, most) if holds(most) else None


def blocking_steps(capacity: int) -> int:
    """Return the least work that one value of `blocking` takes. Searches plan with it; checks do not."""
    return isqrt(capacity) + 10
