"""The pricing cases of the benchmark. Every instance is seeded."""

from pathlib import Path
from time import process_time

import numpy as np

from certify.pricing import CustomerClass, Exponential, System, Uniform
from certify.pricing.solvers.curves import Floats
from certify.pricing.solvers.market import Market
from certify.pricing.solvers.static import best_static, pool_revenue

SEED = 2302
CLASSES = 20
CAPACITIES = (5, 10, 15, 20)
DELTA_POINTS = 100
ROUNDING = 1e-12  # two revenues that differ by less are the same


def write_cases(folder: Path) -> dict[str, Path]:
    """TOML files for `certify price`, by label."""
    rng = np.random.default_rng(SEED)
    exponential = '{ family = "exponential", mean = 1 }'
    cases = {
        "one class, C = 10,000": ("one-class", 10_000, [_class(0, 140_000, 1, exponential)]),
        "1,000 static classes": ("static-classes", 500, _random_classes(rng, 1_000, 500)),
        "20,825 states, 3 classes": ("states-3", 48, _random_classes(rng, 3, 48)),
        "18,564 states, 6 classes": ("states-6", 12, _random_classes(rng, 6, 12)),
    }
    for name, capacity, classes in cases.values():
        (folder / f"{name}.toml").write_text(f"capacity = {capacity}\n{''.join(classes)}", encoding="utf-8")
    return {label: folder / f"{name}.toml" for label, (name, _, _) in cases.items()}


def _random_classes(rng: np.random.Generator, classes: int, capacity: int) -> list[str]:
    """Service rates over four orders of magnitude, and several times more demand than fits."""
    entries = []
    for index, service_rate in enumerate(10 ** rng.uniform(-2, 2, classes)):
        worth = rng.uniform(1, 3) / service_rate
        valuation = (
            f'{{ family = "exponential", mean = {worth:.5g} }}',
            f'{{ family = "uniform", low = 0, high = {3 * worth:.5g} }}',
            f'{{ family = "logistic", location = {worth:.5g}, scale = {worth / 2:.5g} }}',
        )[index % 3]
        arrival_rate = rng.uniform(3, 9) * service_rate * capacity / classes
        entries.append(_class(index, arrival_rate, service_rate, valuation))
    return entries


def _class(index: int, arrival_rate: float, service_rate: float, valuation: str) -> str:
    return (
        f'\n[[class]]\nname = "class {index + 1}"\narrival_rate = {arrival_rate:.6g}\n'
        f"service_rate = {service_rate:.6g}\nvaluation = {valuation}\n"
    )


def static_search_against_delta_grid() -> tuple[float, float, bool]:
    """CPU seconds for our search and for the paper's grid of Δ, and whether ours was never worse.

    The instances are drawn as for the paper's Table 2. Both sides search only: neither writes a certificate.
    """
    rng = np.random.default_rng(SEED)
    ours = theirs = 0.0
    never_worse = True
    for capacity in CAPACITIES:
        for linear in True, False:
            a, b, mu = (rng.uniform(*ends, CLASSES).round(6) for ends in [(0.1, 5), (0.5, 10), (0.02, 20)])
            classes = [
                CustomerClass(
                    f"class {j}",
                    arrival_rate=b[j] / a[j],
                    service_rate=mu[j],
                    valuation=Uniform(0, b[j]) if linear else Exponential(a[j]),
                )
                for j in range(CLASSES)
            ]
            system = System(capacity=capacity, classes=classes)
            start = process_time()
            market = Market.of(system)
            best = best_static(market).point
            ours += process_time() - start
            seconds, revenue = _delta_grid(market, a, b, linear)
            theirs += seconds
            never_worse &= pool_revenue(market, best.shares, best.revenues) >= revenue * (1 - ROUNDING)
    return ours, theirs, never_worse


def _delta_grid(market: Market, a: Floats, b: Floats, linear: bool) -> tuple[float, float]:
    """One parametrised fluid program, solved for each Δ: the CPU seconds, and the best revenue."""
    import cvxpy as cp

    start = process_time()
    rates, delta = cp.Variable(CLASSES, nonneg=True), cp.Parameter(nonneg=True)
    income = b @ rates - a @ cp.square(rates) if linear else a @ cp.entr(rates) + (a * np.log(b / a)) @ rates
    limits = [(1 / market.service_rates) @ rates <= delta, rates <= market.arrival_rates]
    problem, best = cp.Problem(cp.Maximize(income), limits), 0.0
    for delta.value in np.linspace(0, 3 * market.capacities[0], DELTA_POINTS):
        try:
            problem.solve(solver=cp.CLARABEL)
        except cp.SolverError:
            continue
        if rates.value is not None:
            shares = np.clip(rates.value / market.arrival_rates, 0, 1)
            best = max(best, pool_revenue(market, shares, market.revenues(shares)))
    return process_time() - start, best
