"""Writes a theorem about a range of capacities, for the kinds whose certificates are lists of blocks.

The blocks go into parts, which Coq can check side by side. Each part proves the theorem on its own range,
and Result.v joins the ranges. Coq checks that they leave no gap.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from flint import fmpq

from certify.check.claims import block_place
from certify.formal.development import RESULT, Development, data_file, result_file
from certify.formal.writers.conclusions import Conclusion
from certify.formal.writers.literals import integer, last_capacity, listing, natural

# Work is counted in operations on intervals of the processor's floats, of which a part gets a few seconds'
# worth. Loading Coq's libraries takes about one second for each part.
PART_WORK = 10_000_000
EXPONENTIAL_WORK = 200
BIG_INTEGER_FACTOR = 50
FLOAT_DIGITS = 12


class Range(Protocol):
    @property
    def first(self) -> int: ...

    @property
    def last(self) -> int | None: ...


B = TypeVar("B", bound=Range)
T = TypeVar("T")


@dataclass(frozen=True)
class Checker(Generic[B]):
    """A checker of blocks in Coq, and the way to write a block for it."""

    imports: str  # the modules that define it
    block_type: str
    legend: str  # names the numbers of a block, for a reader of the part
    sound: str  # its soundness theorem, lacking only the range, the blocks and the checker's verdict
    write: Callable[[B], str]


def slowdown(number: fmpq) -> int:
    """Guess how much slower a check is than in floats. A search writes many digits only where it must."""
    return BIG_INTEGER_FACTOR if number.q > 10**FLOAT_DIGITS else 1


def split(blocks: Iterable[T], work: Callable[[T], int], part_work: int) -> list[list[T]]:
    """Group the blocks in order, and start a new part once one has `part_work`. There is always a part."""
    parts: list[list[T]] = [[]]
    done = 0
    for block in blocks:
        if done >= part_work:
            parts.append([])
            done = 0
        parts[-1].append(block)
        done += work(block)
    return parts


def development(
    claim: Range,
    conclusion: Conclusion,
    parts: Sequence[Sequence[B]],
    checker: Checker[B],
    precisions: Sequence[int],
) -> Development:
    """Return the files that prove `conclusion` at every capacity of `claim`."""
    firsts = [claim.first, *(part[0].first for part in parts[1:])]
    lasts = [*(part[-1].last for part in parts[:-1]), claim.last]
    texts = [
        _part_file(conclusion, first, last, part, checker, precisions)
        for first, last, part in zip(firsts, lasts, parts, strict=True)
    ]
    return join(claim, conclusion, texts)


def join(claim: Range, conclusion: Conclusion, parts: Sequence[str], more: str = "") -> Development:
    """Name the texts of the parts Part1.v, Part2.v and so on, and add the Result.v that joins them.

    Each part has a lemma `checked`, which says that `conclusion` holds on its range. `more` is any further
    text for Result.v.
    """
    modules = [f"Part{number}" for number in range(1, len(parts) + 1)]
    files = {f"{module}.v": text for module, text in zip(modules, parts, strict=True)}
    theorem = f"Theorem result : {_statement(conclusion, claim.first, claim.last)}."
    proof = _joined(claim, conclusion, modules) + _proof(claim, conclusion, theorem) + more
    needed = ["Ranges", *(["Prices"] if conclusion.holds_for_one_unit else []), *modules]
    files[RESULT] = result_file(conclusion.share, needed, proof, conclusion.statements)
    return Development(theorem, files, conclusion.share, conclusion.premises)


def _part_file(
    conclusion: Conclusion,
    first: int,
    last: int | None,
    blocks: Sequence[B],
    checker: Checker[B],
    precisions: Sequence[int],
) -> str:
    ends = f"{integer(first)} {last_capacity(last)}"
    body = (
        f"(* {checker.legend} *)\n"
        f"Definition data : list {checker.block_type} := {listing(map(checker.write, blocks), '  ')}.\n\n"
        f"Lemma checked : holds_on (fun C => {conclusion.at('C')}) {ends}.\n"
        "Proof.\n"
        f"  refine ({checker.sound} {ends} data _).\n"
        "  vm_cast_no_check (eq_refl true).\n"
        "Qed.\n"
    )
    title = f"The certificate's blocks for {block_place(first, last)}. The kernel runs the checker at Qed."
    return data_file(title, f"{' '.join(conclusion.statements)} Ranges {checker.imports}", precisions, body)


def _statement(conclusion: Conclusion, first: int, last: int | None) -> str:
    bounded = "" if last is None else f"(C <= {natural(last)})%nat -> "
    return f"forall C, ({natural(first)} <= C)%nat -> {bounded}{conclusion.at('C')}"


def _joined(claim: Range, conclusion: Conclusion, parts: Sequence[str]) -> str:
    chain = "".join(f"  apply (Ranges.holds_on_append _ _ _ _ {part}.checked).\n" for part in parts[:-1])
    ends = f"{integer(claim.first)} {last_capacity(claim.last)}"
    return (
        f"Lemma checked : Ranges.holds_on (fun C => {conclusion.at('C')}) {ends}.\n"
        f"Proof.\n{chain}  exact {parts[-1]}.checked.\nQed.\n\n"
    )


def _proof(claim: Range, conclusion: Conclusion, theorem: str) -> str:
    in_range = (
        "Ranges.endless_range _ _ checked"
        if claim.last is None
        else f"Ranges.bounded_range _ {integer(claim.first)} _ eq_refl checked"
    )
    if claim.first != 2 or not conclusion.holds_for_one_unit:
        return f"{theorem}\nProof. exact ({in_range}). Qed.\n"
    return (
        f"Theorem from_one_unit : {_statement(conclusion, 1, claim.last)}.\n"
        "Proof.\n"
        "  intros C [-> | several]%Ranges.one_or_several.\n"
        "  - intros. apply Prices.one_unit_guarantee. lra.\n"
        f"  - exact ({in_range} C several).\n"
        "Qed.\n\n"
        f"{theorem}\n"
        "Proof. intros C several. exact (from_one_unit C (Nat.lt_le_incl _ _ several)). Qed.\n"
    )
