"""Covers one capacity's range of d with cells, from left to right, using as few lines as it can."""

from contextlib import suppress
from dataclasses import dataclass

from flint import fmpq

from certify.check.lower_bound.format import Entry, Line
from certify.search.arithmetic import Num
from certify.search.lower_bound.lines import DualLine, LineSource
from certify.search.model import Model, Stuck, high_range_start

# A monotone cell is as wide as the line's excess over the bound. Below this share of the line's best,
# a new line is cheaper than more cells.
USEFUL_EXCESS = 0.25
LINES_PER_DIGIT = 100


@dataclass(frozen=True)
class _Candidate:
    line: DualLine
    a: Num
    b: Num
    aim: Num  # the d that it was solved for


class Cover:
    """The search for one capacity's entry. docs/proof.md defines the cells, the two rules and W(d)."""

    def __init__(self, model: Model, bound: fmpq, rule: str, most_cells: int) -> None:
        self.model, self.arithmetic = model, model.arithmetic
        self.bound, self.rule, self.cells_left = bound, rule, most_cells
        # Rounding in the search must not carry an inequality over to the wrong side.
        self.safe_bound = self.arithmetic.of(bound) * (1 + self.arithmetic.unit)
        least_end = max(high_range_start(model.capacity, bound), fmpq(1, 10))
        self.end = self.arithmetic.round_up(self.arithmetic.of(least_end) * (1 + self.arithmetic.unit))

    def build(self, source: LineSource) -> Entry:
        """Return the entry, not yet checked. Raise `Stuck` if the cells stop advancing, or are too many."""
        arithmetic, end = self.arithmetic, self.arithmetic.of(self.end)
        reach = self.model.low_range_end(self.safe_bound, end)
        start = self.end if reach is end else arithmetic.round_down(reach, 6 - arithmetic.digits)
        lines: list[Line] = []
        waiting: list[_Candidate] = []  # solved too far to the right so far; the nearest is last
        frontier, stride = start, 0.6 * (end - reach)
        for _ in range(LINES_PER_DIGIT * arithmetic.digits):
            if frontier >= self.end:
                return Entry(self.model.capacity, self.bound, start, tuple(lines))
            left = arithmetic.of(frontier)
            waiting = [candidate for candidate in waiting if candidate.aim > left]
            chosen = next((candidate for candidate in waiting if self._serves(candidate, left)), None)
            if chosen is None:
                room = (waiting[-1].aim - left) / 2 if waiting else 0.6 * (end - left)
                waiting.append(self._candidate(source, left, min(stride, room)))
                continue
            ends = self._monotone_ends(chosen, left) if self.rule == "monotone" else self._chord_end(chosen)
            self.cells_left -= len(ends)
            if not (ends and ends[0] > frontier):
                raise Stuck("the cells have become too narrow")
            lines.append(Line(chosen.line.a, chosen.line.b, chosen.line.s, tuple(ends)))
            waiting.remove(chosen)
            frontier = ends[-1]
            stride = (arithmetic.of(frontier) - left) * 0.75
        raise Stuck("the cover needs too many lines")

    def _candidate(self, source: LineSource, left: Num, distance: Num) -> _Candidate:
        """Return a line for about `distance` beyond `left`. A failed solve is tried again a little nearer."""
        for share in (1, 0.9, 0.7):
            aim = self.arithmetic.point(left + share * distance)
            with suppress(ArithmeticError):
                line = source(aim)
                candidate = _Candidate(line, self.arithmetic.of(line.a), self.arithmetic.of(line.b), aim)
                if self._excess(candidate, aim) > 10 * self.arithmetic.unit * aim:
                    return candidate
        raise Stuck(f"no line reaches the bound near d = {float(aim):.6g}")

    def _excess(self, candidate: _Candidate, d: Num) -> Num:
        """Return W(d)/x − d, which is the width of the monotone cell that starts at d."""
        carried = self.model.carried(self.model.u_inverse(candidate.b + candidate.a / d))
        return self.arithmetic.point(carried / self.safe_bound - d)

    def _serves(self, candidate: _Candidate, left: Num) -> bool:
        least = USEFUL_EXCESS * self._excess(candidate, candidate.aim) if self.rule == "monotone" else 0
        return bool(self._excess(candidate, left) > least)

    def _monotone_ends(self, candidate: _Candidate, left: Num) -> list[fmpq]:
        ends: list[fmpq] = []
        widest = 0
        while not ends or ends[-1] < self.end:
            width = self._excess(candidate, left)
            widest = max(widest, width)
            if not width > USEFUL_EXCESS * widest:
                break
            if len(ends) >= self.cells_left:
                raise Stuck("the monotone rule needs too many cells")
            ends.append(min(self._short_decimal(left + width, width), self.end))
            left = self.arithmetic.of(ends[-1])
        return ends

    def _chord_end(self, candidate: _Candidate) -> list[fmpq]:
        end = self.arithmetic.of(self.end)
        if self._excess(candidate, end) > 0:
            return [self.end]
        # Bisect on the logarithm of the distance: the line's reach may be anything down to the last digit.
        near, far = self.arithmetic.unit * candidate.aim, end - candidate.aim
        while far > 1.05 * near:
            middle = self.arithmetic.point((near * far) ** 0.5)
            near, far = (
                (middle, far) if self._excess(candidate, candidate.aim + middle) > 0 else (near, middle)
            )
        return [self._short_decimal(candidate.aim + near, near)]

    def _short_decimal(self, value: Num, width: Num) -> fmpq:
        """Round `value` down to a short decimal, losing less than a hundredth of `width`."""
        places = 3 - int(float(self.arithmetic.log(width)) // 2.302585)
        scale = fmpq(10) ** places
        return (self.arithmetic.rational(value) * scale).floor() / scale
