"""What `prove` and `sharp` return under every rule, and the names of the files that they write."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from flint import fmpq

from certify.errors import Exit
from certify.exact import to_fraction
from certify.request import Capacities, Valuations
from certify.search.checked import CheckedCertificate
from certify.search.lower_bound.one_capacity import Refuted
from certify.search.writer import document_bytes
from certify.short_repr import short_repr


@short_repr
@dataclass(frozen=True)
class Counterexample:
    capacity: int
    ratio: Fraction  # no static price of this system earns a greater share of the best revenue
    certificate: CheckedCertificate


@short_repr
@dataclass(frozen=True)
class Gap:
    """Undecided capacities against the dynamic benchmark, and what is known on each side of the target."""

    capacities: Capacities
    lower: Fraction  # proved at each of them
    lower_certificate: CheckedCertificate
    upper: Counterexample  # at one of them; its ratio is not below the target


@short_repr
@dataclass(frozen=True)
class ProveResult:
    target: Fraction
    valuations: Valuations
    proved: tuple[Capacities, ...]
    refuted: tuple[Capacities, ...]
    undecided: tuple[Capacities, ...]
    certificates: tuple[CheckedCertificate, ...]  # one for each proved range
    counterexample: Counterexample | None  # the worst one
    reasons: tuple[str, ...]  # why capacities are undecided
    refutations: tuple[CheckedCertificate, ...] = ()  # from blocks, one for each refuted range
    rule: str = "lemmas"  # how the capacities were settled: by the paper's `lemmas`, or by `blocks`
    benchmark: str = "inventory"
    gaps: tuple[Gap, ...] = ()

    @property
    def exit_code(self) -> Exit:
        """One counterexample decides the question, whatever else is left open."""
        return Exit.NOT_SO if self.refuted else Exit.UNDECIDED if self.undecided else Exit.VERIFIED

    @property
    def verified(self) -> bool:
        return self.exit_code == Exit.VERIFIED

    def __bool__(self) -> bool:
        return self.verified


class SharpQuestion(NamedTuple):
    """What `sharp` hands to either rule."""

    asked: Capacities
    worst: int  # an estimate, until the others are ruled out
    floor: fmpq | None  # what to prove for those others, if there are any
    digits: int
    listing: bool  # whether each capacity is enclosed too


@dataclass(frozen=True)
class SharpRow:
    capacity: int
    lower: Fraction
    upper: Fraction


@short_repr
@dataclass(frozen=True)
class SharpResult:
    lower: Fraction
    upper: Fraction
    worst_capacity: int
    others_at_least: Fraction | None  # proved for every other capacity, and above the worst one's ρ_C
    capacities: Capacities
    valuations: Valuations
    lower_certificate: CheckedCertificate
    upper_certificate: CheckedCertificate
    table: tuple[SharpRow, ...]  # empty unless asked for
    others_certificates: tuple[CheckedCertificate, ...] = ()  # from blocks: what proves `others_at_least`
    rule: str = "lemmas"


def system_counterexample(worst: Refuted, path: Path | None) -> Counterexample:
    certificate = CheckedCertificate.of(document_bytes(worst.system))
    return Counterexample(
        worst.capacity, to_fraction(worst.ratio), certificate.written_to(beside(path, "counterexample"))
    )


def beside(path: Path | None, label: str) -> Path | None:
    return None if path is None else path.with_name(f"{path.name.removesuffix('.json')}.{label}.json")


def range_label(capacities: Capacities) -> str:
    return f"C{capacities.first}-{capacities.last or 'on'}"


def joined(spans: Iterable[Capacities]) -> list[Capacities]:
    """In order, with neighbours merged."""
    found: list[Capacities] = []
    for span in sorted(spans, key=lambda span: span.first):
        continues = bool(found) and found[-1].last == span.first - 1
        found.append(Capacities(found.pop().first if continues else span.first, span.last))
    return found
