"""Solves the sparse equations of a policy's Markov chain.

Direct factors fill in badly beyond two classes, and plain iteration stalls when service rates lie orders of
magnitude apart. So GMRES is preconditioned level by level: solve along the fastest class, average that class
out, and carry on with the chain of the others until it is small enough to factor.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, gmres, splu

from certify.pricing.solvers.curves import Floats

Matrix: TypeAlias = "sparse.csr_array[np.float64, tuple[int, int]]"
Step = Callable[[Floats], Floats]
Labels = NDArray[np.intp]

DIRECT_STATES = 1_500
DISCOUNT = 0.01  # of the slowest service rate; it makes the preconditioner's matrices regular
KRYLOV_SIZE = 60
RESTARTS = 4, 12  # in the first attempt, and in one that carries on from it for less accuracy


class Solution(NamedTuple):
    vector: Floats
    converged: bool


class ChainSolver:
    """Solves the equations of any policy on one state space. `outflow` is minus its chain's generator."""

    def __init__(self, counts: NDArray[np.int64], service_rates: Floats) -> None:
        self._discount = DISCOUNT * float(service_rates.min())
        self._lines: list[Labels] = []  # on each level, the states that differ in the fastest class alone
        counts = counts[:, np.argsort(service_rates)]
        while len(counts) > DIRECT_STATES and counts.shape[1] > 2:
            counts, line = np.unique(counts[:, :-1], axis=0, return_inverse=True)
            self._lines.append(line.ravel())

    def relative_values(self, outflow: Matrix, rewards: Floats) -> Solution:
        """Return values h, with h[0] = 0, such that rewards − outflow·h is nearly the same in every state."""
        found, converged = _gmres(
            lambda h: outflow @ (h - h[0]) + self._discount * h[0],
            self._preconditioner(outflow, "N"),
            rewards - np.median(rewards),
            accuracies=(1e-4, 0.1),
        )
        return Solution(found - float(found[0]), converged)

    def stationary(self, outflow: Matrix) -> Floats | None:
        """Return the stationary probability of each state, or None if the solve fails."""
        source = np.zeros(outflow.shape[0])
        source[0] = self._discount
        found, converged = _gmres(
            lambda p: outflow.T @ p + source * p.sum(),
            self._preconditioner(outflow, "T"),
            source,
            accuracies=(1e-12, 1e-7),  # with rates far apart, rounding alone can miss the first
        )
        return np.maximum(found, 0) if converged else None

    def _preconditioner(self, outflow: Matrix, side: Literal["N", "T"]) -> Step:
        shift = np.maximum(self._discount, 1e-14 * outflow.diagonal())
        return _cycle(sparse.csr_array(outflow + sparse.diags_array(shift)), self._lines, side)


def _solver(matrix: Matrix) -> Callable[[Floats, Literal["N", "T"]], Floats]:
    """Factor the matrix, and return a solver. The matrix is diagonally dominant, so it needs no pivoting."""
    factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return cast(Callable[[Floats, str], Floats], factors.solve)  # SciPy's stubs leave out the side


def _cycle(matrix: Matrix, lines: list[Labels], side: Literal["N", "T"]) -> Step:
    """Return a function that applies an approximate inverse of the matrix ("N") or of its transpose ("T")."""
    if not lines:
        exact = _solver(matrix)
        return lambda right: exact(right, side)
    line, entries, own = lines[0], matrix.tocoo(), np.arange(matrix.shape[0])
    inside = line[entries.row] == line[entries.col]
    along = _solver(sparse.csr_array((entries.data[inside], (entries.row[inside], entries.col[inside]))))
    time = along(np.ones(len(line)), "T")  # where the chain stays until it leaves the line
    average = sparse.csr_array((time / np.bincount(line, time)[line], (line, own)))
    spread = sparse.csr_array((np.ones(len(line)), (own, line)))
    coarse = _cycle(average @ matrix @ spread, lines[1:], side)
    forward, down, up = (matrix, average, spread) if side == "N" else (matrix.T, spread.T, average.T)

    def apply(right: Floats) -> Floats:
        found = along(right, side)
        found += np.asarray(up @ coarse(down @ (right - forward @ found)))
        return found + along(right - forward @ found, side)

    return apply


def _gmres(operator: Step, preconditioner: Step, right: Floats, accuracies: tuple[float, float]) -> Solution:
    """Run GMRES, preconditioned from the right so that it minimises the true residual."""
    size = len(right)
    product = LinearOperator((size, size), lambda x: operator(preconditioner(x)), dtype=np.float64)
    found = np.zeros(size)
    for accuracy, restarts in zip(accuracies, RESTARTS, strict=True):
        found, failure = gmres(product, right, found, rtol=accuracy, restart=KRYLOV_SIZE, maxiter=restarts)
        if not failure:
            break
    return Solution(preconditioner(found), not failure)
