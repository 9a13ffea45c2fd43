"""Checks a block refutation: one function for each inequality under "Refuting a block" in docs/blocks.md.

A block runs from K to L. Each of its capacities faces the demand b − u(v), with v the rate for each unit.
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
    """At L, and so at every smaller capacity, no rate earns more than `static`: Q = 1/S is convex."""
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
    """At K, and so at every larger capacity, the policy of the recurrence's costs earns at least g."""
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
    """Prove γ(t) ≥ C·g/N: with fixed service times, some fully dynamic policy earns g per unit."""
    if block.first != block.last:
        raise Fails(f"{place}: a fixed-service block holds for one capacity only")

    def sides() -> tuple[Real, Real]:
        claimed, gamma = closed_form_sides(block.last, block.b, block.g)
        return gamma, claimed

    judge.require(place, "gamma(t) >= C*g/N", sides, CLOSED_FORM_STEPS * block.last)
