"""The conditions of a `block-refutation`. This folder's `__init__.py` explains the argument.

A block runs from the capacity K (`first`) to L (`last`), and x is the claim's bound. Each of its capacities
has the demand b − u(v), where v is the rate of sales for each unit. u and ψ are the functions of
`valuations.py`.
"""

from flint import arb

from ..claims import block_place, blocks_tile, claim_is_in_order
from ..erlang import blocking
from ..judge import Judge, Real
from ..lambert import closed_form_sides
from ..reader import Document
from ..valuations import conjugate
from ..verdict import Conclusion, Fails
from ..work import CLOSED_FORM_STEPS, RECURRENCE_STEPS, service_steps
from .format import Block, Refutation, read
from .statement import headline, in_coq, premises, statement


def check(document: Document, judge: Judge) -> Conclusion:
    """Prove 0 < static < x·g and the other conditions of each block, and return what follows.

    Raises a subclass of `NotVerified` otherwise. See docs/format-blocks.md, "Conditions of a refutation".
    Coq: BlockRefutation.block_is_beaten, BlockRefutationCheck.check_refuting_blocks_sound.
    """
    claim, blocks = read(document, judge)
    claim_is_in_order(claim.bound, claim.first, claim.last)
    blocks_tile((claim.first, claim.last), [(block.first, block.last) for block in blocks])
    for block in blocks:
        place = block_place(block.first, block.last)
        if not 0 < block.static < claim.bound * block.g:
            raise Fails(f"{place}: 0 < static < x*g fails")
        tangent_bounds_static_revenue(judge, place, claim, block)
        if claim.benchmark == "inventory":
            policy_earns(judge, place, claim, block)
        else:
            fixed_service_policy_earns(judge, place, block)
    counts = {"blocks": len(blocks), "capacities": claim.last - claim.first + 1}
    if claim.benchmark == "fixed-service":
        counts["coefficients"] = 2 * len(blocks)  # b and g define each block's policy
    return Conclusion(claim, statement(claim), headline(claim), premises(claim), in_coq(claim), counts)


def tangent_bounds_static_revenue(judge: Judge, place: str, claim: Refutation, block: Block) -> None:
    """Prove that no fixed price earns more than `static` per unit, at any capacity up to L.

    A fixed rate y earns y·(b − u(y))/Q(y), where Q(y) = 1/S_L(L·y) is 1 over the service level. Take Q and
    its derivative Q' = L·Q²·B·(1/v − 1 + B) at v = `rate` > 0, where B = 1 − 1/Q. The condition is

        ψ(b − static·Q') ≤ static·(Q − v·Q').

    It puts y·(b − u(y)) below `static` times the tangent to Q at v. Q is convex, so it lies above its
    tangent.

    Raises `Fails` or `Undecided`. See docs/format-blocks.md, "Conditions of a refutation", 3. Coq:
    Refutation.tangent_gives_ceiling, CeilingCheck.check_ceiling_sound.
    """
    last, v = block.last, block.rate
    if not v > 0:
        raise Fails(f"{place}: rate must be positive")

    def sides() -> tuple[Real, Real]:
        full = blocking(last, last * v)
        q = 1 / (1 - full)
        slope = last * q * q * full * (1 / v - 1 + full)
        surplus = conjugate(claim.alpha)(block.b - block.static * slope)
        return block.static * (q - v * slope), surplus

    judge.require(place, "static*(Q - v*Q') >= psi(b - static*Q')", sides, service_steps(last))


def policy_earns(judge: Judge, place: str, claim: Refutation, block: Block) -> None:
    """Prove that some inventory-based policy earns at least g per unit, at every capacity from K on.

    While i units are busy, the policy sells at the rate that would be best if a sale cost c_i, where

        c_{K−1} = g,        c_{i−1} = (g − ψ(b − c_i))·K/i.

    Within `steps` steps, with 0 ≤ steps < K, some cost must have ψ(b − c_i) ≥ g. That cost serves every
    emptier state too. Then ψ(b − c_i) + (i/K)·c_{i−1} ≥ g in each state, and the policy earns the mean of
    these numbers.

    Raises `Fails` or `Undecided`. See docs/format-blocks.md, "Inventory policies". Coq:
    BlockRefutationCheck.reaches_g_sound, Earnings.earnings_at_least.
    """
    first = block.first
    if not 0 <= block.steps < first:
        raise Fails(f"{place}: steps must lie between 0 and {first - 1}")

    def sides() -> tuple[Real, Real]:
        psi, top, revenue = conjugate(claim.alpha), arb(block.b), arb(block.g)
        surplus = psi(top - revenue)
        for busy in range(first - 1, first - 1 - block.steps, -1):
            if not surplus < revenue:
                break  # reached, or too close to call
            surplus = psi(top - (revenue - surplus) * first / busy)
        return (2 * revenue if surplus > 2 * revenue else surplus), revenue  # infinity will do as well

    judge.require(place, "psi(b - c_i) >= g", sides, RECURRENCE_STEPS * (block.steps + 1))


def fixed_service_policy_earns(judge: Judge, place: str, block: Block) -> None:
    """Prove that with fixed service times some fully dynamic policy earns at least g per unit.

    The block must have one capacity C only. With N = C + 1, and t and γ as in `lambert.py`, the condition is
    γ(t) ≥ C·g/N.

    Raises `Fails` or `Undecided`. See docs/format-blocks.md, "Fixed-service policies". There is no proof in
    Coq.
    """
    if block.first != block.last:
        raise Fails(f"{place}: a fixed-service block holds for one capacity only")

    def sides() -> tuple[Real, Real]:
        claimed, gamma = closed_form_sides(block.last, block.b, block.g)
        return gamma, claimed

    judge.require(place, "gamma(t) >= C*g/N", sides, CLOSED_FORM_STEPS * block.last)
