"""What a checked lower-bound certificate says, and what it takes from written proofs."""

from ..numerals import exact
from .format import Claim

CLASSES = {
    "0": "regular valuations",
    "1": "MHR valuations",
    "2": "2-strongly regular valuations (every uniform one)",
}


def statement(claim: Claim) -> str:
    capacities = (
        f"every C >= {claim.first}" if claim.last is None
        else f"C = {claim.first}" if claim.last == claim.first
        else f"every C from {claim.first} to {claim.last}"
    )  # fmt: skip
    valuations = CLASSES.get(str(claim.alpha), f"{exact(claim.alpha)}-strongly regular valuations")
    classes, benchmark = ("any classes", "dynamic") if claim.alpha == 0 else ("one class", "inventory-based")
    return (
        f"For {capacities} and {classes} of customers with {valuations}, static pricing earns "
        f"at least {exact(claim.bound)} of the best {benchmark} revenue."
    )


def premises(claim: Claim, rule: str, has_entries: bool, has_lines: bool) -> tuple[str, ...]:
    g_rises = "Lemma 6: G(C) increases from C = 3 on"
    if claim.alpha == 0:
        return ("Theorem 1: with regular valuations the ratio is at least G(C)", g_rises)
    used = {
        "Lemma 8 and the balance equations: the ratio is at least f_C(d) for some 0 < d < C": True,
        "Lemma 12: the bounds on f_C for small and for large d": has_entries,
        "Weak duality, and A_C increases: a feasible line bounds f_C from below": has_lines,
        "The chord rule (this project's, docs/proof.md; it rests on the convexity of Q_C, Harel 1990): "
        "a line that holds at both ends of a cell holds between them": has_lines and rule == "chord",
        f"Lemma 10: the ratio is at least G(C); {g_rises}": claim.last is None,
        "The extension of these lemmas to alpha-strongly regular valuations "
        "(this project's, docs/valuations.md; not peer-reviewed)": claim.alpha != 1,
    }
    return tuple(premise for premise, needed in used.items() if needed)
