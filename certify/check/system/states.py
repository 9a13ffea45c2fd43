"""The states of a loss system: by class for a dynamic policy, and by resource for a static one."""

from dataclasses import dataclass
from operator import add, le

from ..judge import Judge
from .model import System, Vector


@dataclass(frozen=True)
class Occupancies:
    """The vectors of busy units that can occur. Each counts only the resources that can bind."""

    capacities: Vector
    bundles: tuple[Vector, ...]  # one for each class
    busy: list[Vector]  # all that can occur, by rising total; the first is the empty system


def states(system: System, judge: Judge) -> list[Vector]:
    """Return every vector of customers by class that fits the capacities, in lexicographic order."""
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


def occupancies(system: System, judge: Judge) -> Occupancies:
    """Return every sum of bundles that fits the capacities. See docs/format-system.md, "Static policies"."""
    binding = binding_resources(system, judge)
    capacities = tuple(system.capacities[k] for k in binding)
    bundles = tuple(tuple(customers.uses[k] for k in binding) for customers in system.classes)
    found = {(0,) * len(binding)}
    for uses in set(bundles):
        judge.plan(len(found) * len(binding))
        for start in list(found):
            busy = tuple(map(add, start, uses))
            while busy not in found and all(map(le, busy, capacities)):
                found.add(busy)
                judge.limits.allow("max_capacity", len(found) * len(binding), "the size of the state space")
                busy = tuple(map(add, busy, uses))
    return Occupancies(capacities, bundles, sorted(found, key=sum))


def binding_resources(system: System, judge: Judge) -> Vector:
    """Return the resources that are left once those which can never turn a customer away are dropped.

    They are tested from the last to the first, each against those still kept. See
    docs/format-system.md, "Resources that cannot bind".
    """
    bundles, kept = {customers.uses for customers in system.classes}, list(range(len(system.capacities)))
    judge.plan(len(bundles) * len(kept) ** 2)
    for k in reversed(range(len(kept))):
        others = [other for other in kept if other != k]
        if _never_binds(k, others, system.capacities, [bundle for bundle in bundles if bundle[k]]):
            kept = others
    return tuple(kept)


def _never_binds(k: int, others: list[int], capacities: Vector, users: list[Vector]) -> bool:
    """Return True if the other resources' capacities already imply that of resource k.

    Assign each bundle a that uses k to another resource i that it also uses. The customers assigned to i hold
    at most C_i of its units, and so at most C_i·max(a_k/a_i) units of k. It is enough that these numbers add
    up to at most C_k. The assignments tried are each bundle to its tightest resource, and all to one.
    """

    def suffices(carers: list[int]) -> bool:
        held: dict[int, int] = {}
        for bundle, i in zip(users, carers, strict=True):
            held[i] = max(held.get(i, 0), capacities[i] * bundle[k] // bundle[i])
        return sum(held.values()) <= capacities[k]

    def tightest(bundle: Vector) -> int:
        return min((capacities[i] // bundle[i], i) for i in others if bundle[i])[1]

    if not all(any(bundle[i] for i in others) for bundle in users):
        return False
    shared = (i for i in others if all(bundle[i] for bundle in users))
    return suffices(list(map(tightest, users))) or any(suffices([i] * len(users)) for i in shared)
