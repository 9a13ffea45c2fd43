"""Writes a `block-refutation` as Coq data, for the theorem that its share is refuted at each capacity."""

from collections.abc import Sequence
from functools import partial
from math import isqrt

from flint import fmpq

from certify.check.block_refutation.format import Block, Refutation, read
from certify.check.judge import Judge
from certify.check.reader import Document
from certify.formal.development import PRECISIONS, Development, Draft, Unsupported, refuse_target
from certify.formal.writers import conclusions, ranges
from certify.formal.writers.literals import integer, rational
from certify.formal.writers.ranges import EXPONENTIAL_WORK, PART_WORK

SERVICE_WORK = 40  # for the tangent, times the square root of the capacity


def prepare(document: Document, judge: Judge, target: fmpq | None) -> Draft:
    claim, blocks = read(document, judge)
    if claim.benchmark != "inventory":
        raise Unsupported(
            f"Coq has no proof for a refutation with the benchmark {claim.benchmark}; "
            "`certify prove --rule blocks --target X --out FILE` makes an inventory-based one"
        )
    refuse_target(target)
    return partial(development, claim, blocks)


def development(
    claim: Refutation, blocks: Sequence[Block], precisions: Sequence[int] = PRECISIONS
) -> Development:
    """Return the Coq files for the benchmark `inventory`."""
    checker = ranges.Checker(
        imports="BlockRefutationCheck",
        block_type="refuting_block",
        legend="Refuting from to b g rate static steps.",
        sound=conclusions.soundness(claim.alpha, claim.bound, "refuted_blocks"),
        write=_block,
    )
    parts = ranges.split(blocks, _work, PART_WORK)
    return ranges.development(
        claim, conclusions.refutation(claim.alpha, claim.bound), parts, checker, precisions
    )


def _work(block: Block) -> int:
    return ranges.slowdown(block.g) * (
        EXPONENTIAL_WORK * (block.steps + 3) + SERVICE_WORK * isqrt(abs(block.last))
    )


def _block(block: Block) -> str:
    numbers = " ".join(map(rational, (block.b, block.g, block.rate, block.static)))
    return f"Refuting {integer(block.first)} {integer(block.last)} {numbers} {integer(block.steps)}"
