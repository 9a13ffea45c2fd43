"""Finds the best fixed prices for one concrete system, and certifies how much they give up.

Describe a `System` in Python or in a TOML file, and pass it to `price`. The search for prices works in floats
and is not trusted. Every bound in the result has been accepted by the checker. See docs/pricing.md.

>>> cars = CustomerClass("cars", arrival_rate=25, service_rate="0.1115", valuation=Exponential(mean=1))
>>> result = price(System(capacity=22, classes=[cars]))
>>> round(float(result.ratio.lower), 6)
0.975538
"""

from certify.pricing.api import price
from certify.pricing.families import Valuation
from certify.pricing.families.exponential import Exponential
from certify.pricing.families.logistic import Logistic
from certify.pricing.families.pareto import Pareto
from certify.pricing.families.table import Table
from certify.pricing.families.uniform import Uniform
from certify.pricing.model import CustomerClass, Resource, System
from certify.pricing.reading.system_toml import load_system
from certify.pricing.results import (
    ClassPrice,
    Draw,
    DynamicPolicy,
    Enclosure,
    FixedServiceRevenue,
    Pricing,
    StaticPolicy,
    UniversalGuarantee,
)

__all__ = [
    "ClassPrice",
    "CustomerClass",
    "Draw",
    "DynamicPolicy",
    "Enclosure",
    "Exponential",
    "FixedServiceRevenue",
    "Logistic",
    "Pareto",
    "Pricing",
    "Resource",
    "StaticPolicy",
    "System",
    "Table",
    "Uniform",
    "UniversalGuarantee",
    "Valuation",
    "load_system",
    "price",
]
