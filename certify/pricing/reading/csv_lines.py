"""Splits the text of a CSV file into rows of cells."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from certify.errors import InputError

MOST_COLUMNS = 16_384  # as in a spreadsheet
COMMENT = re.compile(r"#+\s")  # without the space it may be a spreadsheet's #N/A, or a row's number


class Line(NamedTuple):
    """One row of the file, with its line number for messages."""

    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def is_comment(self) -> bool:
        return bool(COMMENT.match(self.cells[0]))


class Pair(NamedTuple):
    """The positions of the two columns to read, counted from 0."""

    price: int
    demand: int


def split_lines(text: str, delimiter: str) -> Iterator[Line]:
    """Yield each row that is not blank."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if len(row) > MOST_COLUMNS:
                raise InputError(f"line {reader.line_num}: it is past the limit of {MOST_COLUMNS:,} columns")
            if any(cells := list(map(plain_text, row))):
                yield Line(reader.line_num, cells)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None


def plain_text(cell: str) -> str:
    """Replace full-width digits, no-break spaces and the like by their plain forms, but keep the sign ²."""
    if cell.isascii():
        return cell.strip()
    return "²".join(unicodedata.normalize("NFKC", part) for part in cell.split("²")).strip()


def has_digit(cell: str) -> bool:
    return bool(re.search("[0-9]", cell))
