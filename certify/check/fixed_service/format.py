"""Fixed-service certificates as data, and their syntax (docs/format-fixed-service.md)."""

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
    claim: Counterexample
    load: fmpq
    base_rate: fmpq
    decay: fmpq
    degree: int
    levels: tuple[Coefficients, ...]  # by the number of busy units


def read(document: Document, judge: Judge) -> Certificate:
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
    return f"dynamic.coefficients[{busy}]"
