"""The paper's dual program in CVXPY, solved by Clarabel."""

import warnings

import cvxpy as cp
import numpy as np
from flint import fmpq

from certify.search.arithmetic import Floats
from certify.search.model import Stuck

# A failed solve is tried again at these small distances, as fractions of the way to the nearer end.
NUDGES = (0.0, -1e-5, 1e-5, -1e-3, 1e-3, -1e-2, 1e-2, -5e-2)
TRIES_FOR_ACCURACY = 3
NEARLY_MHR = 1e-4  # nearer to α = 1, the exponential cone is more accurate than the true power cone


class ConicDual:
    """The dual program of one capacity. It is compiled once, with the carried load d as a parameter."""

    def __init__(self, capacity: int, alpha: fmpq) -> None:
        self.capacity = capacity
        self.d = cp.Parameter()
        # MHR is solved as the paper states it. With a power cone, loads are measured in units of C, which
        # keeps the numbers near 1: then s = u(C) + C^(−ξ)·s', and likewise b.
        xi, self.unit = float(1 - alpha), 1 if alpha == 1 else capacity
        self.origin, self.stretch = Floats().deformed_log(1 - alpha)(self.unit), self.unit**-xi
        a, self.b, self.s = cp.Variable(), cp.Variable(), cp.Variable(capacity)
        slack = (
            cp.multiply(np.arange(capacity + 1) / self.unit, cp.hstack([np.zeros(1), self.s]) - self.b) - a
        )
        constraints = [_at_least_psi(slack[:-1], self.s, xi), slack[-1] >= 0]
        self.problem = cp.Problem(cp.Maximize(a + self.b * self.d), constraints)

    def solve_near(self, d: float) -> tuple[float, list[float]]:
        """Return the slope b and the multipliers s of a line that touches I_C at or near d.

        An inaccurate solution is the last resort. It does no harm, since the caller computes the intercept a
        again.
        """
        solution = None
        for attempt, nudge in enumerate(NUDGES, 1):
            status = self._solve(d + nudge * min(d, self.capacity - d))
            if status in cp.settings.SOLUTION_PRESENT and np.isfinite(self.s.value).all():
                b, s = (self.origin + self.stretch * variable.value for variable in (self.b, self.s))
                solution = float(b), s.tolist()
            if solution is not None and (status == cp.OPTIMAL or attempt >= TRIES_FOR_ACCURACY):
                return solution
        raise Stuck(f"Clarabel failed at and around d = {d:.6g}")

    def _solve(self, d: float) -> str:
        self.d.value = d / self.unit
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                self.problem.solve(solver=cp.CLARABEL)
        except cp.SolverError:
            return str(cp.SOLVER_ERROR)
        return str(self.problem.status)


def _at_least_psi(slack: cp.Expression, s: cp.Expression, xi: float) -> cp.Constraint:
    """Return the constraint slack ≥ ψ(s) as a cone, for ξ = 1 − α."""
    alpha, ones = 1 - xi, np.ones(s.size)
    if abs(xi) < NEARLY_MHR:
        return cp.ExpCone(s - 1, ones, slack)
    base = (1 - xi * s) / alpha
    return cp.PowCone3D(slack, base, ones, xi) if xi > 0 else cp.PowCone3D(slack, ones, base, -xi / alpha)
