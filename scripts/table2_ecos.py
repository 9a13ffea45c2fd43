"""Tries whether failures of ECOS can give Table 2's low worst cases for exponential demand and the best Δ.

Needs `pip install ecos`. The authors' program skips a Δ where its solve fails. This counts as a failure
either an error alone, or also a rate that is not positive, which has no price.
"""

import warnings
from collections.abc import Callable, Iterable
from functools import cache

import click
import cvxpy as cp
import numpy as np

from certify.audit.evidence.sampling import SEED, SIZES
from certify.audit.evidence.simulation import GRID_POINTS, SYSTEMS, Floats, Systems, draw, ratios


class FluidProgram:
    def __init__(self, classes: int) -> None:
        self.rate, self.budget = cp.Variable(classes), cp.Parameter()
        self.a = cp.Parameter(classes, nonneg=True)
        self.linear, self.duration = cp.Parameter(classes), cp.Parameter(classes)
        self.problem = cp.Problem(
            cp.Maximize(self.linear @ self.rate + self.a @ cp.entr(self.rate)),
            [self.rate >= 0, self.duration @ self.rate <= self.budget],
        )

    def rates(self, a: Floats, b: Floats, mu: Floats, budget: float) -> Floats | None:
        self.a.value, self.linear.value = a, a * np.log(b / a)
        self.duration.value, self.budget.value = 1 / mu, budget
        try:
            self.problem.solve(solver="ECOS")
        except cp.SolverError:
            return None
        found: Floats | None = self.rate.value
        return found


def best_revenues(program: FluidProgram, systems: Systems, n: int, top: float, peak: float) -> list[float]:
    """Under each meaning of failure. The revenue has one peak, so its nearest successes decide."""
    a, b, mu = systems.a[n], systems.b[n], systems.mu[n]
    solved = cache(lambda budget: program.rates(a, b, mu, budget))

    def first_success(budgets: Iterable[float], usable: Callable[[Floats], bool]) -> float:
        for budget in budgets:
            if (rate := solved(budget)) is not None and usable(rate):
                rate = np.maximum(rate, 1e-300)
                blocking = systems.blocking(np.array([rate @ (1 / mu)]))[0]
                return float(a * rate @ np.log(b / a / rate) * (1 - blocking))
        return 0.0

    grid = np.sort([*np.linspace(0, top, GRID_POINTS)[1:], systems.capacity])
    sides = grid[grid <= peak][::-1], grid[grid > peak]
    meanings: list[Callable[[Floats], bool]] = [lambda rate: True, lambda rate: bool(rate.min() > 0)]
    return [max(first_success(side, usable) for side in sides) for usable in meanings]


@click.command(help=__doc__)
@click.option("--experiments", type=click.IntRange(1), default=3, show_default=True)
def main(experiments: int) -> None:
    if "ECOS" not in cp.installed_solvers():
        raise click.ClickException("ECOS is not installed: pip install ecos")
    warnings.filterwarnings("ignore", "Solution may be inaccurate")
    click.echo("M, C: each experiment's worst case (and the average), skipping errors | and bad rates")
    for size in SIZES:
        program, generator, shares = FluidProgram(size[0]), np.random.default_rng([SEED, 1, *size]), []
        for _ in range(experiments):
            systems = draw("exponential", *size, generator)
            exact, tops = ratios(systems), systems.authors_top()
            found = [best_revenues(program, systems, n, tops[n], exact.best_load[n]) for n in range(SYSTEMS)]
            shares.append(100 * np.array(found).T / exact.best_revenue)
        columns = (
            f"{' '.join(f'{least:.2f}' for least in np.sort(sample.min(axis=1)))} ({sample.mean():.3f})"
            for sample in np.swapaxes(shares, 0, 1)
        )
        click.echo(f"{size[0]}, {size[1]}: {' | '.join(columns)}")


if __name__ == "__main__":
    main()
