"""The paper's examples as systems."""

from fractions import Fraction
from math import factorial

from certify.pricing import CustomerClass, Exponential, Pareto, Resource, System, Table, Uniform


def pool(capacity, *classes):
    """Each class is (arrival rate, service rate, valuation)."""
    return System(
        capacity=capacity,
        classes=[
            CustomerClass(f"class {j}", arrival_rate=arrivals, service_rate=service, valuation=valuation)
            for j, (arrivals, service, valuation) in enumerate(classes, 1)
        ],
    )


def network(capacities, *classes):
    """Each class is (arrival rate, service rate, valuation, units of each resource)."""
    names = [f"resource {k}" for k in range(len(capacities))]
    return System(
        resources=list(map(Resource, names, capacities)),
        classes=[
            CustomerClass(
                f"class {j}",
                arrival_rate=arrivals,
                service_rate=service,
                valuation=valuation,
                uses=dict(zip(names, uses, strict=True)),
            )
            for j, (arrivals, service, valuation, uses) in enumerate(classes, 1)
        ],
    )


def service_level(capacity, load):
    terms = [load**i / factorial(i) for i in range(capacity + 1)]
    return 1 - terms[-1] / sum(terms)


def hyperbola(b, a, arrivals):
    """p = b + a/λ."""
    return Pareto(low=Fraction(b) + Fraction(a) / arrivals, scale=Fraction(a) / arrivals, shape=1)


def theorem_5_tightness(capacity=3, high_rate=Fraction(1, 100), arrivals=1000, epsilon=Fraction(1, 10**9)):
    high = 1 / high_rate
    low = service_level(capacity, high_rate) / (arrivals * service_level(capacity, Fraction(arrivals)))
    prices = [high + epsilon * high_rate, high, low + epsilon * (arrivals - high_rate - epsilon), low]
    return pool(capacity, (None, 1, Table(prices, [0, high_rate, high_rate + epsilon, arrivals])))


HYPERBOLA = pool(3, (96, "0.01", hyperbola("30.5", 1, 96)))
WORST_MHR = pool(22, (25, "0.1115", Exponential(1)))
TWO_UNITS_MHR = pool(2, (10, "0.7117", Exponential(1)))
TWO_UNITS_LINEAR = pool(2, (6, 1, Uniform(0, 6)))
TWO_UNITS_SHIFTED = pool(2, ("2.1", 1, Uniform(12, 19)))
EXAMPLE_1 = pool(1, (1, "0.001", Uniform(0, 1)), (1, 1, Uniform(0, 1)))
EXAMPLE_2 = pool(3, (3600, "0.001", Uniform(0, 180)), ("0.22", 1000, Uniform(0, 11)))
EXAMPLE_3 = network(
    (1, 2, 2),
    (10**4, 1, Uniform("0.99999999", 1), (1, 1, 1)),
    (10**4, 1, Uniform("0.00999999", "0.01"), (0, 1, 0)),
    (10**4, 1, Uniform("0.00999999", "0.01"), (0, 0, 1)),
)
EXAMPLE_4 = network(
    (1, 1, 1),
    (None, 1, Table([10**7], ["0.001"]), (1, 1, 1)),
    *((None, 1, Table([1], [10]), uses) for uses in [(1, 0, 0), (0, 1, 0), (0, 0, 1)]),
)
EXAMPLE_5 = network((125,), (None, 1, Table([1], [1000]), (1,)), (None, 1, Table([10**11], ["0.001"]), (25,)))
FLUID_AT_ONE_UNIT = pool(1, ("0.02", 1, Uniform(0, 2000)), (10, 1, Uniform(0, 1)))
