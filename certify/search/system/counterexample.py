"""Turns an estimated worst case into a `system` certificate, with rational parameters."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile

from flint import fmpq

from certify.check import check
from certify.check.numerals import exact
from certify.check.system.conditions import Revenues
from certify.check.verdict import NotVerified
from certify.search.arithmetic import Arithmetic, Num, working_to
from certify.search.bellman import solve
from certify.search.checked import OWN_LIMITS
from certify.search.goal import Goal
from certify.search.model import Model
from certify.search.worst_case import WorstCase, estimates_apart_from
from certify.search.writer import Json, document_bytes

SPARE_DIGITS = 3  # for the witnesses, whose rounding must stay inside the enclosures' slack


@dataclass(frozen=True)
class Refuted:
    """A system in which, as the checker has verified, no static price earns more than the share `ratio`."""

    capacity: int
    ratio: fmpq
    system: Json

    @property
    def record(self) -> Json:
        return {"system": self.system}


def find_counterexample(goal: Goal, capacity: int) -> Refuted | None:
    """Return a system of this capacity that refutes the goal, if one is found."""
    below = takewhile(lambda worst: worst.ratio < goal.bound, estimates_apart_from(goal, capacity))
    return next(filter(None, (refuted_at(goal, worst) for worst in below)), None)


def refuted_at(goal: Goal, worst: WorstCase) -> Refuted | None:
    with suppress(ArithmeticError, ValueError):
        return as_refutation(goal, worst.capacity, counterexample(worst))
    return None


def as_refutation(goal: Goal, capacity: int, system: Json) -> Refuted | None:
    """Run the checker on a system. Return None unless it refutes the goal at this capacity."""
    ratio = checked_ratio(system, capacity, goal.alpha)
    return Refuted(capacity, ratio, system) if ratio is not None and ratio < goal.bound else None


def counterexample(worst: WorstCase) -> Json:
    """Return the estimated worst case as a `system` certificate, not yet checked."""
    with working_to(worst.digits) as arithmetic:
        build = _nearly_equal_revenue if worst.alpha == 0 else _generalised_pareto
        return build(worst, arithmetic)


def checked_ratio(system: Json, capacity: int, alpha: fmpq) -> fmpq | None:
    """Return the checker's upper bound on the share that the best fixed price earns in this system.

    Return None unless the certificate holds, and is about this capacity and one class of these valuations.
    """
    try:
        claim = check(document_bytes(system), OWN_LIMITS).claim
    except NotVerified:
        return None
    if not isinstance(claim, Revenues) or [units["capacity"] for units in system["resources"]] != [capacity]:
        return None
    classes = [(customers["uses"], _shape(customers["valuation"])) for customers in system["classes"]]
    if classes != [([1], exact(1 - alpha))]:
        return None
    return claim.static_upper / claim.dynamic_lower


def _shape(valuation: Json) -> str | None:
    shapes = {"exponential": "0", "uniform": "-1", "pareto": valuation.get("shape")}
    return shapes.get(valuation["family"])


def _generalised_pareto(worst: WorstCase, arithmetic: Arithmetic) -> Json:
    """Return the system with the demand b − u(w), in the unit of money that makes the valuations' scale 1."""
    model, xi = Model(worst.capacity, worst.alpha, arithmetic), 1 - worst.alpha
    load = arithmetic.of(worst.load)
    b, static = model.demand_best_served_at(load)
    guess = arithmetic.point(static / arithmetic.of(worst.ratio))
    if model.xi * b < 0.99:
        arrivals, low = arithmetic.round_up(model.u_inverse(b)), fmpq(0)
    else:  # the price never reaches 0, or only very far out: stop the demand above every optimal rate
        arrivals = arithmetic.round_up(1.5 * solve(model, b, guess).rates()[0])
        low = arithmetic.round_up(
            arithmetic.of(arrivals) ** model.xi * (b - model.u(arithmetic.of(arrivals)))
        )
    money = arithmetic.of(arrivals) ** model.xi
    b = arithmetic.point(model.u(arithmetic.of(arrivals)) + arithmetic.of(low) / money)
    solution = solve(model, b, solve(model, b, guess).revenue)  # twice, so that the rates are as good as g
    nudge = 1 + arithmetic.unit / 100
    valuation = (
        {"family": "exponential", "mean": "1"} if xi == 0
        else {"family": "uniform", "low": "0", "high": "1"} if xi == -1
        else {"family": "pareto", "low": exact(low), "scale": "1", "shape": exact(xi)}
    )  # fmt: skip
    return _document(
        arithmetic,
        arrivals,
        valuation,
        static=(money * (b - model.u(load)) * model.carried(load), arithmetic.round_down(load)),
        dynamic=money * solution.revenue,
        rates=[arithmetic.round_down(rate) for rate in solution.rates()],
        # Too low a cost would let a state with a huge rate earn too much; too high a one does little harm.
        costs=[arithmetic.round_up(money * (b - s) * nudge, SPARE_DIGITS) for s in solution.multipliers()],
    )


def _nearly_equal_revenue(worst: WorstCase, arithmetic: Arithmetic) -> Json:
    """Return a system with very many arrivals and the revenue r(w) = a + w. Its share is nearly G(C)."""
    capacity = worst.capacity
    load = arithmetic.of(worst.load)
    blocking = arithmetic.blocking(capacity, load)
    intercept = arithmetic.round_down(
        load * (1 - blocking) / (blocking * (capacity - load * (1 - blocking))) - load, SPARE_DIGITS
    )
    arrivals = fmpq(10) ** (arithmetic.digits + SPARE_DIGITS)
    scale = intercept / arrivals
    revenue = arithmetic.of(intercept) + load
    return _document(
        arithmetic,
        arrivals,
        {"family": "pareto", "low": exact(1 + scale), "scale": exact(scale), "shape": "1"},
        static=(revenue * (1 - blocking), worst.load),
        dynamic=revenue,
        rates=[arrivals] * (capacity - 1) + [1 / arrivals],
        costs=[fmpq(1)] * capacity,
    )


def _document(
    arithmetic: Arithmetic,
    arrivals: fmpq,
    valuation: Json,
    static: tuple[Num, fmpq],
    dynamic: Num,
    rates: list[fmpq],
    costs: list[fmpq],
) -> Json:
    def enclosure(revenue: Num) -> Json:
        lower, upper = revenue * (1 - arithmetic.unit), revenue * (1 + arithmetic.unit)
        return {
            "lower": exact(arithmetic.round_down(lower, 1)),
            "upper": exact(arithmetic.round_up(upper, 1)),
        }

    customers = {"name": "customers", "arrival_rate": exact(arrivals), "service_rate": "1", "uses": [1]}
    policy = {"method": "one-class", "rates": list(map(exact, rates)), "costs": list(map(exact, costs))}
    return {
        "format": 1,
        "kind": "system",
        "resources": [{"name": "units", "capacity": len(rates)}],
        "classes": [{**customers, "valuation": valuation}],
        "static": {**enclosure(static[0]), "rates": [exact(static[1])], "load": exact(static[1])},
        "dynamic": {**enclosure(dynamic), **policy},
    }
