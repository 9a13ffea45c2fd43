"""The share of time that a static policy can serve each class."""

from collections.abc import Callable, Sequence
from math import prod
from operator import mul

from flint import fmpq

from ..erlang import service_level
from ..judge import Judge, Real
from .model import System, Vector, total
from .states import Occupancies, occupancies

Levels = Callable[[Sequence[Real]], Sequence[Real]]  # from the load of each class to its service level


def exact_levels(system: System, judge: Judge) -> tuple[Levels, int]:
    """The service levels of the product form, and the steps that one evaluation takes."""
    if system.is_pool:
        (capacity,) = system.capacities
        return lambda loads: [service_level(capacity, total(loads))] * len(loads), capacity
    space = occupancies(system, judge)
    return network_levels(space), len(space.busy) * len(set(space.bundles))


def network_levels(space: Occupancies) -> Levels:
    """Kaufman and Roberts's recursion. A bundle a fits in n − a exactly when n is within capacity."""
    # Each count in n − a lies between −C and C, so in this mixed radix no two vectors share a code.
    radices = [2 * capacity + 1 for capacity in space.capacities]
    strides = [prod(radices[:k]) for k in range(len(radices))]
    codes = {bundle: sum(map(mul, bundle, strides)) for bundle in space.bundles}
    others = [(sum(map(mul, busy, strides)), sum(busy)) for busy in space.busy[1:]]

    def levels(loads: Sequence[Real]) -> list[Real]:
        pull: dict[int, Real] = dict.fromkeys(codes.values(), fmpq(0))
        for bundle, load in zip(space.bundles, loads, strict=True):
            pull[codes[bundle]] += sum(bundle) * load
        weights: dict[int, Real] = {0: fmpq(1)}
        fits: dict[int, Real] = dict.fromkeys(pull, fmpq(0))
        for busy, units in others:
            inflow: Real = fmpq(0)
            for step, rate in pull.items():
                before = weights.get(busy - step)
                if before is not None:
                    inflow = before * rate + inflow
                    fits[step] += before
            weights[busy] = inflow / units
        whole = total(weights.values())
        return [fits[codes[bundle]] / whole for bundle in space.bundles]

    return levels


def least_levels(system: System) -> tuple[Levels, int]:
    """Lower bounds on the service levels, taken resource by resource, and the steps that they take."""
    columns = list(zip(*(customers.uses for customers in system.classes), strict=True))

    def factors(capacity: int, column: Vector, loads: Sequence[Real]) -> list[Real]:
        """At index n, a lower bound on the factor that asking for n units of this resource brings."""
        load = total(units * w for units, w in zip(column, loads, strict=True))
        if max(column) == 1:
            return [fmpq(1), service_level(capacity, load)]
        found: list[Real] = [fmpq(1)]
        for left in range(capacity, capacity - max(column), -1):
            found.append(found[-1] * left / (left + load))
        return found

    def levels(loads: Sequence[Real]) -> list[Real]:
        table = [factors(c, column, loads) for c, column in zip(system.capacities, columns, strict=True)]
        return [
            prod((row[units] for row, units in zip(table, customers.uses, strict=True)), start=fmpq(1))
            for customers in system.classes
        ]

    return levels, sum(system.capacities) + len(columns) * len(system.classes)
