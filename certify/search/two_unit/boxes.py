"""Searches for the certificates of docs/two-unit.md: a cover of the region, or a counterexample."""

import heapq
import json
import math
import textwrap
from fractions import Fraction

from flint import arb, ctx, fmpq

from certify.check.erlang import service_level
from certify.check.numerals import exact, round_down, round_up
from certify.check.two_unit.conditions import greatest_fall, ratio_at
from certify.check.two_unit.format import GREATEST_T, Box
from certify.check.two_unit.one_system import System
from certify.exact import to_fmpq

MOST_BOXES = 40_000
MOST_DIGITS = 60  # of working precision; a target closer than this to the minimum is left undecided
HEADROOM = fmpq(33, 32)  # another build of Arb may enclose the slopes a little less tightly
ASPECT = fmpq(1, 3)  # a box's relative width in x, over its height in t; found to give the fewest boxes


def cover_or_refute(target: fmpq, support: str, digits: int) -> tuple[str, bytes | None]:
    """Return "proved", "refuted" or "undecided", with a certificate that is not yet checked, if there is one.

    The box with the lowest bound is halved first, so that a false target meets its counterexample early.
    """
    reachable = min(target, fmpq(999, 1000))  # higher targets fail well inside the range that this gives
    root = Box(_start(reachable), _end(reachable), fmpq(0), GREATEST_T[support])
    letters: dict[str, str] = {}  # by the path from the root; sorting the paths gives preorder
    waiting = [(fmpq(0), "", root)]
    while waiting:
        if len(letters) > 2 * MOST_BOXES:
            return "undecided", None
        _, path, box = heapq.heappop(waiting)
        wide = box.right - box.left > ASPECT * box.left * (box.top - box.bottom)
        letters[path] = "x" if wide else "t"
        for step, half in zip("01", box.halves(letters[path]), strict=True):
            value, fall = ratio_at(*half.centre), greatest_fall(half)
            if value < target:
                return "refuted", _counterexample(*half.centre, target, digits)
            floor = value - HEADROOM * fall
            if floor >= target:
                letters[path + step] = "."
            else:
                priority = floor.mid().fmpq() if floor.is_finite() else fmpq(0)
                heapq.heappush(waiting, (priority, path + step, half))
    cover = "".join(letter for _, letter in sorted(letters.items()))
    return "proved", _encode(
        support=support,
        bound=exact(target),
        start=exact(root.left),
        end=exact(root.right),
        cover=textwrap.wrap(cover, 100),
    )


def _start(target: fmpq) -> fmpq:
    return next(x for x in (fmpq(n, 100) for n in range(100, 0, -1)) if service_level(2, x) >= target)


def _end(target: fmpq) -> fmpq:
    return fmpq(math.floor(math.sqrt(math.sqrt(8) / float(1 - target))) + 1)


def _counterexample(x: fmpq, t: fmpq, target: fmpq, digits: int) -> bytes | None:
    """Return the system whose best rates are the point (x, t), in as few decimals as refute the target."""
    edge = arb(x * x / 2 + 2 * x + 1).sqrt().mid().fmpq() - 1
    y = edge + t * (x - edge)
    exact_high = x * (y * y + 2 * y - x) / (x + 2) + 2 * y
    for places in range(1, digits):
        high, load = (fmpq((value * 10**places).ceil(), 10**places) for value in (exact_high, x))
        system = System(high - load, high, load) if t > 0 else System(fmpq(0), high, high)
        certificate = enclose_system(system, max(10, min(2 * places, digits)))
        if to_fmpq(Fraction(json.loads(certificate)["ratio"]["upper"])) < target:
            return certificate
    return None


def enclose_system(system: System, places: int) -> bytes:
    """Return a certificate, not yet checked, that encloses one system's share to `places` decimals."""
    unit = fmpq(1, 10 ** (places + 6))
    below, above = 0, int((2 * system.high / unit).ceil())
    while above - below > 1:
        middle = (below + above) // 2
        below, above = (middle, above) if system.surplus(middle * unit) >= 0 else (below, middle)
    with ctx.workprec(64 + 4 * places):
        ratio = system.ratio(below * unit, above * unit)
        lower, upper = ratio.lower().fmpq() - unit, ratio.upper().fmpq() + unit
    return _encode(
        system={"low": exact(system.low), "high": exact(system.high), "load": exact(system.load)},
        revenue={"lower": exact(below * unit), "upper": exact(above * unit)},
        ratio={"lower": round_down(lower, places), "upper": round_up(upper, places)},
    )


def _encode(**members: object) -> bytes:
    return (json.dumps({"format": 1, "kind": "two-unit-uniform", **members}, indent=1) + "\n").encode()
