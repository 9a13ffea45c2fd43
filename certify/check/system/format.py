"""The data of a `system` certificate, and how it is read.

The readers raise `Malformed` for a fault of syntax, and `Fails` for a number outside its range. See
docs/format-system.md, "Keys".
"""

from dataclasses import dataclass

from flint import fmpq

from ..judge import Judge
from ..reader import Document, fields, integer, items, quote, rational, rationals
from ..verdict import Fails, Malformed
from .families import read_pieces
from .model import CustomerClass, Offer, System

WITNESSES = {"one-class": ("rates", "costs"), "states": ("values",), "fluid": ("costs",)}


@dataclass(frozen=True)
class Split:
    """Two cases for one price: it lies on the first `pieces` remaining pieces of demand, or on the rest.

    `index` is the class. Each case holds the load of its tangent, or another split.
    """

    index: int
    pieces: int
    first: "Split | fmpq"
    rest: "Split | fmpq"


@dataclass(frozen=True)
class Policy:
    """A static policy, with one offer for each class, and the bounds that the file's section claims."""

    place: str
    lower: fmpq
    upper: fmpq
    offers: tuple[Offer, ...]
    load: Split | fmpq | None  # where the tangent touches Q


@dataclass(frozen=True)
class Dynamic:
    """The claimed bounds on the benchmark's revenue, and the numbers that `method` proves them from."""

    lower: fmpq
    upper: fmpq
    method: str
    rates: tuple[fmpq, ...] = ()
    costs: tuple[fmpq, ...] = ()
    values: tuple[fmpq, ...] = ()


@dataclass(frozen=True)
class Certificate:
    """A whole file. `deterministic` is the best static policy without lotteries, if the file has one."""

    system: System
    static: Policy
    dynamic: Dynamic
    deterministic: Policy | None
    policies: tuple[tuple[str, Policy], ...]
    bounded: bool  # service levels are bounded, not computed


def read(document: Document, judge: Judge) -> Certificate:
    """Return the certificate's data."""
    required = ("kind", "resources", "classes", "static", "dynamic")
    fields(document, "certificate", required, ("deterministic", "policies", "service_levels"))
    if document.get("service_levels", "bounded") != "bounded":
        raise Malformed("service_levels: expected bounded, or no such key")
    system = read_system(document, judge)
    deterministic = None
    if "deterministic" in document:
        deterministic = _best(document["deterministic"], "deterministic", system, lotteries=False)
    return Certificate(
        system,
        _best(document["static"], "static", system, lotteries=True),
        _dynamic(document["dynamic"]),
        deterministic,
        tuple(
            _named(raw, f"policies[{i}]", system)
            for i, raw in enumerate(items(document.get("policies", []), "policies"))
        ),
        "service_levels" in document,
    )


def read_system(document: Document, judge: Judge) -> System:
    """Return the file's resources and classes."""
    resources, classes = items(document["resources"], "resources"), items(document["classes"], "classes")
    capacities = tuple(_capacity(raw, f"resources[{k}]", judge) for k, raw in enumerate(resources))
    if not classes:
        raise Fails("classes: there must be at least one")
    return System(
        capacities, tuple(_class(raw, f"classes[{j}]", capacities) for j, raw in enumerate(classes))
    )


def _name(raw: Document, place: str) -> str:
    if not isinstance(raw["name"], str):
        raise Malformed(f"{place}.name: expected a string")
    return raw["name"]


def _capacity(raw: object, place: str, judge: Judge) -> int:
    resource = fields(raw, place, ("name", "capacity"))
    _name(resource, place)
    capacity = integer(resource["capacity"], f"{place}.capacity")
    judge.limits.allow("max_capacity", abs(capacity), f"{place}.capacity")
    if capacity < 1:
        raise Fails(f"{place}: the capacity must be at least 1")
    return capacity


def _class(raw: object, place: str, capacities: tuple[int, ...]) -> CustomerClass:
    entry = fields(raw, place, ("name", "arrival_rate", "service_rate", "uses", "valuation"))
    _name(entry, place)
    arrival, service = (rational(entry[key], f"{place}.{key}") for key in ("arrival_rate", "service_rate"))
    uses = tuple(integer(units, f"{place}.uses") for units in items(entry["uses"], f"{place}.uses"))
    pieces = read_pieces(entry["valuation"], f"{place}.valuation")
    if not (arrival > 0 and service > 0):
        raise Fails(f"{place}: the arrival rate and the service rate must be positive")
    if len(uses) != len(capacities) or not any(uses):
        raise Fails(f"{place}: uses needs one count for each resource, and not only zeros")
    if not all(0 <= units <= capacity for units, capacity in zip(uses, capacities, strict=True)):
        raise Fails(f"{place}: each count in uses must lie between 0 and the capacity")
    return CustomerClass(arrival, service, uses, entry["valuation"]["family"], pieces)


def _enclosure(section: Document, place: str) -> tuple[fmpq, fmpq]:
    lower, upper = (rational(section[key], f"{place}.{key}") for key in ("lower", "upper"))
    if not (lower > 0 and upper > 0):
        raise Fails(f"{place}: lower and upper must be positive")
    return lower, upper


def _best(raw: object, place: str, system: System, lotteries: bool) -> Policy:
    """Read the section for a best static revenue. With lotteries it has no splits, which they could mix."""
    section = fields(raw, place, ("lower", "upper", "rates", *["load"] * system.is_pool))
    load = (
        (rational if lotteries else read_cases)(section["load"], f"{place}.load") if system.is_pool else None
    )
    return Policy(place, *_enclosure(section, place), read_offers(section, place, system, lotteries), load)


def _named(raw: object, place: str, system: System) -> tuple[str, Policy]:
    key = "price" if isinstance(raw, dict) and "price" in raw else "rates"
    section = fields(raw, place, ("name", "lower", "upper", key))
    offers = read_offers(section, place, system, lotteries=True)
    return _name(section, place), Policy(place, *_enclosure(section, place), offers, None)


def read_cases(raw: object, place: str) -> Split | fmpq:
    """Return the load of a tangent, or a split into cases that each have one."""
    if not isinstance(raw, dict):
        return rational(raw, place)
    fields(raw, place, ("class", "pieces", "first", "rest"))
    index, pieces = integer(raw["class"], f"{place}.class"), integer(raw["pieces"], f"{place}.pieces")
    return Split(index, pieces, read_cases(raw["first"], place), read_cases(raw["rest"], place))


def read_offers(section: Document, place: str, system: System, lotteries: bool) -> tuple[Offer, ...]:
    """Return each class's offer, from a section's `price` or its `rates`. Some price must bring each rate."""
    if "price" in section:
        price = rational(section["price"], f"{place}.price")
        if not price > 0:
            raise Fails(f"{place}: the price must be positive")
        return (price,) * len(system.classes)
    rates = items(section["rates"], f"{place}.rates")
    if len(rates) != len(system.classes):
        raise Fails(f"{place}: rates has {len(rates)} entries, not one for each class")
    return tuple(
        _offer(raw, f"{place}.rates[{j}]", system.classes[j], lotteries) for j, raw in enumerate(rates)
    )


def _offer(raw: object, place: str, customers: CustomerClass, lotteries: bool) -> Offer:
    if lotteries and isinstance(raw, dict):
        keys = ("probability", "rate", "otherwise")
        chance, rate, otherwise = (rational(fields(raw, place, keys)[key], f"{place}.{key}") for key in keys)
        offer = [(chance, rate), (1 - chance, otherwise)]
    else:
        offer = [(fmpq(1), rational(raw, place))]
    if not all(chance >= 0 for chance, _ in offer):
        raise Fails(f"{place}: the probability must lie between 0 and 1")
    if not all(customers.can_sell_at(rate) for _, rate in offer):
        raise Fails(f"{place}: no price brings that rate")
    return tuple(offer)


def _dynamic(raw: object) -> Dynamic:
    method = raw.get("method") if isinstance(raw, dict) else None
    if not isinstance(method, str) or method not in WITNESSES:
        raise Malformed(f"dynamic.method: expected one of {', '.join(WITNESSES)}, found {quote(method)}")
    section = fields(raw, "dynamic", ("lower", "upper", "method", *WITNESSES[method]))
    witnesses = {key: rationals(section[key], f"dynamic.{key}") for key in WITNESSES[method]}
    lower, upper = _enclosure(section, "dynamic")
    return Dynamic(lower, upper, method, **witnesses)
