"""`certify.formal`: has Coq prove a certificate's claim, from the revenue formula on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path

from flint import fmpq

from certify.check import KINDS
from certify.check.block_bound import format as block_format
from certify.check.judge import Judge
from certify.check.numerals import exact
from certify.check.reader import Document, load
from certify.check.system import format as system_format
from certify.check.system.format import Certificate as SystemCertificate
from certify.check.verdict import DEFAULT_LIMITS, Limits, NotVerified
from certify.errors import Exit, InputError
from certify.exact import to_fmpq, to_fraction
from certify.files import CertificateLike, PathLike, Source, read_certificate
from certify.formal.build import PACKAGES, CoqFailed, CoqMissing, build
from certify.formal.development import Development
from certify.formal.folder import contents, is_unchanged, write_folder
from certify.formal.writers import block_bound, system
from certify.jobs.workers import MOST_JOBS, cores
from certify.precision import giving_way, isolated
from certify.reports import EXIT_CODES, FileReport, report_on
from certify.request import Number, parse_count, parse_limits, parse_number, parse_target
from certify.short_repr import short_repr

DEFAULT_TIMEOUT = 3_600
STATUS_CODES = {**EXIT_CODES, "unbuilt": Exit.BAD_INPUT}
MAKES_GUARANTEE = "`certify prove --rule blocks --out FILE` makes a guarantee that it can prove"
MAKES_COUNTEREXAMPLE = "`certify sharp --capacity C --out DIR` makes a counterexample that it can prove"


@short_repr
@dataclass(frozen=True)
class FormalResult:
    status: str  # "verified" only if Coq accepted `theorem`; "unbuilt" without Coq; else as a FileReport's
    reason: str  # why it is not verified
    report: FileReport  # the Arb checker's, which comes first
    folder: Path | None = None  # None if nothing was written, and then so are the next two
    theorem: str | None = None  # as it stands in Result.v
    share: Fraction | None = None  # the theorem's x
    premises: tuple[str, ...] = ()  # what stays outside Coq
    axioms: tuple[str, ...] = ()

    @property
    def verified(self) -> bool:
        return self.status == "verified"

    @property
    def exit_code(self) -> Exit:
        return STATUS_CODES[self.status]

    def __bool__(self) -> bool:
        return self.verified


class _TooLow(Exception):
    """The counterexample is valid, but does not refute the share that was asked."""


@isolated
def formal(
    path: CertificateLike,
    out: PathLike,
    *,
    target: Number | None = None,
    timeout: Number = DEFAULT_TIMEOUT,
    jobs: int | None = 1,
    limits: Limits = DEFAULT_LIMITS,
    progress: Callable[[int, int], None] | None = None,
) -> FormalResult:
    """Write the Coq proof of a certificate's claim into the folder `out`, and build it.

    A counterexample refutes `target`, or else a share just above its ratio. `timeout` is in seconds.
    """
    share = None if target is None else to_fmpq(parse_target(target))
    seconds = parse_number(timeout, "timeout")
    if not 0 < seconds < 10**9:
        raise InputError(f"timeout: expected a positive number of seconds below 10^9, found {timeout}")
    jobs = cores() if jobs is None else parse_count(jobs, "jobs", MOST_JOBS)
    limits = parse_limits(limits)
    source = read_certificate(path, limits)
    translate = _translator(source, share, limits)
    report = report_on(source.data, source.path, limits)
    if report.exit_code == Exit.BAD_INPUT:
        raise InputError(f"{source.name}: {report.reason}")
    if not report.verified or translate is None:
        status = "undecided" if report.verified else report.status
        return FormalResult(status, report.reason, report)
    try:
        development = translate()
    except _TooLow as error:
        return FormalResult("insufficient", str(error), report)
    files = contents(development)
    folder = write_folder(out, files)
    written = FormalResult(
        "undecided",
        "",
        report,
        folder,
        development.theorem,
        to_fraction(development.share),
        development.premises,
    )
    try:
        with giving_way():
            axioms = build(
                folder, [name for name in files if name.endswith(".v")], jobs, float(seconds), progress
            )
    except CoqMissing as missing:
        reason = f"cannot find {missing}; on Debian or Ubuntu, install the packages {PACKAGES}"
        return replace(written, status="unbuilt", reason=reason)
    except CoqFailed as error:
        return replace(written, reason=str(error))
    if not is_unchanged(folder, files):
        return replace(written, reason=f"the files in {folder} changed during the build")
    return replace(written, status="verified", axioms=axioms)


def _translator(source: Source, share: fmpq | None, limits: Limits) -> Callable[[], Development] | None:
    """Refuses what Coq cannot prove before the check, which may be long. None: a fault that it will name."""
    try:
        document = load(source.data, limits)
        kind = document.get("kind")
        if kind == "block-bound":
            return _guarantee(document, share, limits)
        if kind == "system":
            return _refutation(document, share, limits)
        if isinstance(kind, str) and kind in KINDS:
            raise InputError(
                f"Coq does not read the kind {kind}; {MAKES_GUARANTEE}, and {MAKES_COUNTEREXAMPLE}"
            )
    except NotVerified:
        pass
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
    return None


def _guarantee(document: Document, share: fmpq | None, limits: Limits) -> Callable[[], Development]:
    claim, blocks = block_format.read(document, Judge(limits))
    if claim.alpha != 1 or claim.benchmark != "inventory":
        raise InputError(
            f"Coq has the proof for MHR valuations and the benchmark inventory only; {MAKES_GUARANTEE}"
        )
    if share is not None:
        raise InputError("a target goes with a counterexample; a guarantee is proved at its own bound")
    return partial(block_bound.development, claim, blocks)


def _refutation(document: Document, share: fmpq | None, limits: Limits) -> Callable[[], Development]:
    certificate = system_format.read(document, Judge(limits))
    if not system.is_supported(certificate):
        raise InputError(
            "Coq reads a system only if it is one pool with one class, exponential valuations and the method "
            f"one-class; {MAKES_COUNTEREXAMPLE}"
        )
    return partial(_refuting, certificate, share)


def _refuting(certificate: SystemCertificate, share: fmpq | None) -> Development:
    least = system.share_just_above(certificate)
    if share is not None and share > system.ratio_at_most(certificate):
        return system.development(certificate, share)
    if least >= 1:
        raise _TooLow("it is valid, but is no counterexample: its ratio may be as high as 1")
    if share is not None:
        raise _TooLow(f"it is valid, and refutes {exact(least)}, but not {exact(share)}")
    return system.development(certificate, least)
