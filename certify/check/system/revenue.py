"""The quantities that the conditions of a `system` certificate compare.

Class j has the service rate μ_j. It earns r_j(λ) at the rate of sales λ, and r_j*(c) is its best profit if
each sale costs c. In a pool of C units, Q(w) is 1 over the service level at the load w.
"""

from collections.abc import Callable, Mapping, Sequence

from flint import arb, ctx, fmpq

from ..erlang import carried_load, service_level
from ..judge import Real
from .levels import Levels
from .model import Conjugate, CustomerClass, Offer, System, Vector, total

Lift = Callable[[Real], Real]  # `arb` to enclose a long computation, the identity to do it exactly


def static_revenue(system: System, offers: Sequence[Offer], levels: Levels, lift: Lift) -> Real:
    """Return Σ_j r_j(λ_j)·S_j, where λ_j is the rate of class j's offer and S_j its service level."""
    sales = [customers.sales(offer) for customers, offer in zip(system.classes, offers, strict=True)]
    loads = [lift(rate / c.service_rate) for c, (rate, _) in zip(system.classes, sales, strict=True)]
    return total(level * revenue for level, (_, revenue) in zip(levels(loads), sales, strict=True))


def tangent_sides(system: System, bound: fmpq, load: Real) -> tuple[Real, Real]:
    """Return g·(Q(w) − w·Q'(w)) and Σ_j r_j*(g·Q'(w)/μ_j), for g = `bound` and w = `load`.

    The derivative is Q'(w) = (Q(w) − 1)·(C − A_{C−1}(w))/w, where A is the carried load.
    """
    (capacity,) = system.capacities
    q = 1 / service_level(capacity, load)
    idle = capacity - carried_load(capacity - 1, load) if capacity > 1 else fmpq(1)
    slope = (q - 1) * idle / load
    profit = total(_conjugate_over(c, bound * slope / c.service_rate) for c in system.classes)
    return bound * (q - load * slope), profit


def _conjugate_over(customers: CustomerClass, cost: Real) -> Real:
    """Return r*(cost). It is monotone, so its values at an enclosure's ends enclose all those between."""
    if isinstance(cost, fmpq):
        return customers.conjugate(cost)
    if not cost.is_finite():
        return arb.nan()
    # Widened, because a cost such as 10^(−10^9) is too long to write as a rational.
    ball = cost + arb(0, 1) / 4**ctx.prec
    return arb(customers.conjugate(ball.lower().fmpq())).union(customers.conjugate(ball.upper().fmpq()))


def inventory_revenue(customers: CustomerClass, rates: Sequence[fmpq], lift: Lift) -> Real:
    """Return the revenue of the policy that sells at the rate λ_i while i units are busy.

    It is Σ P_i·r(λ_i) over Σ P_i, where P_0 = 1 and P_{i+1} = P_i·λ_i/((i + 1)·μ).
    """
    weight = whole = lift(fmpq(1))
    earned = lift(fmpq(0))
    for busy, rate in enumerate(rates, 1):
        earned += weight * customers.revenue(rate)
        weight = weight * rate / (busy * customers.service_rate)
        whole += weight
    return earned / whole


def inventory_gains(customers: CustomerClass, costs: Sequence[fmpq]) -> Callable[[int], Real]:
    """Return the function i ↦ r*(c_i) + i·μ·c_{i−1}, with no first term at i = C and no second at i = 0."""
    conjugate = customers.conjugate_among(costs)

    def gain(busy: int) -> Real:
        departures = busy * customers.service_rate * costs[busy - 1] if busy > 0 else fmpq(0)
        return conjugate(costs[busy]) + departures if busy < len(costs) else departures

    return gain


def state_gains(system: System, values: Mapping[Vector, fmpq]) -> Callable[[Vector], Real]:
    """Return the function that gives a state's gain, where `values` holds a number h(x) for each state x.

    With e_j for one customer of class j, and the first sum over the classes that still fit, the gain is

        Σ_j r_j*(h(x) − h(x + e_j)) + Σ_j x_j·μ_j·(h(x − e_j) − h(x)).
    """

    def fall(state: Vector, j: int) -> fmpq:
        return values[(*state[:j], state[j] - 1, *state[j + 1 :])] - values[state]

    conjugates: list[Conjugate] = [
        customers.conjugate_among(fall(state, j) for state in values if state[j] > 0)
        for j, customers in enumerate(system.classes)
    ]

    def gain(state: Vector) -> Real:
        found: Real = fmpq(0)
        for j, (customers, count) in enumerate(zip(system.classes, state, strict=True)):
            above = values.get((*state[:j], count + 1, *state[j + 1 :]))
            if above is not None:
                found += conjugates[j](values[state] - above)
            if count > 0:
                found += count * customers.service_rate * fall(state, j)
        return found

    return gain


def fluid_bound(system: System, rents: Sequence[fmpq]) -> Real:
    """Return Σ_k y_k·C_k + Σ_j r_j*(Σ_k a_kj·y_k/μ_j).

    Resource k has the capacity C_k and the rent y_k, and a customer of class j takes a_kj of its units.
    """

    def rent(units: Vector) -> fmpq:
        return sum((count * y for count, y in zip(units, rents, strict=True)), fmpq(0))

    return rent(system.capacities) + total(c.conjugate(rent(c.uses) / c.service_rate) for c in system.classes)
