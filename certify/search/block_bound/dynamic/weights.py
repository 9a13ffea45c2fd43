"""Fits the weights κ, ρ and η of one line against fully dynamic prices (docs/dynamic.md).

Any weights give a valid line, so the fit may stop at any time. It varies a *shape*, which has four numbers
for each stage: the logarithms of its length and of ρ, and the parts of κ and η that are proportional to ρ.
Each shape gives weights whose lengths sum to 1, whose mean ρ is 1, and whose mean κ is b.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from certify.exact import exact_text
from certify.search.block_bound.dynamic.sweep import Coefficients, Floats, Grid
from certify.search.writer import Json

STAGES = 12
WEIGHT_UNIT, LINE_UNIT = 10**4, 10**6  # the denominators of the weights, and of b and g
SMOOTHING = 0.02
MOST_SWEEPS = 60  # for one fit
DIVERGED = 3.0  # a sweep that ends this many times above the static revenue
COMPLEX_STEP = 1e-30


@dataclass(frozen=True)
class Demand:
    """The demand b − log v, with its best fixed rate and the revenue at that rate."""

    b: float
    rate: float
    static: float


@dataclass(frozen=True)
class Fit:
    """A line that the sweep proves in floats, with every number as it will be written."""

    b: Fraction
    g: Fraction
    stages: list[Json]
    shape: Floats

    def value_at(self, b: float) -> float:
        """Return the line's g, raised to make up for the rounding of its own b down from this one."""
        return float(self.g) + max(b - float(self.b), 0)


def fit_line(grid: Grid, demand: Demand, enough: float, hint: Floats | None = None) -> Fit | None:
    """Return the line with the least g found, or the first whose g is at most `enough`.

    `hint` is a shape to start from. The result is None if every sweep diverges.
    """
    guesses = [_rounded(grid, demand, shape) for shape in (_first_shapes() if hint is None else [hint])]
    fits = [fit for fit in guesses if fit is not None]
    if not fits:
        return None if hint is None else fit_line(grid, demand, enough)
    best = min(fits, key=lambda fit: fit.value_at(demand.b))

    def keep_best(xk: Floats) -> None:
        nonlocal best
        fit = _rounded(grid, demand, xk)
        if fit is not None and fit.value_at(demand.b) < best.value_at(demand.b):
            best = fit
        if best.value_at(demand.b) <= enough:
            raise StopIteration

    if best.value_at(demand.b) > enough:
        minimize(
            partial(_loss, grid, demand),
            best.shape,
            jac=True,
            method="L-BFGS-B",
            callback=keep_best,
            options={"maxfun": MOST_SWEEPS, "maxcor": 30, "ftol": 3e-6},
        )
    return best


def _first_shapes() -> list[Floats]:
    """Return shapes to start from. A constant ρ needs the fewest steps, and a steep one is the best."""
    position = (np.arange(STAGES) + 0.5) / STAGES
    return [
        np.concatenate([-shrink * position, rise * position, np.zeros(STAGES), np.full(STAGES, 0.6)])
        for rise, shrink in ((0, 1.5), (1, 1.5), (2, 1.5), (3, 1.5), (3, 3), (4, 3))
    ]


def _weights(demand: Demand, shape: NDArray[Any]) -> NDArray[Any]:
    """Return the lengths, ρ, κ and η of a shape. Its leading axes and any imaginary part are kept."""
    log_length, log_rho, level, share = np.split(shape, 4, axis=-1)
    length = np.exp(log_length) / np.exp(log_length).sum(-1, keepdims=True)
    rho = np.exp(log_rho) / (length * np.exp(log_rho)).sum(-1, keepdims=True)
    kappa = rho * (level + 1 + math.log(demand.rate))
    return np.array([length, rho, kappa + demand.b - (length * kappa).sum(-1, keepdims=True), rho * share])


def _coefficients(grid: Grid, weights: NDArray[Any]) -> NDArray[Any]:
    length, rho, kappa, eta = weights
    h = length / grid.steps
    return np.array([grid.capacity / rho, kappa / rho - 1 + np.log(h * rho), h * eta])


def _loss(grid: Grid, demand: Demand, shape: Floats) -> tuple[float, Floats]:
    """Return 100·log(g/static) and its gradient. The coefficients are differentiated by a complex step."""
    with np.errstate(all="ignore"):
        stepped = _coefficients(grid, _weights(demand, shape + COMPLEX_STEP * 1j * np.eye(len(shape))))
        g, slopes = grid.value_and_gradient(Coefficients(*stepped[:, 0].real), SMOOTHING)
        gradient = (stepped.imag * slopes[:, None]).sum((0, 2)) / COMPLEX_STEP
    if not (0 < g < DIVERGED * demand.static and np.isfinite(gradient).all()):
        return 100 * math.log(DIVERGED), np.zeros_like(shape)
    return 100 * math.log(g / demand.static), 100 * gradient / g


def _rounded(grid: Grid, demand: Demand, shape: Floats) -> Fit | None:
    """Round the weights as they will be written, and return their line, or None if their sweep diverges."""
    with np.errstate(all="ignore"):
        units = np.rint(_weights(demand, shape) * WEIGHT_UNIT)
    if not (np.abs(units) < 1e12).all():
        return None
    units[:2] = np.maximum(units[:2], 1)
    units[0, units[0].argmax()] += WEIGHT_UNIT - units[0].sum()
    value = grid.value(Coefficients(*_coefficients(grid, units / WEIGHT_UNIT)))
    if not value < DIVERGED * demand.static:
        return None
    rows = [[int(number) for number in row] for row in units.T]
    rho, kappa = (sum(row[0] * row[column] for row in rows) for column in (1, 2))
    b = Fraction(kappa * LINE_UNIT // rho, LINE_UNIT)
    g = Fraction(math.ceil(value * WEIGHT_UNIT**2 / rho * LINE_UNIT) + 1, LINE_UNIT)
    return Fit(b, g, [_stage_json(row, grid.steps) for row in rows], shape.copy())


def _stage_json(units: list[int], steps: int) -> Json:
    length, rho, kappa, eta = (exact_text(Fraction(number, WEIGHT_UNIT)) for number in units)
    return {"length": length, "steps": steps, "rho": rho, "kappa": kappa, "eta": eta}
