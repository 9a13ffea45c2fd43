"""For `show`: a certificate's entries or blocks, and which of its numbers each inequality is about."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pkgutil import resolve_name

from flint import fmpq

from certify.capacities import Capacities
from certify.check.block_bound import format as block_bound
from certify.check.block_refutation import format as block_refutation
from certify.check.fixed_service import format as fixed_service
from certify.check.judge import Judge
from certify.check.lower_bound import format as lower_bound
from certify.check.numerals import exact
from certify.check.reader import Document, load
from certify.check.verdict import Limits, NotVerified
from certify.kinds import kind_named

ENTRY_PLACE = re.compile(r"C = (\d+)(?:, line (\d+)(?:, (cell|constraint) (\d+))?)?")
BLOCK_PLACE = re.compile(r"C = (\d+)[.\d]*(?:, line (\d+))?")

Given = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class EntrySummary:
    capacity: int
    bound: str
    start: str
    end: str
    lines: int
    cells: int


@dataclass(frozen=True)
class BlockSummary:
    capacities: Capacities
    lines: int
    steps: int  # of all its recurrences or sweeps
    given: Given  # the ends of the rates that its lines cover, or a refutation's numbers


@dataclass(frozen=True)
class Outline:
    """Of the capacities asked for. By default, of a certificate with no parts, whose every step is listed."""

    claimed: Capacities | None = None
    entries: tuple[EntrySummary, ...] = ()
    blocks: tuple[BlockSummary, ...] = ()
    given: Callable[[str], Given | None] = lambda place: ()  # None for a place that is not to be listed
    lists_entries: bool = False  # whether its parts are entries, one for each capacity
    kind: str | None = None


def outline_of(data: bytes, wanted: Capacities | None, limits: Limits) -> Outline:
    try:
        document = load(data, limits)
        kind = kind_named(document.get("kind"))
        if kind is None or kind.outline is None:
            return Outline()
        outline: Outline = resolve_name(kind.outline)(document, Judge(limits), wanted)
        return replace(outline, kind=kind.name)
    except NotVerified:  # a fault that the check itself will report
        return Outline()


def of_lower_bound(document: Document, judge: Judge, wanted: Capacities | None) -> Outline:
    certificate = lower_bound.read(document, judge)
    entries = {entry.capacity: entry for entry in certificate.entries}
    chosen = {one for one in entries if wanted is None or wanted.includes(Capacities.only(one))}
    detailed = chosen if wanted or len(chosen) == 1 else set()
    reaches_tail = wanted is None or wanted.last not in entries

    def given(place: str) -> Given | None:
        match = ENTRY_PLACE.match(place)
        if match and (entry := entries.get(int(match[1]))):
            return _texts(_entry_numbers(entry, match)) if entry.capacity in detailed else None
        return () if reaches_tail or not match else None

    claimed = Capacities(certificate.claim.first, certificate.claim.last)
    return Outline(claimed, tuple(_entry(entries[one]) for one in sorted(chosen)), (), given, True)


def _entry(entry: lower_bound.Entry) -> EntrySummary:
    ends = [entry.start, *(end for line in entry.lines for end in line.ends)]
    bound, start, end = map(exact, (entry.bound, ends[0], ends[-1]))
    return EntrySummary(entry.capacity, bound, start, end, len(entry.lines), len(ends) - 1)


def _entry_numbers(entry: lower_bound.Entry, place: re.Match[str]) -> dict[str, fmpq]:
    if place[2] is None:
        if "high range" in place.string:
            return {"x": entry.bound, "end": entry.lines[-1].ends[-1] if entry.lines else entry.start}
        return {"x": entry.bound, "start": entry.start}
    number, index = int(place[2]), int(place[4] or 0)
    line = entry.lines[number - 1]
    numbers = {"a": line.a, "b": line.b}
    if place[3] == "cell":
        opens = entry.lines[number - 2].ends[-1] if number > 1 else entry.start
        left = line.ends[index - 2] if index > 1 else opens
        numbers |= {"x": entry.bound, "l": left, "r": line.ends[index - 1]}
    elif line.s is not None:
        numbers |= {f"s_{i}": line.s[i - 1] for i in (index, index + 1) if 1 <= i <= len(line.s)}
    return numbers


def of_block_bound(document: Document, judge: Judge, wanted: Capacities | None) -> Outline:
    claim, blocks = block_bound.read(document, judge)
    chosen = [block for block in blocks if _overlap(wanted, block.first, block.last)]
    detailed = {block.first: block for block in chosen if wanted or len(chosen) == 1}

    def given(place: str) -> Given | None:
        match = BLOCK_PLACE.match(place)
        if match and (block := detailed.get(int(match[1]))):
            return _texts(_block_numbers(claim.bound, block, match))
        return None if match else ()

    claimed = Capacities(claim.first, claim.last)
    return Outline(claimed, (), tuple(map(_block, chosen)), given)


def _block(block: block_bound.Block) -> BlockSummary:
    steps = sum(map(_steps, block.lines))
    ends = {"start": block.start, "end": block.lines[-1].end if block.lines else block.start}
    return BlockSummary(Capacities(block.first, block.last), len(block.lines), steps, _texts(ends))


def _steps(line: block_bound.Line) -> int:
    return line.witness if isinstance(line.witness, int) else sum(stage.steps for stage in line.witness)


def _block_numbers(bound: fmpq, block: block_bound.Block, place: re.Match[str]) -> dict[str, fmpq]:
    ends = [block.start, *(line.end for line in block.lines)]
    if place[2] is None:
        return {"x": bound, "v": ends[-1]} if "high range" in place.string else {"x": bound, "start": ends[0]}
    number = int(place[2])
    line = block.lines[number - 1]
    if place.string.endswith(" end"):
        v = ends[number - 1 if place.string.endswith("left end") else number]
        return {"b": line.b, "g": line.g, "x": bound, "v": v}
    return {"b": line.b, "g": line.g, "steps": fmpq(_steps(line))}


def of_block_refutation(document: Document, judge: Judge, wanted: Capacities | None) -> Outline:
    claim, blocks = block_refutation.read(document, judge)
    chosen = tuple(
        BlockSummary(
            Capacities(block.first, block.last),
            1,
            block.steps,
            _texts({name: getattr(block, name) for name in block_refutation.NUMBERS}),
        )
        for block in blocks
        if _overlap(wanted, block.first, block.last)
    )
    detailed = {block.capacities.first: block.given for block in chosen if wanted or len(chosen) == 1}

    def given(place: str) -> Given | None:
        match = BLOCK_PLACE.match(place)
        return detailed.get(int(match[1])) if match else ()

    return Outline(Capacities(claim.first, claim.last), (), chosen, given)


def of_fixed_service(document: Document, judge: Judge, wanted: Capacities | None) -> Outline:
    return Outline(Capacities.only(fixed_service.read(document, judge).claim.capacity))


def _overlap(wanted: Capacities | None, first: int, last: int | None) -> bool:
    return wanted is None or wanted.intersection(Capacities(first, last)) is not None


def _texts(numbers: dict[str, fmpq]) -> Given:
    return tuple((name, exact(value)) for name, value in numbers.items())
