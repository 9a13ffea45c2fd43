"""The data of a `block-bound` certificate, and how it is read.

See docs/format-blocks.md, "Conditions of a bound".
"""

from dataclasses import dataclass

from flint import fmpq

from ..claims import BENCHMARKS, Claim, block_place, read_benchmark, read_claim, read_range
from ..judge import Judge
from ..reader import Document, fields, integer, items, rational
from ..valuations import read_positive_alpha
from ..work import CLOSED_FORM_STEPS, RECURRENCE_STEPS, SWEEP_STEPS, service_steps
from .stages import Stage, count_steps, read_stages


@dataclass(frozen=True)
class Line:
    """The assertion that no policy earns more than g under the demand b − u(v). Its cell stops at `end`."""

    b: fmpq
    g: fmpq
    end: fmpq
    witness: int | tuple[Stage, ...]  # inventory: steps; dynamic: stages; fixed-service: empty


@dataclass(frozen=True)
class Block:
    """The proof for the capacities from `first` to `last`, or without end. Its low range stops at `start`."""

    first: int
    last: int | None
    start: fmpq
    lines: tuple[Line, ...]


def read(document: Document, judge: Judge) -> tuple[Claim, tuple[Block, ...]]:
    """Return the claim and its blocks, with their work planned. Raises `Malformed` or `OverLimit`."""
    fields(document, "certificate", ("kind", "valuations", "benchmark", "claim", "blocks"))
    benchmark = read_benchmark(document, list(BENCHMARKS))
    alpha = read_positive_alpha(document["valuations"])
    claim = Claim(alpha, *read_claim(document, judge.limits, "max_block_capacity"), benchmark)
    blocks = items(document["blocks"], "blocks")
    # All the work is counted before the first number of a block is converted.
    judge.plan(sum(_work(raw, f"blocks[{i}]", benchmark, judge) for i, raw in enumerate(blocks)))
    return claim, tuple(map(_block, blocks))


def _work(raw: object, place: str, benchmark: str, judge: Judge) -> int:
    """Check a block's keys, and return its steps: a service level at each end, and each line's proof."""
    block = fields(raw, place, ("from", "to", "start", "lines"))
    first = abs(read_range(block, place, judge.limits, "max_block_capacity")[0])
    lines = items(block["lines"], f"{place}.lines")
    work = service_steps(first) * (1 + len(lines))
    for index, line in enumerate(lines):
        at = f"{place}.lines[{index}]"
        if benchmark == "inventory":
            steps = fields(line, at, ("b", "g", "steps", "end"))["steps"]
            work += RECURRENCE_STEPS * abs(integer(steps, f"{at}.steps"))
        elif benchmark == "fixed-service":
            fields(line, at, ("b", "g", "end"))
            judge.limits.allow("max_capacity", first, f"{at}: the capacity of a fixed-service line")
            work += CLOSED_FORM_STEPS * first
        else:
            stages = fields(line, at, ("b", "g", "stages", "end"))["stages"]
            work += SWEEP_STEPS * first * count_steps(stages, f"{at}.stages")
    return work


def _block(block: Document) -> Block:
    place = block_place(block["from"], block["to"])
    lines = tuple(_line(line, f"{place}, line {number}") for number, line in enumerate(block["lines"], 1))
    return Block(block["from"], block["to"], rational(block["start"], f"{place}, start"), lines)


def _line(line: Document, place: str) -> Line:
    b, g, end = (rational(line[key], f"{place}, {key}") for key in ("b", "g", "end"))
    witness = line["steps"] if "steps" in line else read_stages(line.get("stages", []), f"{place}, stages")
    return Line(b, g, end, witness)
