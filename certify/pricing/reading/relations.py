"""Tests what the numbers say about the columns of a demand file, whatever language its headings are in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from certify.pricing.reading.csv_lines import Line, Pair
from certify.pricing.reading.numerals import Figure, decimal_places, demand_falls, figure

SCALES = (1, 100, 1000)  # revenue may be given in thousands, and prices in cents
UNLIKELY = 1e-3  # an agreement is taken as real if chance would bring it less often than this
ROUNDED_BY = 0.005  # of its size: revenue is often cut to three digits


class Product(NamedTuple):
    """A column was found to equal a known column times the column `factor`."""

    factor: int
    is_beyond_chance: bool


@dataclass(frozen=True)
class Sample:
    """Some rows of data, without totals, and the decimal mark to read them with."""

    rows: Sequence[Line]
    width: int
    mark: str

    def figures(self, *columns: int) -> Iterator[list[Figure]]:
        """Yield the figures of these columns, for each row that has them all."""
        for row in self.rows:
            found = [cell for column in columns if (cell := figure(row.cell(column), self.mark))]
            if len(found) == len(columns):
                yield found

    def values(self, column: int) -> list[float]:
        return [cell.value for (cell,) in self.figures(column)]

    def decimals(self, column: int) -> int:
        """Return the most decimal places that a value of the column needs."""
        return max(map(decimal_places, self.values(column)), default=0)

    def counts_rows(self, column: int) -> bool:
        """Return True for a column such as 1, 2, 3 or 2021, 2022, 2023."""
        return all(after == before + 1 for before, after in pairwise(self.values(column)))

    def falls(self, pair: Pair) -> bool:
        return demand_falls(self.rows, pair, self.mark)

    def product(self, column: int, known: int) -> Product | None:
        """Find a column that gives `column`, up to rounding, when it is multiplied by the column `known`."""
        chances = [
            (chance, factor)
            for factor in range(self.width)
            if factor not in (column, known)
            for scale in SCALES
            for is_rough in (False, True)
            if (chance := self._chance_of_product((column, known, factor), scale, is_rough)) < 0.1
        ]
        return Product(min(chances)[1], min(chances)[0] < UNLIKELY) if chances else None

    def _chance_of_product(self, columns: tuple[int, int, int], scale: int, is_rough: bool) -> float:
        """Estimate how often unrelated numbers would agree this well. Return 1 if they do not agree.

        With `is_rough`, the two factors may have been rounded too. One row in five may disagree, since a
        refund or a typing error does not turn revenue into a count.
        """
        chance, misses = 1.0, 0
        agreeing: set[float] = set()
        for whole, one, other in self.figures(*columns):
            room = whole.rounding
            if is_rough:
                room += (one.error * abs(other.value) + other.error * abs(one.value)) / scale
                room += ROUNDED_BY * abs(whole.value)
            if abs(whole.value - one.value * other.value / scale) > room * (1 + 1e-9):
                misses += 1
                if misses > min(len(self.rows) // 5, 2 + len(agreeing)):
                    return 1.0
            # A row says nothing if it is a repeat, or if the column merely equals one of the two factors.
            elif whole.value not in (0, one.value, other.value) and whole.value not in agreeing:
                agreeing.add(whole.value)
                chance *= min(1.0, 2 * room / abs(whole.value))
        return chance if len(agreeing) >= 2 + misses else 1.0

    def is_multiple(self, column: int, price: int) -> bool:
        """Return True if, in at least three rows and in all, the column is a whole multiple of the price."""
        quotients = [whole.value / one.value for whole, one in self.figures(column, price) if one.value > 1]
        return len(quotients) >= 3 and all(abs(count - round(count)) < 1e-9 for count in quotients)

    def is_built_on(self, whole: int, part: int) -> bool:
        """Return True if `whole` is `part` plus a fixed charge, a fixed percentage or another column."""
        rows = list(self.figures(whole, part))
        if len(rows) < 2 or not all(0 < less.value <= more.value for more, less in rows):
            return False
        charges = [more.value - less.value for more, less in rows]
        rates = [more.value / less.value for more, less in rows]
        return (
            max(charges) - min(charges) < 0.011
            or max(rates) < 1.01 * min(rates)
            or any(
                all(abs(a - b) < 0.011 for a, b in zip(charges, values, strict=True))
                for column in range(self.width)
                if len(values := self.values(column)) == len(charges)
            )
        )
