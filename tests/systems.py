"""Short ways to write a system, and seeded random ones."""

from certify.pricing import CustomerClass, Exponential, Logistic, Pareto, Resource, System, Table, Uniform


def pool(capacity, *classes):
    """Each class is (arrival rate, service rate, valuation)."""
    return network([capacity], *((*customers, [1]) for customers in classes))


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


def magnitude(generator, decades):
    return float(f"{10 ** generator.uniform(-decades, decades):.3g}")


def random_class(generator, families=("exponential", "uniform", "logistic", "pareto")):
    worth, family = magnitude(generator, 2), generator.choice(families)
    low = worth * generator.choice((0, 0.5, 4))
    if family == "table":
        prices = sorted({magnitude(generator, 1.5) for _ in range(generator.randint(1, 6))})
        demand = sorted((magnitude(generator, 2) for _ in prices), reverse=True)
        return None, magnitude(generator, 1), Table(prices, demand)
    valuation = {
        "exponential": Exponential(worth),
        "uniform": Uniform(low, low + worth),
        "logistic": Logistic(low, worth),
        "pareto": Pareto(low=low, scale=worth, shape=generator.choice((-3, -0.5, 0.25, 0.9, 1))),
    }[family]
    return 10 * magnitude(generator, 2), magnitude(generator, 1.5), valuation
