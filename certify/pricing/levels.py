"""Chooses how to compute service levels: the share of time that each class can be served.

They are exact, by the product form, unless the network is too large. Then only lower bounds are computed.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from flint import arb

from certify.check.judge import Judge, Real
from certify.check.system import model
from certify.check.system.levels import Levels, exact_levels, least_levels, network_levels
from certify.check.system.states import Occupancies, occupancies
from certify.check.verdict import DEFAULT_LIMITS, OverLimit

MOST_STEPS = 5_000_000  # occupancies times distinct bundles


@dataclass(frozen=True)
class ServiceLevels:
    """`at` maps the classes' offered loads to their service levels, or to lower bounds on them."""

    at: Levels
    are_bounds: bool = False
    space: Occupancies | None = None  # of a network within the limits

    def as_floats(self, levels: Iterable[Real]) -> list[float]:
        """Return the levels as floats. A lower bound is rounded down, so that it stays one."""
        if self.are_bounds:
            return [math.nextafter(float(arb(level).lower()), 0) for level in levels]
        return [float(arb(level)) for level in levels]


def service_levels(system: model.System) -> ServiceLevels:
    if system.is_pool:
        return ServiceLevels(exact_levels(system, Judge(DEFAULT_LIMITS))[0])
    space = _occupancies(system)
    if space is None:
        return ServiceLevels(least_levels(system)[0], are_bounds=True)
    return ServiceLevels(network_levels(space), space=space)


def _occupancies(system: model.System) -> Occupancies | None:
    """Return every vector of busy units that can occur, or None if there are too many."""
    bundles = len({customers.uses for customers in system.classes})
    most = MOST_STEPS // bundles
    if bundles > most:  # each bundle is an occupancy
        return None
    size = min(most * len(system.capacities), DEFAULT_LIMITS.max_capacity)
    try:
        space = occupancies(system, Judge(replace(DEFAULT_LIMITS, max_capacity=size, max_work=10**8)))
    except OverLimit:
        return None
    return space if len(space.busy) <= most else None
