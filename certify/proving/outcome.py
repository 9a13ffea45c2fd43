"""What a method of proof finds for one range of capacities, with the evidence for it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Protocol, Self, TypeVar

from flint import fmpq

from certify.capacities import Capacities
from certify.exact import to_fraction
from certify.search.checked import CheckedCertificate
from certify.short_repr import short_repr


@short_repr
@dataclass(frozen=True)
class Counterexample:
    """One system of `capacity` units, in which no static price earns more than the share `ratio`."""

    capacity: int
    ratio: Fraction
    certificate: CheckedCertificate

    @classmethod
    def checked(cls, capacity: int, ratio: fmpq, certificate: bytes) -> Self:
        return cls(capacity, to_fraction(ratio), CheckedCertificate.of(certificate))


@short_repr
@dataclass(frozen=True)
class Gap:
    """Undecided capacities against fully dynamic prices, and what is known on each side of the target."""

    capacities: Capacities
    lower: Fraction  # proved at each of these capacities
    lower_certificate: CheckedCertificate
    upper: Counterexample  # at one of these capacities. Its ratio is not below the target


@dataclass(frozen=True)
class RangeOutcome:
    """The target is proved, refuted or undecided at every capacity of a range."""

    capacities: Capacities  # a proved range may run past those asked for
    status: str  # proved, refuted or undecided
    certificate: CheckedCertificate | None = None  # of the whole range. A proved range always has one
    counterexample: Counterexample | None = None  # of a refuted range, or the worst of several ranges
    reasons: tuple[str, ...] = ()  # why an undecided range is so
    gap: Gap | None = None

    @classmethod
    def undecided(cls, capacities: Capacities, reason: str) -> Self:
        return cls(capacities, "undecided", reasons=(f"C = {capacities}: {reason}",))


class _Part(Protocol):
    @property
    def capacities(self) -> Capacities: ...


Part = TypeVar("Part", bound=_Part)


def runs(parts: Iterable[Part], key: Callable[[Part], object]) -> Iterator[tuple[Capacities, list[Part]]]:
    """Join the parts that are neighbours and have equal keys. Yield each run's range and parts, in order."""
    for _, group in groupby(sorted(parts, key=lambda part: part.capacities.first), key):
        run: list[Part] = []
        for part in group:
            if run and run[-1].capacities.last != part.capacities.first - 1:
                yield Capacities(run[0].capacities.first, run[-1].capacities.last), run
                run = []
            run.append(part)
        yield Capacities(run[0].capacities.first, run[-1].capacities.last), run
