"""The systems of the paper's tables and examples, and seeded random ones for its written theorems."""

import random
from collections.abc import Iterator
from fractions import Fraction

from certify.audit.evidence.spot_checks import level
from certify.pricing import CustomerClass, Exponential, Pareto, Resource, System, Table, Uniform
from certify.request import Number

RANDOM_SYSTEMS = 12


def linear(
    name: str, top: Number, slope: Number, arrivals: Number | None = None, mu: Number = 1, **uses: int
) -> CustomerClass:
    """p(λ) = top − slope·λ, up to `arrivals` or else down to the price 0."""
    high, steepness = Fraction(top), Fraction(slope)
    most = high / steepness if arrivals is None else Fraction(arrivals)
    valuation = Uniform(high - steepness * most, high)
    return CustomerClass(name, valuation=valuation, arrival_rate=most, service_rate=mu, uses=uses)


def flat(name: str, price: Number, arrivals: Number, **uses: int) -> CustomerClass:
    """r(λ) = price·λ, up to `arrivals`: everyone has the same valuation."""
    return CustomerClass(name, valuation=Table([price], [arrivals]), service_rate=1, uses=uses)


def hyperbolic(capacity: int, base: Number, arrivals: int, mu: Number) -> System:
    """p(λ) = base + 1/λ."""
    valuation = Pareto(low=Fraction(base) + Fraction(1, arrivals), scale=Fraction(1, arrivals), shape=1)
    return System(
        capacity=capacity,
        classes=[CustomerClass(valuation=valuation, arrival_rate=arrivals, service_rate=mu)],
    )


def logarithmic(capacity: int, arrivals: int, mu: Number) -> System:
    """p(λ) = log(Λ/λ)."""
    customers = CustomerClass(valuation=Exponential(1), arrival_rate=arrivals, service_rate=mu)
    return System(capacity=capacity, classes=[customers])


TABLE_4_REGULAR = hyperbolic(3, "30.5", 96, "0.01")
TABLE_4_MHR = logarithmic(22, 25, "0.1115")
TABLE_4_TWO_UNITS = logarithmic(2, 10, "0.7117")
TABLE_4_LINEAR = System(capacity=2, classes=[linear("customers", 6, 1)])
EXAMPLE_2 = System(capacity=3, classes=[linear("1", 180, "0.05", mu="0.001"), linear("2", 11, 50, mu=1000)])
ONE_UNIT = System(capacity=1, classes=[linear("1", 2000, 100_000), linear("2", 1, "0.1")])
NAMES = {
    TABLE_4_REGULAR: "table-4-regular",
    TABLE_4_MHR: "table-4-mhr",
    TABLE_4_TWO_UNITS: "table-4-two-units-mhr",
    TABLE_4_LINEAR: "table-4-uniform",
    EXAMPLE_2: "example-2",
}


def example_1(slow_rate: Fraction) -> System:
    return System(capacity=1, classes=[linear("1", 1, 1, mu=slow_rate), linear("2", 1, 1)])


def example_3(epsilon: Fraction, arrivals: int) -> System:
    slope = Fraction(1, arrivals**3)
    return System(
        resources=[Resource("a", 1), Resource("b", 2), Resource("c", 2)],
        classes=[
            linear("1", 1, slope, arrivals, 1, a=1, b=1, c=1),
            linear("2", epsilon, slope, arrivals, 1, b=1),
            linear("3", epsilon, slope, arrivals, 1, c=1),
        ],
    )


def example_4(capacity: int, resources: int, epsilon: Fraction, prize: int) -> System:
    names = [f"r{k}" for k in range(resources)]
    singles = [flat(name, 1, capacity, **{name: 1}) for name in names]
    return System(
        resources=[Resource(name, capacity) for name in names],
        classes=[flat("0", prize / epsilon, epsilon, **dict.fromkeys(names, 1)), *singles],
    )


def example_5(n: int, epsilon: Fraction, prize: int) -> System:
    classes = [flat("1", 1, n**3, units=1), flat("2", prize / epsilon, epsilon, units=n * n)]
    return System(capacity=n**3, classes=classes)


def two_valuations(capacity: int, rare: Fraction, arrivals: int, epsilon: Fraction) -> System:
    """The irregular demand that shows Theorem 5 to be tight. `rare` is the paper's λ_H."""
    high, low = 1 / rare, level(capacity, rare) / (arrivals * level(capacity, arrivals))
    prices = low, low + epsilon * (arrivals - rare - epsilon), high, high + epsilon * rare
    valuation = Table(prices, (arrivals, rare + epsilon, rare, 0))
    return System(capacity=capacity, classes=[CustomerClass(valuation=valuation, service_rate=1)])


def random_regular() -> Iterator[System]:
    generator = random.Random(1)
    for _ in range(RANDOM_SYSTEMS):
        classes = [_random_linear(generator, str(j)) for j in range(generator.randint(2, 3))]
        yield System(capacity=generator.randint(2, 5), classes=classes)


def random_irregular() -> Iterator[System]:
    """Prices that climb steeply as demand thins out, which leaves the revenue far from concave."""
    generator = random.Random(2)
    for _ in range(RANDOM_SYSTEMS):
        many, few, dear = (
            generator.randint(5, 200),
            Fraction(generator.randint(5, 100), 100),
            generator.randint(3, 40),
        )
        valuation = Table((1, "1.01", dear), (many, few, few / 2 + Fraction(1, 50)))
        yield System(
            capacity=generator.randint(2, 6), classes=[CustomerClass(valuation=valuation, service_rate=1)]
        )


def random_networks() -> Iterator[System]:
    generator = random.Random(3)
    for _ in range(RANDOM_SYSTEMS):
        resources = [Resource(name, generator.randint(1, 3)) for name in "abc"]
        bundles = [generator.sample("abc", generator.randint(1, 3)) for _ in range(3)]
        classes = [
            _random_linear(generator, str(j), **dict.fromkeys(one, 1)) for j, one in enumerate(bundles)
        ]
        yield System(resources=resources, classes=classes)


def _random_linear(generator: random.Random, name: str, **uses: int) -> CustomerClass:
    top, arrivals, mu = (Fraction(2) ** generator.randint(*span) for span in ((0, 6), (-1, 6), (-4, 3)))
    return linear(name, top, top / arrivals, arrivals, mu, **uses)
