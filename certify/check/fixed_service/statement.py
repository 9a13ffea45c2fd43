"""What a verdict on a `fixed-service` certificate says, and what it takes from written proofs."""

from .. import headlines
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
    """Return the claim in one line, with the share rounded up."""
    scope = f"One MHR system, C = {claim.capacity:,}"
    finding = f"no fixed price earns over {percent_up(claim.ratio)}"
    return headlines.first_that_fits(
        headlines.against("fixed-service", scope, finding),
        headlines.briefly_against("fixed-service", scope, finding),
    )
