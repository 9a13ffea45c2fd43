"""Runs the paper's Algorithm 1 on a stretch of consecutive cells, in one capacity's uniform grid."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from flint import fmpq

from certify.check.lower_bound.format import Entry, Line
from certify.check.lower_bound.spans import Span, check_span
from certify.check.verdict import NotVerified
from certify.errors import UndecidedError
from certify.search.arithmetic import Floats, working_to
from certify.search.lower_bound.tangents import NewtonDual
from certify.search.lower_bound.writer import line_json
from certify.search.model import Model, Stuck, high_range_start
from certify.search.writer import compact

MILLION = 10**6  # the paper rounds b and s to six decimals, and takes a millionth off a
A_SCALE, D_SCALE = 10**9, 10**12  # a and the grid points must be rational too


class Dual(Protocol):
    def solve_near(self, d: float) -> tuple[float, list[float]]: ...


@dataclass(frozen=True)
class Grid:
    capacity: int
    intervals: int  # 0 if Lemma 12 leaves nothing to cover
    low: int  # the two ends, in units of 1/D_SCALE, rounded outwards
    high: int

    @classmethod
    def spanning(cls, capacity: int, target: fmpq, intervals: int) -> "Grid":
        high = max(1, int((high_range_start(capacity, target) * D_SCALE).ceil()))
        with working_to(20) as arithmetic:
            end = arithmetic.of(fmpq(high, D_SCALE))
            reach = Model(capacity, fmpq(1), arithmetic).low_range_end(arithmetic.of(target), end)
            low = high if reach is end else int((arithmetic.rational(reach) * D_SCALE).floor())
        return cls(capacity, min(intervals, high - low), low, high)

    @property
    def start(self) -> fmpq:
        return fmpq(self.low, D_SCALE)

    def point(self, index: int) -> int:
        return self.low + (self.high - self.low) * index // self.intervals


@dataclass(frozen=True)
class Stretch:
    grid: Grid
    cells: range

    def __str__(self) -> str:
        return f"{self.grid.capacity}:{self.cells.start}"


@dataclass(frozen=True)
class Settings:
    target: fmpq
    solver: str
    explicit: bool
    writing: bool


@dataclass(frozen=True)
class CheckedStretch:
    span: Span
    record: list[list[int]]  # for each cell: a and b, then s if explicit, as multiples of their last decimal
    text: str  # the lines as JSON, if a certificate is being written


def run_stretch(settings: Settings, stretch: Stretch, record: Any = None) -> CheckedStretch:
    """Return the checked stretch. It is taken from the journal's record if the checker accepts that."""
    with suppress(
        NotVerified, ArithmeticError, LookupError, TypeError, ValueError
    ):  # no record, or a bad one
        return _check(settings, stretch, record)
    try:
        return _check(settings, stretch, _solve(settings, stretch))
    except (NotVerified, ArithmeticError) as error:
        raise UndecidedError(
            f"C = {stretch.grid.capacity}, from cell {stretch.cells.start + 1}: {error}"
        ) from None


def _solve(settings: Settings, stretch: Stretch) -> list[list[int]]:
    grid, dual = stretch.grid, _dual(settings.solver, stretch.grid)
    solutions = [dual.solve_near((grid.point(n) + grid.point(n + 1)) / (2 * D_SCALE)) for n in stretch.cells]
    b_units = np.rint(np.array([[b] for b, _ in solutions]) * MILLION)
    s_units = np.rint(np.array([s for _, s in solutions]) * MILLION)
    room = np.arange(grid.capacity + 1) * (np.pad(s_units, ((0, 0), (1, 0))) - b_units) / MILLION
    room[:, :-1] -= np.exp(s_units / MILLION - 1)
    a_units = np.floor((room.min(axis=1, keepdims=True) - 1 / MILLION) * A_SCALE)
    columns = [a_units, b_units, s_units] if settings.explicit else [a_units, b_units]
    return [list(map(int, row)) for row in np.hstack(columns).tolist()]


def _dual(solver: str, grid: Grid) -> Dual:
    if solver == "newton":
        return NewtonDual(grid.capacity, max((grid.high - grid.low) / grid.intervals / D_SCALE / 1_000, 1e-7))
    from certify.search.conic import ConicDual  # CVXPY is slow to import

    return ConicDual(grid.capacity, fmpq(1))


def _check(settings: Settings, stretch: Stretch, rows: list[list[int]]) -> CheckedStretch:
    """Estimate the least of the cells' bounds in floats, and have the checker prove it in every cell."""
    grid, floats = stretch.grid, Floats()
    model, least, lines = Model(grid.capacity, fmpq(1), floats), 1.0, []
    left = grid.point(stretch.cells.start)
    for cell, (a, b, *s) in zip(stretch.cells, rows, strict=True):
        right = grid.point(cell + 1)
        load = floats.exp(b / MILLION + a * D_SCALE / (A_SCALE * left))
        least = min(least, model.carried(load) * D_SCALE / right)
        multipliers = tuple(fmpq(value, MILLION) for value in s) if settings.explicit else None
        lines.append(Line(fmpq(a, A_SCALE), fmpq(b, MILLION), multipliers, (fmpq(right, D_SCALE),)))
        left = right
    if not least > 0:
        raise Stuck("the grid is too coarse to give a positive bound")
    bound = min(settings.target, floats.round_down(least * (1 - floats.unit), -1))
    span = check_span(
        Entry(grid.capacity, bound, fmpq(grid.point(stretch.cells.start), D_SCALE), tuple(lines))
    )
    return CheckedStretch(
        span, rows, ",\n".join(map(compact, map(line_json, lines))) if settings.writing else ""
    )
