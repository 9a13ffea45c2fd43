"""Checks the geometric-mean price's guarantee with two units and uniform valuations (docs/two-unit.md)."""

from flint import arb, arb_series, fmpq

from ..erlang import service_level
from ..judge import Judge, Real
from ..reader import Document
from ..verdict import Conclusion, Fails
from ..work import BOX_STEPS
from .format import GREATEST_T, Box, boxes, read, read_enclosure
from .statement import PREMISES, SYSTEM_PREMISES, headline, statement, system_headline, system_statement


def check(document: Document, judge: Judge) -> Conclusion:
    return (check_system if "system" in document else check_cover)(document, judge)


def check_system(document: Document, judge: Judge) -> Conclusion:
    """Encloses the ratio in one system. A counterexample is one of these."""
    claim, least, most = read_enclosure(document, judge)
    system, lower, upper = claim.system, claim.lower, claim.upper
    if not (0 <= system.low < system.high and system.load > 0):
        raise Fails("system: it needs 0 <= low < high and a positive load")
    judge.require("revenue", "surplus(lower) >= 0", lambda: (system.surplus(least), fmpq(0)))
    judge.require("revenue", "0 >= surplus(upper)", lambda: (fmpq(0), system.surplus(most)))
    judge.require("ratio", "ratio >= lower", lambda: (system.ratio(least, most), lower), BOX_STEPS)
    judge.require("ratio", "upper >= ratio", lambda: (upper, system.ratio(least, most)), BOX_STEPS)
    return Conclusion(
        claim, system_statement(claim), system_headline(claim), SYSTEM_PREMISES, in_coq=False, counts={}
    )


def check_cover(document: Document, judge: Judge) -> Conclusion:
    claim, start, end, cover = read(document, judge)
    bound = claim.bound
    if not 0 < bound < 1:
        raise Fails("bound: it must lie strictly between 0 and 1")
    if not start < end:
        raise Fails("start: it must be less than end")
    covers_low_end(judge, start, bound)
    covers_high_end(judge, end, bound)
    for number, box in enumerate(boxes(Box(start, end, fmpq(0), GREATEST_T[claim.support]), cover), 1):
        box_holds(judge, f"box {number}", box, bound)
    counts = {"boxes": cover.count(".")}
    return Conclusion(claim, statement(claim), headline(claim), PREMISES, in_coq=True, counts=counts)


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

    judge.require(place, "ratio(centre) - fall >= bound", sides, BOX_STEPS)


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
