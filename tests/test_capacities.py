"""The arithmetic of ranges, against Python's sets."""

import random
from itertools import pairwise

import pytest

from certify.capacities import Capacities, difference, union

HORIZON = 40  # stands for every capacity past the finite ends


def members(ranges):
    return {capacity for first, last in ranges for capacity in range(first, (last or HORIZON) + 1)}


def some_range(generator):
    first = generator.randint(2, 25)
    return Capacities(first, None if generator.random() < 0.1 else first + generator.randint(0, 6))


def test_ranges_behave_as_sets():
    generator = random.Random(0)
    for _ in range(500):
        left, right = ([some_range(generator) for _ in range(generator.randint(1, 4))] for _ in range(2))
        assert members(union(left)) == members(left)
        assert members(difference(left, right)) == members(left) - members(right)
        for ranges in (union(left), difference(left, right)):
            assert all(before.last + 1 < after.first for before, after in pairwise(ranges))
        common = left[0].intersection(right[0])
        assert members([common] if common else []) == members(left[:1]) & members(right[:1])
        assert left[0].includes(right[0]) == (members(right[:1]) <= members(left[:1]))


def test_only_a_range_with_an_end_can_be_listed():
    assert list(Capacities(3, 5).each()) == [3, 4, 5]
    with pytest.raises(ValueError, match="no end"):
        Capacities(3, None).each()
