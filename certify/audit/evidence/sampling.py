"""Evidence for Table 2: the experiment repeated, and the range that chance allows each cell."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product
from statistics import NormalDist

import numpy as np

from certify.audit.context import AuditContext, once
from certify.audit.evidence.authors_filter import authors_benchmark
from certify.audit.evidence.simulation import DEMANDS, GRID_POINTS, SYSTEMS, Floats, draw, ratios
from certify.audit.evidence.spot_checks import level
from certify.audit.evidence.values import Evidence, Method, Value
from certify.exact import lower_text
from certify.jobs.workers import Workers

SIZES = tuple(product((5, 10, 15, 20), (5, 10, 15, 20)))  # (M, C)
SEED = 2302_11723
EXPERIMENTS, FULL_EXPERIMENTS = 4, 100
OPTIMISED, FULL_OPTIMISED = 160, 2000  # systems of each size that L-BFGS-B is run on
CHANCE = 1e-4  # of a faithful cell falling outside its range, on each side
TAIL = 20  # the lowest ratios, from which the tail is extrapolated

DESCRIBED, GRID, FILTER = "the paper's description", "the authors' grid", "the authors' filter"
METHODS = {"linear": (DESCRIBED, GRID), "exponential": (DESCRIBED, GRID, FILTER)}
GRID_NOTE = (
    f"As described, {GRID_POINTS} values of Delta run from 0 to 3C. As programmed by the authors "
    "(github.com/Jiaqishi777/Pricing_reusable, commit d6a1940), they stop at the sum of b/(a mu) if that is "
    "less, and Delta = C is tried too."
)


def size_label(classes: int, capacity: int) -> str:
    return f"M = {classes}, C = {capacity}"


def column(context: AuditContext, demand: str, policy: str, statistic: str) -> Evidence:
    """The linear half is judged on the authors' grid, and the exponential half as the paper describes it."""
    half = _half(context, demand)
    methods = tuple(
        Method(name, {size_label(*size): half[size].cells[name, policy, statistic] for size in SIZES})
        for name in METHODS[demand]
    )
    notes = [
        f"{_experiments(context)} seeded experiments of {SYSTEMS:,} systems for each size. "
        "Ours is their mean, "
        "with one experiment's standard deviation. A cell differs if chance would put it so far out "
        f"less than once in {round(1 / CHANCE):,} times, allowing one unit in its last printed place. "
        "A star marks those that do.",
        GRID_NOTE,
    ]
    if demand == "linear":
        notes.append("For linear demand, the verdict uses the values as programmed.")
    else:
        kept = [size.kept[policy] for size in half.values()]
        notes.append(
            "For exponential demand the program also takes its best static revenue from SciPy's L-BFGS-B, "
            "and drops each system whose ratio is then above 1 or at most 0.6. This filter kept from "
            f"{min(kept):.0%} to {max(kept):.0%} of our systems, by size. We ran L-BFGS-B on "
            f"{_optimised(context):,} systems of each size; the others borrow its shortfall from a system of "
            "like ratio. We solve the fluid program exactly, where the program uses ECOS. For exponential "
            "demand, the verdict uses the values as described."
        )
    if (policy, statistic) == ("best", "worst"):
        capacities = sorted({capacity for _, capacity in SIZES})
        floors = ", ".join(f"{lower_text(100 * grid_floor(one), 2)}% at C = {one}" for one in capacities)
        load = max(size.largest_load for size in half.values())
        notes.append(
            f"Whatever the sample, the described grid earns at least {floors}, if the best static load is "
            f"at most 3C (docs/audit.md). The largest in our {demand} samples is {load:.2f}C."
        )
    judged = methods[-1] if demand == "linear" else methods[0]
    return Evidence("reproduced", judged.values, tuple(notes), methods=methods)


def worst_fluid_cell(context: AuditContext) -> Evidence:
    sizes = [size for demand in DEMANDS for size in _half(context, demand).values()]
    least = min((size.cells[DESCRIBED, "fluid", "worst"] for size in sizes), key=lambda c: c.estimate or 0)
    return Evidence("reproduced", {"": least}, ("The least of our worst cases with Delta = C.",))


def grid_floor(capacity: int) -> Fraction:
    """A lower bound on the share that the best Δ of the described grid earns (docs/audit.md, "Table 2")."""
    levels = [level(capacity, Fraction(3 * capacity * n, GRID_POINTS - 1)) for n in range(GRID_POINTS)]
    return min(levels[n + 1] / levels[n] for n in range(GRID_POINTS - 1))


def _experiments(context: AuditContext) -> int:
    return FULL_EXPERIMENTS if context.full else EXPERIMENTS


def _optimised(context: AuditContext) -> int:
    return FULL_OPTIMISED if context.full else OPTIMISED


@dataclass(frozen=True)
class Simulated:
    """The experiments at one size."""

    cells: dict[tuple[str, str, str], Value]  # by method, policy and statistic
    kept: dict[str, float]  # by policy, the share of systems that pass the authors' filter
    largest_load: float  # of a best static policy, over C


@once
def _half(context: AuditContext, demand: str) -> dict[tuple[int, int], Simulated]:
    task = partial(simulate, demand, _experiments(context), _optimised(context))
    return dict(zip(SIZES, Workers(context.jobs).map(task, SIZES, len(SIZES)), strict=True))


def simulate(demand: str, experiments: int, optimised: int, size: tuple[int, int]) -> Simulated:
    """Run the experiments at one size. All methods get the same systems, so chance cannot set them apart."""
    generator = np.random.default_rng([SEED, DEMANDS.index(demand), *size])
    draws = [draw(demand, *size, generator) for _ in range(experiments)]
    runs = [ratios(systems) for systems in draws]
    fluid = np.array([run.fluid for run in runs])
    samples = {
        DESCRIBED: {"fluid": fluid, "best": np.array([run.best for run in runs])},
        GRID: {"fluid": fluid, "best": np.array([run.on_authors_grid for run in runs])},
    }
    cells, kept = {}, {}
    for method, by_policy in samples.items():
        for policy, sample in by_policy.items():
            cells[method, policy, "worst"], cells[method, policy, "average"] = worst(sample), average(sample)
    if FILTER in METHODS[demand]:
        benchmark = authors_benchmark(draws, runs, optimised)
        for policy, exact in samples[GRID].items():
            sample = benchmark.filtered(exact)
            kept[policy] = float(np.isfinite(sample).mean())
            cells[FILTER, policy, "worst"] = worst(sample)
            cells[FILTER, policy, "average"] = average(sample, benchmark.doubt(sample))
    return Simulated(cells, kept, float(max(run.best_load.max() for run in runs)) / size[1])


def average(sample: Floats, doubt: float = 0.0) -> Value:
    """Return the range in which chance would put the average ratio of a fresh experiment.

    `sample` has one row for each experiment, and NaN for a system that was dropped.
    The range allows for the error in our own mean, and for a relative error `doubt` in its distance from 1.
    """
    kept = sample[np.isfinite(sample)]
    mean, spread = float(kept.mean()), float(kept.std(ddof=1)) / math.sqrt(len(kept) / len(sample))
    error = math.hypot(spread * math.sqrt(1 + 1 / len(sample)), doubt * (1 - mean))
    reach = -NormalDist().inv_cdf(CHANCE) * error
    return Value(Fraction(mean - reach), Fraction(mean + reach), mean, spread)


def worst(sample: Floats) -> Value:
    """Return the range in which chance would put the least ratio of a fresh experiment.

    A minimum is far from normal. The upper end comes from the ranks of our own lowest ratios, and the lower
    end from an exponential tail that is fitted to them.
    """
    pooled, minima = np.sort(sample, axis=None), np.nanmin(sample, axis=1)
    # Our k lowest ratios all lie below a fresh experiment's minimum with a chance of at most share^k.
    share = len(sample) / (len(sample) + 1)
    highest = pooled[math.ceil(math.log(CHANCE) / math.log(share)) - 1]
    lowest = pooled[0] + math.log(CHANCE) * (pooled[TAIL] - pooled[:TAIL].mean())
    return Value(
        Fraction(float(lowest)), Fraction(float(highest)), float(minima.mean()), float(minima.std(ddof=1))
    )
