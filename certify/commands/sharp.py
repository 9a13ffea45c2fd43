"""`certify.sharp`: encloses the worst ρ_C of a range from both sides, and proves which capacity has it."""

from dataclasses import replace
from pathlib import Path

from flint import fmpq

from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.commands.outcome import SharpQuestion, SharpResult, range_label
from certify.commands.sharp_blocks import sharp_by_blocks
from certify.commands.sharp_lemmas import plan_lemmas, sharp_by_lemmas
from certify.errors import InputError, UndecidedError
from certify.exact import exact_text
from certify.files import PathLike, require_writable, require_writable_folder, write_atomically
from certify.jobs.batches import Progress, Sweep
from certify.jobs.journal import Journal
from certify.jobs.workers import Workers
from certify.precision import isolated
from certify.request import (
    Capacities,
    CapacityRequest,
    Valuations,
    parse_capacities,
    parse_choice,
    parse_count,
    parse_limits,
    parse_valuations,
)
from certify.search.block_enclosure import estimate
from certify.search.checked import CheckedCertificate
from certify.search.lower_bound.enclosure import MOST_DIGITS
from certify.search.lower_bound.extent import Plan
from certify.search.lower_bound.lines import SOLVERS
from certify.search.lower_bound.one_capacity import Goal
from certify.search.worst_case import worst_capacity, worst_case

RULES = ("blocks", "quickest")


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
    rule: str | None = None,
) -> SharpResult:
    """The least ρ_C over `capacity`, between bounds less than 10^−digits apart.

    `out` is a folder for the certificates. `table` or `csv` also encloses each capacity of the range.
    `rule` is chosen as in `prove`.
    """
    asked, workers, limits = parse_capacities(capacity), Workers(jobs, scheduler), parse_limits(limits)
    digits = parse_count(digits, "digits", MOST_DIGITS)
    rule = None if rule is None else parse_choice(rule, "rule", RULES)
    goal = Goal(fmpq(0), parse_valuations(valuations), parse_choice(solver, "solver", SOLVERS))
    obstacle, listing = goal.obstacle_to_blocks, table or csv is not None
    if rule == "blocks" and obstacle:
        raise InputError(f"rule: blocks do not go with {obstacle}")
    if listing and asked.last is None:
        raise InputError("capacity: a table needs a range with an end, such as 2..100")
    limit = "max_capacity" if obstacle else "max_block_capacity"
    if asked.first > (most := getattr(limits, limit)):
        raise InputError(f"capacity: past the limit of {most}; raise it with --{limit.replace('_', '-')}")
    csv_path = None if csv is None else require_writable(csv)
    stem = _stem(out, goal.valuations, asked)

    worst = worst_capacity(asked, goal.alpha)
    question = SharpQuestion(asked, worst, _floor_for_others(goal, worst, asked), digits, listing)
    plan = Plan(range(0), None, "blocks were asked for")
    if rule != "blocks":
        plan = plan_lemmas(question, limits, has_alternative=not obstacle)
    by_blocks = not obstacle and (plan.refusal or (rule == "quickest" and not plan.is_quick))
    if plan.refusal and not by_blocks:
        raise InputError(plan.refusal)
    with Journal(("sharp", goal, asked, digits, bool(by_blocks)), stem or csv_path) as journal:
        sweep = Sweep(workers, journal, progress)
        result = (
            sharp_by_blocks(goal.valuations, question, limits, sweep)
            if by_blocks
            else sharp_by_lemmas(replace(goal, rule="chord"), question, plan, sweep)
        )
        if csv_path:
            lines = [
                f"{row.capacity},{exact_text(row.lower)},{exact_text(row.upper)}\n" for row in result.table
            ]
            write_atomically(csv_path, "".join(["C,lower,upper\n", *lines]).encode())
        return replace(
            result,
            lower_certificate=_written(result.lower_certificate, stem, "lower"),
            upper_certificate=_written(result.upper_certificate, stem, "upper"),
            others_certificates=tuple(
                _written(one, stem, f"others-{range_label(one.report.guarantee.capacities)}")
                for one in result.others_certificates
                if one.report.guarantee
            ),
        )


def _stem(out: PathLike | None, valuations: Valuations, asked: Capacities) -> Path | None:
    """How every certificate's path begins."""
    if out is None:
        return None
    span = "" if asked == (2, None) else f"-c{asked}".replace("..", "-") + "on" * (asked.last is None)
    name = f"{valuations}{span}".replace("=", "-").replace("/", "over")
    stem = require_writable_folder(out) / f"{name}-sharp"
    for side in ("lower", "upper"):
        require_writable(f"{stem}-{side}.json")
    return stem


def _written(certificate: CheckedCertificate, stem: Path | None, label: str) -> CheckedCertificate:
    return certificate.written_to(None if stem is None else Path(f"{stem}-{label}.json"))


def _floor_for_others(goal: Goal, worst: int, asked: Capacities) -> fmpq | None:
    """A short decimal between the estimates of the worst ρ_C and the next worst, if there is one."""
    neighbours = [one for one in (worst - 1, worst + 1) if asked.includes(Capacities.only(one))]
    if not neighbours:
        return None
    least, *others = (
        estimate(goal.valuations, one) if goal.alpha else worst_case(one, goal.alpha)
        for one in (worst, *neighbours)
    )
    gap = min(one.ratio for one in others) - least.ratio
    for places in range(1, max(15, least.digits)):
        floor = fmpq(((least.ratio + gap / 4) * 10**places).ceil(), 10**places)
        if floor < least.ratio + gap / 2:
            return floor
    raise UndecidedError(f"C = {worst} and its neighbour are too close to tell apart")
