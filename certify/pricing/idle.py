"""Handles classes with no arrivals. They change no revenue, so the search and certificate omit them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from flint import arb, ctx, fmpq

from certify.check.system import model
from certify.pricing.levels import service_levels
from certify.pricing.model import System
from certify.pricing.results import ClassPrice, Pricing, StaticPolicy

Entry = TypeVar("Entry")

NOTE = "Classes with no arrivals are left out of the certificate. They change no revenue."


def without_idle_classes(system: System) -> System:
    return System(classes=[c for c in system.classes if c.arrival_rate], resources=system.resources)


def with_idle_classes(result: Pricing, system: System) -> Pricing:
    """Return the result with an entry added for each class of `system` that has no arrivals."""
    classes, dynamic = system.classes, result.dynamic
    if len(classes) == len(result.system.classes):
        return result
    bundles = (model.CustomerClass(fmpq(0), fmpq(1), system.bundle(c), "", ()) for c in classes)
    levels = service_levels(model.System(tuple(r.capacity for r in system.resources), tuple(bundles)))

    def widened(row: Sequence[Entry], filler: Entry) -> tuple[Entry, ...]:
        entries = iter(row)
        return tuple(next(entries) if customers.arrival_rate else filler for customers in classes)

    def policy(narrow: StaticPolicy) -> StaticPolicy:
        offers = widened(narrow.prices, ClassPrice("", None, (), 0.0, 0.0, (None,), levels.are_bounds))
        with ctx.workprec(64):
            found = levels.at([arb(o.rate / c.service_rate) for c, o in zip(classes, offers, strict=True)])
        prices = tuple(
            offer if c.arrival_rate else replace(offer, name=c.name, service_level=level)
            for c, offer, level in zip(classes, offers, levels.as_floats(found), strict=True)
        )
        return replace(narrow, prices=prices)

    return replace(
        result,
        system=system,
        static=policy(result.static),
        deterministic=result.deterministic and policy(result.deterministic),
        policies={name: policy(narrow) for name, narrow in result.policies.items()},
        dynamic=replace(
            dynamic,
            states=tuple(widened(state, 0) for state in dynamic.states),
            prices=tuple(widened(row, None) for row in dynamic.prices),
            rates=tuple(widened(row, 0.0) for row in dynamic.rates),
        ),
        notes=(*result.notes, NOTE),
    )
