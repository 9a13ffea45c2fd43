"""`certify.formal`: has Coq prove a certificate's claim, from the revenue formula to the last inequality."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from certify.check.verdict import DEFAULT_LIMITS, Limits, NotVerified
from certify.errors import Exit, InputError
from certify.exact import to_fmpq, to_fraction
from certify.files import CertificateLike, PathLike, read_certificate
from certify.formal.assumptions import uses_floats
from certify.formal.build import Progress, fresh_build
from certify.formal.coq import PACKAGES, CoqFailed, CoqMissing
from certify.formal.development import PRECISIONS, NotRefuted, Unsupported
from certify.formal.folder import BY_HAND, LOG, write_folder
from certify.formal.meaning import in_words
from certify.formal.sources import Sources, sources_for
from certify.formal.translate import prepare
from certify.jobs.workers import MOST_JOBS, cores
from certify.precision import giving_way, isolated
from certify.reports import EXIT_CODES, FileReport, report_on
from certify.request import Number, parse_count, parse_limits, parse_number, parse_target
from certify.short_repr import short_repr
from certify.text.layout import Part, Summarised
from certify.text.phrases import file_name, unbroken

DEFAULT_TIMEOUT = 3_600
STATUS_CODES = {**EXIT_CODES, "unbuilt": Exit.BAD_INPUT}


@short_repr
@dataclass(frozen=True)
class FormalResult(Summarised):
    """What `certify.formal` returns. It is true only if Coq ran and accepted `theorem`."""

    status: str  # "verified", "unbuilt" if the sources were written but Coq did not run, or a FileReport's
    reason: str  # why it is not verified
    report: FileReport  # the Arb checker's, which runs first
    folder: Path | None = None  # None if nothing was written, and then so are the next two
    theorem: str | None = None  # as it stands in Result.v
    share: Fraction | None = None  # the theorem's x
    premises: tuple[str, ...] = ()  # what stays outside Coq
    axioms: tuple[str, ...] = ()  # what the theorems of Result.v assume, all from Coq's standard library
    coqc: Path | None = None  # the compiler that ran, which is the one on the PATH
    coq_version: str | None = None

    @property
    def verified(self) -> bool:
        return self.status == "verified"

    @property
    def exit_code(self) -> Exit:
        return STATUS_CODES[self.status]

    def __bool__(self) -> bool:
        return self.verified

    def summary(self) -> Iterator[Part]:
        yield f"Does Coq accept a proof of the claim in {file_name(self.report.path)}?"
        yield ""
        yield from self._accepted() if self.verified else self._not_accepted()

    def _accepted(self) -> Iterator[Part]:
        yield f"  Yes. {in_words(self.theorem or '') or self.report.statement} C is the number of units."
        yield ""
        yield f"  {self.theorem}"
        yield ""
        floats = ", and the processor's floating-point arithmetic" if uses_floats(self.axioms) else ""
        yield (
            f"{self._compiler()} checked the proof in the folder {unbroken(str(self.folder))}. It trusts "
            f"the axioms of Coq's standard library{floats}. It relies on no written argument but these, "
            "which tie the theorem's terms to the model:"
        )
        yield from (f"  - {premise}" for premise in self.premises)

    def _not_accepted(self) -> Iterator[Part]:
        answer = {Exit.NOT_SO: "No", Exit.BAD_INPUT: "Not checked", Exit.UNDECIDED: "Undecided"}
        yield f"  {answer[self.exit_code]}: {self.reason}."
        yield ""
        if self.folder is None:
            yield "That is what the check in Arb found. Coq was not run, and nothing was written."
            return
        yield "The certificate passed the check in Arb, but Coq has not proved its claim."
        if self.coqc is not None:
            yield f"The output of {self._compiler()} is in {unbroken(str(self.folder / LOG))}."
        yield f"The sources are in {unbroken(str(self.folder))}. To build them there:"
        yield f"  {BY_HAND}"

    def _compiler(self) -> str:
        return f"Coq {self.coq_version} ({unbroken(str(self.coqc))})"


@isolated
def formal(
    path: CertificateLike,
    out: PathLike,
    *,
    target: Number | None = None,
    timeout: Number = DEFAULT_TIMEOUT,
    jobs: int | None = 1,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress | None = None,
) -> FormalResult:
    """Write the Coq proof of a certificate's claim into a folder, and have Coq check it.

    Args:
        path: The certificate: a path, `bundled:NAME`, its bytes, or what another call returned.
        out: The folder. An earlier proof in it is replaced, and any other file is kept.
        target: The share that a counterexample is to refute. The default lies just above its ratio.
        timeout: The number of seconds after which Coq is stopped.
        jobs: How many files Coq compiles at a time. None means one for each processor.
        limits: How large a certificate may be.
        progress: Is called with the number of files compiled so far, and the number in all.

    Returns:
        A `FormalResult`, which is true only if Coq accepted the theorem on its standard axioms alone.

    Raises:
        InputError: Coq cannot take this certificate, or an argument is bad.

    A counterexample whose ratio is about 0.97554 does not refute the target 0.9, so Coq is not even asked:

    >>> formal("bundled:mhr-sharp-upper", "proof", target="0.9").status
    'insufficient'
    """
    seconds = parse_number(timeout, "timeout")
    if not 0 < seconds < 10**9:
        raise InputError(f"timeout: expected a positive number of seconds below 10^9, found {timeout}")
    jobs = cores() if jobs is None else parse_count(jobs, "jobs", MOST_JOBS)
    result, sources = _write(path, out, target, limits)
    if result.folder is None:
        return result
    try:
        with giving_way(), fresh_build(jobs, float(seconds), progress) as build:
            result = replace(result, coqc=build.compiler.path, coq_version=build.compiler.version)
            try:
                axioms = build.prove(sources)
            finally:
                build.hand_over(sources, Path(out))
    except CoqMissing as missing:
        reason = f"cannot find {missing}; on Debian or Ubuntu, install the packages {PACKAGES}"
        return replace(result, reason=reason)
    except CoqFailed as error:
        return replace(result, status="undecided", reason=str(error))
    return replace(result, status="verified", reason="", axioms=axioms)


@isolated
def write_proof(
    path: CertificateLike, out: PathLike, *, target: Number | None = None, limits: Limits = DEFAULT_LIMITS
) -> FormalResult:
    """Check the certificate in Arb and write its Coq sources, as `formal` does, but do not run Coq.

    The result is never true. Its status is "unbuilt", and its `folder` is set, if the sources were written.
    """
    return _write(path, out, target, limits)[0]


@isolated
def why_coq_cannot_take(path: CertificateLike, limits: Limits = DEFAULT_LIMITS) -> str | None:
    """Return the reason why `formal` would refuse a certificate, or None if it would hand it to Coq.

    This only parses the certificate. It needs no Coq, and does not say whether the certificate is true.

    >>> why_coq_cannot_take("bundled:mhr-9755-blocks") is None
    True
    """
    limits = parse_limits(limits)
    try:
        prepare(read_certificate(path, limits).data, None, limits)
    except (Unsupported, NotVerified) as error:
        return str(error)
    return None


def _write(
    path: CertificateLike, out: PathLike, target: Number | None, limits: Limits
) -> tuple[FormalResult, Sources]:
    share = None if target is None else to_fmpq(parse_target(target))
    limits = parse_limits(limits)
    source = read_certificate(path, limits)
    try:  # this comes before the check, which may be long
        draft = prepare(source.data, share, limits)
    except Unsupported as error:
        raise InputError(f"{source.name}: {error}") from None
    except NotVerified:  # the checker's report will name the fault
        draft = None
    report = report_on(source.data, source.path, limits)
    if report.exit_code == Exit.BAD_INPUT:
        raise InputError(f"{source.name}: {report.reason}")
    if not report.verified or draft is None:
        return FormalResult("undecided" if report.verified else report.status, report.reason, report), {}
    try:
        development = draft(PRECISIONS)
    except NotRefuted as error:
        return FormalResult("insufficient", str(error), report), {}
    sources = sources_for(development)
    written = FormalResult(
        "unbuilt",
        "the sources were written, but Coq was not run",
        report,
        write_folder(out, sources),
        development.theorem,
        to_fraction(development.share),
        development.premises,
    )
    return written, sources
