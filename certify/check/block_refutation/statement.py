"""What a verdict on a `block-refutation` says, and what it takes from written proofs."""

from .. import headlines
from ..claims import BENCHMARKS, block_place, capacities_text, valuations_text
from ..numerals import exact, percent_up
from ..premises import BALANCE, CLOSED_FORM, CONVEXITY, ERLANG, Premise
from .format import Refutation

WHOLE_BLOCK = Premise(
    "A bound on fixed prices at a block's last capacity, and a policy at its first, hold for the whole block",
    "project",
    "docs/blocks.md",
)


def statement(claim: Refutation) -> str:
    """Return the claim as a sentence, with exact numbers."""
    family = "exponential" if claim.alpha == 1 else "uniform" if claim.alpha == 2 else "generalised Pareto"
    return (
        f"For {capacities_text(claim.first, claim.last)} there is a system with one class of customers and "
        f"{family} valuations, which are {valuations_text(claim.alpha)}, in which every fixed price earns "
        f"less than {exact(claim.bound)} of {BENCHMARKS[claim.benchmark]}."
    )


def headline(claim: Refutation) -> str:
    """Return the claim in one line, with the share rounded up."""
    where = f"{'Each ' * (claim.first != claim.last)}{headlines.capacities(claim.first, claim.last)}"
    brief = "MHR" if claim.alpha == 1 else f"alpha={exact(claim.alpha)}"
    in_full, in_brief = (
        f"in some {adjective} system, no fixed price earns {percent_up(claim.bound)}"
        for adjective in (valuations_text(claim.alpha), brief)
    )
    return headlines.first_that_fits(
        headlines.against(claim.benchmark, where, in_full),
        headlines.against(claim.benchmark, where, in_brief),
        headlines.briefly_against(claim.benchmark, where, in_brief),
        headlines.briefly_against(claim.benchmark, block_place(claim.first, claim.last), in_brief),
    )


def premises(claim: Refutation) -> tuple[Premise, ...]:
    """Return the written proofs that lead from the conditions to the claim."""
    if claim.benchmark == "inventory":
        return BALANCE, CONVEXITY, WHOLE_BLOCK
    return ERLANG, CONVEXITY, CLOSED_FORM


def in_coq(claim: Refutation) -> bool:
    """Return whether `certify formal` takes a certificate with this claim."""
    return claim.benchmark == "inventory"
