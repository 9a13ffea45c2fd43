"""What a verdict on a `two-unit-uniform` certificate says, and what it takes from written proofs."""

from ..claims import BENCHMARKS
from ..numerals import exact, percent_down, percent_up
from ..premises import BALANCE, Premise
from .format import Enclosure, UniformGuarantee

BENCHMARK = BENCHMARKS["inventory"]
SUPPORT_WORDS = {"from-zero": "valuations uniform on any [0, v]", "any": "any uniform valuations"}
PAGE = "docs/two-unit.md"
PREMISES = (
    BALANCE,
    Premise(
        "By the Bellman equation, the best policy is a fixed price or has its rates in the region checked",
        "project",
        PAGE,
    ),
    Premise(
        "If its higher rate x is at most 3, the share is at least the service level at x", "project", PAGE
    ),
    Premise("If its higher rate x is at least 2, the share is at least 1 - 2*sqrt(2)/x^2", "project", PAGE),
)
SYSTEM_PREMISES = (
    BALANCE,
    Premise(
        "The root of the Bellman equation is the best revenue, and gives the best rates", "project", PAGE
    ),
)


def statement(claim: UniformGuarantee) -> str:
    """Return the guarantee as a sentence, with exact numbers."""
    return (
        f"For C = 2 and one class of customers with {SUPPORT_WORDS[claim.support]}, the geometric-mean price "
        f"earns at least {exact(claim.bound)} of {BENCHMARK}."
    )


def headline(claim: UniformGuarantee) -> str:
    """Return the guarantee in short, with the share rounded down."""
    return (
        f"For C = 2, the geometric-mean price earns at least {percent_down(claim.bound)} of {BENCHMARK} "
        f"({SUPPORT_WORDS[claim.support]})."
    )


def system_statement(claim: Enclosure) -> str:
    """Return the claim about one system as a sentence, with exact numbers."""
    system = claim.system
    return (
        f"For C = 2, valuations uniform on [{exact(system.low)}, {exact(system.high)}] and an offered load "
        f"of {exact(system.load)}, the geometric-mean price earns between {exact(claim.lower)} and "
        f"{exact(claim.upper)} of {BENCHMARK}."
    )


def system_headline(claim: Enclosure) -> str:
    """Return the claim about one system in short, with the shares rounded outwards."""
    return (
        f"In one system with C = 2 and uniform valuations, the geometric-mean price earns between "
        f"{percent_down(claim.lower)} and {percent_up(claim.upper)} of {BENCHMARK}."
    )
