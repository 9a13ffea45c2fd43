"""What the audit finds about a quantity. Evidence is gathered without sight of the printed figure."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from certify.check.premises import Premise
from certify.short_repr import short_repr


class NoEvidence(Exception):
    """A certificate is missing, fails, or is about something else."""


@short_repr
@dataclass(frozen=True)
class Value:
    """A quantity lies between `lower` and `upper`. An end that is None is not known."""

    lower: Fraction | None = None
    upper: Fraction | None = None
    estimate: float | None = None  # set where the value comes from floating point
    spread: float | None = None  # the standard deviation of a sample statistic

    @classmethod
    def exactly(cls, value: Fraction | int) -> "Value":
        return cls(Fraction(value), Fraction(value))

    @classmethod
    def about(cls, value: float) -> "Value":
        return cls(Fraction(value), Fraction(value), float(value))


@short_repr
@dataclass(frozen=True)
class Recheck:
    """What Coq or the standalone checker made of one certificate.

    `unsupported` means that it cannot check the certificate, and `not run` that it can but was not asked to.
    """

    status: Literal["unsupported", "not run", "accepted", "rejected", "undecided"]
    reason: str = ""  # why it cannot check the certificate, or did not accept it
    command: str = ""  # the command that has Coq check it

    @property
    def failed(self) -> bool:
        return self.status in ("rejected", "undecided")


NOT_ASKED = Recheck("unsupported", "This checker was not asked about the certificate")


@short_repr
@dataclass(frozen=True)
class Proof:
    """A certificate that the Arb checker has accepted."""

    name: str | None  # None for one that the audit made
    sha256: str
    statement: str
    premises: tuple[str, ...]
    kind: str
    file: str  # its name in a packet
    data: bytes = field(repr=False)
    premise_details: tuple[Premise, ...] = field(default=(), repr=False)
    # Whether the printed claim takes from it only that some system with MHR valuations has so low a share.
    is_counterexample: bool = False
    coq: Recheck = NOT_ASKED
    standalone: Recheck = NOT_ASKED

    @property
    def coq_limit(self) -> str:
        """How much of the statement Coq proves, if not all: "for the upper bound on the ratio"."""
        return next((premise.coq_limit for premise in self.premise_details if premise.coq_limit), "")

    @property
    def title(self) -> str:
        return self.name or f"a certificate made by the audit ({self.file})"


@dataclass(frozen=True)
class Method:
    """One way to run an experiment, and the values that it gives."""

    name: str
    values: Mapping[str, Value]


@dataclass(frozen=True)
class Evidence:
    """What the audit found for one printed claim: a value under the label of each printed figure."""

    # The verdict if the printed figures agree. With `certified`, each end of each value is the checker's.
    supports: Literal["certified", "reproduced", "analytic"]
    values: Mapping[str, Value]
    notes: tuple[str, ...] = ()
    proofs: tuple[Proof, ...] = ()
    omitted: frozenset[str] = frozenset()  # labels that only a full audit computes
    # For a simulation: the paper's description, then one more change of the authors' program in each.
    methods: tuple[Method, ...] = ()
