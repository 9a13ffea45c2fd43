"""Settles one inequality at a time, on positive proof alone."""

from collections.abc import Callable

from flint import arb, ctx, fmpq

from .verdict import Fails, Limits, Undecided

Real = arb | fmpq  # an enclosure, or an exact value
Sides = Callable[[], tuple[Real, Real]]
Observer = Callable[[str, str, Real, Real], None]  # told of each proved inequality: place, name, both sides
Pace = Callable[[str, int, int], None]  # and of its cost: place, steps, all the steps planned so far

FIRST_BITS = 64
BITS_PER_DIGIT = 16  # the precision stops at this many bits for each digit that a number may have


class Judge:
    def __init__(self, limits: Limits, observer: Observer | None = None, pace: Pace | None = None) -> None:
        self.limits = limits
        self.observer = observer
        self.pace = pace
        self.work = 0
        self.inequalities = 0
        self._smallest = arb.pos_inf()

    def plan(self, steps: int) -> None:
        """Count work before starting it."""
        self.work += steps
        self.limits.allow("max_work", self.work, f"the work, {self.work} steps,")

    def require(self, place: str, name: str, sides: Sides, steps: int = 1, tie: Sides | None = None) -> None:
        """Prove left ≥ right, or raise. `sides` is called again, with more bits, while they overlap.

        `steps` is the cost of one call. `tie` gives the sides exactly where they are rational; it is slow,
        so it comes last.
        """
        bits = FIRST_BITS
        while not self._proves(place, name, sides, bits):
            bits *= 2
            self.work += steps * (bits // FIRST_BITS) ** 2
            if self.work > self.limits.max_work:
                raise Undecided(f"{place}: {name} is too close to call within --max-work")
            if bits > BITS_PER_DIGIT * self.limits.max_digits:
                if tie is not None and self._proves(place, name, tie, bits):
                    break
                raise Undecided(f"{place}: {name} is too close to call at {bits // 2} bits")
        if self.pace is not None:
            self.pace(place, steps, self.work)

    def _proves(self, place: str, name: str, sides: Sides, bits: int) -> bool:
        with ctx.workprec(bits):
            left, right = sides()
            margin = arb(left - right)  # of two rationals: exact in sign, and exactly 0 in a tie
            if margin < 0:
                raise Fails(f"{place}: {name} fails, by a margin of {margin.str(6)}")
            if not (margin.is_finite() and margin >= 0):
                return False
            if self.observer is not None:
                self.observer(place, name, left, right)
            self.inequalities += 1
            self._smallest = min(self._smallest, margin.lower())  # both exact, neither NaN
        return True

    @property
    def smallest_margin(self) -> fmpq:
        """Raises if nothing has been proved, so that an empty proof has no verdict."""
        return self._smallest.fmpq()
