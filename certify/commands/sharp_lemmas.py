"""`sharp` by the paper's lemmas: one `lower-bound` holds both the constant and the floor of the others."""

from contextlib import closing
from dataclasses import replace
from functools import partial

from certify.check.verdict import Limits
from certify.commands.outcome import SharpQuestion, SharpResult, SharpRow
from certify.errors import UndecidedError
from certify.exact import to_fraction
from certify.jobs.batches import Sweep
from certify.request import Capacities
from certify.search.checked import CheckedCertificate
from certify.search.lower_bound.assembly import assemble
from certify.search.lower_bound.enclosure import Enclosure, enclose
from certify.search.lower_bound.extent import Plan, batch_size, plan_sweep
from certify.search.lower_bound.one_capacity import Covered, Goal, Open, settle
from certify.search.writer import document_bytes

BYTES_PER_STATE = 23  # in a counterexample, besides twice the digits


def plan_lemmas(question: SharpQuestion, limits: Limits, has_alternative: bool) -> Plan:
    asked, worst, floor, digits, listing = question
    too_large = worst * (BYTES_PER_STATE + 2 * digits) > limits.max_bytes
    if worst > limits.max_capacity or (too_large and has_alternative):
        return Plan(range(0), None, "the counterexample would be past the limits")
    plan = Plan(range(worst, worst + 1), None) if floor is None else plan_sweep(floor, asked, limits)
    if listing and plan.tail is not None and not plan.refusal:
        return replace(plan, refusal="capacity: too many for a table; narrow --capacity or raise --max-work")
    return plan


def sharp_by_lemmas(goal: Goal, question: SharpQuestion, plan: Plan, sweep: Sweep) -> SharpResult:
    asked, worst, floor, digits, listing = question
    if plan.tail is not None and plan.tail <= worst:  # the floor is above ρ_C, and so above G, at `worst`
        raise UndecidedError(f"C = {worst} was not shown to be the worst capacity")
    enclose_one = partial(enclose, goal, digits)
    [enclosure] = sweep.run(enclose_one, [worst], 1, name="enclosure ")
    covers = [enclosure.cover]
    if floor is not None:
        covers += _rule_out_others(replace(goal, bound=floor), enclosure, plan, sweep)
    claimed = Capacities(asked.first, asked.last if plan.tail is None else None)
    lower = assemble(replace(goal, bound=enclosure.lower), claimed, sorted(covers, key=lambda c: c.capacity))
    listed = plan.listed if listing else range(0)
    with closing(sweep.run(enclose_one, listed, len(listed), name="enclosure ")) as found:
        rows = tuple(SharpRow(one.cover.capacity, *map(to_fraction, (one.lower, one.upper))) for one in found)
    return SharpResult(
        to_fraction(enclosure.lower),
        to_fraction(enclosure.upper),
        worst,
        None if floor is None else to_fraction(floor),
        asked,
        goal.valuations,
        lower,
        CheckedCertificate.of(document_bytes(enclosure.system)),
        rows,
    )


def _rule_out_others(goal: Goal, enclosure: Enclosure, plan: Plan, sweep: Sweep) -> list[Covered]:
    """Covers of every other capacity at a bound that the worst one's counterexample falls below."""
    worst, covers = enclosure.cover.capacity, []
    if not enclosure.ratio < goal.bound:
        raise UndecidedError(f"C = {worst} was not shown to be the worst capacity")
    others = [capacity for capacity in plan.listed if capacity != worst]
    with closing(
        sweep.run(partial(settle, goal, recheck=True), others, len(others), batch_size(goal.solver))
    ) as outcomes:
        for outcome in outcomes:
            if not isinstance(outcome, Covered):
                reason = outcome.reason if isinstance(outcome, Open) else f"it may be worse than C = {worst}"
                raise UndecidedError(f"C = {outcome.capacity} could not be ruled out: {reason}")
            covers.append(outcome)
    return covers
