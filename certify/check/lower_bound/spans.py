"""Checks one capacity in pieces called spans, for a grid of cells that is too large to hold at once.

The valuations are MHR and the rule is "monotone". No certificate file passes through here. The symbols are
those of `conditions.py`.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from flint import fmpq

from ..claims import Claim
from ..judge import Judge
from ..valuations import NAMED
from ..verdict import DEFAULT_LIMITS, Fails
from .conditions import covers_cells, covers_high_range, covers_low_range
from .format import Entry


@dataclass(frozen=True)
class Span:
    """The result of `check_span`: f_C(d) ≥ `bound` for `left` ≤ d ≤ `right`."""

    capacity: int
    bound: fmpq
    left: fmpq
    right: fmpq


def check_span(piece: Entry) -> Span:
    """Prove the cells of `piece` with `covers_cells`, and return the span that they cover.

    Raises `Fails` or `Undecided`. See docs/format.md, "Conditions", 4 to 6.
    """
    if not (piece.capacity >= 2 and piece.start > 0 and 0 < piece.bound < 1 and piece.lines):
        raise Fails(
            f"C = {piece.capacity}: a span needs C >= 2, a positive start, a bound in (0, 1) and a line"
        )
    right = covers_cells(Judge(DEFAULT_LIMITS), NAMED["mhr"], "monotone", piece)
    return Span(piece.capacity, piece.bound, piece.start, right)


def join_spans(capacity: int, ceiling: fmpq, start: fmpq, spans: Iterable[Span]) -> Claim:
    """Return the guarantee that follows from spans which `check_span` returned.

    They must follow one another from `start` without a gap. The bound is the least of theirs and `ceiling`,
    and the low and the high range are proved for it here.

    Raises `Fails` or `Undecided`. See docs/format.md, "Conditions", 3 and 7.
    """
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
