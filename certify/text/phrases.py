"""Shares, capacities, valuations, benchmarks and file names, in the words that every summary uses."""

from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from certify.check.numerals import percent_down, percent_up
from certify.exact import exact_text, to_fmpq
from certify.files import BUNDLED, IN_MEMORY, bundled_certificates
from certify.text.layout import NO_BREAK

PLACES = 4  # of a percentage, where nobody asked for more
MHR = "monotone hazard rate (MHR)"
BEST_REVENUE = {
    "inventory": "the best inventory-based revenue",
    "fixed-service": "the best fully dynamic revenue with fixed service times",
    "dynamic": "the best fully dynamic revenue",
}
_FULLY_DYNAMIC = "Fully dynamic prices change with how many units are busy and for how long"
BENCHMARK_MEANS = {
    "inventory": "Inventory-based prices change with the number of busy units",
    "fixed-service": f"{_FULLY_DYNAMIC}; here every service lasts equally long",
    "dynamic": _FULLY_DYNAMIC,
}


def percent_at_least(share: Fraction, places: int = PLACES) -> str:
    """A lower bound as a percentage, rounded down, so that it is still a lower bound."""
    return percent_down(to_fmpq(share), places)


def percent_at_most(share: Fraction, places: int = PLACES) -> str:
    """An upper bound as a percentage, rounded up, so that it is still an upper bound."""
    return percent_up(to_fmpq(share), places)


def percent_exactly(share: Fraction) -> str:
    """A share as it was asked for: 97.55%, or 15/19 where no decimal is exact."""
    text = exact_text(100 * share)
    return f"{exact_text(share)} (about {percent_at_least(share, 2)})" if "/" in text else f"{text}%"


def capacities(first: int, last: int | None) -> str:
    """A range of capacities: "C = 22", "C = 2 to 9,015" or "every C from 9,016 on"."""
    if last is None:
        return f"every C from {first:,} on"
    return f"C = {first:,}" if first == last else f"C = {first:,} to {last:,}"


def valuations(alpha: Fraction, spell_out: bool = True) -> str:
    """The class of valuations whose virtual value has a slope of at least `alpha`."""
    if alpha == 1:
        return f"{MHR if spell_out else 'MHR'} valuations"
    if alpha == 0:
        return "regular valuations"
    uniform = " (which include the uniform ones)" if alpha == 2 and spell_out else ""
    return f"{exact_text(alpha)}-strongly regular valuations{uniform}"


def listed(items: Sequence[str]) -> str:
    """Items in a sentence: "a", "a and b", or "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def file_name(path: Path | None) -> str:
    """How to name a certificate. One that comes with the package is `bundled:NAME`."""
    if path is None:
        return IN_MEMORY
    is_bundled = path.parent == bundled_certificates() and path.suffix == ".json"
    return f"{BUNDLED}{path.stem}" if is_bundled else unbroken(str(path))


def unbroken(text: str) -> str:
    """Keep a path or a name on one line, where no part of it can pass for the start of a verdict."""
    return text.replace(" ", NO_BREAK)
