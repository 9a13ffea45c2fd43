"""Writes a `two-unit-uniform` certificate's cover as a Coq tree of boxes."""

import textwrap
from collections.abc import Sequence
from functools import partial

from flint import fmpq

from certify.check.judge import Judge
from certify.check.reader import Document
from certify.check.two_unit.format import read
from certify.formal.development import (
    STATIONARY_LAW,
    Development,
    Draft,
    Unsupported,
    data_file,
    refuse_target,
    result_file,
)
from certify.formal.writers.literals import rational, real

# For each support: the theorem of TwoUnitCheck.v that applies, and what it states of the share.
SUPPORTS = {
    "any": ("checked_any_support", "forall low, 0 <= low -> two_unit_guarantee {} low"),
    "from-zero": ("checked_from_zero", "two_unit_guarantee {} 0"),
}


def prepare(document: Document, judge: Judge, target: fmpq | None) -> Draft:
    if "system" in document:
        raise Unsupported(
            "Coq has no statement about one system with uniform valuations; "
            "`certify prove --two-unit-uniform any --out FILE` makes a guarantee that it can prove"
        )
    claim, start, end, cover = read(document, judge)
    refuse_target(target)
    return partial(_development, claim.support, claim.bound, start, end, cover)


def _development(
    support: str, bound: fmpq, start: fmpq, end: fmpq, cover: str, precisions: Sequence[int]
) -> Development:
    lemma, statement = SUPPORTS[support]
    part = data_file(
        "The certificate's cover. The kernel runs the checker on every box at Qed.",
        "UniformStatement TwoUnitCheck",
        precisions,
        f"Definition cover : tree :=\n{textwrap.indent(textwrap.fill(_tree(cover), 100), '  ')}.\n\n"
        f"Lemma checked : ({statement.format(f'(Q2R {rational(bound)})')})%R.\n"
        "Proof.\n"
        f"  apply ({lemma} precisions _ {rational(start)} {rational(end)} cover).\n"
        "  vm_cast_no_check (eq_refl true).\n"
        "Qed.\n",
    )
    theorem = f"Theorem result : {statement.format(real(bound))}."
    body = f"{theorem}\nProof. exact Part1.checked. Qed.\n"
    result = result_file(bound, ["Part1"], body, ["Statement", "UniformStatement"])
    return Development(theorem, {"Part1.v": part, "Result.v": result}, bound, (STATIONARY_LAW,))


def _tree(cover: str) -> str:
    """Return the Coq term of a tree that is spelt in preorder: "x.t.." gives "(X L (T L L))"."""
    subtrees: list[str] = []
    for letter in reversed(cover):
        subtrees.append(
            "L" if letter == "." else f"({'X' if letter == 'x' else 'T'} {subtrees.pop()} {subtrees.pop()})"
        )
    return subtrees.pop()
