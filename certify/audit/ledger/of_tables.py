"""The claims of Tables 1 to 4."""

import csv
from collections.abc import Iterator
from functools import partial
from importlib.resources import files
from itertools import product

from certify.audit.claims import Form, Printed, PrintedClaim
from certify.audit.discrepancies import BEST_DELTA, FILTERED_AVERAGES, UNIFORM_SUPPORT
from certify.audit.evidence import examples, instances, sampling, stored
from certify.audit.ledger.shared import (
    DETERMINISTIC,
    FROM_ZERO,
    LEAST_UNIFORM,
    LINEAR_EXAMPLE,
    MEETS_GUARANTEE,
    MHR,
    MHR_TWO_UNITS,
    REGULAR,
    UNIFORM,
    Measure,
    at_least,
    at_most,
    between,
    claim,
)


def claims() -> Iterator[PrintedClaim]:
    yield from _summaries()
    yield from _table_2()
    yield from _table_4()


def _summaries() -> Iterator[PrintedClaim]:
    """Tables 1 and 3, with the shorter forms that the abstract and the conclusion use."""
    yield claim(
        "table-1.regular",
        "The guarantee for regular valuations; 78.94% in Appendix B.",
        REGULAR,
        at_least("78.9%"),
        at_least("78.94%"),
    )
    yield claim(
        "table-1.mhr",
        "The guarantee for MHR valuations; 97.5% in the abstract.",
        MHR,
        at_least("97.55%"),
        at_least("97.5%"),
    )
    yield claim(
        "table-1.two-units-mhr",
        "The guarantee for two units and MHR valuations.",
        MHR_TWO_UNITS,
        at_least("99.06%"),
    )
    yield claim(
        "table-1.two-units-uniform",
        "The guarantee for two units and uniform valuations; 99.5% in the conclusion.",
        UNIFORM,
        at_least("99.53%"),
        at_least("99.5%"),
    )
    yield claim(
        "table-1.irregular",
        "The guarantee for irregular valuations, without a lottery; 50% in the introduction.",
        DETERMINISTIC,
        MEETS_GUARANTEE,
        at_least("50%", "least ratio"),
        formula="C/(2C-1)",
    )
    for name, words, measure, floor, system, ceiling in (
        ("regular", "regular valuations", REGULAR, "15/19", instances.TABLE_4_REGULAR, "78.951%"),
        ("mhr", "MHR valuations", MHR, "97.55%", instances.TABLE_4_MHR, "97.554%"),
        (
            "two-units-mhr",
            "two units and MHR valuations",
            MHR_TWO_UNITS,
            "99.06%",
            instances.TABLE_4_TWO_UNITS,
            "99.074%",
        ),
        (
            "uniform",
            "two units and uniform valuations",
            LEAST_UNIFORM,
            "99.537%",
            instances.TABLE_4_LINEAR,
            "99.539%",
        ),
    ):
        known = UNIFORM_SUPPORT if name == "uniform" else None
        yield claim(f"table-3.{name}", f"The guarantee for {words}.", measure, at_least(floor), known=known)
        yield claim(
            f"table-3.{name}-upper",
            f"No fixed price has a higher guarantee for {words}.",
            partial(examples.static_ceiling, system=system),
            at_most(ceiling),
        )
    yield claim(
        "table-3.regular-tight",
        "For the averaged policy, 15/19 is tight.",
        partial(examples.averaged_policy_limits, capacities=(3,)),
        Printed("15/19", Form.LIMIT, "C = 3"),
    )
    yield claim(
        "table-3.uniform-tight",
        "On [0, v], the geometric-mean price's least ratio is this.",
        between(FROM_ZERO, LINEAR_EXAMPLE),
        Printed("99.537%", Form.TRUNCATED),
    )


def _table_2() -> Iterator[PrintedClaim]:
    rows = list(
        csv.DictReader(files("certify.audit").joinpath("data/table2.csv").read_text("utf-8").splitlines())
    )
    known = {
        "exponential-fluid-average": FILTERED_AVERAGES,
        "exponential-best-worst": BEST_DELTA,
        "exponential-best-average": BEST_DELTA,
    }
    policies = {"fluid": "Delta = C", "best": "the best Delta"}
    for demand, policy, statistic in product(("linear", "exponential"), policies, ("worst", "average")):
        name = f"{demand}-{policy}-{statistic}"
        yield claim(
            f"table-2.{name}",
            f"With {demand} demand and {policies[policy]}, the fluid policy's {statistic} share of the best "
            "revenue of fixed prices.",
            partial(sampling.column, demand=demand, policy=policy, statistic=statistic),
            *(
                Printed(f"{row[name]}%", Form.SAMPLED, sampling.size_label(int(row["M"]), int(row["C"])))
                for row in rows
            ),
            known=known.get(name),
        )
    yield claim(
        "table-2.worst",
        "With Delta = C, the worst share in the whole table.",
        sampling.worst_fluid_cell,
        Printed("72%", Form.SAMPLED),
        at="Section 5.1",
    )


def _table_4() -> Iterator[PrintedClaim]:
    def row(name: str, says: str, measure: Measure, text: str) -> PrintedClaim:
        return claim(f"table-4.{name}", says, measure, Printed(text, Form.ROUNDED_UP))

    yield claim(
        "table-4.regular-averaged",
        "C = 3, p = 3 + 1/lambda: the averaged policy's ratio as mu tends to 0.",
        partial(examples.averaged_policy_limits, capacities=(3,)),
        Printed("15/19", Form.LIMIT, "C = 3"),
    )
    yield row(
        "regular-static",
        "C = 3, p = 30.5 + 1/lambda: the best fixed price's ratio.",
        partial(examples.static_ratio, system=instances.TABLE_4_REGULAR),
        "78.951%",
    )
    for name, capacity, system, pair, geometric, static in (
        ("mhr", 22, instances.TABLE_4_MHR, "mhr-sharp", "97.554%", "97.554%"),
        ("two-units-mhr", 2, instances.TABLE_4_TWO_UNITS, "mhr-c2-sharp", "99.074%", "99.074%"),
    ):
        # The geometric-mean price earns at least ρ_C, and no more than the best fixed price.
        floor = partial(stored.guarantee, name=f"{pair}-lower.json", valuations="mhr", capacity=str(capacity))
        best, setting = (
            partial(examples.static_ratio, system=system),
            f"C = {capacity}, exponential valuations",
        )
        yield row(
            f"{name}-geometric",
            f"{setting}: the geometric-mean price's ratio.",
            between(floor, best),
            geometric,
        )
        yield row(f"{name}-static", f"{setting}: the best fixed price's ratio.", best, static)
    yield row(
        "uniform-geometric",
        "C = 2, p = 6 - lambda: the geometric-mean price's ratio.",
        LINEAR_EXAMPLE,
        "99.538%",
    )
    yield row(
        "uniform-static",
        "C = 2, p = 6 - lambda: the best fixed price's ratio.",
        partial(examples.static_ratio, system=instances.TABLE_4_LINEAR),
        "99.539%",
    )
