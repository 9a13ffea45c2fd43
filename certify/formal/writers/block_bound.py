"""Writes a block certificate as Coq data, in parts that build side by side."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import isqrt
from typing import cast

from flint import fmpq

from certify.check.block_bound.format import Block, Line, read
from certify.check.claims import Claim, block_place
from certify.check.judge import Judge
from certify.check.reader import Document
from certify.formal.development import (
    PRECISIONS,
    STATIONARY_LAW,
    Development,
    Draft,
    Unsupported,
    data_file,
    refuse_target,
    result_file,
)
from certify.formal.writers.literals import integer, last_capacity, listing, natural, rational, real

PART_WORK = 40_000  # interval operations in a part: a few seconds, against one to load Coq's libraries
EXPONENTIAL_WORK = 25
PREMISES = (STATIONARY_LAW, "MHR valuations make demand log-concave")


def prepare(document: Document, judge: Judge, target: fmpq | None) -> Draft:
    claim, blocks = read(document, judge)
    if claim.alpha != 1 or claim.benchmark != "inventory":
        raise Unsupported(
            "Coq has the proof for MHR valuations and the benchmark inventory only; "
            "`certify prove --rule blocks --out FILE` makes a guarantee that it can prove"
        )
    refuse_target(target)
    return partial(development, claim, blocks)


def development(claim: Claim, blocks: Sequence[Block], precisions: Sequence[int] = PRECISIONS) -> Development:
    """For MHR valuations and the benchmark `inventory`. Coq checks every condition, the tiling included."""
    parts = list(_parts(blocks))
    ends = [*(part[-1].last for part in parts[:-1]), claim.last]
    starts = [claim.first, *(part[0].first for part in parts[1:])]
    files = {
        f"Part{number}.v": _part_file(claim, first, last, part, precisions)
        for number, (first, last, part) in enumerate(zip(starts, ends, parts, strict=True), 1)
    }
    modules = [name.removesuffix(".v") for name in files]
    theorem = f"Theorem result : {_statement(claim, claim.first)}."
    result = result_file(claim.bound, ["Guarantee", "Ranges", *modules], _proof(claim, theorem, modules))
    return Development(theorem, {**files, "Result.v": result}, claim.bound, PREMISES)


def _parts(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    part: list[Block] = []
    work = 0
    for block in blocks:
        if work >= PART_WORK:
            yield part
            part, work = [], 0
        part.append(block)
        work += sum(
            EXPONENTIAL_WORK * (_steps(line) + 3) + 8 * isqrt(abs(block.first)) for line in block.lines
        )
    yield part


def _steps(line: Line) -> int:
    return cast(int, line.witness)  # only the benchmark `dynamic` has stages


def _part_file(
    claim: Claim, first: int, last: int | None, blocks: Sequence[Block], precisions: Sequence[int]
) -> str:
    body = (
        "(* Block from to start lines, where each line is Line b g steps end. *)\n"
        f"Definition data : list block_data := {listing(map(_block, blocks), '  ')}.\n\n"
        f"Lemma checked : blocks (Q2R {rational(claim.bound)}) {integer(first)} {last_capacity(last)}.\n"
        "Proof. apply (check_blocks_sound precisions _ _ data). vm_cast_no_check (eq_refl true). Qed.\n"
    )
    title = f"The certificate's blocks for {block_place(first, last)}. The kernel runs the checker at Qed."
    return data_file(title, "Conditions BlockCheck", precisions, body)


def _block(block: Block) -> str:
    lines = (
        f"Line {rational(line.b)} {rational(line.g)} {integer(_steps(line))} {rational(line.end)}"
        for line in block.lines
    )
    return f"Block {integer(block.first)} {last_capacity(block.last)} {rational(block.start)} " + listing(
        lines, "    "
    )


def _statement(claim: Claim, first: int) -> str:
    x = real(claim.bound)
    bounded = "" if claim.last is None else f"(C <= {natural(claim.last)})%nat -> "
    return f"forall C, ({natural(first)} <= C)%nat -> {bounded}guarantee {x} C /\\ geometric_guarantee {x} C"


def _proof(claim: Claim, theorem: str, parts: Sequence[str]) -> str:
    x, first, last = real(claim.bound), integer(claim.first), last_capacity(claim.last)
    chain = "".join(f"  apply (Ranges.blocks_append _ _ _ _ {part}.checked).\n" for part in parts[:-1])
    checked = (
        f"Lemma checked : Conditions.blocks {x} {first} {last}.\n"
        f"Proof.\n{chain}  exact {parts[-1]}.checked.\nQed.\n\n"
    )
    in_range = (
        "Ranges.endless_range _ _ checked" if claim.last is None else "Ranges.bounded_range _ _ _ checked"
    )
    if claim.first != 2:
        return f"{checked}{theorem}\nProof. exact ({in_range}). Qed.\n"
    # `result` goes through `from_one_unit`, so that the assumptions of the one cover the other.
    return (
        f"{checked}Theorem from_one_unit : {_statement(claim, 1)}.\n"
        "Proof.\n"
        "  intros C [-> | several]%Ranges.one_or_several.\n"
        "  - intros. apply Guarantee.one_unit_guarantee. lra.\n"
        f"  - exact ({in_range} C several).\n"
        "Qed.\n\n"
        f"{theorem}\n"
        "Proof. intros C several. exact (from_one_unit C (Nat.lt_le_incl _ _ several)). Qed.\n"
    )
