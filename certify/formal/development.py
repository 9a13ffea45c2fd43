"""What a certificate adds to the general proof: its data, and Result.v."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from certify.check.numerals import exact

# Each condition is tried at these numbers of bits, in turn. Most need only the first.
PRECISIONS = tuple(56 * 2**doublings for doublings in range(9))
STATIONARY_LAW = "The weights of Statement.v are the stationary law, for any service times (Brumelle 1978)"


@dataclass(frozen=True)
class Development:
    theorem: str  # exactly as it stands in Result.v
    files: Mapping[str, str]  # by name, each after those that it needs
    share: fmpq  # the theorem's x
    premises: tuple[str, ...]  # what Coq does not prove


def data_file(title: str, imports: str, precisions: Sequence[int], body: str) -> str:
    return (
        f"(* {title} *)\n"
        "From Coq Require Import Reals QArith List.\n"
        f"From Certify Require Import {imports}.\n"
        "Import ListNotations.\n\n"
        f"Definition precisions := [{'; '.join(map(str, precisions))}]%positive.\n\n"
        f"{body}"
    )


def result_file(share: fmpq, modules: Sequence[str], body: str) -> str:
    """Only Statement is imported, so no other file of ours can change what the theorem's words mean."""
    return (
        f"(* What this folder proves about the share {exact(share)}. Statement.v defines the terms. *)\n"
        "From Coq Require Import Reals Lra.\n"
        f"From Certify Require {' '.join(modules)}.\n"
        "From Certify Require Import Statement.\n"
        "Open Scope R_scope.\n\n"
        f"{body}\n"
        "Check result.\n"
        "Print Assumptions result.\n"
    )
