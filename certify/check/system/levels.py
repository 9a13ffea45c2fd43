"""The service levels of a static policy: the share of time that each class's bundle is free."""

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
    """Return the function from loads to exact service levels, and the steps that one call takes."""
    if system.is_pool:
        (capacity,) = system.capacities
        return lambda loads: [service_level(capacity, total(loads))] * len(loads), capacity
    space = occupancies(system, judge)
    return network_levels(space), len(space.busy) * len(set(space.bundles))


def network_levels(space: Occupancies) -> Levels:
    """Return the function from the loads ω_j to a network's service levels S_j, by Kaufman and Roberts.

    Write a_j for the bundle of class j, and |n| for the sum of a vector n of busy units. From q(0) = 1,

        |n|·q(n) = Σ_j |a_j|·ω_j·q(n − a_j),        S_j = Σ_n q(n − a_j) / Σ_n q(n).

    Here n runs over the occupancies, and q is 0 elsewhere. See docs/format-system.md, "Static policies".
    """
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
    """Return a function from loads to lower bounds on the service levels, and the steps of one call.

    A class's bound has a factor for each resource that it uses, with the capacity C and the total load L. If
    no class takes more than one unit of it, the factor is S_C(L). Otherwise, for a class that takes a units,
    it is the product of c/(c + L) over C − a < c ≤ C. See docs/format-system.md, "Bounded service levels".
    """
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
