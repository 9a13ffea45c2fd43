"""Finds the row that heads a table of demand, and in it the two columns to read."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple

from certify.errors import InputError
from certify.pricing.reading.headings import candidates, holds, is_price_unit, names_price, suits
from certify.pricing.reading.inputs import shown

ROLES = ("price", "demand")
HEADER_WITHIN = 50  # rows
SAMPLE = 5  # rows that show what a column holds
MOST_LISTED = 30
COMMENT = re.compile(r"#+\s")  # without the space it may be a spreadsheet's #N/A, or a row's number
NUMBER = re.compile(r"[^\w(\[;|\t]*[0-9](?:[0-9]|[^\w;|\t])*([eE][-+]?[0-9]+)?")
# Digits that belong to a unit: per 100 km, 1/day, 1000s, '000, m3.
SCALE = re.compile(r"(?<=[^0-9]/)[0-9]+|per [0-9]+|^\W?1 ?/(?=[ a-z])|\b1[,. ]?000s|^\W*000|(?<=[a-z])[23]\b")

Named = Mapping[str, str]  # the headings that the user gave, by role


class Line(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def is_comment(self) -> bool:
        return bool(COMMENT.match(self.cells[0]))


@dataclass(frozen=True)
class Header:
    """A row of headings, with the columns that are left for each role."""

    line: Line
    columns: Mapping[str, list[int]]
    units: Line | None = None
    has_numbers: bool = False  # whether some row below has one for each role

    def chosen(self, named: Named) -> tuple[int, int]:
        """The columns of the price and the demand. Raises unless exactly one is left for each."""
        faults = [self._fault(role, named) for role in ROLES if len(self.columns[role]) != 1]
        if faults:
            headings = [shown(cell) for cell in self.line.cells if cell]
            listed = ", ".join(headings[:MOST_LISTED]) + (", ..." if headings[MOST_LISTED:] else "")
            raise InputError(
                f"line {self.line.number}: {'; '.join(faults)}. The headings are {listed}; "
                "choose among them with the keys price_column and demand_column"
            )
        for role, (column,) in self.columns.items():
            if self.units and role not in named and not suits(role, self.units.cell(column)):
                raise InputError(
                    f"line {self.units.number}: {shown(self.units.cell(column))} is no unit of {role}; "
                    f"if {shown(self.line.cells[column])} is the {role}, say so with the key {role}_column"
                )
        return self.columns["price"][0], self.columns["demand"][0]

    def _fault(self, role: str, named: Named) -> str:
        if not self.columns[role]:
            if role in named:
                return f"no column is headed {shown(named[role])} ({role}_column)"
            return f"found no column for the {role}"
        first, second, *_ = self.columns[role]
        one, other = shown(self.line.cells[first]), shown(self.line.cells[second])
        if one == other:
            return f"columns {first + 1} and {second + 1} are both headed {one}, so rename one"
        return f"{one} and {other} could both be the {role}"


def find_header(lines: Sequence[Line], named: Named) -> Header | None:
    """The last row that names both columns before their numbers begin. Any earlier one is a title."""
    plain = [line for line in lines if not line.is_comment]
    remarks = list(takewhile(lambda line: line.is_comment, lines))
    # A header may look like a comment: NumPy writes it as one, and "# sold" is a heading.
    return _search(plain, named) or _search([*remarks[-1:], *plain], named)


def _search(lines: Sequence[Line], named: Named) -> Header | None:
    found: Header | None = None
    for position, line in enumerate(lines):
        if found and _has_numbers(line, found):
            return replace(found, has_numbers=True)
        if position < HEADER_WITHIN and not (found and line is found.units):
            found = _as_header(line, lines[position + 1 :], named) or found
    return found


def likeliest_header(lines: Sequence[Line], named: Named) -> Header | None:
    """For a file whose columns were not found: the row of text above its first numbers."""
    above: Line | None = None
    plain = [line for line in lines if not line.is_comment]
    for line in plain:
        texts = [cell for cell in line.cells if cell and not NUMBER.fullmatch(cell)]
        if sum(bool(NUMBER.fullmatch(cell)) for cell in line.cells) >= 2 and above:
            break
        if len(texts) >= 2 and not (above and any(map(is_price_unit, texts))):
            above = line
    if above is None:
        return None
    return Header(above, _columns(above, plain[plain.index(above) + 1 :], named))


def _has_numbers(line: Line, header: Header) -> bool:
    return line is not header.units and all(
        any(NUMBER.fullmatch(line.cell(i)) for i in columns) for columns in header.columns.values()
    )


def _as_header(line: Line, below: Sequence[Line], named: Named) -> Header | None:
    columns = _columns(line, below, named)
    if not all(columns.values()):
        return None
    price, demand = columns["price"][0], columns["demand"][0]
    is_certain = all(role in named or line.cells[columns[role][0]].casefold() == role for role in ROLES)
    if below and any(names_price(below[0].cell(i)) for i in (price, demand)):
        return None  # a title, over the true header
    if below and _is_units(below[0], line, price, demand, is_certain):
        return Header(line, columns, below[0])
    has_digits = below and any(_has_digit(below[0].cell(i)) for i in (*columns["price"], *columns["demand"]))
    return Header(line, columns) if has_digits or is_certain else None


def _is_units(line: Line, header: Line, price: int, demand: int, is_certain: bool) -> bool:
    """Under headings that might be a title, a row of text is the true header unless it has a currency."""
    cells = line.cell(price), line.cell(demand)
    return (
        not any(_has_digit(SCALE.sub("", cell)) for cell in cells)
        and not holds("demand", cells[0])
        and all(header.cell(i) for i, cell in enumerate(line.cells) if cell)
        and (is_certain or is_price_unit(cells[0]))
    )


def _has_digit(cell: str) -> bool:
    return bool(re.search("[0-9]", cell))


def _columns(line: Line, below: Sequence[Line], named: Named) -> dict[str, list[int]]:
    chosen = {role: _headed(heading, line.cells) for role, heading in named.items()}
    taken = {i for columns in chosen.values() for i in columns}

    def is_open(role: str, column: int) -> bool:
        """A column of names is neither, whatever its heading, and sales in money are not demand."""
        heading, cells = line.cells[column].casefold(), [row.cell(column) for row in below[:SAMPLE]]
        if column in taken or heading == role:
            return column not in taken
        is_money = role == "demand" and role not in heading and any(set("$€£¥₹") & set(c) for c in cells)
        return (not cells or any(map(_has_digit, cells))) and not is_money

    def left(role: str) -> list[int]:
        return candidates(
            role,
            [cell if holds(role, cell) and is_open(role, i) else "" for i, cell in enumerate(line.cells)],
        )

    return {role: chosen[role] if role in chosen else left(role) for role in ROLES}


def _headed(heading: str, cells: Sequence[str]) -> list[int]:
    return [i for i, cell in enumerate(cells) if cell == heading] or [
        i for i, cell in enumerate(cells) if cell.casefold().split() == heading.casefold().split()
    ]
