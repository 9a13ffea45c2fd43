"""`certify.prove`: proves or refutes a target for each capacity of a range."""

from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from pathlib import Path

from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.errors import Exit, InputError
from certify.exact import to_fmpq, to_fraction
from certify.files import PathLike, require_writable
from certify.precision import isolated
from certify.request import (
    Capacities,
    CapacityRequest,
    Number,
    Valuations,
    parse_capacities,
    parse_choice,
    parse_count,
    parse_target,
    parse_valuations,
)
from certify.search.checked import CheckedCertificate, RejectedError
from certify.search.lower_bound.assembly import assemble
from certify.search.lower_bound.cover import RULES
from certify.search.lower_bound.extent import Plan, batch_size, plan_sweep
from certify.search.lower_bound.lines import SOLVERS
from certify.search.lower_bound.one_capacity import (
    DEFAULT_PRECISION,
    MOST_PRECISION,
    Covered,
    Goal,
    Open,
    Refuted,
    settle,
)
from certify.search.worst_case import worst_capacity
from certify.search.writer import document_bytes
from certify.sweep.batches import Progress, Sweep
from certify.sweep.journal import Journal
from certify.sweep.workers import Workers


@dataclass(frozen=True)
class Counterexample:
    capacity: int
    ratio: Fraction  # no static price of this system earns a greater share of the best revenue
    certificate: CheckedCertificate


@dataclass(frozen=True)
class ProveResult:
    target: Fraction
    valuations: Valuations
    proved: tuple[Capacities, ...]
    refuted: tuple[Capacities, ...]
    undecided: tuple[Capacities, ...]
    certificates: tuple[CheckedCertificate, ...]  # one for each proved range
    counterexample: Counterexample | None  # the worst one
    reasons: tuple[str, ...]  # why capacities are undecided

    @property
    def exit_code(self) -> Exit:
        """One counterexample decides the question, whatever else is left open."""
        return Exit.NOT_SO if self.refuted else Exit.UNDECIDED if self.undecided else Exit.VERIFIED

    @property
    def verified(self) -> bool:
        return self.exit_code == Exit.VERIFIED

    def __bool__(self) -> bool:
        return self.verified


@dataclass
class _Tally:
    covers: list[Covered] = field(default_factory=list)
    refuted: list[int] = field(default_factory=list)
    worst: Refuted | None = None  # the other systems are dropped once checked
    open: list[Open] = field(default_factory=list)


@isolated
def prove(
    target: Number = "0.9755",
    capacity: CapacityRequest = "2..",
    *,
    valuations: str = "mhr",
    solver: str = "newton",
    rule: str | None = None,
    explicit: bool = False,
    out: PathLike | None = None,
    precision: int = DEFAULT_PRECISION,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> ProveResult:
    """Does static pricing earn `target` of the best inventory-based revenue, at each capacity?

    `out` is written only if the answer is yes for all of them. Otherwise the certificates of the proved
    ranges and the worst counterexample go beside it.
    """
    asked, workers = parse_capacities(capacity), Workers(jobs, scheduler)
    goal = Goal(
        to_fmpq(parse_target(target)),
        parse_valuations(valuations),
        parse_choice(solver, "solver", SOLVERS),
        None if rule is None else parse_choice(rule, "rule", RULES),
        explicit,
        parse_count(precision, "precision", MOST_PRECISION),
    )
    path = None if out is None else require_writable(out)
    plan = plan_sweep(goal.bound, asked, limits)
    with Journal(("prove", goal, asked), path) as journal:
        sweep = Sweep(workers, journal, progress)
        if plan.refusal:
            return _refute_at_worst(goal, asked, plan, limits, path)
        try:
            return _conclude(goal, asked, plan, _tally(goal, plan.listed, sweep, recheck=False), path)
        except RejectedError:  # floats misled the search somewhere: find the place, and try harder there
            return _conclude(goal, asked, plan, _tally(goal, plan.listed, sweep, recheck=True), path)


def _tally(goal: Goal, capacities: Sequence[int], sweep: Sweep, recheck: bool) -> _Tally:
    tally, task = _Tally(), partial(settle, goal, recheck=recheck)
    with closing(sweep.run(task, capacities, len(capacities), batch_size(goal.solver))) as outcomes:
        for outcome in outcomes:
            if isinstance(outcome, Covered):
                tally.covers.append(outcome)
            elif isinstance(outcome, Open):
                tally.open.append(outcome)
            else:
                tally.refuted.append(outcome.capacity)
                if tally.worst is None or outcome.ratio < tally.worst.ratio:
                    tally.worst = outcome
    return tally


def _refute_at_worst(
    goal: Goal, asked: Capacities, plan: Plan, limits: Limits, path: Path | None
) -> ProveResult:
    """The whole range is too much work, but one counterexample may still answer the question."""
    if asked.first > limits.max_capacity or 10 * asked.first > limits.max_work:
        raise InputError(plan.refusal)
    outcome = settle(goal, worst_capacity(asked, goal.alpha))
    if not isinstance(outcome, Refuted):
        raise InputError(plan.refusal)
    before, after = (
        Capacities(asked.first, outcome.capacity - 1),
        Capacities(outcome.capacity + 1, asked.last),
    )
    untried = tuple(part for part in (before, after) if part.last is None or part.first <= part.last)
    return ProveResult(
        to_fraction(goal.bound),
        goal.valuations,
        (),
        (Capacities.only(outcome.capacity),),
        untried,
        (),
        _counterexample(outcome, path),
        (f"only the worst capacity was tried: {plan.refusal}",) if untried else (),
    )


def _conclude(goal: Goal, asked: Capacities, plan: Plan, tally: _Tally, path: Path | None) -> ProveResult:
    runs = _runs(cover.capacity for cover in tally.covers)
    if plan.tail is not None:
        joins_last_run = bool(runs) and runs[-1].last == plan.tail - 1
        runs.append(Capacities(runs.pop().first if joins_last_run else plan.tail, None))
    checked = [
        assemble(goal, run, [one for one in tally.covers if run.includes(Capacities.only(one.capacity))])
        for run in runs
    ]
    whole = not (tally.refuted or tally.open)
    certificates = tuple(
        certificate.written_to(path if whole else _beside(path, f"C{run.first}-{run.last or 'on'}"))
        for certificate, run in zip(checked, runs, strict=True)
    )
    return ProveResult(
        to_fraction(goal.bound),
        goal.valuations,
        tuple(Capacities(run.first, run.last or asked.last) for run in runs),
        tuple(_runs(tally.refuted)),
        tuple(_runs(one.capacity for one in tally.open)),
        certificates,
        None if tally.worst is None else _counterexample(tally.worst, path),
        tuple(f"C = {one.capacity}: {one.reason}" for one in tally.open),
    )


def _counterexample(worst: Refuted, path: Path | None) -> Counterexample:
    certificate = CheckedCertificate.of(document_bytes(worst.system)).written_to(
        _beside(path, "counterexample")
    )
    return Counterexample(worst.capacity, to_fraction(worst.ratio), certificate)


def _beside(path: Path | None, label: str) -> Path | None:
    return None if path is None else path.with_name(f"{path.name.removesuffix('.json')}.{label}.json")


def _runs(capacities: Iterable[int]) -> list[Capacities]:
    runs: list[Capacities] = []
    for capacity in capacities:
        continues = bool(runs) and runs[-1].last == capacity - 1
        runs.append(Capacities(runs.pop().first if continues else capacity, capacity))
    return runs
