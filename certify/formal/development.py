"""What a writer returns: the Coq files that one certificate adds to the general proofs.

A writer is a module of writers/ that kinds.py names. It has one function,

    prepare(document: Document, judge: Judge, target: fmpq | None) -> Draft

which only parses the certificate, and raises `Unsupported` if Coq cannot take it. That is quick, and comes
before the Arb checker runs. The `Draft` is called afterwards, and writes the text.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from certify.check.numerals import exact

# Coq tries each condition at these numbers of bits, in turn: with primitive floats, then with big integers.
PRECISIONS = (53, *(56 * 2**doublings for doublings in range(9)))
STATIONARY_LAW = "The weights of Statement.v are the stationary law, for any service times (Brumelle 1978)"
FIRST_PART = "Part1.v"
PART = re.compile(r"Part\w+\.v")
RESULT = "Result.v"


@dataclass(frozen=True)
class Development:
    theorem: str  # `Theorem result`, exactly as it stands in Result.v
    files: Mapping[str, str]  # the text of Part1.v, of any other Part*.v, and of Result.v, by name
    share: fmpq  # the theorem's x
    premises: tuple[str, ...]  # what Coq does not prove

    def __post_init__(self) -> None:
        # A later run tells these files from the user's own by their names.
        others = [name for name in self.files if not PART.fullmatch(name)]
        if FIRST_PART not in self.files or others != [RESULT]:
            raise ValueError(f"expected {FIRST_PART}, other parts and {RESULT}, found {list(self.files)}")


Draft = Callable[[Sequence[int]], Development]  # its argument is the precisions


class Unsupported(Exception):
    """Coq cannot take this certificate. The message says why, and which command makes one that it can."""


class NotRefuted(Exception):
    """The counterexample is valid, but does not refute the target. A `Draft` may raise this."""


def refuse_target(target: fmpq | None) -> None:
    """For the writer of a certificate that states its own share."""
    if target is not None:
        raise Unsupported("a target goes with a counterexample; this certificate is proved at its own share")


def data_file(title: str, imports: str, precisions: Sequence[int], body: str) -> str:
    """Return the text of a part, which holds some of the certificate's numbers and runs a checker on them."""
    return (
        f"(* {title} *)\n"
        "From Coq Require Import Reals QArith List.\n"
        f"From Certify Require Import {imports}.\n"
        "Import ListNotations.\n\n"
        f"Definition precisions := [{'; '.join(map(str, precisions))}]%positive.\n\n"
        f"{body}"
    )


def result_file(
    share: fmpq, modules: Sequence[str], body: str, statements: Sequence[str] = ("Statement",)
) -> str:
    """Return the text of Result.v, which ends by printing the assumptions of the theorems in `body`.

    `modules` are loaded, but only `statements` are imported. So no other file of ours can change what the
    words of a theorem mean.
    """
    files = " and ".join(f"{name}.v" for name in statements)
    return (
        f"(* What this folder proves about the share {exact(share)}. The terms are defined in {files}. *)\n"
        "From Coq Require Import Reals Lra.\n"
        f"From Certify Require {' '.join(modules)}.\n"
        f"From Certify Require Import {' '.join(statements)}.\n"
        "Open Scope R_scope.\n\n"
        f"{body}\n"
        "Check result.\n" + "".join(f"Print Assumptions {name}.\n" for name in final_theorems(body))
    )


def theorems_in(source: str) -> list[str]:
    return re.findall(r"^\s*Theorem\s+([\w']+)", source, re.MULTILINE)


def final_theorems(source: str) -> list[str]:
    """Return the theorems whose assumptions include those of all the others, with `result` last.

    Listing a theorem's assumptions takes seconds, so one that the proof of `result` uses is left out.
    """
    proof = re.search(r"^Theorem result\b.*?\bProof\.(.*?)\bQed\.", source, re.MULTILINE | re.DOTALL)
    used = re.findall(r"[\w'.]*[\w']", re.sub(r"(?s)\(\*.*\*\)", "", proof[1])) if proof else []
    return [*(name for name in theorems_in(source) if name not in {"result", *used}), "result"]
