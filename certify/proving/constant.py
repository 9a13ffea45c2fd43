"""The work of `sharp`: encloses the least worst-case share of a range, and proves which capacity has it."""

from contextlib import closing
from dataclasses import replace
from functools import partial

from flint import fmpq

from certify.capacities import Capacities
from certify.errors import InputError, UndecidedError
from certify.exact import to_fraction
from certify.jobs.batches import Runner
from certify.proving.methods import EnclosingMethod, Method
from certify.proving.request import ConstantWanted, Request
from certify.proving.results import SharpResult, SharpRow
from certify.search.blocks.enclosure import estimated_worst_case
from certify.search.checked import CheckedCertificate
from certify.search.worst_case import worst_capacity


def ask_for_constant(request: Request, digits: int, table: bool) -> Request:
    """Complete a request of `sharp` with the likely worst capacity, and a bound for all the others."""
    asked = request.capacities
    if table and asked.last is None:
        raise InputError("capacity: a table needs a range with an end, such as 2..100")
    limit = (
        "max_capacity" if request.needs_lemmas or request.benchmark != "inventory" else "max_block_capacity"
    )
    if asked.first > (most := getattr(request.limits, limit)):
        raise InputError(f"capacity: past the limit of {most}; raise it with --{limit.replace('_', '-')}")
    worst = worst_capacity(asked, request.alpha, request.benchmark)
    return replace(
        request, bound=_floor_for_others(request, worst), constant=ConstantWanted(worst, digits, table)
    )


def enclose_constant(request: Request, method: Method, runner: Runner) -> SharpResult:
    """Enclose the share at the worst capacity, and prove that every other capacity has a greater one."""
    wanted, asked = request.constant, request.capacities
    if wanted is None or not isinstance(method, EnclosingMethod):
        raise InputError(f"benchmark: no method encloses the constant against {request.benchmark} prices")
    enclose = partial(method.enclose, wanted.digits)
    [worst] = runner.run(enclose, [wanted.worst], 1, name="enclosure ")
    has_others = asked.first != asked.last
    if has_others and not worst.ratio < request.bound:
        raise UndecidedError(f"C = {wanted.worst} was not shown to be the worst capacity")
    lower, others = method.rule_out_others(worst, runner)
    listed = asked.each() if wanted.table else range(0)
    with closing(runner.run(enclose, listed, len(listed), name="enclosure ")) as enclosures:
        rows = [SharpRow(row.capacity, to_fraction(row.lower), to_fraction(row.upper)) for row in enclosures]
    return SharpResult(
        to_fraction(worst.lower),
        to_fraction(worst.upper),
        worst.capacity,
        request.target if has_others else None,
        asked,
        request.valuations,
        lower,
        CheckedCertificate.of(worst.counterexample),
        tuple(rows),
        tuple(others),
        method.rule,
        request.benchmark,
        wanted.digits,
    )


def _floor_for_others(request: Request, worst: int) -> fmpq:
    """Return a short decimal between the estimated shares of `worst` and its neighbours, or 0 with none."""
    neighbours = [
        near for near in (worst - 1, worst + 1) if request.capacities.includes(Capacities.only(near))
    ]
    if not neighbours:
        return fmpq(0)
    least, *others = (estimated_worst_case(request, capacity) for capacity in (worst, *neighbours))
    gap = min(other.ratio for other in others) - least.ratio
    for places in range(1, max(15, least.digits)):
        floor = fmpq(((least.ratio + gap / 4) * 10**places).ceil(), 10**places)
        if floor < least.ratio + gap / 2:
            return floor
    raise UndecidedError(f"C = {worst} and its neighbour are too close to tell apart")
