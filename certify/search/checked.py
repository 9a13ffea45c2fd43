"""Runs the checker on the bytes that a search has made. Only what it accepts leaves the search."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from certify.check.verdict import Limits
from certify.errors import UndecidedError
from certify.files import write_atomically
from certify.reports import FileReport, report_on
from certify.short_repr import short_repr

# For checking our own work, whose size was limited when it was asked for.
OWN_LIMITS = Limits(
    max_bytes=10**15, max_digits=4_000, max_capacity=10**15, max_work=10**18, max_block_capacity=10**18
)


class RejectedError(UndecidedError):
    """The checker refused what the search made."""


@short_repr
@dataclass(frozen=True)
class CheckedCertificate:
    """A certificate, and the checker's report on it."""

    data: bytes = field(repr=False)
    report: FileReport

    @classmethod
    def of(cls, data: bytes) -> Self:
        """Run the checker on `data`, and raise `RejectedError` unless it is verified."""
        report = report_on(data, limits=OWN_LIMITS)
        if not report.verified:
            raise RejectedError(f"the checker refused the search's certificate: {report.reason}")
        return cls(data, report)

    def written_to(self, path: Path | None) -> Self:
        """Write the file, unless `path` is None. Return a copy whose report has that path."""
        if path is not None:
            write_atomically(path, self.data)
        return replace(self, report=replace(self.report, path=path))
