"""Prices for one concrete system. The search is untrusted; every bound in a result has passed the checker.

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
