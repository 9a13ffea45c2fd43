"""Computes the best revenue of fully dynamic prices when every service takes one unit of time.

There are C units, N = C + 1, and the demand is p = b − log v, where v is the rate of sales for each unit. By
docs/fixed-service.md, the best revenue for each unit is g = N·γ/C, where γ and s = log t solve

    γ = Σ_{k=1..C} W_k,        W_k + log W_k = s + i·(2πk/N − π),        s + γ = b − 1 + log(C/N).

The middle equation says that W_k is the principal value of Lambert's function at −t·exp(2πik/N). Newton's
method solves all these equations at once, in a few passes over the roots. Nothing here is a proof.
"""

import cmath
import math
from collections.abc import Callable
from typing import Any

from flint import acb, arb

from certify.search.arithmetic import PER_UNIT_FLOAT_DIGITS, Arithmetic, Floats, Num
from certify.search.model import MOST_STEPS, Stuck

Complex = Any  # complex or acb

# The constants of Iacono and Boyd's approximation to Lambert's function (2017).
_A = 2.036
_C = (math.exp(1 / _A) - 1 - math.sqrt(2) / _A) / (1 - math.exp(1 / _A) * math.log(2))
_B = math.sqrt(2) / _A + _C


def best_revenue(capacity: int, b: float) -> float:
    """Return the best revenue for each unit, in floats.

    With one unit the revenue is W(exp(b − 1)), and W(e) = 1:

    >>> round(best_revenue(1, 2.0), 12)
    1.0
    """
    return float(revenue_and_occupancy(capacity, b, None, Floats(PER_UNIT_FLOAT_DIGITS))[0])


def revenue_and_occupancy(capacity: int, b: Num, guess: Num, arithmetic: Arithmetic) -> tuple[Num, Num]:
    """Return the best revenue g for each unit, and dg/db, which is the mean share of the units that are busy.

    `guess` is a value near g, or None. The revenue has all the arithmetic's digits, and dg/db half of them.
    """
    n = capacity + 1
    total = float(b) - 1 + math.log(capacity / n)  # s + γ
    s = min(total, -1) + n ** (-2 / 3) if guess is None else total - float(guess) * capacity / n
    # Roots k and N − k are conjugate, so only the first half is kept.
    angles = [1j * math.pi * (2 * k / n - 1) for k in range(1, n // 2 + 1)]
    roots = _rough_roots(s, angles)
    for _ in range(MOST_STEPS):
        reach = abs(1 + roots[0]) ** 2 / 4  # the first root is the nearest to the branch point at −1
        roots, step, slope, error = _newton_step(n, roots, angles, s, total, cmath.log)
        s += step
        if error * error * n < 1e-15:
            break
        if abs(step) > min(reach, 0.5):
            roots = _rough_roots(s, angles)
    else:
        raise Stuck("the closed form did not converge")
    if isinstance(arithmetic, Floats):
        gamma = total - s if total - s > 0.01 else _sum_over_all(n, roots)  # whichever cancels less
    else:
        gamma, slope = _refined(n, roots, s, b, arithmetic)
    return arithmetic.point(gamma * n / capacity), arithmetic.point(slope / (1 + slope) * n / capacity)


def _refined(n: int, rough: list[complex], rough_s: float, b: arb, arithmetic: Arithmetic) -> tuple[arb, arb]:
    """Continue Newton's method in Arb from the solution in floats. Return γ and dγ/ds."""
    total, s, roots = b - 1 + (arb(n - 1) / n).log(), arb(rough_s), [acb(root) for root in rough]
    angles = [acb(0, arb.pi() * (2 * k - n) / n) for k in range(1, n // 2 + 1)]
    for _ in range(MOST_STEPS):
        roots, step, slope, error = _newton_step(n, roots, angles, s, total, lambda root: root.log())
        roots, s = [root.mid() for root in roots], (s + step).mid()
        if error * error * n < arithmetic.unit / 1_000:
            return total - s, slope
    raise Stuck("the closed form did not converge")


def _newton_step(
    n: int, roots: list[Complex], angles: list[Complex], s: Num, total: Num, log: Callable[[Complex], Complex]
) -> tuple[list[Complex], Num, Num, Num]:
    """Return the next roots, the step in s, the slope dγ/ds, and the size of the whole step."""
    slopes = [root / (1 + root) for root in roots]
    residuals = [s + angle - root - log(root) for root, angle in zip(roots, angles, strict=True)]
    roots = [root + slope * residual for root, slope, residual in zip(roots, slopes, residuals, strict=True)]
    slope_of_sum = _sum_over_all(n, slopes)
    step = (total - s - _sum_over_all(n, roots)) / (1 + slope_of_sum)
    roots = [root + slope * step for root, slope in zip(roots, slopes, strict=True)]
    return roots, step, slope_of_sum, abs(step) + max(map(abs, residuals))


def _sum_over_all(n: int, half: list[Complex]) -> Num:
    """Sum over k = 1 … C, given the terms up to N/2. If N is even, the last of them has no partner."""
    return 2 * sum(half).real - (half[-1].real if n % 2 == 0 else 0)


def _rough_roots(s: float, angles: list[complex]) -> list[complex]:
    points = [cmath.exp(s + angle) for angle in angles]
    if s < -2:
        return [point / (1 + point) for point in points]
    radicals = [cmath.sqrt(1 + math.e * point) for point in points]
    return [_A * cmath.log((1 + _B * y) / (1 + _C * cmath.log(1 + y))) - 1 for y in radicals]
