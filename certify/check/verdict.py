"""The ways in which a check can end, and the limits that it runs under.

A check either returns a `Verdict` or raises one of the four subclasses of `NotVerified`.
See docs/format.md, "Verdicts", and docs/format.md, "Limits".
"""

from collections.abc import Mapping
from dataclasses import InitVar, dataclass
from typing import NoReturn, final

from flint import fmpq

from .premises import Premise


@dataclass(frozen=True)
class Limits:
    """The most that one certificate may ask of the checker. Each field has an option of the same name.

    Args:
        max_bytes: The size of the file.
        max_digits: The length of a number in it. The precision stops at 16 bits for each digit allowed.
        max_capacity: Any capacity whose cost grows in proportion to it.
        max_work: The steps of checking. A step takes a few microseconds at most.
        max_block_capacity: Any capacity in a block certificate.

    >>> Limits(max_work=10**6).max_work
    1000000
    """

    max_bytes: int = 32_000_000
    max_digits: int = 1_000
    max_capacity: int = 1_000_000
    max_work: int = 1_000_000_000
    max_block_capacity: int = 10_000_000_000

    def allow(self, limit: str, amount: int, what: str) -> None:
        """Raise `OverLimit` if `amount` exceeds the field named `limit`. `what` describes the amount."""
        allowed = getattr(self, limit)
        if amount > allowed:
            raise OverLimit(
                f"{what} is past the limit of {allowed}; raise it with --{limit.replace('_', '-')}"
            )


DEFAULT_LIMITS = Limits()


@dataclass(frozen=True)
class Conclusion:
    """What one kind's `check` reports once all its conditions hold. It is data, and no proof by itself."""

    claim: object  # its type belongs to the kind
    statement: str  # the claim in full, with exact numbers
    headline: str  # the claim in one short sentence, with rounding that only weakens it
    premises: tuple[Premise, ...]
    in_coq: bool  # whether `certify formal` takes this certificate
    counts: Mapping[str, int]  # of the certificate's parts


_SEAL = object()  # only `certify.check.check` may use this


@final
@dataclass(frozen=True)
class Verdict:
    """The checker's acceptance of a certificate, all of whose conditions it has proved.

    Only `certify.check.check` makes one. Calling the class, subclassing it and `dataclasses.replace` all
    raise. The fields are those of `Conclusion`, with the number of proved inequalities added to `counts`.
    """

    kind: str
    claim: object
    statement: str
    headline: str
    premise_details: tuple[Premise, ...]
    in_coq: bool
    counts: Mapping[str, int]
    smallest_margin: fmpq  # a lower bound on the slack of the tightest inequality
    seal: InitVar[object] = None

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL:
            raise TypeError("only the checker makes a Verdict; call certify.check.check")

    def __init_subclass__(cls) -> NoReturn:
        raise TypeError("only the checker makes a Verdict, so it has no subclasses")

    @property
    def premises(self) -> tuple[str, ...]:
        """Each written proof that the verdict relies on, as a line of text."""
        return tuple(map(str, self.premise_details))


class NotVerified(Exception):
    """The certificate has not been proved. The message gives the place and the cause."""


class Fails(NotVerified):
    """A condition of the certificate is provably false. Its claim may still be true."""


class Malformed(NotVerified):
    """The bytes are not a certificate."""


class OverLimit(NotVerified):
    """The certificate asks for more than the limits allow."""


class Undecided(NotVerified):
    """An inequality could be neither proved nor disproved within the limits."""
