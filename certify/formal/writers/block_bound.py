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
from certify.formal.writers import conclusions, ranges
from certify.formal.writers.literals import integer, last_capacity, listing, rational
from certify.formal.writers.ranges import EXPONENTIAL_WORK, PART_WORK

SERVICE_WORK = 30  # for the two ends of a cell, times the square root of the capacity


def prepare(document: Document, judge: Judge, target: fmpq | None) -> Draft:
    claim, blocks = read(document, judge)
    if claim.benchmark != "inventory":
        raise Unsupported(
            f"Coq has no proof for the benchmark {claim.benchmark}; "
            "`certify prove --rule blocks --out FILE` makes an inventory-based guarantee that it can prove"
        )
    refuse_target(target)
    return partial(development, claim, blocks)


def development(claim: Claim, blocks: Sequence[Block], precisions: Sequence[int] = PRECISIONS) -> Development:
    """Return the Coq files for the benchmark `inventory`."""
    checker = ranges.Checker(
        imports="BlockCheck LineCheck",
        block_type="(block_data Z)",
        legend="Block from to start lines, where each line is Line b g steps end.",
        sound=conclusions.soundness(claim.alpha, claim.bound, "guarantee"),
        write=_block,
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


def _block(block: Block) -> str:
    lines = (
        f"Line {rational(line.b)} {rational(line.g)} {integer(_steps(line))}%Z {rational(line.end)}"
        for line in block.lines
    )
    ends = f"{integer(block.first)} {last_capacity(block.last)}"
    return f"Block {ends} {rational(block.start)} {listing(lines, '    ')}"
