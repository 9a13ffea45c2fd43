"""Computes what fully dynamic prices would earn if every service took exactly its mean time.

The closed form of docs/fixed-service.md applies to one class with exponential valuations. It lets the seller
choose any rate of sales, whereas a real class cannot buy faster than it arrives. The closed form's policy
sells fastest when all units are free, and its rate there, in sales per service time, equals its revenue G in
units of the valuations' scale. So it describes the real class whenever G is at most the offered load.
"""

import math

from certify.pricing.families.exponential import Exponential
from certify.pricing.families.pareto import Pareto
from certify.pricing.model import System
from certify.pricing.results import FixedServiceRevenue
from certify.search.fixed_service.closed_form import best_revenue
from certify.search.model import Stuck

LARGEST_SHIFT = 500  # of the lowest valuation, in means; its exponential must fit in a float


def fixed_service_revenue(system: System) -> FixedServiceRevenue | None:
    """Return the best revenue per unit of time, or None where the closed form does not apply."""
    if not system.is_pool or len(system.classes) != 1:
        return None
    (customers,), capacity = system.classes, system.resources[0].capacity
    valuation = customers.valuation
    if isinstance(valuation, Exponential):
        mean, shift = float(valuation.mean), 0.0
    elif isinstance(valuation, Pareto) and valuation.shape == 0:  # exponential above its lowest valuation
        mean, shift = float(valuation.scale), float(valuation.low / valuation.scale)
    else:
        return None
    if shift > LARGEST_SHIFT:
        return None
    load = float(customers.arrival_rate / customers.service_rate)
    try:
        # With v sales per unit and service time, the price is mean·(b − log v) for this b.
        revenue = capacity * best_revenue(capacity, shift + math.log(load / capacity))
    except Stuck:
        return None
    if revenue > load:
        return None
    return FixedServiceRevenue(revenue * mean * float(customers.service_rate))
