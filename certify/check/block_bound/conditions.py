"""The conditions of a `block-bound`. This folder's `__init__.py` explains the argument and its words.

A block runs from the capacity K (`first`) to L (`last`), and x is the claim's bound. v is a fixed rate of
sales for each unit, and S(v) = S_K(K·v) is the service level of K units at that rate. θ is the utilisation of
a policy whose typical rate is v. u and ψ are the functions of `valuations.py`, and "the demand b − u" is the
curve on which the rate v has the price b − u(v).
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
    """Prove every condition, and return what follows. Raises a subclass of `NotVerified` otherwise.

    See docs/format-blocks.md, "Conditions of a bound". Coq: BlockCheck.check_blocks_sound,
    Guarantee.covered_alpha_guarantee. The proofs in Coq leave out the benchmark `fixed-service`.
    """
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
    """Prove that every rate v > 0 is covered, at every capacity of the block.

    The ends of the cells must increase from `start`, so that the low range, the cells and the high range
    leave no gap. Each line must have g > 0.

    Raises `Fails` or `Undecided`. See docs/format-blocks.md, "Conditions of a bound", 2 to 5. Coq:
    BlockCheck.check_cover_sound, Service.service_improves_with_scale.
    """
    place, left = block_place(block.first, block.last), block.start
    covers_low_range(judge, f"{place}, low range", block.first, left, claim.bound)
    for number, line in enumerate(block.lines, 1):
        at = f"{place}, line {number}"
        if not left < line.end:
            raise Fails(f"{at}: the ends must increase strictly")
        if not line.g > 0:
            raise Fails(f"{at}: g must be positive")
        line_covers_rate(judge, f"{at}, left end", claim, block.first, line, left)
        line_covers_rate(judge, f"{at}, right end", claim, block.first, line, line.end)
        line_holds(judge, at, claim, block, line)
        left = line.end
    covers_high_range(judge, f"{place}, high range", block.first, left, claim.bound)


def covers_low_range(judge: Judge, place: str, first: int, start: fmpq, bound: fmpq) -> None:
    """Prove start > 0 and S(start) ≥ x. That covers every v ≤ start, since θ ≤ v and S decreases.

    Raises `Fails` or `Undecided`. See docs/format-blocks.md, "Conditions of a bound", 2. Coq:
    Cover.low_range.
    """
    if not start > 0:
        raise Fails(f"{place}: start must be positive")
    _service_reaches(judge, place, "S(start) >= x", first, start, lambda: fmpq(1), bound)


def covers_high_range(judge: Judge, place: str, first: int, end: fmpq, bound: fmpq) -> None:
    """Prove end·S(end) ≥ x. That covers every v ≥ end, since θ ≤ 1 and v·S(v) increases.

    Raises `Fails` or `Undecided`. See docs/format-blocks.md, "Conditions of a bound", 3. Coq:
    Cover.high_range.
    """
    _service_reaches(judge, place, "v*S(v) >= x", first, end, lambda: end, bound)


def line_covers_rate(judge: Judge, place: str, claim: Claim, first: int, line: Line, v: fmpq) -> None:
    """Prove v·S(v)·(b − u(v)) ≥ x·g: under the line's demand, the fixed rate v earns at least x·g.

    v·u(v) is convex, and so is 1/S(v) (Harel 1990), so v·(b − u(v)) − x·g/S(v) is concave. Hence if the
    inequality holds at both ends of a cell, it holds between them.

    Raises `Fails` or `Undecided`. See docs/format-blocks.md, "Conditions of a bound", 4. Coq:
    BlockCheck.check_cell_end_sound, Cover.line_covers_cell, Service.inverse_service_convex.
    """

    def offered_revenue() -> Real:
        return v * (line.b - exact_deformed_log(1 - claim.alpha, v))

    name = "v*S(v)*(b - u(v)) >= x*g"
    _service_reaches(judge, place, name, first, v, offered_revenue, claim.bound * line.g)


def line_holds(judge: Judge, place: str, claim: Claim, block: Block, line: Line) -> None:
    """Prove that no policy of the benchmark earns more than g under the demand b − u(v), in the block.

    The block must have an end. Unless the benchmark is `inventory`, it must have one capacity only.

    Raises `Fails` or `Undecided`. See docs/format-blocks.md, "Conditions of a bound", 5.
    """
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
    """Prove that with fixed service times no policy earns more than g per unit, at this capacity C.

    The demand is b − log v. With N = C + 1, and t and γ as in `lambert.py`, the condition is γ(t) ≤ C·g/N.

    Raises `Fails` or `Undecided`. See docs/format-blocks.md, "Fixed-service lines". There is no proof in Coq.
    """
    sides = partial(closed_form_sides, capacity, b, g)
    judge.require(place, "C*g/N >= gamma(t)", sides, CLOSED_FORM_STEPS * capacity)


def recurrence_proves_line(
    judge: Judge, place: str, alpha: fmpq, last: int, b: fmpq, g: fmpq, steps: int
) -> None:
    """Prove that no inventory-based policy earns more than g per unit, at any capacity up to L.

    The demand is b − u. Charge a sale the cost c_i while i units are busy, and refund it when the system next
    falls from i + 1 busy units to i. That changes no long-run revenue. State i then earns at most ψ(b − c_i)
    from sales and (i/L)·c_{i−1} from refunds. The full state has no sales, so it earns c_{L−1}. These costs
    make the sum equal to g in each state:

        c_{L−1} = g,        c_{i−1} = (g − ψ(b − c_i))·L/i.

    After `steps` steps, with 0 ≤ steps < L, no cost may be negative, and the last must satisfy ψ(b − c_i) +
    (i/L)·c_i ≤ g. That cost then serves every emptier state too. At a smaller capacity, the state with as
    many idle units has a smaller weight than i/L, so the same costs serve there.

    Raises `Fails` or `Undecided`. See docs/format-blocks.md, "Inventory lines". Coq:
    Lines.recurrence_gives_costs, Lines.costs_serve_smaller_capacity, Lines.costs_prove_line.
    """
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
    """Prove factor·S(v) ≥ needed, in rationals if it is a tie and K is small."""

    def exactly() -> tuple[Real, Real]:
        return factor() * service_level(first, first * v), needed

    judge.require(
        place,
        name,
        lambda: (factor() * (1 - blocking(first, first * v)), needed),
        service_steps(first),
        Tie(exactly, lambda: exact_service_steps(first, first * v)) if first <= EXACT_CAPACITY else None,
    )
