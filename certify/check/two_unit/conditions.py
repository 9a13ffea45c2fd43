"""Checks the geometric-mean price's guarantee with two units and uniform valuations (docs/two-unit.md)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb, arb_series, fmpq

from ..erlang import service_level
from ..judge import Judge, Real
from ..numerals import exact
from ..reader import Document, fields, items, rational
from ..verdict import Fails, Malformed, Verdict
from . import one_system

GREATEST_T = {"from-zero": fmpq(0), "any": fmpq(1)}
SUPPORT_WORDS = {"from-zero": "valuations uniform on any [0, v]", "any": "any uniform valuations"}
STEPS_PER_BOX = 200
PREMISES = (
    "The Bellman equation (docs/two-unit.md): the optimal policy is static, or its rates lie in the region",
    "The low end (this project's, docs/two-unit.md): for x <= 3 the ratio is at least 1 - B_2(x)",
    "The high end (this project's, docs/two-unit.md): for x >= 2 the ratio is at least 1 - 2*sqrt(2)/x^2",
)


@dataclass(frozen=True)
class Claim:
    support: str
    bound: fmpq


class Box(NamedTuple):
    left: fmpq  # x runs from left to right
    right: fmpq
    bottom: fmpq  # t runs from bottom to top
    top: fmpq

    def halves(self, axis: str) -> tuple["Box", "Box"]:
        x, t = self.centre
        if axis == "x":
            return self._replace(right=x), self._replace(left=x)
        return self._replace(top=t), self._replace(bottom=t)

    @property
    def centre(self) -> tuple[fmpq, fmpq]:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2


def check(document: Document, judge: Judge) -> Verdict:
    if "system" in document:
        return one_system.check(document, judge)
    fields(document, "certificate", ("kind", "support", "bound", "start", "end", "cover"))
    support = document["support"]
    if support not in ("from-zero", "any"):
        raise Malformed("support: expected from-zero or any")
    cover = read_cover(document["cover"], judge)
    bound, start, end = (rational(document[key], key) for key in ("bound", "start", "end"))
    if not 0 < bound < 1:
        raise Fails("bound: it must lie strictly between 0 and 1")
    if not start < end:
        raise Fails("start: it must be less than end")
    covers_low_end(judge, start, bound)
    covers_high_end(judge, end, bound)
    for number, box in enumerate(boxes(Box(start, end, fmpq(0), GREATEST_T[support]), cover), 1):
        box_holds(judge, f"box {number}", box, bound)
    statement = (
        f"For C = 2 and one class of customers with {SUPPORT_WORDS[support]}, the geometric-mean price "
        f"earns at least {exact(bound)} of the best inventory-based revenue."
    )
    counts = {"boxes": cover.count("."), "inequalities": judge.inequalities}
    return Verdict(
        "two-unit-uniform", Claim(support, bound), statement, PREMISES, counts, judge.smallest_margin
    )


def read_cover(pieces: object, judge: Judge) -> str:
    """One whole bisection tree, in preorder. Its leaves tile the root, so it cannot leave a gap."""
    parts = items(pieces, "cover")
    if not all(isinstance(part, str) and set(part) <= set("xt.") for part in parts):
        raise Malformed("cover: expected strings of x, t and full stops")
    cover = "".join(parts)
    judge.plan(STEPS_PER_BOX * cover.count("."))
    depths = [0]  # of the boxes that still wait for their letter
    for letter in cover:
        if not depths:
            raise Malformed("cover: letters follow the last box")
        depth = depths.pop()
        judge.limits.allow("max_digits", depth, "the depth of the cover")
        if letter != ".":
            depths += [depth + 1, depth + 1]
    if depths:
        raise Malformed("cover: it stops before the last box")
    return cover


def boxes(root: Box, cover: str) -> Iterator[Box]:
    waiting = [root]
    for letter in cover:
        box = waiting.pop()
        if letter == ".":
            yield box
        else:
            waiting += reversed(box.halves(letter))


def covers_low_end(judge: Judge, start: fmpq, bound: fmpq) -> None:
    """Up to `start`, the ratio is at least the service level at `start`."""
    if not 0 < start <= 3:
        raise Fails("low end: start must be positive and at most 3")
    judge.require("low end", "1 - B(start) >= bound", lambda: (service_level(2, start), bound))


def covers_high_end(judge: Judge, end: fmpq, bound: fmpq) -> None:
    """From `end` on, the ratio is at least 1 − 2√2/end²."""
    if not end >= 2:
        raise Fails("high end: end must be at least 2")
    judge.require("high end", "1 - 2*sqrt(2)/end^2 >= bound", lambda: (1 - arb(8).sqrt() / end**2, bound))


def box_holds(judge: Judge, place: str, box: Box, bound: fmpq) -> None:
    def sides() -> tuple[Real, Real]:
        fall = greatest_fall(box)
        if not fall.is_finite():
            raise Fails(f"{place}: it is too wide for its slopes to be bounded")
        return ratio_at(*box.centre) - fall, bound

    judge.require(place, "ratio(centre) - fall >= bound", sides, STEPS_PER_BOX)


def ratio_at(x: fmpq, t: fmpq) -> arb:
    return _ratio(arb_series([arb(x)], prec=1), arb_series([arb(t)], prec=1))[0]


def greatest_fall(box: Box) -> arb:
    """The mean value theorem, from the centre along t and then along x: the most the ratio can lose."""
    xs, ts = arb(box.left).union(arb(box.right)), arb(box.bottom).union(arb(box.top))
    along_t, along_x = _slope(arb(box.centre[0]), 0, ts, 1), _slope(xs, 1, ts, 0)
    return (along_t * (box.top - box.bottom) + along_x * (box.right - box.left)) / 2


def _slope(x: arb, dx: int, t: arb, dt: int) -> arb:
    """An upper bound on the size of the derivative in the direction (dx, dt), or a non-finite number."""
    try:
        series = _ratio(arb_series([x, dx], prec=2), arb_series([t, dt], prec=2))
    except ValueError:  # a divisor's enclosure holds zero
        return arb.nan()
    # flint's global `cap` can cut a series short, and a missing term would read as zero.
    return series[1].abs_upper() if series.prec == 2 and series[0].is_finite() else arb.nan()


def _ratio(x: arb_series, t: arb_series) -> arb_series:
    """w·(B − w)·S(w)/R, rearranged so that little cancels; q = y/x and lift = w/y."""
    u = 1 / x
    q = 1 - (1 - t) / (1 + u + (u * (u + 2) + fmpq(1, 2)).sqrt()) / 2
    y = q * x
    lift = (-q.log() / (1 + y)).exp()
    w = lift * y
    excess = (2 - lift) * q * u * (1 + 1 / (1 + x)) / (q * q - (1 - q) * (1 - q) / (1 + x))
    return (1 + excess) / (1 + (1 + 2 / w) / (1 + w))
