"""`certify.verify`: runs the checker on certificates, and tests whether they prove what was asked for."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeVar

from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.commands import summaries
from certify.commands.gate import Gate
from certify.commands.meter import Meter, Progress
from certify.commands.time_limit import Stopped, TimeLimit
from certify.errors import Exit, InputError
from certify.files import (
    CertificateLike,
    Source,
    UnreadableError,
    bundled_certificates,
    certificates_in,
    read_certificate,
)
from certify.reports import FileReport, report_on
from certify.request import CapacityRequest, Number, parse_limits
from certify.short_repr import short_repr
from certify.text.layout import Part, Summarised

Value = TypeVar("Value")


@short_repr
@dataclass(frozen=True)
class Verification(Summarised):
    """What `verify` found. It is true only if every file is verified and passes the gate."""

    files: tuple[FileReport, ...]
    notes: tuple[str, ...] = ()  # what passing the gate rests on besides the files
    is_gated: bool = False  # whether the files had to imply a given guarantee too

    @property
    def exit_code(self) -> Exit:
        """The largest of the files' exit codes."""
        return max((report.exit_code for report in self.files), default=Exit.BAD_INPUT)

    @property
    def verified(self) -> bool:
        return self.exit_code == Exit.VERIFIED

    def __bool__(self) -> bool:
        """So that `if certify.verify(path):` cannot pass on a rejected file."""
        return self.verified

    def summary(self) -> Iterator[Part]:
        return summaries.of_verify(self)


def verify(
    *paths: CertificateLike | Iterable[CertificateLike],
    at_least: Number | None = None,
    capacity: CapacityRequest | None = None,
    valuations: str | None = None,
    benchmark: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    timeout: Number | None = None,
    progress: Progress | None = None,
) -> Verification:
    """Check certificates, and report what each one proves.

    Any of `at_least`, `capacity`, `valuations` and `benchmark` sets a gate: each certificate must then also
    imply the guarantee that they describe together.

    Args:
        paths: Files, folders, `bundled:NAME`s, bytes, or what another call returned. With none, the
            certificates that come with the package are checked.
        at_least: The least share of the benchmark's revenue, as in `0.9755`, `"97.55%"` or `"15/19"`.
        capacity: The capacities to cover, as in `22`, `"2..100"` or `"2.."`.
        valuations: The class of valuations. In a gate it is `"mhr"` unless given.
        benchmark: `"inventory"`, `"fixed-service"` or `"dynamic"`. A guarantee against a later one also
            passes for an earlier one. In a gate it is `"inventory"` unless given.
        limits: The most that one certificate may ask of the checker.
        timeout: The seconds that the whole call may take. Files that are unfinished then are undecided.
        progress: Called now and then with the work done and the total.

    Returns:
        A `FileReport` for each certificate, in `files`. A bad file is reported there, and raises nothing.

    Raises:
        InputError: If an argument cannot be used.

    >>> result = verify("bundled:regular-15-19", at_least="15/19", capacity="2..")
    >>> result.verified, result.files[0].guarantee.bound
    (True, Fraction(15, 19))
    >>> verify("bundled:regular-15-19", at_least=0.8).files[0].status
    'insufficient'
    """
    gate = Gate.of(_given(at_least), _given(capacity), _given(valuations), _given(benchmark))
    return verify_against(gate, paths, limits, progress, timeout)


def _given(value: Value | None) -> list[Value]:
    return [] if value is None else [value]


def verify_against(
    gate: Gate | None,
    paths: Sequence[object],
    limits: Limits,
    progress: Progress | None,
    timeout: Number | None = None,
) -> Verification:
    """Do the work of `verify`, with a gate that is already built."""
    limits = parse_limits(limits)
    with TimeLimit(timeout) as time_limit:
        arguments = certificates_in(paths) if paths else [bundled_certificates()]
        if not arguments:
            raise InputError("an empty path was given")
        found = [file for argument in arguments for file in _files_of(argument, time_limit)]
        reports = []
        for finished, file in enumerate(found):
            meter = partial(Meter, files=len(found), finished=finished)
            report = (
                file if isinstance(file, FileReport) else _report(file, limits, time_limit, meter, progress)
            )
            reports.append(gate.applied_to(report) if gate else report)
            meter(progress).finish_file()
    return Verification(tuple(reports), gate.notes if gate and any(reports) else (), gate is not None)


def _files_of(given: Path | Source, time_limit: TimeLimit) -> Sequence[Path | Source | FileReport]:
    """Return a folder's files, or the report that says why it has none. Anything else stands for itself."""
    if isinstance(given, Source):
        return [given]
    try:
        if not time_limit.read(lambda: os.path.isdir(given)):  # noqa: PTH112 (Path.is_dir can raise)
            return [given]
        files = time_limit.read(lambda: list(_certificates_under(given)))
    except OSError as error:
        return [FileReport(given, "unreadable", f"cannot list the folder: {error.strerror}")]
    except Stopped as stop:
        return [FileReport(given, "undecided", str(stop))]
    return files or [FileReport(given, "unreadable", "the folder holds no .json file")]


def _report(
    given: Path | Source,
    limits: Limits,
    time_limit: TimeLimit,
    meter: partial[Meter],
    progress: Progress | None,
) -> FileReport:
    try:
        source = time_limit.read(partial(read_certificate, given, limits))
        return time_limit.compute(partial(_check, source, limits, meter), progress)
    except UnreadableError as error:
        return FileReport(error.path, "unreadable", error.reason)
    except Stopped as stop:
        return FileReport(given if isinstance(given, Path) else given.path, "undecided", str(stop))


def _check(source: Source, limits: Limits, meter: partial[Meter], progress: Progress | None) -> FileReport:
    return report_on(source.data, source.path, limits, pace=meter(progress).count)


def _certificates_under(folder: Path) -> Iterator[Path]:
    """Unlike `rglob`, this raises on a folder that it cannot read, so no file is passed over in silence."""
    for child in sorted(folder.iterdir()):
        if child.is_dir():
            yield from _certificates_under(child)
        elif child.suffix.lower() == ".json":
            yield child
