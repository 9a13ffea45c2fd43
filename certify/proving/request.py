"""What a caller asks of `prove` or `sharp`, read and validated into one frozen object."""

from dataclasses import dataclass, field
from pathlib import Path

from flint import fmpq

from certify.capacities import Capacities
from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.errors import InputError
from certify.exact import to_fmpq
from certify.request import (
    CapacityRequest,
    Number,
    parse_benchmark,
    parse_capacities,
    parse_choice,
    parse_count,
    parse_limits,
    parse_target,
    parse_valuations,
)
from certify.search.arithmetic import DEFAULT_PRECISION, MOST_PRECISION
from certify.search.goal import CELL_RULES, SOLVERS, Goal

METHOD_RULES = ("blocks", "quickest")
RULES = (*CELL_RULES, *METHOD_RULES)


@dataclass(frozen=True)
class ConstantWanted:
    """What `sharp` adds to a request."""

    worst: int  # the capacity with the least share. It is an estimate until the others are ruled out
    digits: int
    table: bool  # whether each capacity of the range is enclosed too


@dataclass(frozen=True, kw_only=True)
class Request(Goal):
    """A goal, with the capacities at which to decide it and the limits of the work.

    For `sharp`, the bound is what every capacity but the worst must be proved to reach.
    """

    capacities: Capacities
    rule: str | None = None
    support: str | None = None  # for the two-unit case only: which uniform distributions
    constant: ConstantWanted | None = None  # for `sharp` only
    # The repr names the journal, so a run can be resumed with other limits or another file name.
    limits: Limits = field(default=DEFAULT_LIMITS, repr=False)
    out: Path | None = field(default=None, repr=False)

    @property
    def needs_lemmas(self) -> str:
        """Name what was asked for that only the paper's lemmas can give, or return an empty string."""
        asked = {
            "regular valuations": self.alpha == 0,
            f"--solver {self.solver}": self.solver != "newton",
            "--explicit": self.explicit,
            f"--rule {self.rule}": self.cell_rule is not None,
        }
        return next((name for name, applies in asked.items() if applies), "")


def parse_request(
    target: Number | None,
    capacity: CapacityRequest,
    valuations: str,
    benchmark: str,
    solver: str,
    rule: str | None,
    limits: Limits,
    explicit: bool = False,
    precision: int = DEFAULT_PRECISION,
) -> Request:
    """Read the arguments of `prove` or `sharp`, or raise `InputError`. With no target, the bound is 0."""
    request = Request(
        fmpq(0) if target is None else to_fmpq(parse_target(target)),
        parse_valuations(valuations),
        parse_benchmark(benchmark),
        parse_count(precision, "precision", MOST_PRECISION),
        parse_choice(solver, "solver", SOLVERS),
        rule=None if rule is None else parse_choice(rule, "rule", RULES),
        cell_rule=rule if rule in CELL_RULES else None,
        explicit=explicit,
        capacities=parse_capacities(capacity),
        limits=parse_limits(limits),
    )
    if rule == "blocks" and request.needs_lemmas:
        raise InputError(f"rule: blocks do not go with {request.needs_lemmas}")
    if request.benchmark == "inventory" or request.alpha == 0:
        return request
    if request.needs_lemmas:
        raise InputError(f"benchmark: {request.benchmark} does not go with {request.needs_lemmas}")
    if request.alpha != 1:
        advice = "a guarantee for mhr covers them" if request.alpha > 1 else "regular covers them"
        raise InputError(
            f"benchmark: {request.benchmark} goes with mhr or regular valuations, "
            f"not {request.valuations}; {advice}"
        )
    return request
