"""Ranges of capacities, with their union, intersection and difference.

A capacity C is a number of units. A range includes both of its ends, and may have no upper end.
"""

from collections.abc import Iterable
from typing import NamedTuple


class Capacities(NamedTuple):
    """Every capacity from `first` to `last`, or from `first` on if `last` is None.

    >>> str(Capacities(2, 100)), str(Capacities(101, None)), str(Capacities.only(22))
    ('2..100', '101..', '22')
    """

    first: int
    last: int | None

    @classmethod
    def only(cls, capacity: int) -> "Capacities":
        return cls(capacity, capacity)

    def __str__(self) -> str:
        return str(self.first) if self.last == self.first else f"{self.first}..{self.last or ''}"

    @property
    def label(self) -> str:
        """The range as a part of a file name, such as `C2-5` or `C123-on`."""
        return f"C{self.first}-{self.last or 'on'}"

    def includes(self, other: "Capacities") -> bool:
        reaches = self.last is None or (other.last is not None and other.last <= self.last)
        return self.first <= other.first and reaches

    def intersection(self, other: "Capacities") -> "Capacities | None":
        """Return the capacities that lie in both ranges, or None if there are none."""
        first = max(self.first, other.first)
        last = min((end for end in (self.last, other.last) if end is not None), default=None)
        return Capacities(first, last) if last is None or first <= last else None

    def each(self) -> range:
        """Return the capacities one by one. The range must have an end."""
        if self.last is None:
            raise ValueError(f"the range {self} has no end")
        return range(self.first, self.last + 1)


def union(ranges: Iterable[Capacities]) -> list[Capacities]:
    """Return the same capacities as the fewest ranges, in rising order.

    >>> [str(part) for part in union([Capacities(9, None), Capacities(2, 3), Capacities(4, 6)])]
    ['2..6', '9..']
    """
    merged: list[Capacities] = []
    for part in sorted(ranges, key=lambda part: part.first):
        if not merged or (merged[-1].last is not None and merged[-1].last + 1 < part.first):
            merged.append(part)
        elif not merged[-1].includes(part):
            merged[-1] = Capacities(merged[-1].first, part.last)
    return merged


def difference(ranges: Iterable[Capacities], removed: Iterable[Capacities]) -> list[Capacities]:
    """Return the capacities of `ranges` that are not in `removed`, as the fewest ranges in rising order.

    >>> [str(part) for part in difference([Capacities(2, None)], [Capacities.only(22)])]
    ['2..21', '23..']
    """
    kept = union(ranges)
    for hole in union(removed):
        sides = [Capacities(0, hole.first - 1)]
        if hole.last is not None:
            sides.append(Capacities(hole.last + 1, None))
        kept = [common for part in kept for side in sides if (common := part.intersection(side))]
    return kept
