"""Turns the best polynomials into a `fixed-service` certificate, and has it checked."""

import math
from dataclasses import dataclass

import numpy as np
from flint import fmpq
from scipy.optimize import minimize_scalar

from certify.check.numerals import exact
from certify.search.arithmetic import Floats
from certify.search.checked import CheckedCertificate, RejectedError
from certify.search.fixed_service.potential import best_coefficients, drift_condition
from certify.search.writer import document_bytes

# The degrees to try at each capacity. The last takes seconds; at C = 7 a useful one would take minutes.
DEGREES = {2: (10,), 3: (10,), 4: (7, 10), 5: (7, 9), 6: (8,)}
LARGEST_CAPACITY = max(DEGREES)
ROUGH_RATIO = 0.97  # only starts the search
COEFFICIENT_SCALE = 10**7
REVENUE_PLACES, RATIO_PLACES = 7, 5


@dataclass(frozen=True)
class Refutation:
    """At `capacity`, no MHR guarantee against fully dynamic prices can be above `ratio`."""

    capacity: int
    ratio: fmpq
    certificate: CheckedCertificate


def refute(capacity: int, target: fmpq | None = None) -> Refutation | None:
    """The first counterexample found whose ratio is below `target`, or else the best found.

    None where the capacity is too large to try.
    """
    found = []
    for degree in DEGREES.get(capacity, ()):
        try:
            found.append(refute_at_degree(capacity, degree))
        except RejectedError:  # another degree may do
            continue
        if target is not None and found[-1].ratio < target:
            break
    return min(found, key=lambda refutation: refutation.ratio, default=None)


def refute_at_degree(capacity: int, degree: int) -> Refutation:
    """Raises `RejectedError` if this degree is too low to beat the best fixed price."""
    arrivals = worst_arrival_rate(capacity)
    load, static = best_static(capacity, arrivals)
    # With γ near g/C a full system earns its g from γ alone, which leaves the polynomials little to do.
    decay = _rounded_down(static / ROUGH_RATIO / capacity, 2)
    base_rate = _rounded_down(arrivals * math.exp(-1 - float(decay)), REVENUE_PLACES)
    condition = drift_condition(capacity, degree, float(base_rate), float(decay))
    coefficients = np.rint(COEFFICIENT_SCALE * best_coefficients(condition, static / ROUGH_RATIO))
    lower = _rounded_down(condition.revenue(coefficients), REVENUE_PLACES)
    upper = -_rounded_down(-static, REVENUE_PLACES)
    ratio = fmpq((upper / lower * 10**RATIO_PLACES).ceil(), 10**RATIO_PLACES)
    top = [str(int(value)) for value in coefficients]
    document = {
        "format": 1,
        "kind": "fixed-service",
        "claim": {"ratio": exact(ratio), "capacity": capacity},
        "arrival_rate": str(arrivals),
        "static": {"upper": exact(upper), "load": exact(_rounded_down(load, REVENUE_PLACES))},
        "dynamic": {
            "lower": exact(lower),
            "base_rate": exact(base_rate),
            "decay": exact(decay),
            "degree": degree,
            "coefficients": [top[: math.comb(degree + busy, busy)] for busy in range(capacity + 1)],
        },
    }
    return Refutation(capacity, ratio, CheckedCertificate.of(document_bytes(document)))


def worst_arrival_rate(capacity: int) -> int:
    """A line through the rates that gave the least ratios for C = 2 to 6. The minimum is very flat."""
    return 13 * capacity - 6


def best_static(capacity: int, arrivals: float) -> tuple[float, float]:
    """The best fixed price's offered load, and its revenue."""

    def loss(load: float) -> float:
        return float(-load * (1 - Floats().blocking(capacity, load)) * math.log(arrivals / load))

    best = minimize_scalar(loss, bounds=(0, arrivals), method="bounded", options={"xatol": 1e-9})
    return float(best.x), -float(best.fun)


def _rounded_down(value: float, places: int) -> fmpq:
    """With room for the float's own error."""
    return fmpq(math.floor(value * 10**places - 1e-3), 10**places)
