"""The data of a `fixed-service` certificate, and how it is read.

See docs/format-fixed-service.md, "The claim".
"""

from dataclasses import dataclass

from flint import fmpq

from ..judge import Judge
from ..reader import Document, fields, integer, items, rational, rationals
from ..work import TANGENT_STEPS

Coefficients = tuple[fmpq, ...]  # of one U_n, with their indices in ascending lexicographic order


@dataclass(frozen=True)
class Counterexample:
    """In one MHR system, no fixed price earns more than `ratio` of the best fully dynamic revenue."""

    capacity: int
    ratio: fmpq
    arrival_rate: fmpq
    static_upper: fmpq
    dynamic_lower: fmpq


@dataclass(frozen=True)
class Certificate:
    """A whole file: the claim, the load w of the tangent, and the policy's z, γ, N and polynomials."""

    claim: Counterexample
    load: fmpq
    base_rate: fmpq
    decay: fmpq
    degree: int
    levels: tuple[Coefficients, ...]  # by the number of busy units


def read(document: Document, judge: Judge) -> Certificate:
    """Return the certificate's data, with its work planned. Raises `Malformed` or `OverLimit`."""
    fields(document, "certificate", ("kind", "claim", "arrival_rate", "static", "dynamic"))
    claim = fields(document["claim"], "claim", ("ratio", "capacity"))
    static = fields(document["static"], "static", ("upper", "load"))
    dynamic = fields(
        document["dynamic"], "dynamic", ("lower", "base_rate", "decay", "degree", "coefficients")
    )
    capacity = integer(claim["capacity"], "claim.capacity")
    degree = integer(dynamic["degree"], "dynamic.degree")
    levels = items(dynamic["coefficients"], "dynamic.coefficients")
    judge.limits.allow("max_capacity", abs(capacity), "claim.capacity")
    # All the work is counted before the first number is converted.
    judge.plan(
        TANGENT_STEPS * abs(capacity)
        + sum((busy + 4) * len(items(raw, place_of(busy))) for busy, raw in enumerate(levels))
    )
    return Certificate(
        Counterexample(
            capacity,
            rational(claim["ratio"], "claim.ratio"),
            rational(document["arrival_rate"], "arrival_rate"),
            rational(static["upper"], "static.upper"),
            rational(dynamic["lower"], "dynamic.lower"),
        ),
        rational(static["load"], "static.load"),
        rational(dynamic["base_rate"], "dynamic.base_rate"),
        rational(dynamic["decay"], "dynamic.decay"),
        degree,
        tuple(rationals(raw, place_of(busy)) for busy, raw in enumerate(levels)),
    )


def place_of(busy: int) -> str:
    """Return how a message names the coefficients for this many busy units."""
    return f"dynamic.coefficients[{busy}]"
