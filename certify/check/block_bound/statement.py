"""What a verdict on a `block-bound` takes from written proofs. Its sentence comes from `claims.py`."""

from ..claims import Claim
from ..premises import (
    ALPHA_DEMAND,
    BALANCE,
    CLOSED_FORM,
    ERLANG,
    MHR_DEMAND,
    OTHER_VALUATIONS,
    SALES_SUFFICE,
    Premise,
    limited_in_coq,
    needed,
)

ANY_POLICY = Premise(
    "By Little's law, the paper's Lemma 8 holds against any stationary policy: it is enough to compare sales",
    "project",
    "docs/dynamic.md",
)
BLOCKS = Premise(
    "The block argument: a fixed price serves a larger share of its buyers as the system grows, and this "
    "proves the bound at low and at high rates",
    "project",
    "docs/blocks.md",
)
CELLS = Premise(
    "A line that proves the bound at both ends of a range of rates proves it between them, by convexity "
    "of the reciprocal of the service level",
    "project",
    "docs/blocks.md",
)
COSTS = Premise(
    "Costs of at least 0 that bound the best revenue at a block's last capacity bound it at all smaller ones",
    "project",
    "docs/blocks.md",
)
SWEEP = Premise(
    "A sweep bounds the revenue of fully dynamic prices, if a buyer's service time is independent of the "
    "past and unknown when the price is set",
    "project",
    "docs/dynamic.md",
)
STAGES_ONLY = "for service times made of exponential stages, and policies with finitely many prices"


def premises(claim: Claim, has_lines: bool) -> tuple[Premise, ...]:
    """Return the written proofs that lead from the conditions to the claim."""
    inventory, dynamic = claim.benchmark == "inventory", claim.benchmark == "dynamic"
    used = needed(
        {
            BALANCE: inventory,
            ERLANG: not inventory,
            MHR_DEMAND: claim.alpha == 1,
            ALPHA_DEMAND: claim.alpha != 1,
            SALES_SUFFICE: inventory,
            ANY_POLICY: not inventory,
            BLOCKS: True,
            CELLS: has_lines,
            COSTS: has_lines and inventory,
            CLOSED_FORM: has_lines and claim.benchmark == "fixed-service",
            SWEEP: has_lines and dynamic,
            OTHER_VALUATIONS: claim.alpha != 1,
        }
    )
    return limited_in_coq(used, STAGES_ONLY) if dynamic else used


def in_coq(claim: Claim) -> bool:
    """Return whether `certify formal` takes a certificate with this claim."""
    return claim.benchmark != "fixed-service"
