"""`certify.prove`: proves or refutes a target for each capacity of a range, and chooses the rule for it."""

from dataclasses import replace

from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.commands.outcome import ProveResult
from certify.commands.prove_blocks import prove_by_blocks
from certify.commands.prove_lemmas import prove_by_lemmas, refute_at_worst
from certify.errors import InputError
from certify.exact import to_fmpq
from certify.files import PathLike, require_writable
from certify.jobs.batches import Progress, Sweep
from certify.jobs.journal import Journal
from certify.jobs.workers import Workers
from certify.precision import isolated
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
from certify.search.block_plan import plan_blocks
from certify.search.blocks import Target
from certify.search.lower_bound.cover import RULES as CELL_RULES
from certify.search.lower_bound.extent import QUICK_CAPACITY, plan_sweep
from certify.search.lower_bound.lines import SOLVERS
from certify.search.lower_bound.one_capacity import Goal

RULES = (*CELL_RULES, "blocks", "quickest")
DEFAULT_TARGETS = {"inventory": "0.9755", "dynamic": "0.93"}


@isolated
def prove(
    target: Number | None = None,
    capacity: CapacityRequest = "2..",
    *,
    valuations: str = "mhr",
    benchmark: str = "inventory",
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
    """Does static pricing earn `target` of the benchmark's best revenue, at each capacity?

    The benchmark is `inventory`, by default with the target 0.9755, or `dynamic`, by default with 0.93.

    `out` is written only if the answer is yes for all of them. Otherwise the certificates of the proved
    and refuted ranges and the worst counterexample go beside it.

    Without a `rule`, the paper's lemmas are used unless they are past `limits`, and then blocks.
    `quickest` turns to blocks as soon as the lemmas would take more than a few seconds.
    """
    asked, workers, limits = parse_capacities(capacity), Workers(jobs, scheduler), parse_limits(limits)
    rule = None if rule is None else parse_choice(rule, "rule", RULES)
    benchmark = parse_benchmark(benchmark)
    bound = parse_target(DEFAULT_TARGETS[benchmark] if target is None else target)
    goal = Goal(
        to_fmpq(bound),
        parse_valuations(valuations),
        parse_choice(solver, "solver", SOLVERS),
        rule if rule in CELL_RULES else None,
        explicit,
        parse_count(precision, "precision", MOST_PRECISION),
    )
    obstacle = goal.obstacle_to_blocks
    if rule == "blocks" and obstacle:
        raise InputError(f"rule: blocks do not go with {obstacle}")
    path = None if out is None else require_writable(out)
    if benchmark == "dynamic" and goal.alpha != 0:
        from certify.commands.prove_dynamic import prove_dynamic  # it loads NumPy and SciPy

        if obstacle:
            raise InputError(f"benchmark: dynamic does not go with {obstacle}")
        return prove_dynamic(bound, asked, goal.valuations, path, limits, workers, progress, goal.precision)
    plan = None if rule == "blocks" else plan_sweep(goal.bound, asked, limits)
    if plan is None or (not obstacle and (plan.refusal or (rule == "quickest" and not plan.is_quick))):
        aim = Target(goal.bound, goal.valuations, goal.precision)
        blocks = plan_blocks(goal.bound, asked, limits)
        if not blocks.refusal:
            # Those who did not ask for blocks still get a `system` counterexample wherever one can be made.
            largest_system = QUICK_CAPACITY if rule else min(limits.max_capacity, limits.max_work // 10)
            with Journal(("blocks", aim, asked, blocks), path) as journal:
                sweep = Sweep(workers, journal, progress)
                return prove_by_blocks(aim, asked, blocks, sweep, path, largest_system)
        if plan is None or (plan.refusal and asked.first > limits.max_capacity):
            raise InputError(blocks.refusal)
    # Theorem 1, for regular valuations, holds against either benchmark.
    if plan.refusal:
        return replace(refute_at_worst(goal, asked, plan, limits, path), benchmark=benchmark)
    with Journal(("prove", goal, asked), path) as journal:
        result = prove_by_lemmas(goal, asked, plan, Sweep(workers, journal, progress), path)
    return replace(result, benchmark=benchmark)
