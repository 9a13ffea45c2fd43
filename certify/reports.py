"""The checker's result for one certificate, in the form that the API returns."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from certify.capacities import Capacities
from certify.check import check
from certify.check.claims import Claim
from certify.check.judge import Observer, Pace
from certify.check.premises import Premise
from certify.check.verdict import (
    DEFAULT_LIMITS,
    Fails,
    Limits,
    Malformed,
    NotVerified,
    OverLimit,
    Undecided,
    Verdict,
)
from certify.errors import Exit
from certify.exact import to_fraction
from certify.request import Valuations
from certify.short_repr import short_repr
from certify.text.layout import WIDTH, Hanging, Part, Summarised
from certify.text.phrases import file_name, unbroken

EXIT_CODES = {
    "verified": Exit.VERIFIED,
    "failed": Exit.NOT_SO,
    "insufficient": Exit.NOT_SO,
    "unreadable": Exit.BAD_INPUT,
    "oversized": Exit.BAD_INPUT,
    "undecided": Exit.UNDECIDED,
}
STATUSES = {Fails: "failed", Malformed: "unreadable", OverLimit: "oversized", Undecided: "undecided"}


@short_repr
@dataclass(frozen=True)
class Guarantee:
    """At these capacities and with these valuations, a fixed price earns `bound` of the benchmark."""

    bound: Fraction
    capacities: Capacities
    valuations: Valuations
    benchmark: str = "inventory"  # or the stronger fixed-service, or the strongest, dynamic


@short_repr
@dataclass(frozen=True)
class FileReport(Summarised):
    """The result of checking one certificate. It is true only if the status is `verified`.

    The fields from `kind` on are filled only if the checker accepted the file.

    Attributes:
        path: The file, or None for a certificate that was never written.
        status: `verified`; `failed` if a condition is false; `insufficient` if it is valid but fails a gate;
            `unreadable`; `oversized` if it is past a limit; or `undecided`.
        reason: Why it is not verified.
        sha256: The digest of the bytes that were checked.
        kind: The kind of certificate.
        statement: What it proves, with exact numbers.
        premises: The written proofs that the statement relies on, one line each.
        counts: How many parts of each sort it has, and how many inequalities were proved.
        smallest_margin: A lower bound on the slack of the tightest inequality.
        guarantee: The statement as data, if it is a guarantee.
        headline: The statement in short, with percentages rounded so that it stays true.
        premise_details: The premises as data: whose each one is, and whether Coq can discharge it.
        in_coq: Whether `certify formal` takes this certificate. It does not say that Coq has run.
    """

    path: Path | None
    status: str
    reason: str = ""
    sha256: str | None = None
    kind: str | None = None
    statement: str | None = None
    premises: tuple[str, ...] = ()
    counts: Mapping[str, int] = field(default_factory=dict)
    smallest_margin: Fraction | None = None
    guarantee: Guarantee | None = None
    headline: str | None = None
    premise_details: tuple[Premise, ...] = field(default=(), repr=False)
    in_coq: bool = False

    @property
    def verified(self) -> bool:
        return self.status == "verified"

    @property
    def exit_code(self) -> Exit:
        return EXIT_CODES[self.status]

    def __bool__(self) -> bool:
        return self.verified

    def summary(self, mark: str = "") -> list[Part]:
        """The status and the file, followed by `mark`; then what it proves, or why it does not pass."""
        # The name stays beside the status, so that no line can begin with a user's words.
        opening = unbroken(f"{self.status.upper()} {file_name(self.path)} {mark}".removesuffix(" "))
        sentence = (self.headline if self.verified else self.reason) or ""
        if len(sentence) + 2 <= WIDTH:
            return [opening, f"  {sentence}"]
        return [Hanging(f"{opening}: {sentence}")]  # it starts on the first line, to end on the second


def report_on(
    data: bytes,
    path: Path | None = None,
    limits: Limits = DEFAULT_LIMITS,
    observer: Observer | None = None,
    pace: Pace | None = None,
) -> FileReport:
    """Run the checker on `data`. Whatever goes wrong inside it, the report is not `verified`."""
    digest = hashlib.sha256(data).hexdigest() if len(data) <= limits.max_bytes else None
    try:
        verdict = check(data, limits, observer, pace)
    except NotVerified as error:
        return FileReport(path, STATUSES[type(error)], str(error), digest)
    except Exception as error:
        return FileReport(path, "undecided", f"internal failure: {error!r}", digest)
    return FileReport(
        path,
        "verified",
        "",
        digest,
        verdict.kind,
        verdict.statement,
        verdict.premises,
        verdict.counts,
        to_fraction(verdict.smallest_margin),
        _guarantee(verdict),
        verdict.headline,
        verdict.premise_details,
        verdict.in_coq,
    )


def _guarantee(verdict: Verdict) -> Guarantee | None:
    claim = verdict.claim
    if not isinstance(claim, Claim):
        return None
    return Guarantee(
        to_fraction(claim.bound),
        Capacities(claim.first, claim.last),
        Valuations(to_fraction(claim.alpha)),
        claim.benchmark,
    )
