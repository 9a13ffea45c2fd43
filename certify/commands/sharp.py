"""`certify.sharp`: encloses the worst ρ_C of a range from both sides, and proves which capacity has it."""

from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path

from flint import fmpq

from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.errors import InputError, UndecidedError
from certify.exact import exact_text, to_fraction
from certify.files import PathLike, require_writable, require_writable_folder, write_atomically
from certify.precision import isolated
from certify.request import (
    Capacities,
    CapacityRequest,
    Valuations,
    parse_capacities,
    parse_choice,
    parse_count,
    parse_valuations,
)
from certify.search.checked import CheckedCertificate
from certify.search.lower_bound.assembly import assemble
from certify.search.lower_bound.enclosure import MOST_DIGITS, Enclosure, enclose
from certify.search.lower_bound.extent import Plan, batch_size, plan_sweep
from certify.search.lower_bound.lines import SOLVERS
from certify.search.lower_bound.one_capacity import Covered, Goal, Open, settle
from certify.search.worst_case import worst_capacity, worst_case
from certify.search.writer import document_bytes
from certify.sweep.batches import Progress, Sweep
from certify.sweep.journal import Journal
from certify.sweep.workers import Workers


@dataclass(frozen=True)
class SharpRow:
    capacity: int
    lower: Fraction
    upper: Fraction


@dataclass(frozen=True)
class SharpResult:
    lower: Fraction
    upper: Fraction
    worst_capacity: int
    others_at_least: Fraction | None  # proved for every other capacity, and above the worst one's ρ_C
    capacities: Capacities
    valuations: Valuations
    lower_certificate: CheckedCertificate
    upper_certificate: CheckedCertificate
    table: tuple[SharpRow, ...]  # empty unless asked for


@isolated
def sharp(
    capacity: CapacityRequest = "2..",
    digits: int = 12,
    *,
    valuations: str = "mhr",
    solver: str = "newton",
    out: PathLike | None = None,
    table: bool = False,
    csv: PathLike | None = None,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> SharpResult:
    """The least ρ_C over `capacity`, between bounds less than 10^−digits apart.

    `out` is a folder for the two certificates. `table` or `csv` also encloses each capacity of the range.
    """
    asked, workers = parse_capacities(capacity), Workers(jobs, scheduler)
    parse_count(digits, "digits", MOST_DIGITS)
    goal = Goal(fmpq(0), parse_valuations(valuations), parse_choice(solver, "solver", SOLVERS), "chord")
    if (table or csv is not None) and asked.last is None:
        raise InputError("capacity: a table needs a range with an end, such as 2..100")
    if asked.first > limits.max_capacity:
        raise InputError(f"capacity: past the limit of {limits.max_capacity}; raise it with --max-capacity")
    csv_path = None if csv is None else require_writable(csv)
    paths = _certificate_paths(out, goal.valuations, asked)

    worst = worst_capacity(asked, goal.alpha)
    floor = _floor_for_others(goal.alpha, worst, asked)
    plan = Plan(range(worst, worst + 1), None) if floor is None else plan_sweep(floor, asked, limits)
    if plan.refusal:
        raise InputError(plan.refusal)
    if plan.tail is not None and plan.tail <= worst:  # the floor is above ρ_C, and so above G, at `worst`
        raise UndecidedError(f"C = {worst} was not shown to be the worst capacity")
    if (table or csv_path) and plan.tail is not None:
        raise InputError("capacity: too many for a table; narrow --capacity or raise --max-work")
    with Journal(("sharp", goal, asked, digits), paths[0] or csv_path) as journal:
        sweep, enclose_one = Sweep(workers, journal, progress), partial(enclose, goal, digits)
        [enclosure] = sweep.run(enclose_one, [worst], 1, name="enclosure ")
        covers = [enclosure.cover]
        if floor is not None:
            covers += _rule_out_others(replace(goal, bound=floor), enclosure, plan, sweep)
        claimed = Capacities(asked.first, asked.last if plan.tail is None else None)
        lower = assemble(
            replace(goal, bound=enclosure.lower), claimed, sorted(covers, key=lambda c: c.capacity)
        )
        upper = CheckedCertificate.of(document_bytes(enclosure.system))
        listed = plan.listed if table or csv_path else range(0)
        with closing(sweep.run(enclose_one, listed, len(listed), name="enclosure ")) as found:
            rows = tuple(
                SharpRow(one.cover.capacity, *map(to_fraction, (one.lower, one.upper))) for one in found
            )
        if csv_path:
            lines = [f"{row.capacity},{exact_text(row.lower)},{exact_text(row.upper)}\n" for row in rows]
            write_atomically(csv_path, "".join(["C,lower,upper\n", *lines]).encode())
        return SharpResult(
            to_fraction(enclosure.lower),
            to_fraction(enclosure.upper),
            worst,
            None if floor is None else to_fraction(floor),
            asked,
            goal.valuations,
            lower.written_to(paths[0]),
            upper.written_to(paths[1]),
            rows,
        )


def _certificate_paths(out: PathLike | None, valuations: Valuations, asked: Capacities) -> list[Path | None]:
    if out is None:
        return [None, None]
    span = "" if asked == (2, None) else f"-c{asked}".replace("..", "-") + "on" * (asked.last is None)
    name = f"{valuations}{span}".replace("=", "-").replace("/", "over")
    folder = require_writable_folder(out)
    return [require_writable(folder / f"{name}-sharp-{side}.json") for side in ("lower", "upper")]


def _floor_for_others(alpha: fmpq, worst: int, asked: Capacities) -> fmpq | None:
    """A short decimal between the estimates of the worst ρ_C and the next worst, if there is one."""
    neighbours = [one for one in (worst - 1, worst + 1) if asked.includes(Capacities.only(one))]
    if not neighbours:
        return None
    least = worst_case(worst, alpha).ratio
    gap = min(worst_case(one, alpha).ratio for one in neighbours) - least
    for places in range(1, 15):
        floor = fmpq(((least + gap / 4) * 10**places).ceil(), 10**places)
        if floor < least + gap / 2:
            return floor
    raise UndecidedError(f"C = {worst} and its neighbour are too close to tell apart")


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
