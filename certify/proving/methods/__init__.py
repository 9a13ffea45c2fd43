"""The interface of a method of proof. Each module of this package holds one method."""

from abc import ABC, abstractmethod
from typing import Any

from certify.jobs.batches import Runner
from certify.proving.outcome import RangeOutcome
from certify.proving.request import Request
from certify.search.checked import CheckedCertificate
from certify.search.goal import Enclosure


class Method(ABC):
    """A way to prove or refute one request. Making one plans the work, and starts no search."""

    rule = "blocks"  # the name that a result gives to the method
    refusal = ""  # why the plan is past the limits, if it is

    def __init__(self, request: Request) -> None:
        self.request = request

    @abstractmethod
    def search(self, runner: Runner) -> list[RangeOutcome]:
        """Return outcomes that hold each capacity of the request once. Their certificates are checked."""


class EnclosingMethod(Method):
    """A method whose proofs and refutations meet, so that it can serve `sharp` too."""

    @abstractmethod
    def enclose(self, digits: int, capacity: int, record: Any) -> Enclosure:
        """Enclose the worst-case share at one capacity. This is a job, and `record` is from the journal."""

    @abstractmethod
    def rule_out_others(
        self, worst: Enclosure, runner: Runner
    ) -> tuple[CheckedCertificate, list[CheckedCertificate]]:
        """Prove the request's bound at every capacity but the worst, or raise `UndecidedError`.

        Return the certificate of `worst.lower` at all the capacities, and any further certificates that are
        needed to state the others' bound.
        """
