"""Both sides of ρ_C at one capacity of any size: a block just below it, and a refutation just above."""

import math
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from certify.errors import UndecidedError
from certify.exact import to_fmpq
from certify.request import Valuations
from certify.search.arithmetic import FLOAT_DIGITS
from certify.search.blocks import SPARE_DIGITS, Piece, Target, certificate_of, piece_from
from certify.search.checked import CheckedCertificate
from certify.search.worst_case import WorstCase, worst_case


@dataclass(frozen=True)
class BlockEnclosure:
    capacity: int
    lower: fmpq
    upper: fmpq  # `ratio`, rounded up
    ratio: fmpq  # the bound that `counterexample` refutes
    cover: Piece
    counterexample: CheckedCertificate
    record = None  # it is quicker to find again than to check twice


def estimate(valuations: Valuations, capacity: int, digits: int = FLOAT_DIGITS) -> WorstCase:
    """To at least enough digits to tell `capacity` from its neighbours, whose ρ differs by about C^(−3/2)."""
    digits = max(digits, FLOAT_DIGITS, math.ceil(1.5 * math.log10(capacity)) + 1)
    return worst_case(capacity, to_fmpq(valuations.alpha), digits + SPARE_DIGITS, per_unit=True)


def enclose_in_blocks(
    valuations: Valuations, digits: int, capacity: int, record: Any = None
) -> BlockEnclosure:
    worst = estimate(valuations, capacity, digits)
    scale, fine = fmpq(10) ** (digits + 1), fmpq(10) ** (worst.digits - 2)
    lower = (worst.ratio * scale - fmpq(1, 10)).floor() / scale
    ratio = (worst.ratio * fine + fmpq(1, 2)).ceil() / fine
    cover, refutation = (piece_from(Target(bound, valuations), worst, capacity) for bound in (lower, ratio))
    if cover is None or refutation is None:
        raise UndecidedError(f"C = {capacity}: no block was found for it")
    counterexample = certificate_of(Target(ratio, valuations), [refutation])
    return BlockEnclosure(capacity, lower, (ratio * scale).ceil() / scale, ratio, cover, counterexample)
