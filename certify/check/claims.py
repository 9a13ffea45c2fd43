"""Claims about a range of capacities: how the kinds that make one read it, and put it into words."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from . import headlines
from .numerals import exact, percent_down
from .reader import Document, fields, integer, rational
from .verdict import Fails, Limits, Malformed

# From the weakest to the strongest: a guarantee against one benchmark holds against those before it.
BENCHMARKS = {
    "inventory": "the best inventory-based revenue",
    "fixed-service": "the best fully dynamic revenue with fixed service times",
    "dynamic": "the best fully dynamic revenue",
}

Range = tuple[int, int | None]  # first and last capacity; None: without end


@dataclass(frozen=True)
class Claim:
    """A guarantee: in every system of a class, a fixed price earns `bound` of the benchmark's revenue.

    The class has α-strongly regular valuations, and the capacities from `first` to `last`. If `last` is None,
    they have no end.
    """

    alpha: fmpq
    bound: fmpq
    first: int
    last: int | None
    benchmark: str = "inventory"


def read_range(members: Document, place: str, limits: Limits, limit: str) -> Range:
    """Return an object's `from` and `to`. `limit` names the field of `limits` that bounds them."""
    first = integer(members["from"], f"{place}.from")
    last = None if members["to"] is None else integer(members["to"], f"{place}.to")
    limits.allow(limit, max(abs(first), abs(last or 0)), f"a capacity in {place}")
    return first, last


def read_claim(document: Document, limits: Limits, limit: str) -> tuple[fmpq, int, int | None]:
    """Return the bound, the first capacity and the last of the file's `claim`."""
    claim = fields(document["claim"], "claim", ("bound", "from", "to"))
    first, last = read_range(claim, "claim", limits, limit)
    return rational(claim["bound"], "claim.bound"), first, last


def claim_is_in_order(bound: fmpq, first: int, last: int | None) -> None:
    """Require 0 < bound < 1 and 2 ≤ first ≤ last, where `last` may be None. Raises `Fails`.

    See docs/format.md, "Conditions".
    """
    if not 0 < bound < 1:
        raise Fails("claim: the bound must lie strictly between 0 and 1")
    if first < 2 or (last is not None and last < first):
        raise Fails("claim: the capacities must run upwards, from 2 or more")


def blocks_tile(claimed: Range, blocks: Sequence[Range]) -> None:
    """Require that the blocks, in order, hold each claimed capacity exactly once. Raises `Fails`.

    See docs/format-blocks.md, "The tiling". Coq: TilingCheck.check_tiling_sound.
    """
    if not blocks:
        raise Fails("blocks: there are none")
    expected: int | None = claimed[0]
    for number, (first, last) in enumerate(blocks, 1):
        if expected is None:
            raise Fails(f"block {number}: it follows a block without end")
        if first != expected:
            raise Fails(f"block {number}: it must start at C = {expected}, not at {first}")
        if last is not None and last < first:
            raise Fails(f"block {number}: its capacities must run upwards")
        expected = None if last is None else last + 1
    if blocks[-1][1] != claimed[1]:
        raise Fails("claim: it must end where the last block does")


def read_benchmark(document: Document, allowed: Sequence[str]) -> str:
    """Return the file's benchmark, `inventory` if it names none. The others go with MHR valuations only."""
    benchmark = document.get("benchmark", "inventory")
    if benchmark not in allowed:
        raise Malformed(f"benchmark: expected {', '.join(allowed[:-1])} or {allowed[-1]}")
    if benchmark != "inventory" and document["valuations"] != "mhr":
        raise Malformed(f"valuations: the benchmark {benchmark} goes with mhr only")
    return str(benchmark)


def block_place(first: int, last: int | None) -> str:
    """Return how a message names a block: "C = 22", "C = 2..100" or "C = 101.."."""
    return f"C = {first}" if first == last else f"C = {first}..{last or ''}"


def capacities_text(first: int, last: int | None) -> str:
    """Return a range of capacities in the words of a statement."""
    if last is None:
        return f"every C >= {first}"
    return f"C = {first}" if last == first else f"every C from {first} to {last}"


def valuations_text(alpha: fmpq) -> str:
    """Return the adjective for the class of α-strongly regular valuations."""
    return "regular" if alpha == 0 else "MHR" if alpha == 1 else f"{exact(alpha)}-strongly regular"


def statement(claim: Claim) -> str:
    """Return the guarantee as a sentence, with exact numbers."""
    classes = "any classes" if claim.alpha == 0 else "one class"
    uniform = " (which include the uniform ones)" if claim.alpha == 2 else ""
    return (
        f"For {capacities_text(claim.first, claim.last)} and {classes} of customers with "
        f"{valuations_text(claim.alpha)} valuations{uniform}, {_fixed_price(claim)} earns at least "
        f"{exact(claim.bound)} of {BENCHMARKS[claim.benchmark]}."
    )


def headline(claim: Claim) -> str:
    """Return the guarantee in one line, with the share rounded down."""
    where, adjective = headlines.capacities(claim.first, claim.last), valuations_text(claim.alpha)
    if claim.alpha == 0:
        scopes = "any classes, regular valuations", "regular classes", "regular classes"
        finding = f"fixed prices earn at least {percent_down(claim.bound)}"
    else:
        brief = "MHR" if claim.alpha == 1 else f"alpha={exact(claim.alpha)}"
        scopes = f"one class, {adjective} valuations", f"one {adjective} class", f"one {brief} class"
        finding = f"a fixed price earns at least {percent_down(claim.bound)}"
    return headlines.first_that_fits(
        *(headlines.against(claim.benchmark, f"{where}, {scope}", finding) for scope in scopes),
        headlines.briefly_against(claim.benchmark, f"{where}, {scopes[-1]}", finding),
        headlines.briefly_against(
            claim.benchmark,
            f"{block_place(claim.first, claim.last)}, {scopes[-1]}",
            finding.replace("at least", ">="),
        ),
    )


def _fixed_price(claim: Claim) -> str:
    return "one fixed price for each class" if claim.alpha == 0 else "one fixed price"
