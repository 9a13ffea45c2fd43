"""What a checked block refutation says, and what it takes from written proofs."""

from ..claims import BENCHMARKS, capacities_text
from ..numerals import exact
from .format import Refutation

PREMISES = (
    "The balance equations: a policy earns at least the least gain of its states",
    "Refuting a block (this project's, docs/blocks.md; not peer-reviewed): static service improves with "
    "scale, 1/S is convex, and non-negative costs that serve a block's first capacity serve the rest",
)
FIXED_SERVICE_PREMISES = (
    "Erlang's loss formula holds for fixed service times (Sevastyanov 1957), and 1/S is convex (Harel 1990)",
    "The closed form for fixed service times (this project's, docs/fixed-service.md; not peer-reviewed)",
)


def premises(claim: Refutation) -> tuple[str, ...]:
    return PREMISES if claim.benchmark == "inventory" else FIXED_SERVICE_PREMISES


def statement(claim: Refutation) -> str:
    family = "exponential" if claim.alpha == 1 else "uniform" if claim.alpha == 2 else "generalised Pareto"
    member = "MHR" if claim.alpha == 1 else f"{exact(claim.alpha)}-strongly regular"
    return (
        f"For {capacities_text(claim.first, claim.last)} there is a system with one class of customers and "
        f"{family} valuations, which are {member}, in which every static price earns less than "
        f"{exact(claim.bound)} of {BENCHMARKS[claim.benchmark]}."
    )
