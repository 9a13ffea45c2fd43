"""The polynomials U_n whose policy earns most, in floats (docs/dynamic.md).

The boundary match makes each level's coefficients a prefix of the top level's, so those are the unknowns.
"""

from dataclasses import dataclass

import clarabel
import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from certify.check.fixed_service.bernstein import Index, indices

Vector = NDArray[np.float64]

MOST_ROUNDS = 8
FITTED = 0.05  # a fit that moves no coefficient by more than this share is good enough to scale by
SETTLED = 2e-3  # Newton's next step would be near the square of this
# Coefficients stay positive, by keeping a share of their last value in the fit, and of the fit after it.
LEAST_STEP, LEAST_SHARE = 0.2, 0.02


@dataclass(frozen=True)
class DriftCondition:
    """gains·u ≥ g·values·u, with a row for each index of each level."""

    gains: sparse.csr_array
    values: sparse.csr_array

    def revenue(self, coefficients: Vector) -> float:
        """The greatest g that these coefficients prove."""
        return float(((self.gains @ coefficients) / (self.values @ coefficients)).min())

    def slack(self, revenue: float, scale: Vector) -> sparse.csr_array:
        """Maps u/scale to each row's slack, as a share of the row's value at `scale`."""
        rows, columns = sparse.diags_array(1 / (self.values @ scale)), sparse.diags_array(scale)
        return sparse.csr_array(rows @ (self.gains - revenue * self.values) @ columns)


def drift_condition(capacity: int, degree: int, base_rate: float, decay: float) -> DriftCondition:
    top = {k: column for column, k in enumerate(indices(capacity, degree))}

    def column_of(k: Index) -> int:
        return top[(0,) * (capacity + 1 - len(k)) + k]

    def moved(k: Index, source: int, to: int) -> Index:
        return tuple(k_i - (i == source) + (i == to) for i, k_i in enumerate(k))

    states = [(busy, k) for busy in range(capacity + 1) for k in indices(busy, degree)]
    entries = []
    for row, (busy, k) in enumerate(states):
        terms = [(k, busy * decay)]
        if busy < capacity:
            terms.append(((*k, 0), base_rate))
        for i, k_i in enumerate(k):
            if k_i:
                terms += [(moved(k, i, busy), k_i), (moved(k, i, 0), -k_i)]
        entries += [(weight, row, column_of(index)) for index, weight in terms]
    weights, rows, columns = map(np.array, zip(*entries, strict=True))
    return DriftCondition(
        sparse.csr_array((weights, (rows, columns)), shape=(len(states), len(top))),
        sparse.eye_array(len(top), format="csr")[np.array([column_of(k) for _, k in states])],
    )


def fit(condition: DriftCondition, revenue: float) -> tuple[Vector, float]:
    """The coefficients and g that come nearest to equality in every row, by Gauss and Newton's method.

    They prove little, but g is close to the best fully dynamic revenue, and they have the right sizes.
    """
    rows, unknowns = condition.values.shape
    coefficients = np.ones(unknowns)
    for _ in range(MOST_ROUNDS):
        slack = condition.slack(revenue, coefficients)
        # The first coefficient is U_0, which stays at 1; g takes its place among the unknowns.
        jacobian = sparse.hstack([sparse.csr_array(-np.ones((rows, 1))), slack[:, 1:]], format="csr")
        normal = (jacobian.T @ jacobian).toarray()
        step = linalg.solve(normal, -jacobian.T @ slack.sum(axis=1), assume_a="pos", overwrite_a=True)
        revenue += float(step[0])
        coefficients[1:] *= np.maximum(1 + step[1:], LEAST_STEP)
        if np.abs(step).max() < FITTED:
            break
    return coefficients, revenue


def best_coefficients(condition: DriftCondition, guess: float) -> Vector:
    """Newton's method on g, for the root of the greatest slack that every row can have at once."""
    scale, revenue = fit(condition, guess)
    tried = [scale]
    for _ in range(MOST_ROUNDS):
        shares, slack, weights = _widest_slack(condition.slack(revenue, scale))
        if not (shares.min() > 0 and np.isfinite(slack)):
            break
        tried.append(scale * shares)
        if abs(slack) < SETTLED:
            break
        revenue += slack / float(weights @ (condition.values @ shares))
    return max(tried, key=condition.revenue)


def _widest_slack(slack: sparse.csr_array) -> tuple[Vector, float, Vector]:
    """Maximise t with slack·y ≥ t, y_0 = 1 and y ≥ LEAST_SHARE. Gives y, t and the rows' multipliers."""
    rows, unknowns = slack.shape
    shares = sparse.eye_array(unknowns, unknowns + 1, format="csr")
    constraints = sparse.vstack(
        [shares[:1], sparse.hstack([-slack, sparse.csr_array(np.ones((rows, 1)))]), -shares], format="csc"
    )
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.direct_solve_method = False, 1, "faer"
    solution = clarabel.DefaultSolver(
        sparse.csc_array((unknowns + 1, unknowns + 1)),
        np.r_[np.zeros(unknowns), -1],
        constraints,
        np.r_[1, np.zeros(rows), np.full(unknowns, -LEAST_SHARE)],
        [clarabel.ZeroConeT(1), clarabel.NonnegativeConeT(rows + unknowns)],
        settings,
    ).solve()
    return np.array(solution.x[:-1]), solution.x[-1], np.array(solution.z[1 : rows + 1])
