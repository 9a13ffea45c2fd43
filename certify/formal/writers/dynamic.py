"""Writes a `block-bound` with the benchmark `dynamic` as Coq data, for the theorem `dynamic_guarantee`."""

from collections.abc import Sequence
from typing import cast

from certify.check.block_bound.format import Block, Line
from certify.check.block_bound.stages import Stage
from certify.check.claims import Claim
from certify.formal.development import PRECISIONS, STATIONARY_LAW, Development
from certify.formal.writers import ranges
from certify.formal.writers.conclusions import LOG_CONCAVE, Conclusion
from certify.formal.writers.literals import block_with_lines, integer, listing, rational, real

FINITELY_MANY_PRICES = (
    "Finitely many prices in each state match any policy's sales and revenue, by Caratheodory's theorem "
    "(docs/dynamic.md)"
)
EVERY_LAW = (
    "A guarantee for services made of exponential stages passes to every service law of finite mean "
    "(docs/dynamic.md; not peer-reviewed)"
)
PREMISES = (STATIONARY_LAW, LOG_CONCAVE, FINITELY_MANY_PRICES, EVERY_LAW)
VALUE_WORK = 60  # operations on intervals for one state in one step of a sweep


def development(claim: Claim, blocks: Sequence[Block], precisions: Sequence[int] = PRECISIONS) -> Development:
    """Return the Coq files. Coq checks every condition itself, and runs each line's sweep."""
    conclusion = Conclusion(
        claim.bound, (f"dynamic_guarantee {real(claim.bound)}",), ("Statement", "DynamicStatement"), PREMISES
    )
    checker = ranges.Checker[Block](
        imports="BlockCheck SweepCheck DynamicCheck",
        block_type="(block_data (list stage))",
        legend="Block from to start lines. Line b g stages end. Stage length steps rho kappa eta.",
        sound=f"check_dynamic_blocks_sound precisions {rational(claim.bound)}",
        write=lambda block: block_with_lines(block, _write_stages),
    )
    parts = ranges.split(blocks, _work, ranges.PART_WORK)
    return ranges.development(claim, conclusion, parts, checker, precisions)


def _stages(line: Line) -> tuple[Stage, ...]:
    return cast(tuple[Stage, ...], line.witness)  # the other benchmarks have other witnesses


def _work(block: Block) -> int:
    steps = sum(abs(stage.steps) for line in block.lines for stage in _stages(line))
    return VALUE_WORK * abs(block.first) * steps


def _write_stages(line: Line) -> str:
    stages = (
        f"Stage {rational(stage.length)} {integer(stage.steps)} "
        f"{rational(stage.rho)} {rational(stage.kappa)} {rational(stage.eta)}"
        for stage in _stages(line)
    )
    return listing(stages, "      ")
