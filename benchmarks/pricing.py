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
TABLE_ROWS = 1_000
EXPONENTIAL = '{ family = "exponential", mean = 1 }'
ROUNDING = 1e-12  # two revenues that differ by less are the same


def write_cases(folder: Path) -> dict[str, Path]:
    """TOML files for `certify price`, by label."""
    rng = np.random.default_rng(SEED)
    cases = {
        "one class, C = 10,000": _pool(10_000, [_class(0, 140_000, 1, EXPONENTIAL)]),
        "1,000 static classes": _pool(500, _random_classes(rng, 1_000, 500)),
        "20,825 states, 3 classes": _pool(48, _random_classes(rng, 3, 48)),
        "18,564 states, 6 classes": _pool(12, _random_classes(rng, 6, 12)),
        "resources of 100, 60 and 40 units, 4 classes": _network(),
    }
    return {label: _written(folder / f"case-{n}.toml", text) for n, (label, text) in enumerate(cases.items())}


def write_table_and_exponential(folder: Path) -> tuple[Path, Path]:
    """Irregular demand in 1,000 rows, and the exponential class that it was sampled from, at C = 5,000."""
    rng = np.random.default_rng(SEED)
    prices = np.sort(rng.choice(np.arange(500, 20_000), TABLE_ROWS, replace=False)) / 100
    demand = np.sort(40 * np.exp(-prices / 30) * rng.uniform(0.8, 1.2, TABLE_ROWS))[::-1].round(4)
    table = f'{{ family = "table", prices = {prices.tolist()}, demand = {demand.tolist()} }}'
    exponential = _class(0, 40, 0.002, '{ family = "exponential", mean = 30 }')
    return (
        _written(folder / "table.toml", _pool(5_000, [_class(0, demand[0], 0.002, table)])),
        _written(folder / "exponential.toml", _pool(5_000, [exponential])),
    )


def _written(path: Path, text: str) -> Path:
    path.write_text(text, encoding="utf-8")
    return path


def _pool(capacity: int, classes: list[str]) -> str:
    return f"capacity = {capacity}\n{''.join(classes)}"


def _network() -> str:
    """The hardest shape: every resource binds, and all 252,601 occupancies occur."""
    resources = {"a": 100, "b": 60, "c": 40}
    classes = {
        "a = 1": (300, 1, EXPONENTIAL),
        "b = 1": (60, 0.5, '{ family = "uniform", low = 1, high = 6 }'),
        "c = 1": (200, 2, '{ family = "logistic", location = 1, scale = 0.4 }'),
        "a = 2, b = 1, c = 1": (10, 0.25, '{ family = "exponential", mean = 20 }'),
    }
    return "".join(
        [f'[[resource]]\nname = "{name}"\ncapacity = {units}\n' for name, units in resources.items()]
        + [f"{_class(j, *entry)}uses = {{ {uses} }}\n" for j, (uses, entry) in enumerate(classes.items())]
    )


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
