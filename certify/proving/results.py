"""What `prove` and `sharp` return, and the one place that names their files and writes them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from certify.capacities import Capacities, union
from certify.errors import Exit
from certify.exact import exact_text
from certify.files import PathLike, require_writable, require_writable_folder, write_atomically
from certify.proving import summary
from certify.proving.outcome import Counterexample as Counterexample
from certify.proving.outcome import Gap as Gap
from certify.proving.outcome import RangeOutcome
from certify.proving.request import Request
from certify.reports import FileReport
from certify.request import Valuations
from certify.search.checked import CheckedCertificate
from certify.short_repr import short_repr
from certify.text.layout import Part, Summarised


@short_repr
@dataclass(frozen=True)
class ProveResult(Summarised):
    """The answer of `prove`. It is true only if the target is proved at every capacity asked for."""

    target: Fraction
    valuations: Valuations
    proved: tuple[Capacities, ...]
    refuted: tuple[Capacities, ...]
    undecided: tuple[Capacities, ...]
    certificates: tuple[CheckedCertificate, ...]  # one for each proved range
    counterexample: Counterexample | None  # the one with the least share
    reasons: tuple[str, ...]  # why capacities are undecided
    refutations: tuple[CheckedCertificate, ...] = ()  # of the refuted ranges. Only blocks give these
    rule: str = "lemmas"  # the method of proof: the paper's `lemmas`, or `blocks`
    benchmark: str = "inventory"
    gaps: tuple[Gap, ...] = ()

    @property
    def exit_code(self) -> Exit:
        """One counterexample decides the question, whatever else is left open."""
        return Exit.NOT_SO if self.refuted else Exit.UNDECIDED if self.undecided else Exit.VERIFIED

    @property
    def verified(self) -> bool:
        return self.exit_code == Exit.VERIFIED

    @property
    def all_certificates(self) -> tuple[CheckedCertificate, ...]:
        """Every certificate that the result holds, whichever side it is on."""
        sides = (side for gap in self.gaps for side in (gap.lower_certificate, gap.upper.certificate))
        worst = (self.counterexample.certificate,) if self.counterexample else ()
        return (*self.certificates, *sides, *self.refutations, *worst)

    def __bool__(self) -> bool:
        return self.verified

    def summary(self) -> Iterator[Part]:
        return summary.of_prove(self)


@short_repr
@dataclass(frozen=True)
class TwoUnitResult(Summarised):
    """The answer of `prove_two_unit`. It is true only if the target is proved."""

    target: Fraction
    support: str
    outcome: str  # proved, refuted or undecided
    certificate: bytes | None  # the proof if proved, and the counterexample if refuted
    report: FileReport | None  # the checker's verdict on it

    def __bool__(self) -> bool:
        return self.outcome == "proved"

    def summary(self) -> Iterator[Part]:
        return summary.of_two_unit(self)


@dataclass(frozen=True)
class SharpRow:
    """The worst-case share at one capacity lies between `lower` and `upper`."""

    capacity: int
    lower: Fraction
    upper: Fraction


@short_repr
@dataclass(frozen=True)
class SharpResult(Summarised):
    """The answer of `sharp`: the worst-case share over `capacities` lies between `lower` and `upper`."""

    lower: Fraction
    upper: Fraction
    worst_capacity: int
    others_at_least: Fraction | None  # proved at every other capacity, and above the worst one's share
    capacities: Capacities
    valuations: Valuations
    lower_certificate: CheckedCertificate
    upper_certificate: CheckedCertificate
    table: tuple[SharpRow, ...]  # empty unless asked for
    others_certificates: tuple[CheckedCertificate, ...] = ()  # with blocks, these prove `others_at_least`
    rule: str = "lemmas"
    benchmark: str = "inventory"
    digits: int = 12  # the bounds differ by less than 10^−digits

    @property
    def all_certificates(self) -> tuple[CheckedCertificate, ...]:
        return (self.lower_certificate, self.upper_certificate, *self.others_certificates)

    def summary(self) -> Iterator[Part]:
        return summary.of_sharp(self)


def write_results(request: Request, rule: str, outcomes: Sequence[RangeOutcome]) -> ProveResult:
    """Write the certificates of `prove`, and return its result.

    The file `request.out` is written only if every capacity is proved. Otherwise each certificate goes beside
    it, with a label in its name.
    """
    out, in_order = request.out, sorted(outcomes, key=lambda outcome: outcome.capacities.first)
    all_proved = all(outcome.status == "proved" for outcome in outcomes)
    counterexamples = [outcome.counterexample for outcome in outcomes if outcome.counterexample]
    worst = min(counterexamples, key=lambda counterexample: counterexample.ratio, default=None)

    def write(certificate: CheckedCertificate, label: str) -> CheckedCertificate:
        beside = out and out.with_name(f"{out.name.removesuffix('.json')}.{label}.json")
        return certificate.written_to(out if all_proved else beside)

    def write_gap(gap: Gap) -> Gap:
        lower = write(gap.lower_certificate, f"lower-{gap.capacities.label}")
        upper = write(gap.upper.certificate, f"upper-{gap.capacities.label}")
        return replace(gap, lower_certificate=lower, upper=replace(gap.upper, certificate=upper))

    def ranges(status: str) -> tuple[Capacities, ...]:
        joined = union(outcome.capacities for outcome in outcomes if outcome.status == status)
        return tuple(Capacities(part.first, part.last or request.capacities.last) for part in joined)

    def certificates(status: str, prefix: str) -> tuple[CheckedCertificate, ...]:
        return tuple(
            write(outcome.certificate, prefix + outcome.capacities.label)
            for outcome in in_order
            if outcome.status == status and outcome.certificate
            if worst is None or outcome.certificate is not worst.certificate
        )

    return ProveResult(
        request.target,
        request.valuations,
        ranges("proved"),
        ranges("refuted"),
        ranges("undecided"),
        certificates("proved", ""),
        worst and replace(worst, certificate=write(worst.certificate, "counterexample")),
        tuple(dict.fromkeys(reason for outcome in outcomes for reason in outcome.reasons)),
        certificates("refuted", "refuted-"),
        rule,
        request.benchmark,
        tuple(write_gap(outcome.gap) for outcome in in_order if outcome.gap),
    )


def write_two_unit_result(request: Request, outcome: RangeOutcome) -> TwoUnitResult:
    """Write the certificate to `request.out` if it proves the target, and return the result."""
    path = request.out if outcome.status == "proved" else None
    found = outcome.certificate and outcome.certificate.written_to(path)
    data, report = (found.data, found.report) if found else (None, None)
    return TwoUnitResult(request.target, request.support or "", outcome.status, data, report)


def sharp_stem(request: Request, folder: PathLike) -> Path:
    """Return how the paths of the certificates of `sharp` begin, after testing that they can be written."""
    asked = request.capacities
    span = "" if asked == (2, None) else f"-c{asked}".replace("..", "-") + "on" * (asked.last is None)
    benchmark = "" if request.benchmark == "inventory" else f"-{request.benchmark}"
    name = f"{request.valuations}{benchmark}{span}".replace("=", "-").replace("/", "over")
    stem = require_writable_folder(folder) / f"{name}-sharp"
    for side in ("lower", "upper"):
        require_writable(f"{stem}-{side}.json")
    return stem


def write_sharp_results(request: Request, result: SharpResult, csv: Path | None) -> SharpResult:
    """Write the table and the certificates of `sharp`, and return the result with their paths."""

    def write(certificate: CheckedCertificate, label: str) -> CheckedCertificate:
        return certificate.written_to(request.out and Path(f"{request.out}-{label}.json"))

    if csv:
        rows = [f"{row.capacity},{exact_text(row.lower)},{exact_text(row.upper)}\n" for row in result.table]
        write_atomically(csv, "".join(["C,lower,upper\n", *rows]).encode())
    return replace(
        result,
        lower_certificate=write(result.lower_certificate, "lower"),
        upper_certificate=write(result.upper_certificate, "upper"),
        others_certificates=tuple(
            write(certificate, f"others-{certificate.report.guarantee.capacities.label}")
            for certificate in result.others_certificates
            if certificate.report.guarantee
        ),
    )
