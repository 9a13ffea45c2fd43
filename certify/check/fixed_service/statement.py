"""What a checked fixed-service certificate says, and what it takes from written proofs."""

from ..numerals import exact
from .format import Counterexample

PREMISES = (
    "Erlang's loss formula holds for fixed service times (Sevastyanov 1957): "
    "it gives a fixed price's revenue",
    "Q_C is convex (Theorem 4, from Harel 1990): a tangent bounds every fixed price",
    "A policy earns at least the least value of its revenue rate plus the drift of a potential, and "
    "Bernstein coefficients bound that value (this project's, docs/dynamic.md; not peer-reviewed)",
)


def statement(claim: Counterexample) -> str:
    return (
        f"For C = {claim.capacity} and one class of customers with exponential (MHR) valuations of mean 1, "
        f"arrival rate {exact(claim.arrival_rate)} and service times of exactly 1, no fixed price earns more "
        f"than {exact(claim.static_upper)} and a fully dynamic policy earns at least "
        f"{exact(claim.dynamic_lower)}, so no fixed price earns more than {exact(claim.ratio)} of the best "
        "fully dynamic revenue."
    )
