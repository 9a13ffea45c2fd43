"""Reads prices and observed demand from a CSV file, as spreadsheets save it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from certify.errors import InputError
from certify.pricing.reading.inputs import shown
from certify.pricing.reading.text_files import read_text

DELIMITERS = ",;\t|"
COLUMNS = ("price", "demand")
HEADER_WITHIN = 50  # rows
COMMENT = re.compile(r"#+\s")  # without the space it may be a spreadsheet's #N/A, or a row's number
MARK_NAMES = {".": "point", ",": "comma"}
EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")  # 1,234 is a thousand and more, or one and a bit


def read_demand(path: Path) -> list[tuple[str, str, str]]:
    """Each row's place, price and demand, the numbers written with a decimal point."""
    # Only digits and two English words matter, and every Western code page spells those alike.
    text = read_text(path, code_page="cp1252")
    for delimiter in DELIMITERS:
        rows = _rows(text, delimiter)
        for _, (_, header) in zip(range(HEADER_WITHIN), rows, strict=False):
            if columns := _columns(header):
                return _numbers([_cells(line, row, header, columns) for line, row in rows], delimiter)
    raise InputError("found no header row with a column 'price' and a column 'demand'")


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            cells = [unicodedata.normalize("NFKC", cell).strip() for cell in row]
            if any(cells) and not COMMENT.match(cells[0]):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None


def _columns(header: list[str]) -> list[int]:
    """Where the two columns are, if this row names both. A heading may add units: `Price (EUR)`."""
    words = [re.findall(r"[a-z]+", cell.lower()) for cell in header]
    found = [
        [i for i, cell in enumerate(words) if cell == [name]]
        or [i for i, cell in enumerate(words) if name in cell or f"{name}s" in cell]
        for name in COLUMNS
    ]
    if not all(found) or found[0] == found[1]:
        return []
    for name, places in zip(COLUMNS, found, strict=True):
        if len(places) > 1:
            raise InputError(
                f"columns {places[0] + 1} and {places[1] + 1} could both be the {name}; rename one"
            )
    return [places[0] for places in found]


def _cells(line: int, row: list[str], header: list[str], columns: list[int]) -> tuple[str, str, str]:
    named = max(i for i, cell in enumerate(header) if cell) + 1
    if any(row[named:]):
        raise InputError(f"line {line}: it has more cells than the header; is a decimal comma unquoted?")
    price, demand = (_bare(row[i]) if i < len(row) else "" for i in columns)
    if not (price and demand):
        raise InputError(f"line {line}: the {'demand' if price else 'price'} is missing")
    return f"line {line}", price, demand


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
