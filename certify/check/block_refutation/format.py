"""The data of a `block-refutation`, and how it is read.

See docs/format-blocks.md, "Conditions of a refutation".
"""

from dataclasses import dataclass

from flint import fmpq

from ..claims import block_place, read_benchmark, read_claim, read_range
from ..judge import Judge
from ..reader import Document, fields, integer, items, rational
from ..valuations import read_positive_alpha
from ..work import CLOSED_FORM_STEPS, RECURRENCE_STEPS, service_steps

NUMBERS = ("b", "g", "rate", "static")


@dataclass(frozen=True)
class Refutation:
    """The claim that at each of these capacities, every fixed price earns less than `bound` in some system.

    It is not a `Claim`, so that nothing can take it for a guarantee.
    """

    alpha: fmpq
    bound: fmpq
    first: int
    last: int
    benchmark: str = "inventory"


@dataclass(frozen=True)
class Block:
    """The counterexamples for the capacities from `first` to `last`, which share the demand b − u(v)."""

    first: int
    last: int
    steps: int  # of the recurrence; 0 for the benchmark fixed-service, which has none
    b: fmpq
    g: fmpq  # some policy of the benchmark earns this much for each unit
    rate: fmpq  # where the tangent touches
    static: fmpq  # no static price earns more for each unit


def read(document: Document, judge: Judge) -> tuple[Refutation, tuple[Block, ...]]:
    """Return the claim and its blocks, with their work planned. Raises `Malformed` or `OverLimit`."""
    fields(document, "certificate", ("kind", "valuations", "claim", "blocks"), ("benchmark",))
    benchmark = read_benchmark(document, ("inventory", "fixed-service"))
    bound, first, last = read_claim(document, judge.limits, "max_block_capacity")
    alpha = read_positive_alpha(document["valuations"])
    claim = Refutation(alpha, bound, first, integer(last, "claim.to"), benchmark)
    blocks = items(document["blocks"], "blocks")
    judge.plan(sum(_work(raw, f"blocks[{i}]", benchmark, judge) for i, raw in enumerate(blocks)))
    return claim, tuple(map(_block, blocks))


def _work(raw: object, place: str, benchmark: str, judge: Judge) -> int:
    """Check a block's keys, and return its steps: one service level, and the proof of its policy."""
    block = fields(raw, place, ("from", "to", *NUMBERS, *["steps"] * (benchmark == "inventory")))
    last = integer(read_range(block, place, judge.limits, "max_block_capacity")[1], f"{place}.to")
    if benchmark == "fixed-service":
        judge.limits.allow("max_capacity", abs(last), f"{place}: the capacity of a fixed-service block")
        return service_steps(abs(last)) + CLOSED_FORM_STEPS * abs(last)
    return service_steps(abs(last)) + RECURRENCE_STEPS * abs(integer(block["steps"], f"{place}.steps"))


def _block(block: Document) -> Block:
    place = block_place(block["from"], block["to"])
    numbers = (rational(block[key], f"{place}, {key}") for key in NUMBERS)
    return Block(block["from"], block["to"], block.get("steps", 0), *numbers)
