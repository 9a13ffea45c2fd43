"""`prove` by the paper's lemmas: an entry, or a counterexample, for each capacity."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from certify.check.verdict import Limits
from certify.commands.outcome import ProveResult, beside, joined, range_label, system_counterexample
from certify.errors import InputError
from certify.exact import to_fraction
from certify.jobs.batches import Sweep
from certify.request import Capacities
from certify.search.checked import RejectedError
from certify.search.lower_bound.assembly import assemble
from certify.search.lower_bound.extent import Plan, batch_size
from certify.search.lower_bound.one_capacity import Covered, Goal, Open, Refuted, settle
from certify.search.worst_case import worst_capacity


@dataclass
class _Tally:
    covers: list[Covered] = field(default_factory=list)
    refuted: list[int] = field(default_factory=list)
    worst: Refuted | None = None  # the other systems are dropped once checked
    open: list[Open] = field(default_factory=list)


def prove_by_lemmas(
    goal: Goal, asked: Capacities, plan: Plan, sweep: Sweep, path: Path | None
) -> ProveResult:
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


def refute_at_worst(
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
        system_counterexample(outcome, path),
        (f"only the worst capacity was tried: {plan.refusal}",) if untried else (),
    )


def _conclude(goal: Goal, asked: Capacities, plan: Plan, tally: _Tally, path: Path | None) -> ProveResult:
    tail = [] if plan.tail is None else [Capacities(plan.tail, None)]
    proved = joined([*(Capacities.only(cover.capacity) for cover in tally.covers), *tail])
    checked = [
        assemble(goal, run, [one for one in tally.covers if run.includes(Capacities.only(one.capacity))])
        for run in proved
    ]
    whole = not (tally.refuted or tally.open)
    certificates = tuple(
        certificate.written_to(path if whole else beside(path, range_label(run)))
        for certificate, run in zip(checked, proved, strict=True)
    )
    return ProveResult(
        to_fraction(goal.bound),
        goal.valuations,
        tuple(Capacities(run.first, run.last or asked.last) for run in proved),
        tuple(joined(map(Capacities.only, tally.refuted))),
        tuple(joined(Capacities.only(one.capacity) for one in tally.open)),
        certificates,
        None if tally.worst is None else system_counterexample(tally.worst, path),
        tuple(f"C = {one.capacity}: {one.reason}" for one in tally.open),
    )
