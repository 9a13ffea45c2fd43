"""The conditions of a `two-unit-uniform` certificate. This folder's `__init__.py` explains the argument.

x and y are the best policy's two rates, and t says where y lies between its least value and x. The ratio is
the geometric-mean price's share of the best revenue. S(w) is the service level of two units at the load w.
"""

from flint import arb, arb_series, fmpq

from ..erlang import service_level
from ..judge import Judge, Real
from ..reader import Document
from ..verdict import Conclusion, Fails
from ..work import BOX_STEPS
from .format import GREATEST_T, Box, boxes, read, read_enclosure
from .statement import PREMISES, SYSTEM_PREMISES, headline, statement, system_headline, system_statement


def check(document: Document, judge: Judge) -> Conclusion:
    """Prove the conditions of whichever claim the file makes, and return what follows.

    Raises a subclass of `NotVerified` otherwise. See docs/two-unit.md, "A guarantee", and
    docs/two-unit.md, "One system".
    """
    return (check_system if "system" in document else check_cover)(document, judge)


def check_system(document: Document, judge: Judge) -> Conclusion:
    """Prove lower ≤ ratio ≤ upper in one system, which needs 0 ≤ low < high and a positive load.

    The file gives two revenues, with surplus(least) ≥ 0 ≥ surplus(most). So the best revenue lies between
    them, and that encloses the ratio; `one_system.py` has the formulas.

    Raises `Fails` or `Undecided`. See docs/two-unit.md, "One system". There is no proof in Coq.
    """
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
    """Prove ratio ≥ bound for every x > 0 and every t that the support allows, where 0 < bound < 1.

    The low end reaches up to `start`, the boxes run from there to `end` > `start`, and the high end has the
    rest.

    Raises `Fails` or `Undecided`. See docs/two-unit.md, "A guarantee". Coq:
    TwoUnitCheck.check_two_units_sound, TwoUnitGuarantee.region_gives_guarantee.
    """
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
    """Prove 0 < start ≤ 3 and S(start) ≥ bound, so that ratio ≥ bound for every x ≤ start.

    That follows because the ratio is at least S(x) for x ≤ 3, and S decreases.

    Raises `Fails`. See docs/two-unit.md, "A guarantee". Coq: TwoUnitEnds.low_end.
    """
    if not 0 < start <= 3:
        raise Fails("low end: start must be positive and at most 3")
    judge.require("low end", "1 - B(start) >= bound", lambda: (service_level(2, start), bound))


def covers_high_end(judge: Judge, end: fmpq, bound: fmpq) -> None:
    """Prove end ≥ 2 and 1 − 2√2/end² ≥ bound, so that ratio ≥ bound for every x ≥ end.

    That follows because the ratio is at least 1 − 2√2/x² for x ≥ 2.

    Raises `Fails` or `Undecided`. See docs/two-unit.md, "A guarantee". Coq: TwoUnitEnds.high_end.
    """
    if not end >= 2:
        raise Fails("high end: end must be at least 2")
    judge.require("high end", "1 - 2*sqrt(2)/end^2 >= bound", lambda: (1 - arb(8).sqrt() / end**2, bound))


def box_holds(judge: Judge, place: str, box: Box, bound: fmpq) -> None:
    """Prove ratio(centre) − `greatest_fall(box)` ≥ bound, so that ratio ≥ bound in the whole box.

    Raises `Fails` if that is false or the box is too wide for its slopes to be bounded, and `Undecided` if
    the enclosures cannot tell. See docs/two-unit.md, "A guarantee". Coq: TwoUnitBox.check_box_sound.
    """

    def sides() -> tuple[Real, Real]:
        fall = greatest_fall(box)
        if not fall.is_finite():
            raise Fails(f"{place}: it is too wide for its slopes to be bounded")
        return ratio_at(*box.centre) - fall, bound

    judge.require(place, "ratio(centre) - fall >= bound", sides, BOX_STEPS)


def ratio_at(x: fmpq, t: fmpq) -> arb:
    """Return an enclosure of the ratio at the point (x, t)."""
    return _ratio(arb_series([arb(x)], prec=1), arb_series([arb(t)], prec=1))[0]


def greatest_fall(box: Box) -> arb:
    """Return an upper bound on how far the ratio in the box lies below its value at the centre.

    Any point is reached from the centre by moving along t and then along x. By the mean value theorem, each
    move loses at most half the box's side times the largest slope. The result is not finite if no bound is
    found.
    """
    xs, ts = arb(box.left).union(arb(box.right)), arb(box.bottom).union(arb(box.top))
    along_t, along_x = _slope(arb(box.centre[0]), 0, ts, 1), _slope(xs, 1, ts, 0)
    return (along_t * (box.top - box.bottom) + along_x * (box.right - box.left)) / 2


def _slope(x: arb, dx: int, t: arb, dt: int) -> arb:
    """Return an upper bound on the size of the ratio's slope in the direction (dx, dt), or NaN."""
    try:
        series = _ratio(arb_series([x, dx], prec=2), arb_series([t, dt], prec=2))
    except ValueError:  # a divisor's enclosure holds zero
        return arb.nan()
    # flint's global `cap` can cut a series short, and a missing term would read as zero.
    return series[1].abs_upper() if series.prec == 2 and series[0].is_finite() else arb.nan()


def _ratio(x: arb_series, t: arb_series) -> arb_series:
    """Return the ratio as a power series, whose second coefficient is its slope.

    The ratio is w·(B − w)·S(w)/R. Here R = 2x·(y² + 2y − x)/(x + 2) is the best revenue, and B = R/2 + 2y is
    the highest valuation, with money scaled so that the rate w has the price B − w. The code rearranges that
    so that little cancels, with q = y/x and lift = w/y. Coq: TwoUnitRatio.ratio_is_share.
    """
    u = 1 / x
    q = 1 - (1 - t) / (1 + u + (u * (u + 2) + fmpq(1, 2)).sqrt()) / 2
    y = q * x
    lift = (-q.log() / (1 + y)).exp()
    w = lift * y
    excess = (2 - lift) * q * u * (1 + 1 / (1 + x)) / (q * q - (1 - q) * (1 - q) / (1 + x))
    return (1 + excess) / (1 + (1 + 2 / w) / (1 + w))
