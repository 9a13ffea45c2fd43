"""Writes a `lower-bound` as Coq data, so that Coq checks the certificate's own dual solutions.

The checker is in proofs/paper/PaperCheck.v. The entries go into parts, which Coq can check side by side.
"""

from collections.abc import Sequence
from functools import partial
from math import isqrt

from flint import fmpq

from certify.check.claims import block_place
from certify.check.judge import Judge
from certify.check.lower_bound.format import Certificate, Entry, Line, read
from certify.check.reader import Document
from certify.formal.development import PRECISIONS, Development, Draft, data_file, refuse_target
from certify.formal.writers import conclusions, ranges, regular
from certify.formal.writers.literals import (
    integer,
    last_capacity,
    listing,
    natural,
    quick_rational,
    rational,
)
from certify.formal.writers.ranges import EXPONENTIAL_WORK, PART_WORK

# The work of each piece of an entry, in the units of ranges.py.
LOGARITHM_WORK = 35
NUMBER_WORK = 1_000  # to read one number, and to do exact arithmetic with it
SERVICE_WORK = 15  # times the square root of the capacity

RULES = {"monotone": "Monotone", "chord": "Chord"}
LEGEND = """\
(* Entry C bound start lines, where each line is Line a b s ends, and s is None if it is left out.
   The number n/d is written (n # d) or (q n d), and (minus_q n d) is -n/d. *)"""


def prepare(document: Document, judge: Judge, target: fmpq | None) -> Draft:
    certificate = read(document, judge)
    refuse_target(target)
    if certificate.claim.alpha == 0:
        return partial(regular.development, certificate.claim)
    return partial(development, certificate)


def development(certificate: Certificate, precisions: Sequence[int] = PRECISIONS) -> Development:
    """Return the Coq files for any valuations but regular ones."""
    claim = certificate.claim
    parts = ranges.split(certificate.entries, partial(_work, claim.alpha), PART_WORK)
    firsts = [claim.first, *(part[0].capacity for part in parts[1:])]
    lasts = [*(part[-1].capacity for part in parts[:-1]), claim.last]
    texts = [
        _part_file(certificate, first, last, part, precisions)
        for first, last, part in zip(firsts, lasts, parts, strict=True)
    ]
    has_own_bounds = any(entry.bound != claim.bound for entry in certificate.entries)
    more = _each_capacity(certificate, len(parts)) if has_own_bounds else ""
    return ranges.join(claim, conclusions.guarantee(claim.alpha, claim.bound), texts, more)


def _work(alpha: fmpq, entry: Entry) -> int:
    capacity = abs(entry.capacity)
    cell = NUMBER_WORK + SERVICE_WORK * isqrt(capacity)
    step = LOGARITHM_WORK if alpha == 1 else LOGARITHM_WORK + EXPONENTIAL_WORK
    return cell + sum(
        2 * NUMBER_WORK
        + len(line.ends) * cell
        + ranges.slowdown(line.a) * capacity * (step if line.s is None else NUMBER_WORK)
        for line in entry.lines
    )


def _part_file(
    certificate: Certificate,
    first: int,
    last: int | None,
    entries: Sequence[Entry],
    precisions: Sequence[int],
) -> str:
    claim = certificate.claim
    conclusion = conclusions.guarantee(claim.alpha, claim.bound)
    ends = f"{integer(first)} {last_capacity(last)}"
    check = f"check_entries precisions {rational(claim.alpha)} {RULES[certificate.rule]}"
    body = (
        f"{LEGEND}\n"
        f"Definition data : list entry := {listing(map(_entry, entries), '  ')}.\n\n"
        f"Lemma accepted : {check} {rational(claim.bound)} {ends} data = true.\n"
        "Proof. vm_cast_no_check (eq_refl true). Qed.\n\n"
        f"Definition checked : holds_on (fun C => {conclusion.at('C')}) {ends} :=\n"
        f"  checked_claim {_gives(claim.alpha)} accepted.\n"
    )
    title = f"The certificate's entries for {block_place(first, last)}. The kernel runs the checker at Qed."
    imports = " ".join([*conclusion.statements, "Ranges Numerals PaperCheck"])
    return data_file(title, imports, precisions, body)


def _gives(alpha: fmpq) -> str:
    """Name the lemma that turns a bound on f_C into the guarantee for these valuations."""
    return "PaperCheck.gives_mhr" if alpha == 1 else "PaperCheck.gives_alpha"


def _entry(entry: Entry) -> str:
    numbers = f"{integer(entry.capacity)} {rational(entry.bound)} {quick_rational(entry.start)}"
    return f"Entry {numbers} {listing(map(_line, entry.lines), '    ')}"


def _line(line: Line) -> str:
    multipliers = "None" if line.s is None else f"(Some {_numbers(line.s)})"
    return f"Line {quick_rational(line.a)} {quick_rational(line.b)} {multipliers} {_numbers(line.ends)}"


def _numbers(values: Sequence[fmpq]) -> str:
    return listing(map(quick_rational, values), "      ", per_row=4)


def _each_capacity(certificate: Certificate, parts: int) -> str:
    """Return the theorem that states each entry's own bound, as the rows of the paper's Table 5 do."""
    alpha = certificate.claim.alpha
    rows = " /\\\n".join(
        f"  ({conclusions.guarantee(alpha, entry.bound).at(f'({natural(entry.capacity)})')})"
        for entry in certificate.entries
    )
    entries = "".join(f"    (PaperCheck.with_part Part{number}.accepted\n" for number in range(1, parts + 1))
    return (
        f"\nTheorem each_capacity :\n{rows}.\n"
        "Proof.\n"
        f"  exact (PaperCheck.checked_each_entry {_gives(alpha)}\n"
        f"{entries}    (List.Forall_nil _){')' * parts}).\n"
        "Qed.\n"
    )
