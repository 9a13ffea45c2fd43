"""Finds the header row of a demand file, and the columns whose headings name the price or the demand."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from certify.errors import InputError
from certify.pricing.reading.csv_lines import Line, has_digit, split_lines
from certify.pricing.reading.headings import (
    Rank,
    Standing,
    Word,
    is_price_unit,
    names_price,
    plainly_names,
    rank,
)

ROLES = ("price", "demand")
DELIMITERS = ",;\t|"
HEADER_WITHIN = 50  # rows
FIRST_ROWS = 5  # rows that show whether a column holds numbers
NUMBER = re.compile(r"[^\w(\[;|\t]*[0-9](?:[0-9]|[^\w;|\t])*([eE][-+]?[0-9]+)?")
# Digits that belong to a unit: per 100 km, 1/day, 1000s, '000, m3.
SCALE = re.compile(r"(?<=[^0-9]/)[0-9]+|per [0-9]+|^\W?1 ?/(?=[ a-z])|\b1[,. ]?000s|^\W*000|(?<=[a-z])[23]\b")

Named = Mapping[str, str]  # the headings that the user gave, by role
Candidates = dict[str, dict[int, Rank]]  # for each role, the columns that may hold it, with their ranks


@dataclass(frozen=True)
class Header:
    """A row of headings, with the candidates for each role and the row of units below it, if any."""

    line: Line
    candidates: Candidates
    units: Line | None = None
    has_numbers: bool = False  # whether some row below has a number for each role


def find_layout(text: str, named: Named) -> tuple[str, Header]:
    """Return the delimiter under which a header stands over numbers, and that header.

    If there is none, return the likeliest row of headings, so that the refusal can list them.
    """
    starts = {}
    found = []
    # Plain headings are tried first, so that a small table of "Old price" and the like counts as a title.
    for worst in (Standing.ORDINARY, Standing.PART):
        for delimiter in DELIMITERS:
            if delimiter not in starts:
                starts[delimiter] = _start(text, delimiter)
            if header := _find_header(starts[delimiter], named, worst):
                if header.has_numbers:
                    return delimiter, header
                found.append((delimiter, header))
    if found:
        return found[0]
    guesses = [(d, header) for d, lines in starts.items() if (header := _likeliest_header(lines, named))]
    if guesses:
        return max(guesses, key=lambda guess: len(guess[1].line.cells))
    raise InputError(
        f"found no header row in the first {HEADER_WITHIN} rows; head the columns 'price' and 'demand', or "
        "name them with the keys price_column and demand_column"
    )


def _start(text: str, delimiter: str) -> list[Line]:
    """Return the rows where the header may be and some more, with the comments among them."""
    lines, rows = [], 0
    for line in split_lines(text, delimiter):
        lines.append(line)
        rows += not line.is_comment
        if rows == 2 * HEADER_WITHIN:
            break
    return lines


def _find_header(lines: Sequence[Line], named: Named, worst: Standing) -> Header | None:
    """Return the last row that names both columns before their numbers begin. Earlier ones are titles."""
    plain = [line for line in lines if not line.is_comment]
    if header := _search(plain, named, worst):
        return header
    # A header may look like a comment: NumPy writes it as one, and "# sold" is a heading.
    for remark, line in pairwise(lines):
        if remark.is_comment and not line.is_comment:
            below = [other for other in plain if other.number > remark.number]
            return _search([remark, *below], named, worst)
    return None


def _search(lines: Sequence[Line], named: Named, worst: Standing) -> Header | None:
    found: Header | None = None
    for position, line in enumerate(lines):
        if found and _has_numbers(line, found):
            return replace(found, has_numbers=True)
        if position < HEADER_WITHIN and not (found and line is found.units):
            found = _as_header(line, lines[position + 1 :], named, worst) or found
    return found


def _likeliest_header(lines: Sequence[Line], named: Named) -> Header | None:
    """Return the row of text above the file's first numbers."""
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
    return Header(above, _candidates(above, plain[plain.index(above) + 1 :], named))


def _has_numbers(line: Line, header: Header) -> bool:
    return line is not header.units and all(
        any(NUMBER.fullmatch(line.cell(i)) for i in columns) for columns in header.candidates.values()
    )


def _as_header(line: Line, below: Sequence[Line], named: Named, worst: Standing) -> Header | None:
    """Return this row as a header, if it names both roles with at least the standing `worst`."""
    candidates = _candidates(line, below, named)
    prices, demands = (
        sorted((i for i in ranks if ranks[i].standing <= worst), key=ranks.__getitem__)
        for ranks in candidates.values()
    )
    if not (prices and demands) or (len({*prices, *demands}) == 1 and len(named) < 2):
        return None
    price, demand = prices[0], demands[0]
    is_certain = (
        candidates["price"][price].standing == candidates["demand"][demand].standing == Standing.EXACT
    )
    if below and any(names_price(below[0].cell(i)) for i in (price, demand)):
        return None  # a title, over the true header
    if below and _is_units(below[0], line, price, demand, is_certain):
        return Header(line, candidates, below[0])
    has_digits = below and any(has_digit(below[0].cell(i)) for i in (*prices, *demands))
    return Header(line, candidates) if has_digits or is_certain else None


def _is_units(line: Line, header: Line, price: int, demand: int, is_certain: bool) -> bool:
    """Return True if `line` gives the units of the columns.

    If `header` might be only a title, a row of text below it counts as units only if it has a currency.
    """
    cells = line.cell(price), line.cell(demand)
    return (
        not any(has_digit(SCALE.sub("", cell)) for cell in cells)
        and not plainly_names("demand", cells[0])
        and all(header.cell(i) for i, cell in enumerate(line.cells) if cell)
        and (is_certain or is_price_unit(cells[0]))
    )


def _candidates(line: Line, below: Sequence[Line], named: Named) -> Candidates:
    exact = Rank(Standing.EXACT, Word.OWN)
    given = {role: dict.fromkeys(_headed(heading, line.cells), exact) for role, heading in named.items()}
    taken = {i for columns in given.values() for i in columns}

    def ranked(role: str) -> dict[int, Rank]:
        ranks = {}
        for i, heading in enumerate(line.cells):
            if i not in taken and (found := rank(role, heading)):
                found = _in_view_of_cells(role, found, [row.cell(i) for row in below[:FIRST_ROWS]])
                if found.standing != Standing.RULED_OUT:
                    ranks[i] = found
        return ranks

    return {role: given[role] if role in given else ranked(role) for role in ROLES}


def _in_view_of_cells(role: str, found: Rank, cells: Sequence[str]) -> Rank:
    """Lower the rank of a column of names, and of a demand whose cells are sums of money."""
    if role == "demand" and any(set("$€£¥₹") & set(cell) for cell in cells):
        lowest = Standing.PART if found.word == Word.OWN else Standing.RULED_OUT
        return found._replace(standing=max(found.standing, lowest))
    if cells and not any(map(has_digit, cells)) and found.standing != Standing.EXACT:
        return found._replace(standing=Standing.RULED_OUT)
    return found


def _headed(heading: str, cells: Sequence[str]) -> list[int]:
    return [i for i, cell in enumerate(cells) if cell == heading] or [
        i for i, cell in enumerate(cells) if cell.casefold().split() == heading.casefold().split()
    ]
