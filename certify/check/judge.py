"""Proves one inequality at a time, and counts the work.

An inequality passes only if the whole enclosure of its margin is finite and at least 0. Overlapping
enclosures and NaN compare as false in Arb, so neither can pass. See docs/format.md, "Verdicts".
"""

from collections.abc import Callable
from typing import NamedTuple

from flint import arb, ctx, fmpq

from .verdict import Fails, Limits, Undecided

Real = arb | fmpq  # an enclosure, or an exact value
Sides = Callable[[], tuple[Real, Real]]  # computes the left and the right side at the current precision
Observer = Callable[[str, str, Real, Real], None]  # gets a proved inequality's place, name and two sides
Pace = Callable[[str, int, int], None]  # gets its place, its steps, and all the steps counted so far

FIRST_BITS = 64
KNOWN_BITS = 4  # an enclosure this accurate is worth printing
BITS_PER_DIGIT = 16  # the precision stops at this many bits for each digit that a number may have


class Tie(NamedTuple):
    """How to compare two sides exactly, for when no precision separates their enclosures."""

    sides: Sides
    steps: Callable[[], int]  # what `sides` will cost


def failure(place: str, name: str, margin: arb) -> Fails:
    """Return the error for an inequality that is false. It says by how much, if the enclosure tells."""
    is_known = margin.is_finite() and margin < 0 and margin.rel_accuracy_bits() >= KNOWN_BITS
    amount = f": it misses by about {(-margin).str(3, radius=False)}" if is_known else ""
    return Fails(f"{place}: {name} fails{amount}")


class Judge:
    """The state of one check: its limits, the work counted, and the inequalities proved."""

    def __init__(self, limits: Limits, observer: Observer | None = None, pace: Pace | None = None) -> None:
        self.limits = limits
        self.observer = observer
        self.pace = pace
        self.work = 0
        self.inequalities = 0
        self.longest_number = 1  # in characters; set by a kind whose ties cost more as the numbers grow
        self._smallest = arb.pos_inf()

    def plan(self, steps: int) -> None:
        """Count work before it starts. Raises `OverLimit` if the total passes `max_work`."""
        self.work += steps
        amount = self.work if self.work < 10**30 else "at least 10^30"
        self.limits.allow("max_work", self.work, f"the work, {amount} steps,")

    def require(self, place: str, name: str, sides: Sides, steps: int = 1, tie: Tie | None = None) -> None:
        """Prove that the left side is at least the right. `place` and `name` identify the inequality.

        `sides` is called at 64 bits, and again at twice the precision for as long as the enclosures overlap.
        `steps` is the cost of the first call, which the caller has planned. Past the greatest precision,
        `tie` is tried if there is one.

        Raises `Fails` if the left side is provably smaller, and `Undecided` if the precision or the work
        runs out. See docs/format.md, "Close calls".
        """
        bits = FIRST_BITS
        while not self._proves(place, name, sides, bits):
            bits *= 2
            self._count_close_call(place, name, steps * (bits // FIRST_BITS) ** 2)
            if bits > BITS_PER_DIGIT * self.limits.max_digits:
                if tie is not None:
                    self._count_close_call(place, name, tie.steps())
                    if self._proves(place, name, tie.sides, bits):
                        break
                raise Undecided(
                    f"{place}: {name} is too close to call at {bits // 2} bits: its two sides may be equal"
                )
        if self.pace is not None:
            self.pace(place, steps, self.work)

    def _count_close_call(self, place: str, name: str, steps: int) -> None:
        self.work += steps
        if self.work > self.limits.max_work:
            raise Undecided(f"{place}: {name} is too close to call within --max-work")

    def _proves(self, place: str, name: str, sides: Sides, bits: int) -> bool:
        with ctx.workprec(bits):
            left, right = sides()
            margin = arb(left - right)  # of two rationals: exact in sign, and exactly 0 in a tie
            if margin < 0:
                raise failure(place, name, margin)
            if not (margin.is_finite() and margin >= 0):
                return False
            if self.observer is not None:
                self.observer(place, name, left, right)
            self.inequalities += 1
            self._smallest = min(self._smallest, margin.lower())  # both exact, neither NaN
        return True

    @property
    def smallest_margin(self) -> fmpq:
        """A lower bound on every margin. It raises if nothing is proved, so an empty proof has no verdict."""
        return self._smallest.fmpq()
