"""Reads the numbers of a demand file, which may have a decimal point or a decimal comma."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from certify.errors import InputError
from certify.pricing.reading.csv_lines import Line, Pair
from certify.pricing.reading.inputs import shown

SAMPLE = 200  # rows that are enough to show what a column holds
MARK_NAMES = {".": "point", ",": "comma"}
OTHER_MARK = {".": ",", ",": "."}
EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")  # 1,234 may be 1234 or 1.234
GROUPED = {
    mark: re.compile(rf"[-+]?[1-9][0-9]{{0,2}}([{group}][0-9]{{3}})+([{mark}][0-9]*)?")
    for mark, group in OTHER_MARK.items()
}
DECIMAL = re.compile(r"[-+]?(?=\.?[0-9])[0-9]{0,30}(?:\.([0-9]{0,30}))?(?:[eE]([-+]?[0-9]{1,2}))?")
DAY_AND_MONTH = re.compile(r"([0-2]?[0-9]|3[01])\.(0?[1-9]|1[0-2])\.?|(19|20)[0-9]{2}\.[01]?[0-9]")


class Figure(NamedTuple):
    """A cell's value as a float, for comparing cells. The numbers that are priced are read exactly."""

    value: float
    rounding: float  # half a unit of its last digit

    @property
    def error(self) -> float:
        """How far rounding may have moved the value. A whole number is taken to be exact."""
        return self.rounding if self.rounding < 0.5 else 0.0


class Notation(NamedTuple):
    """The decimal mark of a file, whether anything in the file shows it, and what to tell the user."""

    mark: str
    is_shown: bool = True
    note: str | None = None


@lru_cache(maxsize=50_000)
def figure(cell: str, mark: str) -> Figure | None:
    """Return the cell's value, or None if it is no number. `mark` decides only a cell such as 1,200."""
    digits = bare(cell)
    text = _with_point(digits, _mark_shown_by(digits) or mark)
    if found := DECIMAL.fullmatch(text):
        return Figure(float(text), 10.0 ** (int(found[2] or 0) - len(found[1] or "")) / 2)
    if found := re.fullmatch(r"([0-9]{1,30})/([1-9][0-9]{0,30})", text):
        return Figure(int(found[1]) / int(found[2]), 0.0)
    return None


def decimal_places(value: float) -> int:
    """Return the decimal places that the value needs, up to nine."""
    return len(f"{value:.9f}".rstrip("0").partition(".")[2])


def demand_falls(rows: Iterable[Line], pair: Pair, mark: str) -> bool:
    """Return True if these columns hold numbers, and the demand never rises as the price does."""
    points = []
    for row in rows:
        price, demand = (figure(row.cell(column), mark) for column in pair)
        if price is None or demand is None:
            return False
        points.append((price.value, demand.value))
    return all(cheap[1] >= dear[1] - 1e-9 * abs(dear[1]) for cheap, dear in pairwise(sorted(points)))


@lru_cache(maxsize=50_000)
def bare(cell: str) -> str:
    """Remove currency signs, and the spaces or apostrophes between thousands."""
    plain = "".join(char for char in cell if unicodedata.category(char) not in ("Sc", "Cf"))
    return re.sub(r"(?<=[0-9])[ '\u2019](?=[0-9]{3}(?![0-9]))", "", plain.replace("\u2212", "-")).strip(" '")


def find_notation(header: Line, rows: Sequence[Line], pair: Pair, delimiter: str) -> Notation:
    """Decide whether the comma or the point marks decimals in the two columns that are read.

    A number there such as 2.5 decides it. If there is none, and a number such as 1,200 makes it matter,
    the rest of the file is consulted. Failing that, files with semicolons have decimal commas.
    """
    usual = "," if delimiter == ";" else "."
    cells = {row.cell(column): row.number for row in reversed(rows) for column in pair}
    marks = {mark for cell in cells if (mark := _mark_shown_by(bare(cell)))}
    doubtful = [cell for cell in cells if EITHER_WAY.fullmatch(bare(cell))]
    if marks or not doubtful:
        return Notation(marks.pop() if len(marks) == 1 else usual)
    first, sample = min(doubtful, key=cells.__getitem__), rows[:SAMPLE]
    clues = {
        "the other columns": _mark_of_other_columns(sample, pair),
        "the currency sign": _mark_of_currency(cells, header.cell(pair.price), usual),
        "the sizes of the other numbers": _mark_of_sizes(sample, pair, usual),
    }
    clue, mark = next(((clue, mark) for clue, mark in clues.items() if mark), (None, usual))
    reading = f"Line {cells[first]}: {shown(first)} was read as {_plainly(first, mark)}"
    if clue:
        return Notation(mark, True, f"{reading}, judging by {clue}.")
    other = _plainly(first, OTHER_MARK[mark])
    doubt = (
        f"but its {MARK_NAMES[mark]} may mark thousands. If it means {other}, write such numbers that way."
    )
    return Notation(mark, False, f"{reading}, {doubt}")


def _plainly(cell: str, mark: str) -> str:
    return f"{float(_with_point(bare(cell), mark)):g}"


def _mark_of_other_columns(rows: Sequence[Line], pair: Pair) -> str | None:
    marks = set()
    for column in set(range(max(len(row.cells) for row in rows))) - set(pair):
        cells = [cell for row in rows if (cell := row.cell(column))]
        if all(figure(cell, ".") for cell in cells) and not all(map(DAY_AND_MONTH.fullmatch, cells)):
            marks |= {mark for cell in cells if (mark := _mark_shown_by(bare(cell)))}
    return marks.pop() if len(marks) == 1 else None


def _mark_of_currency(cells: Iterable[str], price_heading: str, usual: str) -> str | None:
    """$1,200 and 1.200 € both mean 1200. Weaker signs count only where they agree with the delimiter."""
    for cell in cells:
        if re.match(r"[$£¥₹] ?[0-9]+,", cell) or (usual == "." and re.match("[$£¥₹]", cell)):
            return "."
        if usual == "," and re.fullmatch(r"[0-9]+\.[0-9]{3} ?€", cell):
            return ","
    return "." if usual == "." and re.search("[$£¥₹]", price_heading) else None


def _mark_of_sizes(rows: Sequence[Line], pair: Pair, usual: str) -> str | None:
    """Beside 850 and 990, the number 1,200 means 1200, unless 1.2 already gives a falling demand."""
    for column in pair:
        cells = [bare(row.cell(column)) for row in rows]
        largest = max((int(cell) for cell in cells if re.fullmatch("[0-9]{1,30}", cell)), default=0)
        doubtful = [cell for cell in cells if EITHER_WAY.fullmatch(cell)]
        if doubtful and 100 <= largest < 1000 and all(int(cell[:-4]) < largest / 10 for cell in doubtful):
            group = doubtful[0][-4]
            if group != usual or not demand_falls(rows, pair, usual):
                return OTHER_MARK[group]
    return None


@lru_cache(maxsize=50_000)
def _mark_shown_by(digits: str) -> str | None:
    """Return the decimal mark, if this number alone shows which it is."""
    marks = re.findall(r"[.,]", digits)
    if not marks or EITHER_WAY.fullmatch(digits) or not re.fullmatch(r"[-+0-9.,eE]+", digits):
        return None
    return str(marks[-1]) if marks.count(marks[-1]) == 1 else OTHER_MARK[marks[-1]]


def _with_point(digits: str, mark: str) -> str:
    if GROUPED[mark].fullmatch(digits):
        digits = digits.replace(OTHER_MARK[mark], "")
    return digits.replace(mark, ".")


def exact_entries(rows: Sequence[Line], pair: Pair, notation: Notation) -> list[tuple[str, str, str]]:
    """Return each row's place, price and demand, with the numbers rewritten to have a decimal point.

    Raises `InputError` if a number is missing, if both marks are in use, or if a mark might separate
    thousands and nothing in the file shows that it does.
    """
    entries, group = [], OTHER_MARK[notation.mark]
    marks: dict[str | None, str] = {}
    for row in rows:
        place = f"line {row.number}"
        price, demand = (bare(row.cell(column)) for column in pair)
        if not (price and demand):
            raise InputError(f"{place}: the {'demand' if price else 'price'} is missing")
        for digits in (price, demand):
            marks.setdefault(_mark_shown_by(digits), place)
            if not notation.is_shown and group in digits and EITHER_WAY.fullmatch(digits):
                raise InputError(
                    f"{place}: the {MARK_NAMES[group]} in {shown(digits)} may mark decimals or thousands; "
                    f"write {digits.replace(group, '')} or {digits}0"
                )
        entries.append((place, _with_point(price, notation.mark), _with_point(demand, notation.mark)))
    if "." in marks and "," in marks:
        raise InputError(
            f"{marks['.']} has a decimal point but {marks[',']} a decimal comma; use one of them"
        )
    return entries
