"""Encloses the worst-case share at one capacity of any size, between a block and a refuting block."""

import math
from dataclasses import replace

from flint import fmpq

from certify.errors import UndecidedError
from certify.search.arithmetic import FLOAT_DIGITS
from certify.search.blocks.walk import SPARE_DIGITS, FoundBlock, block_from
from certify.search.blocks.writer import blocks_bytes
from certify.search.goal import Enclosure, Goal
from certify.search.worst_case import WorstCase, worst_case


def estimate(goal: Goal, capacity: int, digits: int = FLOAT_DIGITS) -> WorstCase:
    """Estimate the worst case closely enough to tell `capacity` from its neighbours.

    The shares at C and C + 1 differ by about C^(−3/2).
    """
    digits = max(digits, FLOAT_DIGITS, math.ceil(1.5 * math.log10(capacity)) + 1)
    return worst_case(capacity, goal.alpha, digits + SPARE_DIGITS, per_unit=True, benchmark=goal.benchmark)


def estimated_worst_case(goal: Goal, capacity: int) -> WorstCase:
    """As `estimate`, but also for regular valuations, which blocks do not take."""
    return estimate(goal, capacity) if goal.alpha else worst_case(capacity, goal.alpha)


def enclose_in_blocks(goal: Goal, digits: int, capacity: int) -> Enclosure:
    """Return bounds less than 10^−digits apart. The goal's own bound is not used."""
    worst = estimate(goal, capacity, digits)
    scale = fmpq(10) ** (digits + 1)
    lower = (worst.ratio * scale - fmpq(1, 10)).floor() / scale
    ratio, counterexample = refutation_just_above(goal, worst)
    cover = _block_at(replace(goal, bound=lower), worst)
    return Enclosure(capacity, lower, (ratio * scale).ceil() / scale, ratio, cover, counterexample)


def refutation_just_above(goal: Goal, worst: WorstCase) -> tuple[fmpq, bytes]:
    """Return a share just above the estimated worst case, and a certificate that refutes it there."""
    scale = fmpq(10) ** (worst.digits - 2)
    refuted = replace(goal, bound=(worst.ratio * scale + fmpq(1, 2)).ceil() / scale)
    return refuted.bound, blocks_bytes(refuted, [_block_at(refuted, worst).block])


def _block_at(goal: Goal, worst: WorstCase) -> FoundBlock:
    if found := block_from(goal, worst, worst.capacity):
        return found
    raise UndecidedError(f"C = {worst.capacity}: no block was found for it")
