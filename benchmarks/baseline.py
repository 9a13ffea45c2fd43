"""The paper's method: one parametrised CVXPY and Clarabel solve for each of 1,275,400 cells."""

import random
import warnings
from contextlib import suppress
from fractions import Fraction
from time import process_time

import cvxpy as cp
import numpy as np
from flint import fmpq

from certify.exact import to_fmpq
from certify.paper import ALGORITHM_LAST_CAPACITY, ALGORITHM_TARGET, algorithm_intervals
from certify.search.conic import ConicDual
from certify.search.lower_bound.grid import D_SCALE, Grid

# Capacity, and cells to time there; the cost at the others is interpolated.
SAMPLE = {2: 40, 12: 40, 25: 40, 40: 30, 60: 30, 80: 30, 100: 30, 250: 10, 500: 8, 750: 6, 974: 6}


def estimated_seconds(seed: int) -> float:
    """The solves alone. Compiling, rounding and checking are left out, in the baseline's favour."""
    generator = random.Random(seed)
    costs = [_seconds_per_solve(capacity, cells, generator) for capacity, cells in SAMPLE.items()]
    capacities = range(2, ALGORITHM_LAST_CAPACITY + 1)
    return float(np.interp(capacities, list(SAMPLE), costs) @ list(map(algorithm_intervals, capacities)))


def _seconds_per_solve(capacity: int, cells: int, generator: random.Random) -> float:
    grid = Grid.spanning(capacity, to_fmpq(Fraction(ALGORITHM_TARGET)), algorithm_intervals(capacity))
    dual = ConicDual(capacity, fmpq(1))
    dual.solve_near(0.9 * capacity)  # compiles it
    started = process_time()
    for cell in sorted(generator.sample(range(grid.intervals), cells)):
        dual.d.value = (grid.point(cell) + grid.point(cell + 1)) / (2 * D_SCALE)
        with warnings.catch_warnings(action="ignore"), suppress(cp.SolverError):
            dual.problem.solve(solver=cp.CLARABEL)
    return (process_time() - started) / cells
