"""One capacity as a task of a sweep: its cover, found or recalled, once the checker has accepted it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.check.reader import rational
from certify.check.verdict import Malformed
from certify.exact import exact_text, to_fmpq, to_fraction
from certify.request import Capacities, parse_valuations
from certify.search.block_bound.dynamic.cover import bound_without_lines, cover
from certify.search.block_bound.writer import block_bound_bytes, tail_block
from certify.search.checked import CheckedCertificate, RejectedError
from certify.search.model import Stuck
from certify.search.writer import Json

MHR = parse_valuations("mhr")


@dataclass(frozen=True)
class Reached:
    """A block, and the bound that it proves: the target, or the most that was found below it."""

    bound: Fraction
    block: Json

    @property
    def capacities(self) -> Capacities:
        return Capacities(self.block["from"], self.block["to"])

    @property
    def record(self) -> Json:
        return {"bound": exact_text(self.bound), "block": self.block}


def settle(target: Fraction, capacity: int, record: Any = None) -> Reached:
    """`record` may come from a damaged journal."""
    with suppress(RejectedError, Malformed, LookupError, TypeError):
        recalled = Reached(to_fraction(rational(record["bound"], "journal")), record["block"])
        if recalled.capacities == Capacities.only(capacity) and recalled.bound <= target:
            certificate_of([recalled])
            return recalled
    with suppress(RejectedError, Stuck):
        found = Reached(*cover(capacity, target))
        certificate_of([found])
        return found
    return without_lines(target, Capacities.only(capacity))


def without_lines(target: Fraction, capacities: Capacities) -> Reached:
    return Reached(min(target, bound_without_lines(capacities.first)), tail_block(capacities))


def certificate_of(run: Sequence[Reached]) -> CheckedCertificate:
    """Of consecutive blocks, at the least of their bounds."""
    bound = to_fmpq(min(one.bound for one in run))
    return CheckedCertificate.of(block_bound_bytes(MHR, bound, [one.block for one in run], "dynamic"))
