"""What a verdict on a `two-unit-uniform` certificate says, and what it takes from written proofs."""

from flint import fmpq

from .. import headlines
from ..claims import BENCHMARKS
from ..numerals import exact, percent_down, percent_up
from ..premises import BALANCE, Premise
from .format import Enclosure, UniformGuarantee

BENCHMARK = BENCHMARKS["inventory"]
SUPPORT_WORDS = {"from-zero": "valuations uniform on any [0, v]", "any": "any uniform valuations"}
SUPPORT_SCOPES = {"from-zero": "one class uniform from 0", "any": "one uniform class"}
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
    """Return the guarantee in one line, with the share rounded down."""
    share = percent_down(claim.bound, headlines.SHORT_PLACES)
    scope = f"C = 2, {SUPPORT_SCOPES[claim.support]}"
    return headlines.against("inventory", scope, f"the geometric-mean price earns at least {share}")


def system_statement(claim: Enclosure) -> str:
    """Return the claim about one system as a sentence, with exact numbers."""
    system = claim.system
    return (
        f"For C = 2, valuations uniform on [{exact(system.low)}, {exact(system.high)}] and an offered load "
        f"of {exact(system.load)}, the geometric-mean price earns between {exact(claim.lower)} and "
        f"{exact(claim.upper)} of {BENCHMARK}."
    )


def system_headline(claim: Enclosure) -> str:
    """Return the claim about one system in one line, with the shares rounded outwards."""
    least = percent_down(max(claim.lower, fmpq(0)), headlines.SHORT_PLACES)  # a share lies between 0 and 1
    most = percent_up(min(claim.upper, fmpq(1)), headlines.SHORT_PLACES)
    finding = f"the geometric-mean price earns {least} to {most}"
    return headlines.against("inventory", "One uniform system, C = 2", finding)
