"""The portrait of a certificate of the kind `system`."""

from fractions import Fraction
from typing import Any

from flint import arb, fmpq

from certify.check.reader import rational
from certify.check.system.families import read_pieces
from certify.check.system.model import CustomerClass
from certify.portraits import Customers, Portrait, as_float, figure

Json = dict[str, Any]

VALUATIONS = {
    "exponential": "exponential valuations of mean {mean}",
    "uniform": "valuations uniform from {low} to {high}",
    "pareto": "generalised Pareto valuations (lowest value {low}, scale {scale}, shape {shape})",
    "logistic": "logistic valuations (location {location}, scale {scale})",
    "table": "valuations from a table",
}


def portrait(document: Json) -> Portrait:
    static, dynamic, classes = document["static"], document["dynamic"], document["classes"]
    only = _demand(classes[0])
    return Portrait(
        tuple(resource["capacity"] for resource in document["resources"]),
        tuple(map(_customers, classes, static["rates"])),
        (Fraction(static["lower"]), Fraction(static["upper"])),
        (Fraction(dynamic["lower"]), Fraction(dynamic["upper"])),
        tuple(_price(only, rate) for rate in dynamic.get("rates", ())),  # listed for one class alone
        fixed_is_best="load" in static,
    )


def _customers(entry: Json, offer: Json | str) -> Customers:
    valuation, demand = entry["valuation"], _demand(entry)
    family = valuation["family"]
    numbers = {
        name: figure(as_float(Fraction(value)))
        for name, value in valuation.items()
        if name != "family" and isinstance(value, str)
    }
    rates = [offer["rate"], offer["otherwise"]] if isinstance(offer, dict) else [offer]
    return Customers(
        entry["name"],
        VALUATIONS.get(family, f"{family} valuations").format(**numbers),
        as_float(Fraction(entry["arrival_rate"])),
        as_float(Fraction(entry["service_rate"])) or 5e-324,  # it is positive, however small
        tuple(_price(demand, rate) for rate in rates),
    )


def _demand(entry: Json) -> CustomerClass:
    arrivals, pieces = rational(entry["arrival_rate"], ""), read_pieces(entry["valuation"], "")
    return CustomerClass(arrivals, fmpq(1), (), entry["valuation"]["family"], pieces)


def _price(demand: CustomerClass, rate: str) -> float | None:
    """The highest price at which customers buy at this rate. None if the rate is 0."""
    share = rational(rate, "") / demand.arrival_rate
    return max(0.0, float(arb(demand.piece_at(share).price(share)))) if share else None
