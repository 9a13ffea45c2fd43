"""What a verdict on a `fixed-service` certificate says, and what it takes from written proofs."""

from ..claims import BENCHMARKS
from ..numerals import exact, percent_up
from ..premises import CONVEXITY, ERLANG, Premise
from .format import Counterexample

PREMISES = (
    ERLANG,
    CONVEXITY,
    Premise(
        "A policy earns at least the least value of its revenue rate plus the drift of a bounded function of "
        "the state, and Bernstein coefficients bound that value",
        "project",
        "docs/dynamic.md",
    ),
)


def statement(claim: Counterexample) -> str:
    """Return the claim as a sentence, with exact numbers."""
    return (
        f"For C = {claim.capacity} and one class of customers with exponential (MHR) valuations of mean 1, "
        f"arrival rate {exact(claim.arrival_rate)} and service times of exactly 1, no fixed price earns more "
        f"than {exact(claim.static_upper)} and a fully dynamic policy earns at least "
        f"{exact(claim.dynamic_lower)}, so no fixed price earns more than {exact(claim.ratio)} of the best "
        "fully dynamic revenue."
    )


def headline(claim: Counterexample) -> str:
    """Return the claim in short, with the share rounded up."""
    return (
        f"In one system with C = {claim.capacity:,} and exponential valuations, no fixed price earns more "
        f"than {percent_up(claim.ratio)} of {BENCHMARKS['fixed-service']}."
    )
