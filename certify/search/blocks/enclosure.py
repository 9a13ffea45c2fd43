"""Encloses the worst-case share at one capacity of any size, between a block and a refuting block."""

import math
from dataclasses import replace
from typing import Any

from flint import fmpq

from certify.errors import UndecidedError
from certify.search.arithmetic import FLOAT_DIGITS
from certify.search.blocks.walk import SPARE_DIGITS, block_from
from certify.search.blocks.writer import blocks_bytes
from certify.search.goal import Enclosure, Goal
from certify.search.worst_case import WorstCase, worst_case


def estimate(goal: Goal, capacity: int, digits: int = FLOAT_DIGITS) -> WorstCase:
    """Estimate the worst case closely enough to tell `capacity` from its neighbours.

    The shares at C and C + 1 differ by about C^(−3/2).
    """
    digits = max(digits, FLOAT_DIGITS, math.ceil(1.5 * math.log10(capacity)) + 1)
    return worst_case(capacity, goal.alpha, digits + SPARE_DIGITS, per_unit=True)


def enclose_in_blocks(goal: Goal, digits: int, capacity: int, record: Any = None) -> Enclosure:
    """Return bounds less than 10^−digits apart. The goal's own bound is not used.

    The journal keeps no record, since finding the blocks again is quicker than checking them twice.
    """
    worst = estimate(goal, capacity, digits)
    scale, fine = fmpq(10) ** (digits + 1), fmpq(10) ** (worst.digits - 2)
    lower = (worst.ratio * scale - fmpq(1, 10)).floor() / scale
    ratio = (worst.ratio * fine + fmpq(1, 2)).ceil() / fine
    cover, refutation = (block_from(replace(goal, bound=bound), worst, capacity) for bound in (lower, ratio))
    if cover is None or refutation is None:
        raise UndecidedError(f"C = {capacity}: no block was found for it")
    counterexample = blocks_bytes(replace(goal, bound=ratio), [refutation.block])
    return Enclosure(capacity, lower, (ratio * scale).ceil() / scale, ratio, cover, counterexample)
