"""`certify.prove_two_unit`: Theorem 3 for uniform valuations."""

from dataclasses import dataclass
from fractions import Fraction

from flint import ctx

from certify.check.two_unit.format import GREATEST_T
from certify.exact import to_fmpq
from certify.files import PathLike, require_writable, write_atomically
from certify.precision import isolated
from certify.reports import FileReport, report_on
from certify.request import Number, parse_choice, parse_target
from certify.search.two_unit.boxes import MOST_DIGITS, cover_or_refute
from certify.short_repr import short_repr

STORED_TARGETS = {"from-zero": "0.9953725", "any": "0.99536"}


@short_repr
@dataclass(frozen=True)
class TwoUnitResult:
    target: Fraction
    support: str
    outcome: str  # proved, refuted or undecided
    certificate: bytes | None  # the cover if proved, the counterexample if refuted
    report: FileReport | None  # the checker's verdict on it

    def __bool__(self) -> bool:
        return self.outcome == "proved"


@isolated
def prove_two_unit(target: Number | None, support: str, out: PathLike | None = None) -> TwoUnitResult:
    """Prove or refute a guarantee for the geometric-mean price, with C = 2 and uniform valuations.

    `support` is "from-zero" or "any". `out` is written only if the target is proved.
    """
    support = parse_choice(support, "support", tuple(GREATEST_T))
    wanted = parse_target(STORED_TARGETS[support] if target is None else target)
    path = None if out is None else require_writable(out)
    digits = min(MOST_DIGITS, 20 + len(str(wanted.denominator)))
    with ctx.workprec(4 * digits):
        outcome, certificate = cover_or_refute(to_fmpq(wanted), support, digits)
    report = certificate and report_on(certificate, path if outcome == "proved" else None)
    if not (certificate and report):
        return TwoUnitResult(wanted, support, "undecided", None, None)
    if outcome == "proved" and path is not None:
        write_atomically(path, certificate)
    return TwoUnitResult(wanted, support, outcome, certificate, report)
