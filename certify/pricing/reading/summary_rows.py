"""Tells the rows of data in a demand file from the totals and averages among them.

A row is a summary if its numbers are the sum or the mean of other rows'. Small tables have such rows by
chance: the middle of a straight demand curve is the mean of the rest. So a label, the row's position and its
digits are weighed as well. They never drop a row whose numbers disagree, and a doubtful row gets a note.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from certify.pricing.reading.csv_lines import Line, Pair, has_digit
from certify.pricing.reading.inputs import shown
from certify.pricing.reading.numerals import Figure, decimal_places, figure

TOTAL = re.compile(r"(grand |sub-?)?(totals?\b.{0,40}|sum:?)|.{1,40} total", re.IGNORECASE)
AVERAGE = re.compile(r"(.{1,40} )?(average|avg|mean)[.:]?", re.IGNORECASE)
LAST_ROWS = 3  # a table may end with a subtotal, a total and an average
MOST_LEVELS = 13  # a subtotal may gather this many earlier subtotals: twelve months and the current run
UNLIKELY = 0.005  # how seldom chance must give a row the mean price and the mean demand
ROUNDED_BY = 0.01  # of its size: how far a labelled summary may have been rounded


class Kind(IntEnum):
    """What a row seems to be, from plainly data to plainly a summary."""

    DATA = 0
    MIDPOINT = 1  # the mean of rows on a straight line, which is no reason for doubt
    DOUBTFUL = 2  # read as data, with a note
    LIKELY = 3  # a summary by its numbers alone, if it stands where summaries do
    SUMMARY = 4


class Row(NamedTuple):
    line: Line
    price: Figure | None
    demand: Figure | None
    label: str  # the cell that calls the row a total or an average, if any
    key: str  # its first cell other than the price and the demand, such as a date

    @property
    def is_called_total(self) -> bool:
        return bool(TOTAL.fullmatch(self.label))


@dataclass
class Group:
    """Running sums over rows of data, which a later row may summarise."""

    rows: list[Row] = field(default_factory=list)
    points: list[tuple[float, float]] = field(default_factory=list)
    prices: float = 0.0
    demand: float = 0.0
    revenue: float = 0.0
    error: float = 0.0  # how far the rounding of the rows may have moved `demand`
    selling: int = 0  # rows with a positive demand

    def add(self, row: Row) -> None:
        if row.price and row.demand:
            price, demand = row.price.value, row.demand.value
            self.rows.append(row)
            self.points.append((price, demand))
            self.prices += price
            self.demand += demand
            self.revenue += price * demand
            self.error += row.demand.error
            self.selling += demand > 0

    def has_total(self, row: Row) -> bool:
        # Whole numbers too may be rounded, but only a label makes that likelier than a near miss.
        if row.label and self.gives_price(row):
            hidden = min(len(self.rows) / 2, self.demand / 10)
            return _agrees(row.demand, self.demand, max(self.error, hidden), row)
        return _agrees(row.demand, self.demand, self.error, row._replace(label=""))

    def has_mean(self, row: Row) -> bool:
        count = len(self.rows)
        return _agrees(row.demand, self.demand / count, self.error / count, row) and self.gives_mean_price(
            row
        )

    def gives_mean_price(self, row: Row) -> bool:
        """Return True if the row has no price, or the mean or the sales-weighted mean of the prices."""
        mean = self.prices / len(self.rows)
        choices = mean, self.revenue / self.demand if self.demand else mean
        return row.price is None or any(_agrees(row.price, price, 0.0, row) for price in choices)

    def gives_price(self, row: Row) -> bool:
        """Return True if the row has a price that a total may have: none, a mean, or the sum."""
        return self.gives_mean_price(row) or _agrees(row.price, self.prices, 0.0, row)

    def spans_price(self, row: Row) -> bool:
        price = row.price.value if row.price else 0
        return price == 0 or min(self.points)[0] <= price <= max(self.points)[0]

    def is_straight_with(self, row: Row) -> bool:
        """Return True if the rows and this one lie on one straight line, so that it changes nothing."""
        if not (row.price and row.demand):
            return False
        (p0, d0), (p1, d1) = min(self.points), max(self.points)
        points = [*self.points, (row.price.value, row.demand.value)]
        return all(abs((d - d0) * (p1 - p0) - (d1 - d0) * (p - p0)) <= 1e-9 * p1 * d0 for p, d in points)

    def is_continued_by(self, row: Row) -> bool:
        """Return True if the row's key follows on from the last row's, as a week's number or a date does."""
        before, cell = self.rows[-1].key, row.key
        if re.fullmatch("[0-9]{1,9}", cell) and re.fullmatch("[0-9]{1,9}", before):
            return abs(int(cell) - int(before)) == 1
        return has_digit(cell) and not figure(cell, ".") and _shape(cell) == _shape(before)

    def differs_from(self, row: Row) -> bool:
        """Return True if the row starts with a word or a blank, where the rows have numbers or dates."""
        shapes, cell = {_shape(other.key) for other in self.rows[-5:]}, row.key
        is_text = not cell or any(map(str.isalpha, cell))
        return is_text and len(shapes) == 1 and _shape(cell) not in shapes and has_digit(shapes.pop())

    def is_computed_mean(self, row: Row) -> bool:
        """Return True if a row that equals the mean can hardly do so by chance.

        It must have more decimals than the other rows, or have a name and agree to many digits.
        """
        chance = 1.0
        for cell, values in zip((row.price, row.demand), zip(*self.points, strict=True), strict=True):
            step = min(map(_last_place, values))
            if cell and _last_place(cell.value) < step:
                return True
            chance *= step / max(max(values) - min(values), step)
        return chance < UNLIKELY and any(map(str.isalpha, row.key))


def _last_place(value: float) -> float:
    """Return 1 for a whole number, 0.1 for a number with one decimal, and so on."""
    return 10.0 ** -decimal_places(value)


def _agrees(cell: Figure | None, value: float, error: float, row: Row) -> bool:
    share = ROUNDED_BY if row.label else 1e-9
    return cell is not None and abs(cell.value - value) <= cell.rounding + error + share * abs(value)


def _shape(cell: str) -> str:
    return re.sub("[0-9]+", "9", cell)


class SortedRows(NamedTuple):
    """The rows to read, notes on the others, and why the file must be refused, if it must."""

    data: list[Line]
    notes: list[str]
    fault: str | None


def set_summaries_aside(lines: Sequence[Line], pair: Pair, mark: str) -> SortedRows:
    """Separate the rows of data from totals and averages, reading numbers with the decimal mark `mark`."""
    rows = _rows(lines, pair, mark)
    kinds = _with_ending(rows, LAST_ROWS)
    # A total may also stand above its rows, or among them if the sheet was sorted.
    rest = [row for row in rows if kinds.get(row.line.number) != Kind.SUMMARY]
    upwards = _with_ending(rest[::-1], 1)
    for row in rest:
        if row.line.number in upwards and (row.is_called_total or row is rest[0]):
            kinds[row.line.number] = upwards[row.line.number]
    kinds |= dict.fromkeys(_scattered_totals(rest, kinds), Kind.SUMMARY)
    skipped = sorted(number for number, kind in kinds.items() if kind == Kind.SUMMARY)
    data = [row for row in rows if kinds.get(row.line.number) != Kind.SUMMARY]
    doubtful = [
        row
        for row in data
        if kinds.get(row.line.number, Kind.DATA) >= Kind.DOUBTFUL
        or row.is_called_total
        or (row is rows[-1] and row.label)
    ]
    return SortedRows([row.line for row in data], list(_notes(skipped, doubtful)), _fault(doubtful, data))


def _rows(lines: Sequence[Line], pair: Pair, mark: str) -> list[Row]:
    labels = [
        next((cell for cell in line.cells if TOTAL.fullmatch(cell) or AVERAGE.fullmatch(cell)), "")
        for line in lines
    ]
    if all(labels):  # a word on every row only names what was counted
        labels = [""] * len(lines)
    key = min({0, 1, 2} - set(pair))
    return [
        Row(
            line,
            figure(line.cell(pair.price), mark),
            figure(line.cell(pair.demand), mark),
            label,
            line.cell(key),
        )
        for line, label in zip(lines, labels, strict=True)
    ]


def _with_ending(rows: Sequence[Row], longest: int) -> dict[int, Kind]:
    """Find the summaries of earlier rows, allowing the table to end with up to `longest` of them.

    An ending counts if each of its rows sums up the data, and one at least is likely to be meant so.
    Unlabelled subtotals further up count only in a table that has such an ending.
    """
    plain = _scan(rows, len(rows), Kind.SUMMARY)
    attempts = [(Kind.SUMMARY, plain)]
    if Kind.LIKELY in plain.values():
        attempts.insert(0, (Kind.LIKELY, _scan(rows, len(rows), Kind.LIKELY)))
    for least, found in attempts:
        for start in range(max(len(rows) - longest, 1), len(rows)):
            if rows[start].line.number in found:
                kinds = _scan(rows, start, least)
                ending = {row.line.number: kinds.get(row.line.number, Kind.DATA) for row in rows[start:]}
                if min(ending.values()) > Kind.DATA and max(ending.values()) >= Kind.LIKELY:
                    return {n: Kind.SUMMARY if k >= least or n in ending else k for n, k in kinds.items()}
    return plain


def _scan(rows: Sequence[Row], ending: int, least: Kind) -> dict[int, Kind]:
    """Compare each row with the data before it, and return the kinds of those that are not plainly data.

    The groups compared with are all the data so far, and the data since each recent summary. A row counts
    as data unless its kind is at least `least`, or it stands at the position `ending` or later.
    """
    kinds: dict[int, Kind] = {}
    groups = [Group()]
    for position, row in enumerate(rows):
        is_late = position >= len(rows) - LAST_ROWS
        kind = max((_judge(row, group, is_late) for group in groups if group.rows), default=Kind.DATA)
        if kind == Kind.MIDPOINT and row.label and position >= ending:
            kind = Kind.LIKELY
        if kind > Kind.DATA:
            kinds[row.line.number] = kind
        if kind < least and position < ending:
            for group in groups:
                group.add(row)
        elif groups[-1].rows:
            groups = [groups[0], *groups[1:][1 - MOST_LEVELS :], Group()]
    return kinds


def _judge(row: Row, group: Group, is_late: bool) -> Kind:
    """Decide whether the row is the total or the mean of this group. `is_late` holds near the table's end."""
    if row.is_called_total:
        if group.has_total(row) and (group.gives_price(row) or group.spans_price(row)):
            is_copy = row.demand is not None and row.demand.value == group.demand and group.spans_price(row)
            if group.selling > 1 or is_copy:
                return Kind.SUMMARY
        if row.demand is None and row.price and group.gives_price(row):
            return Kind.SUMMARY
    if len(group.rows) < 2 or row.label.casefold() == "sum":  # "Sum" never names a mean, but may be summer
        return Kind.DATA
    is_total = group.selling > 1 and not row.label and group.has_total(row)
    if not (is_total or ((is_late or row.label) and group.has_mean(row))) or not group.gives_price(row):
        return Kind.DATA
    if row.label:
        # A season called "Average" may lie midway between two others.
        return Kind.MIDPOINT if group.is_straight_with(row) else Kind.SUMMARY
    if group.is_continued_by(row):
        return Kind.DOUBTFUL if is_total and is_late else Kind.DATA
    is_set_apart = group.differs_from(row)
    if is_total:
        return Kind.SUMMARY if is_set_apart else Kind.LIKELY
    if is_set_apart or row.price is None:
        return Kind.LIKELY
    if group.is_straight_with(row):
        return Kind.MIDPOINT
    return Kind.LIKELY if group.is_computed_mean(row) else Kind.DOUBTFUL


def _scattered_totals(rows: Sequence[Row], kinds: dict[int, Kind]) -> list[int]:
    """Return the rows called totals that lack a price, or add up, alone or together, to all the data."""
    called = [row for row in rows if row.is_called_total and kinds.get(row.line.number) != Kind.SUMMARY]
    data = Group()
    for row in rows if called else ():
        if not row.label:
            data.add(row)
    if not data.rows:
        return []
    together = sum(row.demand.value for row in called if row.demand)
    adds_up = len(called) > 1 and abs(together - data.demand) <= data.error + 1e-9 * together
    are_parts = adds_up and all(map(data.spans_price, called))
    return [
        row.line.number
        for row in called
        if are_parts
        or (_judge(row, data, False) == Kind.SUMMARY and (row.demand is None or data.has_total(row)))
        or (row.price is None and _is_no_season(row) and any(map(has_digit, row.line.cells)))
    ]


def _is_no_season(row: Row) -> bool:
    """Return False for a row "Sum" with a demand, which may be the summer's with its price missing."""
    return row.demand is None or "total" in row.label.casefold()


def _notes(skipped: Sequence[int], doubtful: Sequence[Row]) -> Iterator[str]:
    if skipped:
        yield f"Line {skipped[0]} was skipped as a total or an average of other rows{more_like_it(skipped)}."
    if labelled := [row for row in doubtful if row.label]:
        yield (
            f"Line {labelled[0].line.number} was read as data{more_like_it(labelled)}: it says "
            f"{shown(labelled[0].label)}, but its numbers are not the total or the average of other rows."
        )
    if unlabelled := [row for row in doubtful if not row.label]:
        yield (
            f"Line {unlabelled[0].line.number} was read as data{more_like_it(unlabelled)}, but its numbers "
            "are also the total or the average of other rows. If it is no observation, delete it."
        )


def more_like_it(items: Sequence[object]) -> str:
    return f", and {len(items) - 1:,} more like it" if len(items) > 1 else ""


def _fault(doubtful: Iterable[Row], data: Sequence[Row]) -> str | None:
    """Object to a row that is called a total and dwarfs the data, since fitting it would ruin the curve."""
    called = [row for row in doubtful if row.is_called_total]
    others = [
        (r.demand.value, r.price.value) for r in data if called and r.demand and r.price and not r.label
    ]
    dwarfing, lowest = (
        sum(demand for demand, _ in sorted(others)[-2:]),
        min((p for _, p in others), default=0),
    )
    for row in called:
        if (
            len(others) > 1
            and row.demand
            and row.price
            and row.demand.value > dwarfing
            and row.price.value > lowest
        ):
            return (
                f"line {row.line.number}: it says {shown(row.label)}, but its demand is not the sum of other "
                "rows; delete the row if it is a total, or change that word if it is an observation"
            )
    return None
