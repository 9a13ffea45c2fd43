"""Writes a `block-bound` as Coq data, for the theorem that its share is guaranteed."""

from collections.abc import Sequence
from functools import partial
from math import isqrt
from typing import cast

from flint import fmpq

from certify.check.block_bound.format import Block, Line, read
from certify.check.claims import Claim
from certify.check.judge import Judge
from certify.check.reader import Document
from certify.formal.development import PRECISIONS, Development, Draft, Unsupported, refuse_target
from certify.formal.writers import conclusions, dynamic, ranges
from certify.formal.writers.literals import block_with_lines, integer
from certify.formal.writers.ranges import EXPONENTIAL_WORK, PART_WORK

SERVICE_WORK = 30  # for the two ends of a cell, times the square root of the capacity


def prepare(document: Document, judge: Judge, target: fmpq | None) -> Draft:
    claim, blocks = read(document, judge)
    if claim.benchmark not in ("inventory", "dynamic"):
        raise Unsupported(
            f"Coq has no proof for the benchmark {claim.benchmark}; "
            "`certify prove --benchmark dynamic --out FILE` makes a guarantee for every service law, "
            "which it can prove"
        )
    refuse_target(target)
    return partial(dynamic.development if claim.benchmark == "dynamic" else development, claim, blocks)


def development(claim: Claim, blocks: Sequence[Block], precisions: Sequence[int] = PRECISIONS) -> Development:
    """Return the Coq files for the benchmark `inventory`."""
    checker = ranges.Checker[Block](
        imports="BlockCheck LineCheck",
        block_type="(block_data Z)",
        legend="Block from to start lines, where each line is Line b g steps end.",
        sound=conclusions.soundness(claim.alpha, claim.bound, "guarantee"),
        write=lambda block: block_with_lines(block, lambda line: f"{integer(_steps(line))}%Z"),
    )
    parts = ranges.split(blocks, _work, PART_WORK)
    return ranges.development(
        claim, conclusions.guarantee(claim.alpha, claim.bound), parts, checker, precisions
    )


def _steps(line: Line) -> int:
    return cast(int, line.witness)  # the other benchmarks have other witnesses


def _work(block: Block) -> int:
    service = SERVICE_WORK * isqrt(abs(block.first))
    return sum(
        ranges.slowdown(line.g) * (EXPONENTIAL_WORK * (_steps(line) + 3) + service) for line in block.lines
    )
