"""`certify.show`: watches the checker at work, and reports each inequality that it proves."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from flint import arb, fmpq

from certify.capacities import Capacities
from certify.check.judge import Real
from certify.check.numerals import round_down, round_up
from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.commands import summaries
from certify.commands.meter import Meter, Progress
from certify.commands.outline import BlockSummary, EntrySummary, Given, outline_of
from certify.commands.time_limit import Stopped, TimeLimit
from certify.drawing import require_plottable
from certify.errors import Exit, InputError
from certify.exact import leading_digits, to_fraction
from certify.files import CertificateLike, PathLike, Source, read_certificate
from certify.portraits import Portrait, portrait_of
from certify.portraits.plot import draw_prices
from certify.reports import FileReport, report_on
from certify.request import CapacityRequest, Number, parse_capacities, parse_limits
from certify.short_repr import short_repr
from certify.text.layout import Part, Summarised

MOST_STEPS = 100_000
LEAST_PLACES = 12


@dataclass(frozen=True)
class Step:
    """A proved inequality, left ≥ right. Each side is an enclosure, rounded outwards."""

    place: str
    inequality: str
    given: Given  # the certificate's numbers that it is about
    left: tuple[str, str]
    right: tuple[str, str]
    margin: str


@dataclass(frozen=True)
class Condition:
    """All the proved inequalities of one form."""

    inequality: str
    count: int
    tightest: str  # the place with the least margin
    margin: str


@short_repr
@dataclass(frozen=True)
class Explanation(Summarised):
    report: FileReport  # on the whole file, whatever part is listed
    is_lower_bound: bool  # of the kind `lower-bound`
    entries: tuple[EntrySummary, ...]
    steps: tuple[Step, ...]
    omitted: int  # inequalities proved but not listed
    blocks: tuple[BlockSummary, ...] = ()
    conditions: tuple[Condition, ...] = ()  # of the whole file
    kind: str | None = None  # known also for a file that fails
    portrait: Portrait | None = None  # the system that a verified certificate is about, if it has one

    def summary(self) -> Iterator[Part]:
        return summaries.of_show(self)


def show(
    path: CertificateLike,
    capacity: CapacityRequest | None = None,
    *,
    limits: Limits = DEFAULT_LIMITS,
    timeout: Number | None = None,
    progress: Progress | None = None,
    plot: PathLike | None = None,
) -> Explanation:
    """Check one certificate, and list the inequalities that the checker proves.

    Args:
        path: A file, `bundled:NAME`, bytes, or what another call returned.
        capacity: The capacities whose inequalities to list, as in `22` or `"2..5"`. Without it they are
            listed only if the certificate has a single part. The whole file is checked in any case.
        limits: The most that the certificate may ask of the checker.
        timeout: The seconds that the call may take. After that the report is undecided and nothing is listed.
        progress: Called now and then with the work done and the total.
        plot: A .png, .svg or .pdf file for the prices of a system with one class. Nothing is drawn unless the
            certificate is verified.

    Returns:
        The checker's `report`, a summary of each part, and the inequalities in `steps`.

    Raises:
        InputError: If the file is not a certificate, is past a limit, does not cover `capacity`, or has no
            prices to plot.

    >>> [step.inequality for step in show("bundled:regular-15-19").steps]
    ['G(C) >= bound']
    """
    wanted, limits = None if capacity is None else parse_capacities(capacity), parse_limits(limits)
    if plot is not None:
        require_plottable(plot)
    source = None
    with TimeLimit(timeout) as time_limit:
        try:
            source = time_limit.read(partial(read_certificate, path, limits))
            return time_limit.compute(partial(_explain, source, wanted, limits, plot), progress)
        except Stopped as stop:
            report = FileReport(source.path if source else None, "undecided", str(stop))
            return Explanation(report, False, (), (), 0)


def _explain(
    source: Source,
    wanted: Capacities | None,
    limits: Limits,
    plot: PathLike | None,
    progress: Progress | None,
) -> Explanation:
    outline = outline_of(source.data, wanted, limits)
    if outline.claimed and wanted and not outline.claimed.includes(wanted):
        raise InputError(
            f"{source.name}: it speaks of C = {outline.claimed}, which does not include {wanted}"
        )
    steps: list[Step] = []
    counts: Counter[str] = Counter()
    tightest: dict[str, tuple[arb, str]] = {}

    def watch(place: str, inequality: str, left: Real, right: Real) -> None:
        counts[inequality] += 1
        margin = arb(left - right).lower()
        if inequality not in tightest or margin < tightest[inequality][0]:
            tightest[inequality] = margin, place
        if len(steps) < MOST_STEPS and (given := outline.given(place)) is not None:
            steps.append(_step(place, inequality, given, left, right))

    meter = Meter(progress)
    report = report_on(source.data, source.path, limits, watch, meter.count)
    meter.finish_file()
    if report.exit_code == Exit.BAD_INPUT:
        raise InputError(f"{source.name}: {report.reason}")
    portrait = portrait_of(source.data) if report else None
    if plot is not None and report:
        if not (portrait and portrait.policy_prices):
            raise InputError(
                f"plot: {source.name} lists no price for each number of busy units; "
                "that takes a system with one class, such as bundled:mhr-sharp-upper"
            )
        draw_prices(portrait, plot)
    return Explanation(
        report,
        outline.lists_entries,
        outline.entries,
        tuple(steps),
        counts.total() - len(steps),
        outline.blocks,
        tuple(Condition(name, counts[name], at, _at_least(least)) for name, (least, at) in tightest.items()),
        report.kind or outline.kind,
        portrait,
    )


def _at_least(margin: Real) -> str:
    return leading_digits(to_fraction(_ends(margin)[0]))


def _step(place: str, inequality: str, given: Given, left: Real, right: Real) -> Step:
    margin = _at_least(left - right)
    places = max(LEAST_PLACES, len(margin.partition(".")[2]))
    return Step(place, inequality, given, _enclosure(left, places), _enclosure(right, places), margin)


def _ends(value: Real) -> tuple[fmpq, fmpq]:
    if isinstance(value, fmpq):
        return value, value
    # A number like exp(−10^20) has no room as a fraction, so such ends move outwards.
    tiny = arb(2) ** -100_000
    lower, upper = value.lower(), value.upper()
    lower = (-tiny if lower < 0 else arb(0)) if abs(lower) < tiny else lower
    upper = (tiny if upper > 0 else arb(0)) if abs(upper) < tiny else upper
    return lower.fmpq(), upper.fmpq()


def _enclosure(value: Real, places: int) -> tuple[str, str]:
    lower, upper = _ends(value)
    return round_down(lower, places), round_up(upper, places)
