"""Every numerical claim of Elmachtoub and Shi (arXiv:2302.11723): what is printed, and where to find evidence."""

import csv
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from importlib.resources import files
from itertools import product

from certify.audit import examples, instances, reruns, sampling, spot_checks, stored
from certify.audit.bench import Bench
from certify.audit.claims import Claim, Discrepancy, Form, Printed
from certify.audit.discrepancies import EXPONENTIAL_CELLS, GRID_CELLS, ONE_UNIT, UNIFORM_SUPPORT
from certify.audit.evidence import Evidence
from certify.exact import exact_text, lower_text
from certify.paper import ALGORITHM_LAST_CAPACITY, LEMMA_9, TABLE_5

Measure = Callable[[Bench], Evidence]

REGULAR = partial(stored.guarantee, name="regular-15-19.json", valuations="regular", capacity="2..")
MHR = partial(stored.guarantee, name="mhr-9755.json", valuations="mhr", capacity="2..")
MHR_TWO_UNITS = partial(stored.guarantee, name="c2-mhr-9906.json", valuations="mhr", capacity="2")
UNIFORM = partial(stored.two_unit_guarantee, support="any")
FROM_ZERO = partial(stored.two_unit_guarantee, support="from-zero")
LINEAR_EXAMPLE = partial(stored.two_unit_ratio, low="0", high="6", load="6")
RANDOMISED = partial(examples.irregular_spot_check, lotteries=True)
DETERMINISTIC = partial(examples.irregular_spot_check, lotteries=False)
MEETS_GUARANTEE = Printed("1", Form.AT_LEAST, "least ratio/guarantee")


def _both(floor: Measure, top: Measure) -> Measure:
    return lambda bench: stored.between(floor(bench), top(bench))


LEAST_UNIFORM = _both(UNIFORM, partial(stored.two_unit_ratio, low="12", high="19", load="2.1"))


def _claim(
    name: str,
    says: str,
    measure: Measure,
    *printed: Printed,
    at: str = "",
    formula: str = "",
    known: Discrepancy | None = None,
) -> Claim:
    """`at` is needed only where the group does not name the place."""
    where = at or name.partition(".")[0].replace("-", " ").capitalize()
    return Claim(name, where, says, measure, printed, formula, known)


def _at_least(text: str, label: str = "") -> Printed:
    return Printed(text, Form.AT_LEAST, label)


def _at_most(text: str, label: str = "") -> Printed:
    return Printed(text, Form.AT_MOST, label)


def _limit(value: Fraction, label: str = "") -> Printed:
    """One instance of a printed formula."""
    return Printed(str(value) if value.denominator < 1000 else lower_text(value, 8), Form.LIMIT, label)


def _regular_valuations() -> Iterator[Claim]:
    yield _claim(
        "theorem-1.lower",
        "G(C), the guarantee for regular valuations, is at least this for every C.",
        REGULAR,
        _at_least("15/19"),
        Printed("0.78947", Form.ABOVE),
    )
    yield _claim(
        "theorem-1.upper",
        "No guarantee for the best static prices can exceed this.",
        partial(examples.static_ceiling, system=instances.TABLE_4_REGULAR),
        _at_most("0.78951"),
    )
    yield _claim(
        "theorem-1.gap",
        "The guarantee is within this of the best possible.",
        examples.room_above_theorem_1,
        _at_most("0.01%"),
        at="Introduction",
    )
    yield _claim(
        "theorem-1.averaged",
        "The averaged policy earns at least G(C) of the best dynamic revenue.",
        partial(examples.regular_spot_check, policy="averaged"),
        MEETS_GUARANTEE,
        formula="G(C)",
    )
    yield _claim(
        "theorem-1.service-levels",
        "The ratio of service levels, R(alpha, beta), never falls below G(C).",
        spot_checks.least_ratio_of_service_levels,
        _at_least("0", "least R - G"),
        at="Lemmas 3 and 4",
        formula="R >= G(C)",
    )
    yield _claim(
        "theorem-1.tight",
        "For p = b + a/lambda, the averaged policy's ratio tends to G(C).",
        partial(examples.averaged_policy_limits, capacities=(2, 4)),
        *(_limit(spot_checks.g(one), f"C = {one}") for one in (2, 4)),
        at="Lemma 5",
        formula="G(C)",
    )
    yield _claim(
        "theorem-1.earlier",
        "The earlier guarantee of Besbes, Elmachtoub and Sun stays below this.",
        spot_checks.greatest_earlier_guarantee,
        Printed("0.8", Form.BELOW),
        at="Section 3",
    )
    yield _claim(
        "g.exact",
        "The first three values of G.",
        spot_checks.values_of_g,
        *(Printed(text, Form.EXACT, f"G({one})") for one, text in enumerate(("1", "4/5", "15/19"), 1)),
        at="Section 3.1",
    )
    yield _claim(
        "g.rounded",
        "G(3), G(4) and G(5).",
        spot_checks.values_of_g,
        *(
            Printed(text, Form.ROUNDED, f"G({one})")
            for one, text in enumerate(("0.789", "0.794", "0.801"), 3)
        ),
        at="Proof of Lemma 6",
    )
    yield _claim(
        "g.increasing",
        "G rises from C = 3 on.",
        spot_checks.least_rise_of_g,
        Printed("0", Form.ABOVE, "least rise"),
        at="Lemma 6",
        formula="G(C+1) > G(C)",
    )
    yield _claim(
        "g.tail",
        "G(975), and so every later value, is at least this.",
        partial(stored.g_from, capacity=ALGORITHM_LAST_CAPACITY + 1),
        _at_least("0.9755"),
        at="Section 4.1",
    )
    yield _claim(
        "g.asymptotic",
        "To leading order, 1 - G(C) is this.",
        spot_checks.decay_of_blocking,
        _limit(Fraction(1), "quotient"),
        at="Section 4.3",
        formula="sqrt(2/(pi C))",
    )
    yield _claim(
        "proposition-1.formula",
        "The fluid policy earns at least the service level at load C.",
        partial(examples.regular_spot_check, policy="fluid"),
        MEETS_GUARANTEE,
        formula="1 - B_C(C)",
    )
    yield _claim(
        "proposition-1.from-two-units",
        "For C >= 2, that service level is at least this.",
        spot_checks.least_fluid_guarantee,
        _at_least("3/5"),
    )
    yield _claim(
        "proposition-1.one-unit",
        "The fluid policy earns at least this at every C, so at C = 1 too.",
        examples.fluid_with_one_unit,
        _at_least("3/5"),
        known=ONE_UNIT,
    )


def _mhr_valuations() -> Iterator[Claim]:
    by_capacity = partial(
        stored.bounds_by_capacity, name="mhr-table5.json", capacities=range(2, ALGORITHM_LAST_CAPACITY + 1)
    )
    yield _claim(
        "theorem-2.lower",
        "With MHR valuations, the geometric-mean price earns at least this at every C.",
        MHR,
        _at_least("0.97550"),
    )
    yield _claim(
        "theorem-2.upper",
        "No guarantee for the best static price can exceed this.",
        partial(stored.ceiling, name="mhr-sharp-upper.json", valuations="mhr", capacity="2.."),
        _at_most("0.97554"),
    )
    yield _claim("lemma-9.bound", "For C = 2..974, f_C is at least this.", by_capacity, _at_least(LEMMA_9))
    yield _claim(
        "lemma-9.worst-capacity",
        "The bound is weakest at this C.",
        reruns.weakest_capacity,
        Printed("22", Form.EXACT),
    )
    yield _claim(
        "lemma-9.coarse-grids",
        "With 100 cells, Algorithm 1 reaches this for C = 101..974.",
        reruns.coarse_grids,
        Printed("0.9755", Form.ABOVE),
        at="Figure 2",
    )
    for name, says, measure, form in (
        ("bounds", "For C = 2..100, f_C is at least the value listed.", by_capacity, Form.AT_LEAST),
        ("rerun", "The values listed are what Algorithm 1 returns.", reruns.table_5, Form.SOLVED),
    ):
        yield _claim(
            f"table-5.{name}",
            says,
            measure,
            *(Printed(text, form, f"C = {one}") for one, text in TABLE_5.items()),
        )
    yield _claim(
        "theorem-3.mhr",
        "With two units and MHR valuations, the geometric-mean price earns at least this.",
        MHR_TWO_UNITS,
        _at_least("99.06%"),
    )
    yield _claim(
        "theorem-3.uniform",
        "With two units and any uniform valuations, it earns at least this.",
        UNIFORM,
        _at_least("99.53%"),
    )
    proof = "Proof of Theorem 3"
    yield _claim(
        "theorem-3.from-zero",
        "With valuations uniform on [0, v], it earns at least this.",
        FROM_ZERO,
        _at_least("0.9953725"),
        at=proof,
    )
    yield _claim(
        "theorem-3.any-support",
        "The support [0, v] loses no generality, so this holds for every uniform one.",
        LEAST_UNIFORM,
        _at_least("0.9953725"),
        at=proof,
        known=UNIFORM_SUPPORT,
    )
    minimiser = {"omega_0": "2.1103", "omega_1": "1.7290", "omega_g": "1.8600"}
    yield _claim(
        "theorem-3.minimiser",
        "On [0, v], the ratio is least at these rates.",
        reruns.two_unit_minimiser,
        *(Printed(text, Form.ROUNDED, label) for label, text in minimiser.items()),
        at=proof,
    )


def _extensions() -> Iterator[Claim]:
    yield _claim(
        "theorem-4.convexity",
        "The best static prices solve a concave fractional program, because Q_C is convex.",
        spot_checks.least_curvature_of_q,
        _at_least("0", "least second difference"),
        formula="Q_C convex",
    )
    yield _claim(
        "theorem-5.randomised",
        "With irregular valuations, static lotteries earn at least G(C).",
        RANDOMISED,
        MEETS_GUARANTEE,
        _at_least("15/19", "least ratio"),
        formula="G(C) >= 15/19",
    )
    yield _claim(
        "theorem-5.deterministic",
        "Single prices earn at least C/(2C - 1).",
        DETERMINISTIC,
        MEETS_GUARANTEE,
        _at_least("1/2", "least ratio"),
        formula="C/(2C-1) >= 1/2",
    )
    yield _claim(
        "theorem-5.tight",
        "With two valuations far apart, single prices tend to that share.",
        partial(examples.single_price_limits, capacities=(2, 3, 10)),
        *(_limit(Fraction(one, 2 * one - 1), f"C = {one}") for one in (2, 3, 10)),
        formula="C/(2C-1)",
    )
    yield _claim(
        "theorem-6.unit-bundles",
        "Where each class takes one unit of at most K resources, the fluid policy earns at least this.",
        examples.network_spot_check,
        MEETS_GUARANTEE,
        formula="(1/2)^K",
    )
    yield _claim(
        "theorem-6.large-bundles",
        "With larger bundles, the fluid policy's limiting ratio in Example 5 is at most this, which tends to 0.",
        spot_checks.large_bundle_bound,
        _at_most("1", "greatest ratio/bound"),
        formula="n^3 e^(-n/2+1/(2n))",
    )


def _summaries() -> Iterator[Claim]:
    """Tables 1 and 3, with the shorter forms that the abstract and the conclusion use."""
    yield _claim(
        "table-1.regular",
        "The guarantee for regular valuations; 78.94% in Appendix B.",
        REGULAR,
        _at_least("78.9%"),
        _at_least("78.94%"),
    )
    yield _claim(
        "table-1.mhr",
        "The guarantee for MHR valuations; 97.5% in the abstract.",
        MHR,
        _at_least("97.55%"),
        _at_least("97.5%"),
    )
    yield _claim(
        "table-1.two-units-mhr",
        "The guarantee for two units and MHR valuations.",
        MHR_TWO_UNITS,
        _at_least("99.06%"),
    )
    yield _claim(
        "table-1.two-units-uniform",
        "The guarantee for two units and uniform valuations; 99.5% in the conclusion.",
        UNIFORM,
        _at_least("99.53%"),
        _at_least("99.5%"),
    )
    yield _claim(
        "table-1.irregular",
        "The guarantee for single prices and irregular valuations; 50% in the introduction.",
        DETERMINISTIC,
        MEETS_GUARANTEE,
        _at_least("50%", "least ratio"),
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
        yield _claim(f"table-3.{name}", f"The guarantee for {words}.", measure, _at_least(floor), known=known)
        yield _claim(
            f"table-3.{name}-upper",
            f"No static policy has a higher guarantee for {words}.",
            partial(examples.static_ceiling, system=system),
            _at_most(ceiling),
        )
    yield _claim(
        "table-3.regular-tight",
        "For the averaged policy, 15/19 is tight.",
        partial(examples.averaged_policy_limits, capacities=(3,)),
        Printed("15/19", Form.LIMIT, "C = 3"),
    )
    yield _claim(
        "table-3.uniform-tight",
        "On [0, v], the geometric-mean price's least ratio is this.",
        _both(FROM_ZERO, LINEAR_EXAMPLE),
        Printed("99.537%", Form.TRUNCATED),
    )


def _table_2() -> Iterator[Claim]:
    rows = list(
        csv.DictReader(files("certify.audit").joinpath("data/table2.csv").read_text("utf-8").splitlines())
    )
    known = {
        "linear-best-worst": GRID_CELLS,
        **dict.fromkeys(
            ("exponential-fluid-average", "exponential-best-worst", "exponential-best-average"),
            EXPONENTIAL_CELLS,
        ),
    }
    policies = {"fluid": "Delta = C", "best": "the best Delta"}
    for demand, policy, statistic in product(("linear", "exponential"), policies, ("worst", "average")):
        name = f"{demand}-{policy}-{statistic}"
        yield _claim(
            f"table-2.{name}",
            f"With {demand} demand and {policies[policy]}, the fluid policy's {statistic} share of the best static revenue.",
            partial(sampling.column, demand=demand, policy=policy, statistic=statistic),
            *(
                Printed(f"{row[name]}%", Form.SAMPLED, sampling.size_label(int(row["M"]), int(row["C"])))
                for row in rows
            ),
            known=known.get(name),
        )
    yield _claim(
        "table-2.worst",
        "With Delta = C, the worst share in the whole table.",
        sampling.worst_fluid_cell,
        Printed("72%", Form.SAMPLED),
        at="Section 5.1",
    )


def _table_4() -> Iterator[Claim]:
    def row(name: str, says: str, measure: Measure, text: str) -> Claim:
        return _claim(f"table-4.{name}", says, measure, Printed(text, Form.ROUNDED_UP))

    yield _claim(
        "table-4.regular-averaged",
        "C = 3, p = 3 + 1/lambda: the averaged policy's ratio as mu tends to 0.",
        partial(examples.averaged_policy_limits, capacities=(3,)),
        Printed("15/19", Form.LIMIT, "C = 3"),
    )
    yield row(
        "regular-static",
        "C = 3, p = 30.5 + 1/lambda: the best static price's ratio.",
        partial(examples.static_ratio, system=instances.TABLE_4_REGULAR),
        "78.951%",
    )
    for name, capacity, system, pair, geometric, static in (
        ("mhr", 22, instances.TABLE_4_MHR, "mhr-sharp", "97.554%", "97.554%"),
        ("two-units-mhr", 2, instances.TABLE_4_TWO_UNITS, "mhr-c2-sharp", "99.074%", "99.074%"),
    ):
        # The geometric-mean price earns at least ρ_C, and no more than the best static price.
        floor = partial(stored.guarantee, name=f"{pair}-lower.json", valuations="mhr", capacity=str(capacity))
        best, setting = (
            partial(examples.static_ratio, system=system),
            f"C = {capacity}, exponential valuations",
        )
        yield row(
            f"{name}-geometric",
            f"{setting}: the geometric-mean price's ratio.",
            _both(floor, best),
            geometric,
        )
        yield row(f"{name}-static", f"{setting}: the best static price's ratio.", best, static)
    yield row(
        "uniform-geometric",
        "C = 2, p = 6 - lambda: the geometric-mean price's ratio.",
        LINEAR_EXAMPLE,
        "99.538%",
    )
    yield row(
        "uniform-static",
        "C = 2, p = 6 - lambda: the best static price's ratio.",
        partial(examples.static_ratio, system=instances.TABLE_4_LINEAR),
        "99.539%",
    )


def _example_2() -> Iterator[Claim]:
    rounded, truncated = (partial(Printed, form=form) for form in (Form.ROUNDED, Form.TRUNCATED))
    states = (0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (2, 0)
    first = [
        *(rounded(text) for text in ("2.68162", "2.68161", "2.67769", "1.89643", "1.89039")),
        Printed("0", Form.EXACT),
    ]
    second = [rounded("0.11"), *[truncated("0.10999")] * 5]
    matrices = [
        Printed(one.text, one.form, f"rate {j} in {state}")
        for j, matrix in enumerate((first, second), 1)
        for state, one in zip(states, matrix, strict=True)
    ]
    policies, ratio = examples.example_2_policies, partial(examples.static_ratio, system=instances.EXAMPLE_2)
    yield _claim(
        "example-2.revenues",
        "The best dynamic revenue and the best static one.",
        examples.example_2_revenues,
        rounded("0.96455", label="dynamic"),
        truncated("0.76189", label="static"),
    )
    yield _claim(
        "example-2.ratio",
        "Their ratio; 78.99% in the text of Appendix B.",
        ratio,
        truncated("0.78989"),
        Printed("0.7899", Form.BELOW),
        _at_most("78.99%"),
    )
    yield _claim(
        "example-2.dynamic-policy", "The best dynamic policy's rates in each state.", policies, *matrices
    )
    yield _claim(
        "example-2.static-policy",
        "The best static rates.",
        policies,
        rounded("0.00194", label="static rate 1"),
        truncated("0.10999", label="static rate 2"),
    )
    yield _claim(
        "example-2.averaged-policy",
        "The averaged policy's rates, revenue and ratio, and its distance from the best static ratio.",
        policies,
        truncated("0.00199", label="averaged rate 1"),
        truncated("0.10999", label="averaged rate 2"),
        rounded("0.76183", label="averaged revenue"),
        rounded("0.78982", label="averaged ratio"),
        Printed("0.01%", Form.BELOW, "difference"),
    )


def _limiting_examples() -> Iterator[Claim]:
    epsilon, shapes, sizes = Fraction(1, 100), ((1, 1), (1, 3), (2, 1), (2, 2)), (2, 3, 5)
    yield _claim(
        "example-3.limits",
        f"At epsilon = {exact_text(epsilon)}, the limiting ratios of the averaged policy and of serving class 1 alone.",
        partial(examples.averaged_network_limits, epsilon=epsilon),
        _limit(4 * epsilon / (1 + 2 * epsilon), "averaged"),
        _limit(1 / (1 + 2 * epsilon), "class 1 alone"),
        formula="4e/(1+2e), 1/(1+2e)",
    )
    yield _claim(
        "example-4.limit",
        "The fluid policy's ratio tends to this, so Theorem 6 and Proposition 1 are tight.",
        partial(examples.fluid_network_limits, shapes=shapes),
        *(_limit(spot_checks.level(c, c) ** k, f"C = {c}, K = {k}") for c, k in shapes),
        formula="(1 - B_C(C))^K",
    )
    yield _claim(
        "example-5.limit",
        "With C = n^3, the fluid policy's ratio tends to the chance that n^2 units are free at load C.",
        partial(examples.large_bundle_limits, sizes=sizes),
        *(_limit(spot_checks.chance_of_room(n), f"n = {n}") for n in sizes),
        formula="P(n^2 units free)",
    )


def _example_1() -> Iterator[Claim]:
    yield _claim(
        "example-1.revenues",
        "One price earns at most 2 mu_1, while serving class 2 alone at rate 1/2 earns 1/6.",
        examples.one_price_revenues,
        _at_most("2", "one price, over mu_1"),
        Printed("1/6", Form.EXACT, "class 2 alone"),
    )
    yield _claim(
        "example-1.limit",
        "The ratio of one price to a price for each class tends to this.",
        examples.one_price_limit,
        _limit(Fraction(0)),
    )


def _place(claim: Claim) -> tuple[int, str]:
    kind, _, number = claim.id.partition(".")[0].partition("-")
    return ("theorem", "proposition", "lemma", "g", "table", "example").index(kind), number


_PARTS = (
    _regular_valuations,
    _mhr_valuations,
    _extensions,
    _summaries,
    _table_2,
    _table_4,
    _example_1,
    _example_2,
    _limiting_examples,
)
LEDGER = tuple(sorted((claim for part in _PARTS for claim in part()), key=_place))
