"""Says in plain words what a `Theorem result` states.

The sentence is made from the very line that Coq checks, so the two cannot drift apart.
"""

import re
from fractions import Fraction

from flint import fmpq

from certify.exact import to_fraction
from certify.text import phrases

NUMBER = r"\((\d+/\d+)\)"
CAPACITY = r"\(?(?:Z\.to_nat )?(\d+)\)?"
THEOREM = re.compile(
    rf"Theorem result : (?:forall C, \({CAPACITY} <= C\)%nat -> (?:\(C <= {CAPACITY}\)%nat -> )?)?"
    rf"(forall low, 0 <= low -> )?(\w+) (?:{NUMBER} )?{NUMBER} (?:{CAPACITY}\.|C|low)"
)
INVENTORY, DYNAMIC = phrases.BEST_REVENUE["inventory"], phrases.BEST_REVENUE["dynamic"]
GUARANTEE = "For {capacities}, with {valuations}, one fixed price always earns at least {share} of "
REFUTATION = "For {capacities}, there is a system with {valuations} in which no fixed price earns {share} of "
# For each definition of the statement files.
SENTENCES = {
    "guarantee": GUARANTEE + INVENTORY,
    "alpha_guarantee": GUARANTEE + INVENTORY,
    "dynamic_guarantee": GUARANTEE + DYNAMIC,
    "refuted": REFUTATION + INVENTORY,
    "alpha_refuted": REFUTATION + INVENTORY,
    "regular_guarantee": "For {capacities} and any classes of customers with regular valuations, one fixed "
    "price for each class always earns at least {share} of " + DYNAMIC,
    "two_unit_guarantee": "For C = 2 and valuations uniform on any interval{support}, the "
    "geometric-mean price always earns at least {share} of " + INVENTORY,
}


def in_words(theorem: str) -> str | None:
    """Return a sentence in which C is the number of units, or None for a theorem of an unknown form."""
    parts = THEOREM.match(theorem)
    if parts is None or parts[4] not in SENTENCES:
        return None
    first, last, any_support, definition, alpha, share, only = parts.groups()
    if first is None:
        first = last = only or 2
    sentence = SENTENCES[definition].format(
        capacities=phrases.capacities(int(first), None if last is None else int(last)),
        valuations=phrases.valuations(_fraction(alpha or "1/1")),
        share=phrases.percent_exactly(_fraction(share)),
        support="" if any_support else " that starts at 0",
    )
    return f"{sentence}."


def _fraction(text: str) -> Fraction:
    return to_fraction(fmpq(text))  # Python's own parser refuses very long numbers
