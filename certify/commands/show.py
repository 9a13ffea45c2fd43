"""`certify.show`: watches the checker at work, and reports each inequality that it proves."""

import re
from dataclasses import dataclass

from flint import arb, fmpq

from certify.check.judge import Judge, Real
from certify.check.lower_bound import format as lower_bound_format
from certify.check.lower_bound.format import Entry
from certify.check.numerals import exact, round_down, round_up
from certify.check.reader import load
from certify.check.verdict import DEFAULT_LIMITS, Limits, NotVerified
from certify.errors import Exit, InputError
from certify.exact import leading_digits, to_fraction
from certify.files import CertificateLike, read_certificate
from certify.precision import isolated
from certify.reports import FileReport, report_on
from certify.request import Capacities, CapacityRequest, parse_capacities

MOST_STEPS = 100_000
LEAST_PLACES = 12
PLACE = re.compile(r"C = (\d+)(?:, line (\d+)(?:, (cell|constraint) (\d+))?)?")

Given = tuple[tuple[str, str], ...]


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
class EntrySummary:
    capacity: int
    bound: str
    start: str
    end: str
    lines: int
    cells: int


@dataclass(frozen=True)
class Explanation:
    report: FileReport  # on the whole file, whatever part is listed
    is_lower_bound: bool
    entries: tuple[EntrySummary, ...]
    steps: tuple[Step, ...]
    omitted: int  # inequalities proved but not listed


@isolated
def show(
    path: CertificateLike, capacity: CapacityRequest | None = None, *, limits: Limits = DEFAULT_LIMITS
) -> Explanation:
    """Check a certificate and list the inequalities of `capacity`; without one, all if there is one entry."""
    wanted = None if capacity is None else parse_capacities(capacity)
    source = read_certificate(path, limits)
    certificate = _as_lower_bound(source.data, limits)
    entries = {entry.capacity: entry for entry in certificate.entries} if certificate else {}
    if certificate and wanted:
        claimed = Capacities(certificate.claim.first, certificate.claim.last)
        if not claimed.includes(wanted):
            raise InputError(f"{source.name}: it speaks of C = {claimed}, which does not include {wanted}")
    chosen = {one for one in entries if wanted is None or wanted.includes(Capacities.only(one))}
    detailed = chosen if wanted or len(chosen) == 1 else set()
    reaches_tail = wanted is None or wanted.last not in entries
    steps: list[Step] = []
    proved = 0

    def watch(place: str, inequality: str, left: Real, right: Real) -> None:
        nonlocal proved
        proved += 1
        match = PLACE.match(place) if certificate else None
        entry = entries.get(int(match[1])) if match else None
        if len(steps) < MOST_STEPS and (not match or (entry.capacity in detailed if entry else reaches_tail)):
            steps.append(
                _step(place, inequality, _given(entry, match) if entry and match else (), left, right)
            )

    report = report_on(source.data, source.path, limits, observer=watch)
    if report.exit_code == Exit.BAD_INPUT:
        raise InputError(f"{source.name}: {report.reason}")
    summaries = tuple(_summary(entries[one]) for one in sorted(chosen))
    return Explanation(report, certificate is not None, summaries, tuple(steps), proved - len(steps))


def _as_lower_bound(data: bytes, limits: Limits) -> lower_bound_format.Certificate | None:
    try:
        return lower_bound_format.read(load(data, limits), Judge(limits))
    except NotVerified:  # another kind, or a fault that the check itself will report
        return None


def _summary(entry: Entry) -> EntrySummary:
    ends = [entry.start, *(end for line in entry.lines for end in line.ends)]
    bound, start, end = map(exact, (entry.bound, ends[0], ends[-1]))
    return EntrySummary(entry.capacity, bound, start, end, len(entry.lines), len(ends) - 1)


def _given(entry: Entry, place: re.Match[str]) -> Given:
    if place[2] is None:
        numbers = {"x": entry.bound, "start": entry.start}
        if "high range" in place.string:
            numbers = {"x": entry.bound, "end": entry.lines[-1].ends[-1] if entry.lines else entry.start}
    else:
        number, index = int(place[2]), int(place[4] or 0)
        line = entry.lines[number - 1]
        numbers = {"a": line.a, "b": line.b}
        if place[3] == "cell":
            opens = entry.lines[number - 2].ends[-1] if number > 1 else entry.start
            numbers |= {
                "x": entry.bound,
                "l": line.ends[index - 2] if index > 1 else opens,
                "r": line.ends[index - 1],
            }
        elif line.s is not None:
            numbers |= {f"s_{i}": line.s[i - 1] for i in (index, index + 1) if 1 <= i <= len(line.s)}
    return tuple((name, exact(value)) for name, value in numbers.items())


def _step(place: str, inequality: str, given: Given, left: Real, right: Real) -> Step:
    margin = leading_digits(to_fraction(_ends(left - right)[0]))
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
