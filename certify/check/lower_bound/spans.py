"""Checks one capacity in pieces, for grids too large to hold: MHR valuations, the monotone rule.

No certificate file passes through here.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from flint import fmpq

from ..claims import Claim
from ..judge import Judge
from ..premises import without_coq
from ..valuations import NAMED
from ..verdict import DEFAULT_LIMITS, Fails
from .conditions import covers_cells, covers_high_range, covers_low_range
from .format import Entry
from .statement import premises


@dataclass(frozen=True)
class Span:
    """Proved: f_C(d) ≥ `bound` for `left` ≤ d ≤ `right`."""

    capacity: int
    bound: fmpq
    left: fmpq
    right: fmpq


def check_span(piece: Entry) -> Span:
    if not (piece.capacity >= 2 and piece.start > 0 and 0 < piece.bound < 1 and piece.lines):
        raise Fails(
            f"C = {piece.capacity}: a span needs C >= 2, a positive start, a bound in (0, 1) and a line"
        )
    right = covers_cells(Judge(DEFAULT_LIMITS), NAMED["mhr"], "monotone", piece)
    return Span(piece.capacity, piece.bound, piece.start, right)


def join_spans(capacity: int, ceiling: fmpq, start: fmpq, spans: Iterable[Span]) -> Claim:
    """The least of `ceiling` and the spans' bounds holds for every d, if they leave no gap."""
    if not (capacity >= 2 and 0 < ceiling < 1):
        raise Fails(f"C = {capacity}: needs C >= 2 and a bound in (0, 1)")
    bound, end = ceiling, start
    for span in spans:
        if span.capacity != capacity or span.left != end:
            raise Fails(f"C = {capacity}: a span does not continue the one before it")
        bound, end = min(bound, span.bound), span.right
    judge, ends = Judge(DEFAULT_LIMITS), Entry(capacity, bound, start, ())
    covers_low_range(judge, ends)
    covers_high_range(judge, ends, end)
    return Claim(NAMED["mhr"], bound, capacity, capacity)


def span_premises(claim: Claim, has_lines: bool) -> tuple[str, ...]:
    """Return the premises of a claim that was joined from spans. There is no file that Coq could check."""
    return tuple(map(str, without_coq(premises(claim, "monotone", has_entries=True, has_lines=has_lines))))
