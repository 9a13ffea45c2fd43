"""Reads prices and observed demand from a CSV file, as spreadsheets save it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from certify.errors import InputError
from certify.pricing.reading.demand_rows import MOST_ROWS, TOO_MANY_PRICES
from certify.pricing.reading.header_row import (
    HEADER_WITHIN,
    NUMBER,
    Header,
    Line,
    Named,
    find_header,
    likeliest_header,
)
from certify.pricing.reading.inputs import label, shown
from certify.pricing.reading.text_files import read_text

DELIMITERS = ",;\t|"
MOST_COLUMNS = 16_384  # as in a spreadsheet
TOTAL = re.compile(r"(grand |sub-?)?(totals?|sum):?|.{1,40} total", re.IGNORECASE)
AVERAGE = re.compile(r"(average|avg|mean)[.:]?", re.IGNORECASE)
MARK_NAMES = {".": "point", ",": "comma"}
EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")  # 1,234 is a thousand and more, or one and a bit


@dataclass(frozen=True)
class Source:
    """The file that a table came from, and the headings of the columns that were read."""

    file: Path
    price_column: str
    demand_column: str


@dataclass(frozen=True)
class DemandFile:
    source: Source
    entries: list[tuple[str, str, str]]  # place, price and demand, the numbers written with a decimal point
    notes: tuple[str, ...]


def read_demand(path: Path, price_column: str | None = None, demand_column: str | None = None) -> DemandFile:
    given = {"price": price_column, "demand": demand_column}
    named = {role: _plain(label(name, f"{role}_column")) for role, name in given.items() if name is not None}
    # Only digits and a few English words matter, and every Western code page spells those alike.
    text = read_text(path, code_page="cp1252")
    delimiter, header = _layout(text, named)
    columns = header.chosen(named)
    if columns[0] == columns[1]:
        raise InputError("price_column and demand_column name the same column")
    start = (header.units or header.line).number
    body = list(_body(_lines(text, delimiter), start, columns[0]))
    totals = _labelled(body, TOTAL)
    body = [line for line in body if line.number not in totals]
    entries = _numbers([_cells(line, header.line, columns) for line in body], delimiter)
    if body and body[-1].number in _labelled(body, AVERAGE) and _ends_with_its_mean(entries):
        totals.add(body[-1].number)
        entries.pop()
    notes = []
    if header.units:
        units = " and ".join(shown(header.units.cell(i)) for i in columns)
        notes.append(f"Line {start} was skipped as a row of units ({units}). Nothing was converted.")
    if totals:
        more = f", and {len(totals) - 1:,} more like it" if len(totals) > 1 else ""
        notes.append(f"Line {min(totals)} was skipped as a total or an average of other rows{more}.")
    return DemandFile(Source(path, *(header.line.cells[i] for i in columns)), entries, tuple(notes))


def _body(lines: Iterator[Line], start: int, price_column: int) -> Iterator[Line]:
    """Stops a long file early. Prices are counted exactly later on, as one may be spelt in several ways."""
    spellings = set()
    for line in lines:
        if line.number > start and not line.is_comment:
            spellings.add(line.cell(price_column))
            if len(spellings) > 10 * MOST_ROWS:
                raise InputError(TOO_MANY_PRICES)
            yield line


def _labelled(body: list[Line], word: re.Pattern[str]) -> set[int]:
    """The lines that this word sets apart. On every line, it only names what was counted."""
    labelled = (line for line in body if any(map(word.fullmatch, line.cells)))
    found = {line.number for line in labelled if any(map(NUMBER.fullmatch, line.cells))}
    return found if len(found) < len(body) else set()


def _ends_with_its_mean(entries: list[tuple[str, str, str]]) -> bool:
    """Or "Average" may name a season or a grade."""
    try:
        *others, last = (float(demand) for _, _, demand in entries)
    except ValueError:
        return False
    last_digit = 10.0 ** -len(entries[-1][2].partition(".")[2][:9])
    return abs(sum(others) / len(others) - last) <= last_digit / 2


def _layout(text: str, named: Named) -> tuple[str, Header]:
    """The delimiter under which a header stands over numbers; failing that, the one that comes closest."""
    starts, found = {}, []
    for delimiter in DELIMITERS:
        starts[delimiter] = _start(text, delimiter)
        if header := find_header(starts[delimiter], named):
            if header.has_numbers:
                return delimiter, header
            found.append((delimiter, header))
    if found:
        return found[0]
    guesses = [(d, header) for d, lines in starts.items() if (header := likeliest_header(lines, named))]
    if guesses:
        delimiter, header = max(guesses, key=lambda guess: len(guess[1].line.cells))
        header.chosen(named)
        return delimiter, header
    raise InputError(
        f"found no header row in the first {HEADER_WITHIN} rows; head the columns 'price' and 'demand', or "
        "name them with the keys price_column and demand_column"
    )


def _start(text: str, delimiter: str) -> list[Line]:
    """The rows where the header may be and some below, with the comments among them."""
    lines, rows = [], 0
    for line in _lines(text, delimiter):
        lines.append(line)
        rows += not line.is_comment
        if rows == 2 * HEADER_WITHIN:
            break
    return lines


def _lines(text: str, delimiter: str) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if len(row) > MOST_COLUMNS:
                raise InputError(f"line {reader.line_num}: it is past the limit of {MOST_COLUMNS:,} columns")
            if any(cells := list(map(_plain, row))):
                yield Line(reader.line_num, cells)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None


def _plain(cell: str) -> str:
    """Full-width digits, no-break spaces and the like as their plain forms. A square stays one."""
    return "²".join(unicodedata.normalize("NFKC", part) for part in cell.split("²")).strip()


def _cells(line: Line, header: Line, columns: tuple[int, int]) -> tuple[str, str, str]:
    place = f"line {line.number}"
    headed = max(i for i, cell in enumerate(header.cells) if cell) + 1
    if any(line.cells[headed:]):
        raise InputError(f"{place}: it has more cells than the header; is a decimal comma unquoted?")
    price, demand = (_bare(line.cell(i)) for i in columns)
    if not (price and demand):
        raise InputError(f"{place}: the {'demand' if price else 'price'} is missing")
    return place, price, demand


def _bare(cell: str) -> str:
    """Without a currency sign, or spaces and apostrophes between thousands."""
    plain = "".join(char for char in cell if unicodedata.category(char) not in ("Sc", "Cf"))
    return re.sub(r"(?<=[0-9])[ '\u2019](?=[0-9]{3}(?![0-9]))", "", plain.replace("\u2212", "-")).strip(" '")


def _numbers(rows: list[tuple[str, str, str]], delimiter: str) -> list[tuple[str, str, str]]:
    marks = {mark: place for place, *cells in rows for cell in cells if (mark := _decimal_mark(cell))}
    if len(marks) > 1:
        raise InputError(
            f"{marks['.']} has a decimal point but {marks[',']} a decimal comma; use one of them"
        )
    mark = next(iter(marks), "," if delimiter == ";" else ".")
    return [
        (place, _with_point(price, mark, bool(marks), place), _with_point(demand, mark, bool(marks), place))
        for place, price, demand in rows
    ]


def _decimal_mark(cell: str) -> str | None:
    """The decimal mark, if this number shows which it is."""
    marks = re.findall(r"[.,]", cell)
    if not marks or EITHER_WAY.fullmatch(cell) or not re.fullmatch(r"[-+0-9.,eE]+", cell):
        return None
    return str(marks[-1]) if marks.count(marks[-1]) == 1 else _other(marks[-1])


def _other(mark: str) -> str:
    return "." if mark == "," else ","


def _with_point(cell: str, mark: str, mark_is_known: bool, place: str) -> str:
    group = _other(mark)
    if group in cell and re.fullmatch(
        rf"[-+]?[1-9][0-9]{{0,2}}([{group}][0-9]{{3}})+([{mark}][0-9]*)?", cell
    ):
        if not mark_is_known:
            raise InputError(
                f"{place}: the {MARK_NAMES[group]} in {shown(cell)} may mark decimals or thousands; "
                f"write {cell.replace(group, '')} or {cell}0"
            )
        cell = cell.replace(group, "")
    return cell.replace(mark, ".")
