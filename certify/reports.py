"""The checker's verdict on one certificate, as the API returns it."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from certify.check import check
from certify.check.claims import Claim
from certify.check.judge import Observer, Pace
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
from certify.request import (
    Capacities,
    Valuations,
)
from certify.short_repr import short_repr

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
    """What a `lower-bound` or `block-bound` certificate proves."""

    bound: Fraction
    capacities: Capacities
    valuations: Valuations
    benchmark: str = "inventory"  # or dynamic, which implies it


@short_repr
@dataclass(frozen=True)
class FileReport:
    path: Path | None  # None for a certificate that was never written
    status: str  # a key of EXIT_CODES
    reason: str = ""  # why it is not verified
    sha256: str | None = None
    kind: str | None = None
    statement: str | None = None
    premises: tuple[str, ...] = ()
    counts: Mapping[str, int] = field(default_factory=dict)
    smallest_margin: Fraction | None = None
    guarantee: Guarantee | None = None

    @property
    def verified(self) -> bool:
        return self.status == "verified"

    @property
    def exit_code(self) -> Exit:
        return EXIT_CODES[self.status]

    def __bool__(self) -> bool:
        return self.verified


def report_on(
    data: bytes,
    path: Path | None = None,
    limits: Limits = DEFAULT_LIMITS,
    observer: Observer | None = None,
    pace: Pace | None = None,
) -> FileReport:
    """The checker's verdict on `data`. Whatever goes wrong inside it, the report is not `verified`."""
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
