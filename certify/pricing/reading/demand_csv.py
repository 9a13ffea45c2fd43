"""Reads prices and observed demand from a CSV file, as spreadsheets save it.

Each step has its own module: finding the header (`header_row`), choosing the two columns (`columns`), setting
totals aside (`summary_rows`), and reading the numbers (`numerals`). docs/pricing.md gives the rules.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from certify.errors import InputError
from certify.pricing.reading.columns import choose_columns, likeliest_pair
from certify.pricing.reading.csv_lines import Line, Pair, has_digit, plain_text, split_lines
from certify.pricing.reading.demand_rows import MOST_ROWS, TOO_MANY_PRICES
from certify.pricing.reading.header_row import Header, find_layout
from certify.pricing.reading.inputs import label, shown
from certify.pricing.reading.numerals import SAMPLE, exact_entries, figure, find_notation
from certify.pricing.reading.relations import Sample
from certify.pricing.reading.summary_rows import more_like_it, set_summaries_aside
from certify.pricing.reading.text_files import read_text


@dataclass(frozen=True)
class Source:
    """The file that a table came from, and the headings of the columns that were read."""

    file: Path
    price_column: str
    demand_column: str


@dataclass(frozen=True)
class DemandFile:
    """What was read from a demand file, with a note on everything that was skipped or is in doubt."""

    source: Source
    entries: list[tuple[str, str, str]]  # place, price and demand, the numbers written with a decimal point
    notes: tuple[str, ...]


def read_demand(path: Path, price_column: str | None = None, demand_column: str | None = None) -> DemandFile:
    """Read the columns with these headings, or else the likeliest ones. Raises `InputError` if in doubt."""
    given = {"price": price_column, "demand": demand_column}
    named = {
        role: plain_text(label(name, f"{role}_column")) for role, name in given.items() if name is not None
    }
    # Only digits and a few English words matter, and every Western code page spells those alike.
    text = read_text(path, code_page="cp1252")
    delimiter, header = find_layout(text, named)
    pair, notes = choose_columns(header, named, _sample(text, delimiter, header))
    if header.units:
        units = " and ".join(shown(header.units.cell(i)) for i in pair)
        notes.append(
            f"Line {header.units.number} was skipped as a row of units ({units}). Nothing was converted."
        )
    body, remarks = _without_remarks(_within_limit(_body(text, delimiter, header), pair), pair)
    if remarks:
        notes.append(
            f"Line {remarks[0].number} was skipped, having no price or demand{more_like_it(remarks)}."
        )
    rows = set_summaries_aside(body, pair, find_notation(header.line, body, pair, delimiter).mark)
    last = rows.data[-1].number if rows.data else 0
    _require_no_extra_cells([*(line for line in remarks if line.number < last), *rows.data], header.line)
    if rows.fault:
        raise InputError(rows.fault)
    notation = find_notation(header.line, rows.data, pair, delimiter)
    return DemandFile(
        Source(path, *(header.line.cells[i] for i in pair)),
        exact_entries(rows.data, pair, notation),
        (*notes, *rows.notes, *filter(None, [notation.note])),
    )


def _body(text: str, delimiter: str, header: Header) -> Iterator[Line]:
    start = (header.units or header.line).number
    return (line for line in split_lines(text, delimiter) if line.number > start and not line.is_comment)


def _sample(text: str, delimiter: str, header: Header) -> Sample:
    """Return the first rows of data, as far as the likeliest columns can tell them from totals."""
    pair = likeliest_pair(header)
    lines = [line for _, line in zip(range(SAMPLE), _body(text, delimiter, header), strict=False)]
    lines, _ = _without_remarks(lines, pair)
    mark = find_notation(header.line, lines, pair, delimiter).mark
    return Sample(set_summaries_aside(lines, pair, mark).data, len(header.line.cells), mark)


def _within_limit(lines: Iterator[Line], pair: Pair) -> list[Line]:
    """Refuse a very long table early. Prices are counted exactly later, as one may have several spellings."""
    kept, spellings = [], set()
    for line in lines:
        kept.append(line)
        spellings.add(line.cell(pair.price))
        if len(spellings) > 10 * MOST_ROWS:
            raise InputError(TOO_MANY_PRICES)
    return kept


def _without_remarks(lines: list[Line], pair: Pair) -> tuple[list[Line], list[Line]]:
    """Separate the rows that hold no observation: those blank in both columns, and text below the table."""

    def is_footer(line: Line) -> bool:
        cells = [line.cell(column) for column in pair]
        is_text = not any(figure(cell, ".") for cell in cells) and not all(map(has_digit, cells))
        return is_text and any(char.isalpha() for char in next(filter(None, line.cells)))

    end = len(lines)
    while end > 1 and is_footer(lines[end - 1]):
        end -= 1
    blank = [line for line in lines[:end] if not (line.cell(pair.price) or line.cell(pair.demand))]
    return [line for line in lines[:end] if line.cell(pair.price) or line.cell(pair.demand)], blank + lines[
        end:
    ]


def _require_no_extra_cells(rows: list[Line], header: Line) -> None:
    headed = max(i for i, cell in enumerate(header.cells) if cell) + 1
    for row in rows:
        if any(row.cells[headed:]):
            raise InputError(
                f"line {row.number}: it has more cells than the header; is a decimal comma unquoted?"
            )
