"""What a verdict on a `lower-bound` takes from written proofs. Its sentence comes from `claims.py`."""

from ..claims import Claim
from ..premises import (
    ALPHA_DEMAND,
    BALANCE,
    ERLANG,
    MHR_DEMAND,
    OTHER_VALUATIONS,
    SALES_SUFFICE,
    Premise,
    needed,
)

G = "G(C), the service level of C units at the load C - 1"
LITTLE = Premise("Little's law limits the sales of every policy", "literature", "Little 1961", in_coq=False)
REGULAR_DEMAND = Premise(
    "With regular valuations, revenue is concave in the rate of sales", "paper", "its model", in_coq=False
)
REGULAR_SHARE = Premise(
    f"With regular valuations, fixed prices earn at least the share {G}",
    "paper",
    "Theorem 1",
    coq_limit="for policies with finitely many prices",
)
MHR_SHARE = Premise(f"A fixed price earns at least the share {G}", "paper", "Lemma 10")
G_INCREASES = Premise("G(C) increases from C = 3 on", "paper", "Lemma 6")
TWO_ENDS = Premise(
    "Simple bounds cover the policies that keep very few or nearly all units busy", "paper", "Lemma 12"
)
DUALITY = Premise(
    "By weak duality, each feasible line bounds a fixed price's sales from below", "paper", "proof of Lemma 9"
)
CHORD_RULE = Premise(
    "The chord rule: a line that proves the bound at both ends of a cell proves it between them, by a "
    "convexity result of Harel 1990",
    "project",
    "docs/proof.md",
)


def premises(claim: Claim, rule: str, has_entries: bool, has_lines: bool) -> tuple[Premise, ...]:
    """Return the written proofs that lead from the conditions to the claim."""
    if claim.alpha == 0:
        return ERLANG, LITTLE, REGULAR_DEMAND, REGULAR_SHARE, G_INCREASES
    return needed(
        {
            BALANCE: True,
            MHR_DEMAND: claim.alpha == 1,
            ALPHA_DEMAND: claim.alpha != 1,
            SALES_SUFFICE: True,
            TWO_ENDS: has_entries,
            DUALITY: has_lines,
            CHORD_RULE: has_lines and rule == "chord",
            MHR_SHARE: claim.last is None,
            G_INCREASES: claim.last is None,
            OTHER_VALUATIONS: claim.alpha != 1,
        }
    )
