"""Premises: the written proofs that lead from a certificate's inequalities to its claim.

The checker proves inequalities between numbers. That they imply the claim is mathematics that it does not
check, so every verdict lists that mathematics. Here are the premises that several kinds share; each kind's
own are in its `statement.py`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

SOURCES = {
    "paper": "the paper, {}",
    "literature": "{}",
    "project": "this project's argument, not peer-reviewed: {}",
}


@dataclass(frozen=True)
class Premise:
    """One written result that a verdict relies on. `str` gives it as one line, with its source."""

    text: str
    source: Literal["paper", "literature", "project"]  # "project": our own argument, not peer-reviewed
    reference: str  # where to read it: "Lemma 8", "Harel 1990" or "docs/blocks.md"
    in_coq: bool = True  # whether `certify formal` proves the claim without assuming it
    coq_limit: str = ""  # the only case in which it does, if not in all

    def __str__(self) -> str:
        coq = f"; `certify formal` discharges it {self.coq_limit}".rstrip() if self.in_coq else ""
        return f"{self.text} ({SOURCES[self.source].format(self.reference)}{coq})"


def needed(candidates: Mapping[Premise, bool]) -> tuple[Premise, ...]:
    """Return the premises that are marked True, in order."""
    return tuple(premise for premise, is_needed in candidates.items() if is_needed)


def without_coq(premises: Iterable[Premise]) -> tuple[Premise, ...]:
    """Return the premises as they stand for a result that `certify formal` does not take."""
    return tuple(replace(premise, in_coq=False, coq_limit="") for premise in premises)


def limited_in_coq(premises: Iterable[Premise], limit: str) -> tuple[Premise, ...]:
    """Return the premises as they stand for a claim that Coq proves only in the case `limit`."""
    return tuple(replace(premise, coq_limit=limit) if premise.in_coq else premise for premise in premises)


# Coq's statements take the first four as their definition of the model, so it cannot discharge them.
BALANCE = Premise(
    "The balance equations give the revenue of inventory-based prices under any law of service times",
    "literature",
    "Brumelle 1978",
    in_coq=False,
)
ERLANG = Premise(
    "Erlang's loss formula gives the revenue of a fixed price under any law of service times",
    "literature",
    "Sevastyanov 1957",
    in_coq=False,
)
MHR_DEMAND = Premise(
    "With MHR valuations, the price is concave in the logarithm of the rate of sales",
    "paper",
    "proof of Lemma 8",
    in_coq=False,
)
ALPHA_DEMAND = Premise(
    "With alpha-strongly regular valuations, the price is concave in a power of the rate of sales",
    "project",
    "docs/valuations.md",
    in_coq=False,
)
SALES_SUFFICE = Premise(
    "A suitable fixed price keeps at least as large a share of the revenue as it keeps of the sales",
    "paper",
    "Lemma 8",
)
OTHER_VALUATIONS = Premise(
    "These results extend from MHR to alpha-strongly regular valuations", "project", "docs/valuations.md"
)
CONVEXITY = Premise(
    "The reciprocal of the service level is convex in the load, so one tangent bounds every fixed price",
    "literature",
    "Harel 1990, as in the paper's Theorem 4",
)
CLOSED_FORM = Premise(
    "With fixed service times, a closed form in Lambert's function gives the best fully dynamic revenue",
    "project",
    "docs/fixed-service.md",
    in_coq=False,
)
