"""What a checked block refutation says, and what it takes from written proofs."""

from ..claims import capacities_text
from ..numerals import exact
from .format import Refutation

PREMISES = (
    "The balance equations: a policy earns at least the least gain of its states",
    "Refuting a block (this project's, docs/blocks.md; not peer-reviewed): static service improves with "
    "scale, 1/S is convex, and non-negative costs that serve a block's first capacity serve the rest",
)


def statement(claim: Refutation) -> str:
    family = "exponential" if claim.alpha == 1 else "uniform" if claim.alpha == 2 else "generalised Pareto"
    member = "MHR" if claim.alpha == 1 else f"{exact(claim.alpha)}-strongly regular"
    return (
        f"For {capacities_text(claim.first, claim.last)} there is a system with one class of customers and "
        f"{family} valuations, which are {member}, in which every static price earns less than "
        f"{exact(claim.bound)} of the best inventory-based revenue."
    )
