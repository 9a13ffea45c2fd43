"""Evidence for Table 2: the experiment repeated, and the range that chance allows each cell."""

import math
from fractions import Fraction
from functools import partial
from itertools import product
from statistics import NormalDist

import numpy as np

from certify.audit.bench import Bench, once
from certify.audit.evidence.simulation import DEMANDS, GRID_POINTS, SYSTEMS, Floats, draw, ratios
from certify.audit.evidence.spot_checks import level
from certify.audit.evidence.values import Evidence, Value
from certify.exact import lower_text
from certify.sweep.workers import Workers

SIZES = tuple(product((5, 10, 15, 20), (5, 10, 15, 20)))  # (M, C)
SEED = 2302_11723
EXPERIMENTS, FULL_EXPERIMENTS = 4, 100
CHANCE = 1e-4  # of a faithful cell falling outside its range, on each side
TAIL = 20  # the lowest ratios, from which the tail is extrapolated


def size_label(classes: int, capacity: int) -> str:
    return f"M = {classes}, C = {capacity}"


def column(bench: Bench, demand: str, policy: str, statistic: str) -> Evidence:
    cells, load = _half(bench, demand)
    values = {size_label(*size): cells[size][policy, statistic] for size in SIZES}
    notes = [
        f"{_experiments(bench)} seeded experiments of {SYSTEMS:,} systems for each size. Ours is their mean, "
        "with one experiment's standard deviation. A cell differs if chance would put it so far out "
        f"less than once in {round(1 / CHANCE):,} times, allowing one unit in its last printed place."
    ]
    if (policy, statistic) == ("best", "worst"):
        capacities = sorted({capacity for _, capacity in SIZES})
        floors = ", ".join(f"{lower_text(100 * grid_floor(one), 2)}% at C = {one}" for one in capacities)
        notes.append(
            f"Whatever the sample, the grid of {GRID_POINTS} points earns at least {floors}, if the best "
            f"static load is at most 3C (docs/audit.md). The largest in our samples is {load:.2f}C."
        )
    return Evidence("reproduced", values, tuple(notes))


def worst_fluid_cell(bench: Bench) -> Evidence:
    cells = [cell["fluid", "worst"] for demand in DEMANDS for cell in _half(bench, demand)[0].values()]
    least = min(cells, key=lambda cell: cell.estimate or 0)
    return Evidence("reproduced", {"": least}, ("The least of our worst cases with Delta = C.",))


def grid_floor(capacity: int) -> Fraction:
    """The next Δ above the best load offers no less revenue, and loses at most one step's service level."""
    levels = [level(capacity, Fraction(3 * capacity * n, GRID_POINTS - 1)) for n in range(GRID_POINTS)]
    return min(levels[n + 1] / levels[n] for n in range(GRID_POINTS - 1))


def _experiments(bench: Bench) -> int:
    return FULL_EXPERIMENTS if bench.full else EXPERIMENTS


Cells = dict[tuple[str, str], Value]  # by policy and statistic


@once
def _half(bench: Bench, demand: str) -> tuple[dict[tuple[int, int], Cells], float]:
    """The cells of each size, and the largest best load over C."""
    results = list(Workers(bench.jobs).map(partial(simulate, demand, _experiments(bench)), SIZES, len(SIZES)))
    return dict(zip(SIZES, (cells for cells, _ in results), strict=True)), max(load for _, load in results)


def simulate(demand: str, experiments: int, size: tuple[int, int]) -> tuple[Cells, float]:
    generator = np.random.default_rng([SEED, DEMANDS.index(demand), *size])
    runs = [ratios(draw(demand, *size, generator)) for _ in range(experiments)]
    samples = {"fluid": np.array([run.fluid for run in runs]), "best": np.array([run.best for run in runs])}
    cells = {
        (policy, name): statistic(sample)
        for policy, sample in samples.items()
        for name, statistic in (("worst", worst), ("average", average))
    }
    return cells, float(max(run.best_load.max() for run in runs)) / size[1]


def average(sample: Floats) -> Value:
    """`sample` has one row for each experiment. The range allows for the error in our own mean."""
    mean, spread = float(sample.mean()), float(sample.std(ddof=1)) / math.sqrt(SYSTEMS)
    reach = -NormalDist().inv_cdf(CHANCE) * spread * math.sqrt(1 + 1 / len(sample))
    return Value(Fraction(mean - reach), Fraction(mean + reach), mean, spread)


def worst(sample: Floats) -> Value:
    """A minimum is far from normal, so its range comes from ranks above and an exponential tail below."""
    pooled, minima = np.sort(sample, axis=None), sample.min(axis=1)
    # Our k lowest ratios all lie below a fresh experiment's minimum with a chance of at most share^k.
    share = len(sample) / (len(sample) + 1)
    highest = pooled[math.ceil(math.log(CHANCE) / math.log(share)) - 1]
    lowest = pooled[0] + math.log(CHANCE) * (pooled[TAIL] - pooled[:TAIL].mean())
    return Value(
        Fraction(float(lowest)), Fraction(float(highest)), float(minima.mean()), float(minima.std(ddof=1))
    )
