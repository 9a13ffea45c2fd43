"""The data of a `lower-bound` certificate, and how it is read. See docs/format.md, "Lower bounds"."""

from dataclasses import dataclass

from flint import fmpq

from ..claims import Claim, read_claim
from ..judge import Judge
from ..reader import Document, fields, integer, items, rational, rationals
from ..valuations import read_alpha
from ..verdict import Malformed


@dataclass(frozen=True)
class Line:
    """A line a + b·d, the dual multipliers `s` if the file has them, and the right ends of its cells."""

    a: fmpq
    b: fmpq
    s: tuple[fmpq, ...] | None
    ends: tuple[fmpq, ...]


@dataclass(frozen=True)
class Entry:
    """The proof of `bound` at one capacity. The low range ends at `start`, where the first cell opens."""

    capacity: int
    bound: fmpq
    start: fmpq
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Certificate:
    """A whole file. `rule` is "monotone" or "chord", and says how a line covers a cell."""

    claim: Claim
    rule: str
    entries: tuple[Entry, ...]


def read(document: Document, judge: Judge) -> Certificate:
    """Return the certificate's data, with its work planned. Raises `Malformed` or `OverLimit`."""
    fields(document, "certificate", ("kind", "valuations", "rule", "claim", "capacities"))
    if document["rule"] not in ("monotone", "chord"):
        raise Malformed("rule: expected monotone or chord")
    bound, first, last = read_claim(document, judge.limits, "max_capacity")
    entries = items(document["capacities"], "capacities")
    # All the work is counted before the first number is converted.
    judge.plan(
        abs(first)
        + len(entries)
        + sum(_work(raw, f"capacities[{i}]", judge) for i, raw in enumerate(entries))
    )
    alpha = read_alpha(document["valuations"])
    claim = Claim(alpha, bound, first, last, "dynamic" if alpha == 0 else "inventory")
    return Certificate(claim, document["rule"], tuple(map(_entry, entries)))


def _work(raw: object, place: str, judge: Judge) -> int:
    """Check an entry's keys, and return its steps: C for each line, for each cell and for the low range."""
    entry = fields(raw, place, ("C", "bound", "start", "lines"))
    capacity = abs(integer(entry["C"], f"{place}.C"))
    judge.limits.allow("max_capacity", capacity, f"{place}.C")
    passes = 1
    for index, line in enumerate(items(entry["lines"], f"{place}.lines")):
        at = f"{place}.lines[{index}]"
        passes += 1 + len(items(fields(line, at, ("a", "b", "ends"), ("s",))["ends"], f"{at}.ends"))
    return capacity * passes


def _entry(entry: Document) -> Entry:
    place = f"C = {entry['C']}"
    lines = tuple(_line(line, f"{place}, line {number}") for number, line in enumerate(entry["lines"], 1))
    bound, start = rational(entry["bound"], f"{place}, bound"), rational(entry["start"], f"{place}, start")
    return Entry(entry["C"], bound, start, lines)


def _line(line: Document, place: str) -> Line:
    a, b = rational(line["a"], f"{place}, a"), rational(line["b"], f"{place}, b")
    s = rationals(line["s"], f"{place}, s") if "s" in line else None
    return Line(a, b, s, rationals(line["ends"], f"{place}, ends"))
