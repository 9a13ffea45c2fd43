"""The job for one capacity against fully dynamic prices: find or recall a block, and have it checked."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.capacities import Capacities
from certify.check.reader import rational
from certify.check.verdict import Malformed
from certify.exact import exact_text, to_fmpq, to_fraction
from certify.request import Valuations
from certify.search.block_bound.dynamic.cover import bound_without_lines, cover
from certify.search.blocks.writer import blocks_bytes, tail_block
from certify.search.checked import CheckedCertificate, RejectedError
from certify.search.goal import Goal
from certify.search.model import Stuck
from certify.search.writer import Json


@dataclass(frozen=True)
class ProvedBlock:
    """A block and the bound that it proves, which is the target or else the most that was found below it."""

    bound: Fraction
    block: Json

    @property
    def capacities(self) -> Capacities:
        return Capacities(self.block["from"], self.block["to"])

    @property
    def record(self) -> Json:
        return {"bound": exact_text(self.bound), "block": self.block}


def best_block(target: Fraction, capacity: int, record: Any = None) -> ProvedBlock:
    """Return the journal's block if the checker accepts it, and otherwise search for one."""
    with suppress(RejectedError, Malformed, LookupError, TypeError):
        recalled = ProvedBlock(to_fraction(rational(record["bound"], "journal")), record["block"])
        if recalled.capacities == Capacities.only(capacity) and recalled.bound <= target:
            certificate_of([recalled])
            return recalled
    with suppress(RejectedError, Stuck):
        found = ProvedBlock(*cover(capacity, target))
        certificate_of([found])
        return found
    return without_lines(target, Capacities.only(capacity))


def without_lines(target: Fraction, capacities: Capacities) -> ProvedBlock:
    return ProvedBlock(min(target, bound_without_lines(capacities.first)), tail_block(capacities))


def certificate_of(blocks: Sequence[ProvedBlock]) -> CheckedCertificate:
    """Join consecutive blocks into a certificate of the least of their bounds, and run the checker on it."""
    goal = Goal(to_fmpq(min(proved.bound for proved in blocks)), Valuations(Fraction(1)), "dynamic")
    return CheckedCertificate.of(blocks_bytes(goal, [proved.block for proved in blocks]))
