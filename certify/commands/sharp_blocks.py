"""`sharp` by blocks. A `block-bound` holds one bound, so the others' floor has its own certificates."""

from contextlib import closing
from functools import partial

from certify.check.erlang import blocking_steps
from certify.check.verdict import Limits
from certify.commands.outcome import SharpQuestion, SharpResult, SharpRow
from certify.errors import InputError, UndecidedError
from certify.exact import to_fraction
from certify.jobs.batches import Sweep
from certify.request import Capacities, Valuations
from certify.search.block_enclosure import enclose_in_blocks
from certify.search.block_plan import VALUES_PER_SEARCH, plan_blocks
from certify.search.blocks import Piece, Target, certificate_of, settle_in_blocks

VALUES_PER_ROW = 100  # of S, for one capacity of a table


def sharp_by_blocks(
    valuations: Valuations, question: SharpQuestion, limits: Limits, sweep: Sweep
) -> SharpResult:
    asked, worst, floor, digits, listing = question
    listed = range(asked.first, (asked.last or 0) + 1) if listing else range(0)
    values = VALUES_PER_SEARCH + VALUES_PER_ROW * len(listed)
    if values * blocking_steps(max(worst, listed.stop)) > limits.max_work:
        raise InputError(
            f"capacity: too much for the limit of {limits.max_work}; narrow it or raise --max-work"
        )
    if listed and listed[-1] > limits.max_block_capacity:
        raise InputError("capacity: the table ends past the limit; raise it with --max-block-capacity")
    enclose_one = partial(enclose_in_blocks, valuations, digits)
    [enclosure] = sweep.run(enclose_one, [worst], 1)
    below, above, others = list[Piece](), list[Piece](), []
    if floor is not None:
        if not enclosure.ratio < floor:
            raise UndecidedError(f"C = {worst} was not shown to be the worst capacity")
        target = Target(floor, valuations)
        below = _rule_out(target, Capacities(asked.first, worst - 1), limits, sweep)
        above = _rule_out(target, Capacities(worst + 1, asked.last), limits, sweep)
        others = [certificate_of(target, run) for run in (below, above) if run]
    with closing(sweep.run(enclose_one, listed, len(listed))) as found:
        rows = tuple(SharpRow(one.capacity, to_fraction(one.lower), to_fraction(one.upper)) for one in found)
    return SharpResult(
        to_fraction(enclosure.lower),
        to_fraction(enclosure.upper),
        worst,
        None if floor is None else to_fraction(floor),
        asked,
        valuations,
        certificate_of(Target(enclosure.lower, valuations), [*below, enclosure.cover, *above]),
        enclosure.counterexample,
        rows,
        tuple(others),
        "blocks",
    )


def _rule_out(target: Target, part: Capacities, limits: Limits, sweep: Sweep) -> list[Piece]:
    if part.last is not None and part.last < part.first:
        return []
    plan = plan_blocks(target.bound, part, limits)
    if plan.refusal or plan.beyond:
        raise InputError(plan.refusal or "capacity: the range needs more; raise --max-block-capacity")
    pieces = settle_in_blocks(target, plan, sweep)
    for piece in pieces:
        if piece.outcome != "proved":
            raise UndecidedError(
                f"C = {piece.capacities} could not be ruled out: {piece.reason or 'it is worse'}"
            )
    return pieces
