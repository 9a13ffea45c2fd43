"""Checks a block certificate: one function for each inequality of docs/blocks.md.

Rates are per unit of capacity. A block runs from K to L; S is the static service level at K.
"""

from collections.abc import Callable
from functools import partial

from flint import arb, fmpq

from ..claims import Claim, block_place, blocks_tile, claim_is_in_order, headline, statement
from ..erlang import blocking, service_level
from ..judge import Judge, Real, Tie
from ..lambert import closed_form_sides
from ..reader import Document
from ..valuations import conjugate, exact_deformed_log
from ..verdict import Conclusion, Fails
from ..work import CLOSED_FORM_STEPS, RECURRENCE_STEPS, exact_service_steps, service_steps
from .format import Block, Line, read
from .stages import sweep_proves_line
from .statement import in_coq, premises

EXACT_CAPACITY = 1_000  # a tie is decided in rationals up to this K


def check(document: Document, judge: Judge) -> Conclusion:
    claim, blocks = read(document, judge)
    claim_is_in_order(claim.bound, claim.first, claim.last)
    blocks_tile((claim.first, claim.last), [(block.first, block.last) for block in blocks])
    for block in blocks:
        block_holds(judge, claim, block)
    lines = sum(len(block.lines) for block in blocks)
    counts = {
        "blocks": len(blocks),
        "capacities": sum(block.last - block.first + 1 for block in blocks if block.last is not None),
        "lines": lines,
        "cells": lines,
    }
    used = premises(claim, lines > 0)
    return Conclusion(claim, statement(claim), headline(claim), used, in_coq(claim), counts)


def block_holds(judge: Judge, claim: Claim, block: Block) -> None:
    """Every static rate v > 0 is settled: the low range, the cells and the high range leave no gap."""
    place, left = block_place(block.first, block.last), block.start
    covers_low_range(judge, f"{place}, low range", block.first, left, claim.bound)
    for number, line in enumerate(block.lines, 1):
        at = f"{place}, line {number}"
        if not left < line.end:
            raise Fails(f"{at}: the ends must increase strictly")
        if not line.g > 0:
            raise Fails(f"{at}: g must be positive")
        line_settles(judge, f"{at}, left end", claim, block.first, line, left)
        line_settles(judge, f"{at}, right end", claim, block.first, line, line.end)
        line_holds(judge, at, claim, block, line)
        left = line.end
    covers_high_range(judge, f"{place}, high range", block.first, left, claim.bound)


def covers_low_range(judge: Judge, place: str, first: int, start: fmpq, bound: fmpq) -> None:
    """Up to `start`, the ratio is at least the service level at `start`."""
    if not start > 0:
        raise Fails(f"{place}: start must be positive")
    _service_reaches(judge, place, "S(start) >= x", first, start, lambda: fmpq(1), bound)


def covers_high_range(judge: Judge, place: str, first: int, end: fmpq, bound: fmpq) -> None:
    """From `end` on, the ratio is at least the carried load at `end`."""
    _service_reaches(judge, place, "v*S(v) >= x", first, end, lambda: end, bound)


def line_settles(judge: Judge, place: str, claim: Claim, first: int, line: Line, v: fmpq) -> None:
    """The static rate v earns x·g from the demand b − u(v). The rates that do so form an interval."""

    def offered_revenue() -> Real:
        return v * (line.b - exact_deformed_log(1 - claim.alpha, v))

    name = "v*S(v)*(b - u(v)) >= x*g"
    _service_reaches(judge, place, name, first, v, offered_revenue, claim.bound * line.g)


def line_holds(judge: Judge, place: str, claim: Claim, block: Block, line: Line) -> None:
    """At no capacity of the block does a policy earn more than g from the demand b − u(v)."""
    if block.last is None:
        raise Fails(f"{place}: a block without end has no lines")
    if isinstance(line.witness, int):
        recurrence_proves_line(judge, place, claim.alpha, block.last, line.b, line.g, line.witness)
    elif block.first != block.last:
        raise Fails(f"{place}: a {claim.benchmark} line holds for one capacity only")
    elif claim.benchmark == "fixed-service":
        closed_form_proves_line(judge, place, block.last, line.b, line.g)
    else:
        sweep_proves_line(judge, place, block.last, line.b, line.g, line.witness)


def closed_form_proves_line(judge: Judge, place: str, capacity: int, b: fmpq, g: fmpq) -> None:
    """Prove γ(t) ≤ C·g/N: with fixed service times, no policy earns more than g per unit."""
    sides = partial(closed_form_sides, capacity, b, g)
    judge.require(place, "C*g/N >= gamma(t)", sides, CLOSED_FORM_STEPS * capacity)


def recurrence_proves_line(
    judge: Judge, place: str, alpha: fmpq, last: int, b: fmpq, g: fmpq, steps: int
) -> None:
    """Costs c_i ≥ 0 with ψ(b − c_i) + (i/L)·c_{i−1} ≤ g, from the full end until one cost serves the rest."""
    if not 0 <= steps < last:
        raise Fails(f"{place}: steps must lie between 0 and {last - 1}")
    stop = last - 1 - steps

    def sides() -> tuple[Real, Real]:
        psi, top, revenue = conjugate(alpha), arb(b), arb(g)
        cost = revenue
        for busy in range(last - 1, stop - 1, -1):
            surplus = psi(top - cost)
            if surplus > revenue:  # so also where it is infinite
                raise Fails(f"{place}: psi(b - c_{busy}) <= g fails")
            if not (cost >= 0 and surplus.is_finite()):
                return revenue, arb.nan()
            if busy > stop:
                cost = (revenue - surplus) * last / busy
        return revenue, surplus + cost * stop / last

    judge.require(place, "g >= psi(b - c_i) + (i/L)*c_i", sides, RECURRENCE_STEPS * (steps + 1))


def _service_reaches(
    judge: Judge, place: str, name: str, first: int, v: fmpq, factor: Callable[[], Real], needed: fmpq
) -> None:
    """factor·S(v) ≥ needed."""

    def exactly() -> tuple[Real, Real]:
        return factor() * service_level(first, first * v), needed

    judge.require(
        place,
        name,
        lambda: (factor() * (1 - blocking(first, first * v)), needed),
        service_steps(first),
        Tie(exactly, lambda: exact_service_steps(first, first * v)) if first <= EXACT_CAPACITY else None,
    )
