"""The ways a check can end, and the limits it runs under."""

from collections.abc import Mapping
from dataclasses import dataclass

from flint import fmpq


@dataclass(frozen=True)
class Limits:
    """Each field is raised by the command-line flag of the same name."""

    max_bytes: int = 32_000_000
    max_digits: int = 1_000
    max_capacity: int = 1_000_000
    max_work: int = 1_000_000_000
    max_block_capacity: int = 10_000_000_000

    def allow(self, limit: str, amount: int, what: str) -> None:
        allowed = getattr(self, limit)
        if amount > allowed:
            raise OverLimit(
                f"{what} is past the limit of {allowed}; raise it with --{limit.replace('_', '-')}"
            )


DEFAULT_LIMITS = Limits()


@dataclass(frozen=True)
class Verdict:
    """Exists only for a certificate whose every inequality has been proved."""

    kind: str
    claim: object  # the statement as data; its type belongs to the kind
    statement: str
    premises: tuple[str, ...]  # what written proofs supply
    counts: Mapping[str, int]
    smallest_margin: fmpq  # a lower bound on the slack of the tightest inequality


class NotVerified(Exception):
    """The certificate has not been proved; the message gives the place and the cause."""


class Fails(NotVerified):
    """A condition is provably false."""


class Malformed(NotVerified):
    """The bytes are not a certificate."""


class OverLimit(NotVerified):
    """The certificate asks for more than the limits allow."""


class Undecided(NotVerified):
    """An inequality could be neither proved nor disproved within the limits."""
