"""Describes a system: its resources and its classes of customers.

Each constructor checks its arguments, raises `InputError` for a fault, and stores numbers as exact fractions.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from certify.errors import InputError
from certify.exact import exact_text
from certify.pricing.families import Valuation
from certify.pricing.families.table import Table
from certify.pricing.reading.inputs import at, label, not_negative, positive, shown, unknown, whole
from certify.request import Number
from certify.short_repr import short_repr

MOST_UNITS = 100_000
MOST_CLASSES = 10_000
MOST_RESOURCES = 100
POOL = "units"  # the name of the one resource of a system given by its capacity


@dataclass(frozen=True, init=False)
class Resource:
    """A pool of interchangeable units, such as the vans of a rental firm.

    Args:
        name: The name by which a class's `uses` refers to it.
        capacity: The number of units.

    >>> Resource("van", 12).capacity
    12
    """

    name: str
    capacity: int

    def __init__(self, name: str, capacity: int) -> None:
        vars(self).update(name=label(name, "name"), capacity=whole(capacity, "capacity", 1, MOST_UNITS))


@dataclass(frozen=True, init=False)
class CustomerClass:
    """Customers who arrive in a Poisson stream, pay a price, and hold their units for a random time.

    Args:
        name: The name to print.
        valuation: The distribution of what a customer is willing to pay.
        arrival_rate: Arrivals per unit of time, buyers or not. Leave it out with a `Table`, which sets it.
        service_rate: 1 over the mean time that a customer holds the units.
        mean_service_time: That mean time. Give either this or `service_rate`.
        uses: The units that one customer holds, as counts by resource name, or as a list of names for one
            unit of each. In a system with one resource it defaults to one unit.

    >>> from certify.pricing import Exponential
    >>> cars = CustomerClass("cars", valuation=Exponential(40), arrival_rate=25, mean_service_time="2.5")
    >>> cars.service_rate
    Fraction(2, 5)
    """

    name: str
    arrival_rate: Fraction
    service_rate: Fraction
    valuation: Valuation
    uses: tuple[tuple[str, int], ...]

    def __init__(
        self,
        name: str = "customers",
        *,
        valuation: Valuation,
        arrival_rate: Number | None = None,
        service_rate: Number | None = None,
        mean_service_time: Number | None = None,
        uses: Mapping[str, int] | Iterable[str | tuple[str, int]] = (),
    ) -> None:
        if not isinstance(valuation, Valuation):
            raise InputError(f"valuation: expected a family such as Exponential, found {shown(valuation)}")
        if (service_rate is None) == (mean_service_time is None):
            raise InputError("give exactly one of service_rate and mean_service_time")
        vars(self).update(
            name=label(name, "name"),
            arrival_rate=_arrival_rate(arrival_rate, valuation),
            service_rate=1 / positive(mean_service_time, "mean_service_time")
            if service_rate is None
            else positive(service_rate, "service_rate"),
            valuation=valuation,
            uses=_bundle(uses),
        )


@short_repr
@dataclass(frozen=True, init=False)
class System:
    """Classes of customers and the units that they share.

    Args:
        classes: The classes, with distinct names.
        capacity: The number of units, if there is one resource.
        resources: The resources of a network. Give either this or `capacity`.

    >>> from certify.pricing import Uniform
    >>> cars = CustomerClass("cars", valuation=Uniform(20, 90), arrival_rate=3, service_rate=1)
    >>> System(capacity=8, classes=[cars]).is_pool
    True
    """

    classes: tuple[CustomerClass, ...]
    resources: tuple[Resource, ...]

    def __init__(
        self,
        *,
        classes: Iterable[CustomerClass],
        capacity: int | None = None,
        resources: Iterable[Resource] = (),
    ) -> None:
        listed = tuple(resources)
        if (capacity is None) != bool(listed):
            raise InputError("give exactly one of capacity and a list of resources")
        vars(self).update(
            classes=tuple(classes), resources=listed if capacity is None else (Resource(POOL, capacity),)
        )
        _require_members(self.resources, Resource, "resource", MOST_RESOURCES)
        _require_members(self.classes, CustomerClass, "class", MOST_CLASSES)
        if not any(customers.arrival_rate for customers in self.classes):
            raise InputError("arrival_rate: must be positive for at least one class")
        for customers in self.classes:
            with at(f"class {shown(customers.name)}: uses"):
                self._require_fit(customers)

    def _require_fit(self, customers: CustomerClass) -> None:
        capacities = {resource.name: resource.capacity for resource in self.resources}
        if not customers.uses and len(capacities) > 1:
            raise InputError("with several resources, each class must say which it uses")
        for name, units in customers.uses:
            if name not in capacities:
                raise unknown("resource", name, capacities)
            if units > capacities[name]:
                raise InputError(f"it needs {units} of {shown(name)}, which has only {capacities[name]}")

    def bundle(self, customers: CustomerClass) -> tuple[int, ...]:
        """Return the units of each resource that one customer of this class holds."""
        counts = dict(customers.uses)
        return tuple(counts.get(resource.name, 0) for resource in self.resources) if counts else (1,)

    @property
    def is_pool(self) -> bool:
        """True if there is one resource and every customer holds one unit. Any other system is a network."""
        return all(self.bundle(customers) == (1,) for customers in self.classes)

    @property
    def tables(self) -> dict[str, Table]:
        """The tabulated demand of each class that has one, by the class's name."""
        return {c.name: c.valuation for c in self.classes if isinstance(c.valuation, Table)}

    @property
    def is_regular(self) -> bool:
        return all(customers.valuation.alpha is not None for customers in self.classes)


def _arrival_rate(given: Number | None, valuation: Valuation) -> Fraction:
    fixed = valuation.arrival_rate
    if given is None:
        if fixed is None:
            raise InputError("missing key 'arrival_rate'")
        return fixed
    rate = not_negative(given, "arrival_rate")
    if fixed not in (None, rate):
        raise InputError(
            f"arrival_rate: leave it out; the largest demand, {exact_text(fixed or rate)}, sets it"
        )
    return rate


def _bundle(uses: object) -> tuple[tuple[str, int], ...]:
    entries = [uses] if isinstance(uses, str) else uses.items() if isinstance(uses, Mapping) else uses
    if not isinstance(entries, Iterable):
        raise InputError(
            f"uses: expected names with counts, as {{ van = 1, driver = 2 }}, found {shown(uses)}"
        )
    counts: Counter[str] = Counter()
    for entry in entries:
        name, units = entry if isinstance(entry, tuple) and len(entry) == 2 else (entry, 1)
        counts[label(name, "uses")] += whole(units, f"uses: {shown(name)}", 0, MOST_UNITS)
    if counts and not counts.total():
        raise InputError("uses: a customer must hold at least one unit")
    return tuple(counts.items())


def _require_members(
    members: tuple[Resource, ...] | tuple[CustomerClass, ...], kind: type, what: str, most: int
) -> None:
    if not 1 <= len(members) <= most:
        raise InputError(f"{what}: there must be from 1 to {most:,}, found {len(members):,}")
    if not all(isinstance(member, kind) for member in members):
        raise InputError(f"{what}: each must be a {kind.__name__}")
    name, count = Counter(member.name for member in members).most_common(1)[0]
    if count > 1:
        raise InputError(f"{what}: the name {shown(name)} is used {count} times")
