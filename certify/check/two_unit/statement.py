"""What a checked two-unit certificate says, and what it takes from written proofs."""

from ..numerals import exact
from .format import Claim, Enclosure

BENCHMARK = "the best inventory-based revenue"
SUPPORT_WORDS = {"from-zero": "valuations uniform on any [0, v]", "any": "any uniform valuations"}
PREMISES = (
    "The Bellman equation (docs/two-unit.md): the optimal policy is static, or its rates lie in the region",
    "The low end (this project's, docs/two-unit.md): for x <= 3 the ratio is at least 1 - B_2(x)",
    "The high end (this project's, docs/two-unit.md): for x >= 2 the ratio is at least 1 - 2*sqrt(2)/x^2",
)
SYSTEM_PREMISES = (
    "The Bellman equation (docs/two-unit.md): its root is the best revenue, and gives the optimal rates",
)


def statement(claim: Claim) -> str:
    return (
        f"For C = 2 and one class of customers with {SUPPORT_WORDS[claim.support]}, the geometric-mean price "
        f"earns at least {exact(claim.bound)} of {BENCHMARK}."
    )


def system_statement(claim: Enclosure) -> str:
    system = claim.system
    return (
        f"For C = 2, valuations uniform on [{exact(system.low)}, {exact(system.high)}] and Lambda/mu = "
        f"{exact(system.load)}, the geometric-mean price earns between {exact(claim.lower)} and "
        f"{exact(claim.upper)} of {BENCHMARK}."
    )
