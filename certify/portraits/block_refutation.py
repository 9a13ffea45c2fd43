"""The portrait of a `block-refutation` of one capacity."""

from typing import Any

from flint import arb, fmpq

from certify.check.reader import rational
from certify.check.valuations import deformed_exp, deformed_log, read_alpha
from certify.portraits import Customers, Portrait, figure


def portrait(document: dict[str, Any]) -> Portrait | None:
    """The block's demand is p = b − u(v) for each unit, so customers arrive at the v where p is 0."""
    capacity, shape = document["claim"]["from"], 1 - read_alpha(document["valuations"])
    if document["claim"]["to"] != capacity:
        return None
    b, rate = (rational(document["blocks"][0][key], key) for key in ("b", "rate"))
    arrivals = arb(deformed_exp(shape, b))
    customers = Customers(
        "customers",
        _valuations(shape, b),
        capacity * float(arrivals) if arrivals.is_finite() else None,
        1.0,
        (float(b - deformed_log(shape)(arb(rate))),),
    )
    return Portrait(
        (capacity,), (customers,), equal_service_times=document.get("benchmark") == "fixed-service"
    )


def _valuations(shape: fmpq, b: fmpq) -> str:
    if shape == 0:
        return "exponential valuations of mean 1"
    if shape == -1:
        return f"valuations uniform from 0 to {figure(float(b + 1))}"
    return f"generalised Pareto valuations of shape {figure(float(shape))}"
