"""Computes the checker's sweep in floats, with its gradient. docs/dynamic.md defines the symbols.

The value W of a state depends on its own value one step earlier, and on the next fuller state's at both
steps. So the grid is stored by diagonals, which makes each row one array operation. Row d and column m hold
W_{C−m} after d − m steps. Where a diagonal leaves the grid, it meets an extra stage in which W does not move.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

JITTER = 1e-4  # far more than any checker's rounding


class Coefficients(NamedTuple):
    """For each stage, in the order of τ: h·φ(Δ) = exp(slope·Δ + offset), and h·η = least."""

    slope: Floats
    offset: Floats
    least: Floats


class Grid:
    """The sweeps of one capacity through `stages` stages of `steps` steps each."""

    def __init__(self, capacity: int, stages: int, steps: int) -> None:
        self.capacity, self.stages, self.steps = capacity, stages, steps
        self._stage_of_step = np.repeat(np.arange(stages)[::-1], steps)
        idle = np.full(capacity, stages)
        padded = np.concatenate([idle[1:], self._stage_of_step, idle[1:]])
        # Row d − 2 and column m − 1 name the stage of the step that makes row d and column m of W.
        self._stage = np.lib.stride_tricks.sliding_window_view(padded, capacity)[:, ::-1].copy()
        # Too few steps make a sweep unstable, which can go unseen while neighbouring states round alike.
        self._jitter = JITTER * np.sin(np.arange(self._stage.size) ** 2.0).reshape(self._stage.shape)

    def value(self, coefficients: Coefficients) -> float:
        """Return W_0 at τ = 0, or infinity if the sweep diverges or magnifies a small disturbance."""
        with np.errstate(all="ignore"):
            value, disturbed = (
                float(self._forward(coefficients, self._spread(coefficients, jitter), 0.0)[-1, -1])
                for jitter in (False, True)
            )
        return value if abs(disturbed - value) <= JITTER else np.inf

    def value_and_gradient(self, coefficients: Coefficients, smoothing: float) -> tuple[float, Floats]:
        """Return W_0 of the disturbed sweep, and its gradient in the coefficients.

        The corner of max(η, φ) is rounded off over a width of `smoothing`·η.
        """
        with np.errstate(all="ignore"):
            spread = self._spread(coefficients, jitter=True)
            w = self._forward(coefficients, spread, smoothing)
            if not np.isfinite(w[-1, -1]):
                return np.inf, np.zeros((3, self.stages))
            return float(w[-1, -1]), self._backward(w, spread, smoothing)

    def _spread(self, coefficients: Coefficients, jitter: bool) -> Coefficients:
        slope, offset, least = (
            np.append(values, idle)[self._stage]
            for values, idle in zip(coefficients, (0.0, -np.inf, 0.0), strict=True)
        )
        return Coefficients(slope, offset + self._jitter if jitter else offset, least)

    def _forward(self, coefficients: Coefficients, spread: Coefficients, smoothing: float) -> Floats:
        w = np.zeros((len(self._stage) + 2, self.capacity + 1))
        w[: len(self._stage_of_step), 0] = -np.cumsum(coefficients.least[self._stage_of_step][::-1])[::-1]
        own, fuller = w[:, 1:], w[:, :-1]
        rows = zip(own[2:], own[1:], fuller, fuller[1:], *spread, smoothing * spread.least, strict=False)
        for new, here, above, new_above, slope, offset, least, width in rows:
            first = np.exp(slope * (above - here) + offset)
            middle = here + (first + least + np.hypot(first - least, width)) * 0.5
            np.maximum(middle, here + np.exp(slope * (new_above - middle) + offset), out=new)
        return w

    def _backward(self, w: Floats, spread: Coefficients, smoothing: float) -> Floats:
        slope, offset, least = spread
        here = w[1:-1, 1:]
        first_gap = w[:-2, :-1] - here
        first = np.exp(slope * first_gap + offset)
        distance = np.hypot(first - least, smoothing * least) + np.finfo(float).tiny
        rise = (first + least + distance) * 0.5
        second_gap = w[1:-1, :-1] - here - rise
        second = np.exp(slope * second_gap + offset)

        # The slope of each new W in the step's two exponents, and in `least`.
        share = (1 + (first - least) / distance) * 0.5
        by_second = np.where(second > rise, second, 0.0)
        by_rise = np.where(second > rise, -second * slope, 1.0)
        by_first = by_rise * share * first
        by_least = by_rise * (1 - share + 0.5 * smoothing**2 * least / distance)

        adjoint = np.zeros_like(w)
        adjoint[-1, -1] = 1
        own, fuller = adjoint[::-1, 1:], adjoint[::-1, :-1]
        to_above, to_new_above = (by_first * slope)[::-1], (by_second * slope)[::-1]
        shares = 1 - to_above - to_new_above, to_above, to_new_above
        rows = zip(own, own[1:], fuller[2:], fuller[1:], *shares, strict=False)
        for new, old, above, new_above, kept, up, across in rows:
            old += kept * new
            above += up * new
            new_above += across * new

        parts = by_first * first_gap + by_second * second_gap, by_first + by_second, by_least
        stage, weight = self._stage.ravel(), adjoint[2:, 1:]
        sums = [np.bincount(stage, (weight * part).ravel())[: self.stages] for part in parts]
        gradient = np.array(sums, dtype=float)
        # W_C is minus the sum of `least` over the steps still to come.
        gradient[2] -= np.bincount(self._stage_of_step, np.cumsum(adjoint[: len(self._stage_of_step), 0]))
        return gradient
