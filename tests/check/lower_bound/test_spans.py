from dataclasses import replace

import pytest
from flint import fmpq
from support import conformance, encode

from certify.check.claims import Claim
from certify.check.judge import Judge
from certify.check.lower_bound.format import read
from certify.check.lower_bound.spans import Span, check_span, join_spans
from certify.check.reader import load
from certify.check.verdict import DEFAULT_LIMITS, Fails

BOUND = fmpq(97, 100)


def entry(name="c2-monotone"):
    return read(load(encode(conformance(name)), DEFAULT_LIMITS), Judge(DEFAULT_LIMITS)).entries[0]


def spans():
    whole = entry()
    starts = [whole.start, *(line.ends[-1] for line in whole.lines)]
    return [
        check_span(replace(whole, start=start, lines=(line,)))
        for start, line in zip(starts, whole.lines, strict=False)
    ]


def test_pieces_join_to_the_least_bound():
    start, pieces = entry().start, spans()
    assert pieces[0] == Span(2, BOUND, start, entry().lines[0].ends[-1])
    assert join_spans(2, fmpq(98, 100), start, pieces) == Claim(fmpq(1), BOUND, 2, 2)
    assert join_spans(2, fmpq(1, 2), start, pieces).bound == fmpq(1, 2)
    pieces[1] = replace(pieces[1], bound=fmpq(9, 10))
    assert join_spans(2, BOUND, start, pieces).bound == fmpq(9, 10)


@pytest.mark.parametrize(
    "damage",
    [
        lambda pieces: pieces[1:],
        lambda pieces: pieces[:-1],
        lambda pieces: pieces[:1] + pieces[2:],
        lambda pieces: [],
        lambda pieces: [replace(pieces[0], capacity=3), *pieces[1:]],
    ],
)
def test_a_gap_is_refused(damage):
    with pytest.raises(Fails):
        join_spans(2, BOUND, entry().start, damage(spans()))


def test_the_low_range_is_checked():
    with pytest.raises(Fails, match="low range"):
        join_spans(2, BOUND, spans()[1].left, spans()[1:])


@pytest.mark.parametrize(
    ("capacity", "ceiling"), [(1, fmpq(1, 10)), (2, fmpq(0)), (2, fmpq(-1)), (2, fmpq(1))]
)
def test_a_senseless_claim_is_refused(capacity, ceiling):
    with pytest.raises(Fails, match="needs C >= 2"):
        join_spans(capacity, ceiling, fmpq(1), [])


@pytest.mark.parametrize(
    "change",
    [{"capacity": 1}, {"start": fmpq(0)}, {"bound": fmpq(0)}, {"bound": fmpq(1)}, {"lines": ()}],
    ids=str,
)
def test_a_senseless_piece_is_refused(change):
    with pytest.raises(Fails, match="a span needs"):
        check_span(replace(entry(), **change))


def test_pieces_are_checked_under_the_monotone_rule():
    for piece in (entry("c2-to-5-chord"), replace(entry(), bound=fmpq(98, 100))):
        with pytest.raises(Fails, match=r"W\(l\) >= x\*r"):
            check_span(piece)
