"""The states of a loss system, and the share of time that a static policy can serve each class."""

from collections.abc import Callable, Sequence
from math import prod
from operator import add, le, sub

from flint import fmpq

from ..erlang import service_level
from ..judge import Judge, Real
from .model import System, Vector, total

Levels = Callable[[Sequence[Real]], Sequence[Real]]  # from the load of each class to its service level


def states(system: System, judge: Judge) -> list[Vector]:
    """Every count of customers by class that fits the capacities, in lexicographic order."""
    width = len(system.classes) + len(system.capacities)
    found: list[tuple[Vector, Vector]] = [((), system.capacities)]
    for customers in system.classes:
        uses = customers.uses
        room = [1 + min(f // u for f, u in zip(free, uses, strict=True) if u) for _, free in found]
        judge.limits.allow("max_capacity", sum(room) * width, "the size of the state space")
        judge.plan(sum(room) * width)
        found = [
            ((*counts, n), tuple(f - n * u for f, u in zip(free, uses, strict=True)))
            for (counts, free), choices in zip(found, room, strict=True)
            for n in range(choices)
        ]
    return [counts for counts, _ in found]


def occupancies(system: System, judge: Judge) -> list[Vector]:
    """Every count of busy units by resource that can occur, in lexicographic order."""
    resources = len(system.capacities)
    found = {(0,) * resources}
    for uses in {customers.uses for customers in system.classes}:
        judge.plan(len(found) * resources)
        for start in list(found):
            busy = tuple(map(add, start, uses))
            while busy not in found and all(map(le, busy, system.capacities)):
                found.add(busy)
                judge.limits.allow("max_capacity", len(found) * resources, "the size of the state space")
                busy = tuple(map(add, busy, uses))
    return sorted(found)


def exact_levels(system: System, judge: Judge) -> tuple[Levels, int]:
    """The service levels of the product form, and the steps that one evaluation takes."""
    if system.is_pool:
        (capacity,) = system.capacities
        return lambda loads: [service_level(capacity, total(loads))] * len(loads), capacity
    empty, *others = occupancies(system, judge)
    bundles = [customers.uses for customers in system.classes]

    def levels(loads: Sequence[Real]) -> list[Real]:
        """Kaufman's recursion. Class j fits in the occupancy n − a_j exactly when n is within capacity."""
        weights: dict[Vector, Real] = {empty: fmpq(1)}
        fits: list[Real] = [fmpq(0)] * len(bundles)
        for busy in others:
            inflow: Real = fmpq(0)
            for j, uses in enumerate(bundles):
                before = weights.get(tuple(map(sub, busy, uses)))
                if before is not None:
                    inflow += before * loads[j] * sum(uses)
                    fits[j] += before
            weights[busy] = inflow / sum(busy)
        whole = total(weights.values())
        return [part / whole for part in fits]

    return levels, len(others) * len(bundles) * len(empty)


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
