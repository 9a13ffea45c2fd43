"""`certify.verify`: runs the checker on files, and holds its verdicts against what was asked."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from certify.brief import short_repr
from certify.check.verdict import (
    DEFAULT_LIMITS,
    Limits,
)
from certify.errors import Exit, InputError
from certify.exact import exact_text
from certify.files import (
    CertificateLike,
    Source,
    UnreadableError,
    bundled_certificates,
    certificates_in,
    read_certificate,
)
from certify.precision import isolated
from certify.reports import FileReport, Guarantee, report_on
from certify.request import (
    Capacities,
    CapacityRequest,
    Number,
    Valuations,
    parse_capacities,
    parse_target,
    parse_valuations,
)


@short_repr
@dataclass(frozen=True)
class Verification:
    files: tuple[FileReport, ...]

    @property
    def exit_code(self) -> Exit:
        return max((report.exit_code for report in self.files), default=Exit.BAD_INPUT)

    @property
    def verified(self) -> bool:
        return self.exit_code == Exit.VERIFIED

    def __bool__(self) -> bool:
        """So that `if certify.verify(path):` cannot pass on a rejected file."""
        return self.verified


@dataclass(frozen=True)
class Gate:
    """The statement that every file must imply."""

    bound: Fraction | None
    capacities: Capacities | None
    valuations: Valuations

    def applied_to(self, report: FileReport) -> FileReport:
        reason = self.shortfall(report.guarantee) if report.verified else ""
        return replace(report, status="insufficient", reason=reason) if reason else report

    def shortfall(self, proved: Guarantee | None) -> str:
        if proved is None:
            return "it is valid, but is not a lower bound for a whole class of valuations"
        if proved.valuations.alpha > self.valuations.alpha:
            return f"it is valid for {proved.valuations} valuations, a narrower class than {self.valuations}"
        if self.bound is not None and proved.bound < self.bound:
            return f"it proves {exact_text(proved.bound)}, which is less than {exact_text(self.bound)}"
        if self.capacities is not None and not proved.capacities.includes(self.capacities):
            return f"it covers C = {proved.capacities}, which does not include {self.capacities}"
        return ""


@isolated
def verify(
    *paths: CertificateLike | Iterable[CertificateLike],
    at_least: Number | None = None,
    capacity: CapacityRequest | None = None,
    valuations: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Verification:
    """Check certificates in files and folders; with no path, the bundled ones.

    With `at_least`, `capacity` or `valuations` (MHR by default), each file must imply that statement too.
    """
    gate = None
    if (at_least, capacity, valuations) != (None, None, None):
        gate = Gate(
            None if at_least is None else parse_target(at_least, "at-least"),
            None if capacity is None else parse_capacities(capacity),
            parse_valuations("mhr" if valuations is None else valuations),
        )
    given = certificates_in(paths) if paths else [bundled_certificates()]
    if not given:
        raise InputError("an empty path was given")
    reports = (report for one in given for report in _reports(one, limits))
    return Verification(tuple(map(gate.applied_to, reports) if gate else reports))


def _reports(given: Path | Source, limits: Limits) -> Iterator[FileReport]:
    if isinstance(given, Path) and os.path.isdir(given):  # noqa: PTH112 (Path.is_dir can raise)
        try:
            files = list(_certificates_under(given))
        except OSError as error:
            yield FileReport(given, "unreadable", f"cannot list the folder: {error.strerror}")
            return
        if not files:
            yield FileReport(given, "unreadable", "the folder holds no .json file")
        yield from (_report(file, limits) for file in files)
    else:
        yield _report(given, limits)


def _report(given: Path | Source, limits: Limits) -> FileReport:
    try:
        source = read_certificate(given, limits)
    except UnreadableError as error:
        return FileReport(error.path, "unreadable", error.reason)
    return report_on(source.data, source.path, limits)


def _certificates_under(folder: Path) -> Iterator[Path]:
    """Unlike `rglob`, this raises on a folder that it cannot read, so no file is passed over in silence."""
    for child in sorted(folder.iterdir()):
        if child.is_dir():
            yield from _certificates_under(child)
        elif child.suffix.lower() == ".json":
            yield child
