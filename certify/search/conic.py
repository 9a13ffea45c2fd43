"""The paper's dual program in CVXPY, solved by Clarabel."""

import warnings

import cvxpy as cp
import numpy as np
from flint import fmpq

from certify.search.model import Stuck

# A failed solve is tried again at these small distances, as fractions of the way to the nearer end.
NUDGES = (0.0, -1e-5, 1e-5, -1e-3, 1e-3, -1e-2, 1e-2, -5e-2)


class ConicDual:
    """Compiled once for a capacity, with d as a parameter."""

    def __init__(self, capacity: int, alpha: fmpq) -> None:
        self.capacity = capacity
        self.d = cp.Parameter()
        a, self.b, self.s = cp.Variable(), cp.Variable(), cp.Variable(capacity)
        slack = cp.multiply(np.arange(capacity + 1), cp.hstack([np.zeros(1), self.s]) - self.b) - a
        constraints = [_at_least_psi(slack[:-1], self.s, float(alpha)), slack[-1] >= 0]
        self.problem = cp.Problem(cp.Maximize(a + self.b * self.d), constraints)

    def solve_near(self, d: float) -> tuple[float, list[float]]:
        """b and s. An inaccurate solution will do, since the caller recomputes a."""
        for nudge in NUDGES:
            self.d.value = d + nudge * min(d, self.capacity - d)
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    self.problem.solve(solver=cp.CLARABEL)
            except cp.SolverError:
                continue
            if self.problem.status in cp.settings.SOLUTION_PRESENT and np.isfinite(self.s.value).all():
                return float(self.b.value), self.s.value.tolist()
        raise Stuck(f"Clarabel failed at and around d = {d:.6g}")


def _at_least_psi(slack: cp.Expression, s: cp.Expression, alpha: float) -> cp.Constraint:
    xi, ones = 1 - alpha, np.ones(s.size)
    if xi == 0:
        return cp.ExpCone(s - 1, ones, slack)
    base = (1 - xi * s) / alpha
    return cp.PowCone3D(slack, base, ones, xi) if xi > 0 else cp.PowCone3D(slack, ones, base, -xi / alpha)
