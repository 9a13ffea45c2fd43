"""`certify.verify`: runs the checker on files, and holds its verdicts against what was asked."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.commands.gate import Gate
from certify.commands.meter import Meter, Progress
from certify.errors import Exit, InputError
from certify.files import (
    CertificateLike,
    Source,
    UnreadableError,
    bundled_certificates,
    certificates_in,
    read_certificate,
)
from certify.precision import isolated
from certify.reports import FileReport, report_on
from certify.request import CapacityRequest, Number, parse_limits
from certify.short_repr import short_repr

Value = TypeVar("Value")


@short_repr
@dataclass(frozen=True)
class Verification:
    files: tuple[FileReport, ...]
    notes: tuple[str, ...] = ()  # what passing the gate rests on besides the files

    @property
    def exit_code(self) -> Exit:
        return max((report.exit_code for report in self.files), default=Exit.BAD_INPUT)

    @property
    def verified(self) -> bool:
        return self.exit_code == Exit.VERIFIED

    def __bool__(self) -> bool:
        """So that `if certify.verify(path):` cannot pass on a rejected file."""
        return self.verified


def verify(
    *paths: CertificateLike | Iterable[CertificateLike],
    at_least: Number | None = None,
    capacity: CapacityRequest | None = None,
    valuations: str | None = None,
    benchmark: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress | None = None,
) -> Verification:
    """Check files, folders, `bundled:NAME`s and what other calls returned; with none, all that are bundled.

    With `at_least`, `capacity`, `valuations` (MHR by default) or `benchmark` (inventory by default), each
    certificate must imply that statement too.
    """
    gate = Gate.of(_given(at_least), _given(capacity), _given(valuations), _given(benchmark))
    return verify_against(gate, paths, limits, progress)


def _given(value: Value | None) -> list[Value]:
    return [] if value is None else [value]


@isolated
def verify_against(
    gate: Gate | None, paths: Sequence[object], limits: Limits, progress: Progress | None
) -> Verification:
    limits = parse_limits(limits)
    given = certificates_in(paths) if paths else [bundled_certificates()]
    if not given:
        raise InputError("an empty path was given")
    found = [file for one in given for file in _opened(one)]
    meter, reports = Meter(progress, len(found)), []
    for one in found:
        report = one if isinstance(one, FileReport) else _report(one, limits, meter)
        reports.append(gate.applied_to(report) if gate else report)
        meter.finish_file()
    return Verification(tuple(reports), gate.notes if gate and any(reports) else ())


def _opened(given: Path | Source) -> Sequence[Path | Source | FileReport]:
    """A folder's files, or the report that says why it has none."""
    if not (isinstance(given, Path) and os.path.isdir(given)):  # noqa: PTH112 (Path.is_dir can raise)
        return [given]
    try:
        files = list(_certificates_under(given))
    except OSError as error:
        return [FileReport(given, "unreadable", f"cannot list the folder: {error.strerror}")]
    return files or [FileReport(given, "unreadable", "the folder holds no .json file")]


def _report(given: Path | Source, limits: Limits, meter: Meter) -> FileReport:
    try:
        source = read_certificate(given, limits)
    except UnreadableError as error:
        return FileReport(error.path, "unreadable", error.reason)
    return report_on(source.data, source.path, limits, pace=meter.count)


def _certificates_under(folder: Path) -> Iterator[Path]:
    """Unlike `rglob`, this raises on a folder that it cannot read, so no file is passed over in silence."""
    for child in sorted(folder.iterdir()):
        if child.is_dir():
            yield from _certificates_under(child)
        elif child.suffix.lower() == ".json":
            yield child
