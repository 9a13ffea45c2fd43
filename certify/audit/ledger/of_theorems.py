"""The claims of Theorems 1 to 6, with their lemmas, Proposition 1 and Table 5."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from certify.audit.claims import Form, Printed, PrintedClaim
from certify.audit.discrepancies import ONE_UNIT, UNIFORM_SUPPORT
from certify.audit.evidence import examples, instances, reruns, spot_checks, stored
from certify.audit.ledger.shared import (
    DETERMINISTIC,
    FROM_ZERO,
    LEAST_UNIFORM,
    MEETS_GUARANTEE,
    MHR,
    MHR_TWO_UNITS,
    RANDOMISED,
    REGULAR,
    UNIFORM,
    at_least,
    at_most,
    claim,
    limit,
)
from certify.paper import ALGORITHM_LAST_CAPACITY, LEMMA_9, TABLE_5


def claims() -> Iterator[PrintedClaim]:
    yield from _regular_valuations()
    yield from _mhr_valuations()
    yield from _extensions()


def _regular_valuations() -> Iterator[PrintedClaim]:
    yield claim(
        "theorem-1.lower",
        "G(C), the guarantee for regular valuations, is at least this for every C.",
        REGULAR,
        at_least("15/19"),
        Printed("0.78947", Form.ABOVE),
    )
    yield claim(
        "theorem-1.upper",
        "No guarantee for the best fixed prices can exceed this.",
        partial(examples.static_ceiling, system=instances.TABLE_4_REGULAR),
        at_most("0.78951"),
    )
    yield claim(
        "theorem-1.gap",
        "The guarantee is within this of the best possible.",
        examples.room_above_theorem_1,
        at_most("0.01%"),
        at="Introduction",
    )
    yield claim(
        "theorem-1.averaged",
        "The averaged policy earns at least G(C) of the best dynamic revenue.",
        partial(examples.regular_spot_check, policy="averaged"),
        MEETS_GUARANTEE,
        formula="G(C)",
    )
    yield claim(
        "theorem-1.service-levels",
        "The ratio of service levels, R(alpha, beta), never falls below G(C).",
        spot_checks.least_ratio_of_service_levels,
        at_least("0", "least R - G"),
        at="Lemmas 3 and 4",
        formula="R >= G(C)",
    )
    yield claim(
        "theorem-1.tight",
        "For p = b + a/lambda, the averaged policy's ratio tends to G(C).",
        partial(examples.averaged_policy_limits, capacities=(2, 4)),
        *(limit(spot_checks.g(one), f"C = {one}") for one in (2, 4)),
        at="Lemma 5",
        formula="G(C)",
    )
    yield claim(
        "theorem-1.earlier",
        "The earlier guarantee of Besbes, Elmachtoub and Sun stays below this.",
        spot_checks.greatest_earlier_guarantee,
        Printed("0.8", Form.BELOW),
        at="Section 3",
    )
    yield claim(
        "g.exact",
        "The first three values of G.",
        spot_checks.values_of_g,
        *(Printed(text, Form.EXACT, f"G({one})") for one, text in enumerate(("1", "4/5", "15/19"), 1)),
        at="Section 3.1",
    )
    yield claim(
        "g.rounded",
        "G(3), G(4) and G(5).",
        spot_checks.values_of_g,
        *(
            Printed(text, Form.ROUNDED, f"G({one})")
            for one, text in enumerate(("0.789", "0.794", "0.801"), 3)
        ),
        at="Proof of Lemma 6",
    )
    yield claim(
        "g.increasing",
        "G rises from C = 3 on.",
        spot_checks.least_rise_of_g,
        Printed("0", Form.ABOVE, "least rise"),
        at="Lemma 6",
        formula="G(C+1) > G(C)",
    )
    yield claim(
        "g.tail",
        "G(975), and so every later value, is at least this.",
        partial(stored.g_from, capacity=ALGORITHM_LAST_CAPACITY + 1),
        at_least("0.9755"),
        at="Section 4.1",
    )
    yield claim(
        "g.asymptotic",
        "To leading order, 1 - G(C) is this.",
        spot_checks.decay_of_blocking,
        limit(Fraction(1), "quotient"),
        at="Section 4.3",
        formula="sqrt(2/(pi C))",
    )
    yield claim(
        "proposition-1.formula",
        "The fluid policy earns at least the service level at load C: the share of time with an idle unit.",
        partial(examples.regular_spot_check, policy="fluid"),
        MEETS_GUARANTEE,
        formula="1 - B_C(C)",
    )
    yield claim(
        "proposition-1.from-two-units",
        "For C >= 2, the service level 1 - B_C(C) is at least this.",
        spot_checks.least_fluid_guarantee,
        at_least("3/5"),
    )
    yield claim(
        "proposition-1.one-unit",
        "The fluid policy earns at least this at every C, so at C = 1 too.",
        examples.fluid_with_one_unit,
        at_least("3/5"),
        known=ONE_UNIT,
    )


def _mhr_valuations() -> Iterator[PrintedClaim]:
    by_capacity = partial(
        stored.bounds_by_capacity, name="mhr-table5.json", capacities=range(2, ALGORITHM_LAST_CAPACITY + 1)
    )
    yield claim(
        "theorem-2.lower",
        "With MHR valuations, the geometric-mean price earns at least this at every C.",
        MHR,
        at_least("0.97550"),
    )
    yield claim(
        "theorem-2.upper",
        "No guarantee for the best fixed price can exceed this.",
        partial(stored.ceiling, name="mhr-sharp-upper.json", valuations="mhr", capacity="2.."),
        at_most("0.97554"),
    )
    yield claim("lemma-9.bound", "For C = 2..974, f_C is at least this.", by_capacity, at_least(LEMMA_9))
    yield claim(
        "lemma-9.worst-capacity",
        "Lemma 9's bound is weakest at this C.",
        reruns.weakest_capacity,
        Printed("22", Form.EXACT),
    )
    yield claim(
        "lemma-9.coarse-grids",
        "With 100 intervals, Algorithm 1 reaches this for C = 101..974.",
        reruns.coarse_grids,
        Printed("0.9755", Form.ABOVE),
        at="Figure 2",
    )
    for name, says, measure, form in (
        ("bounds", "For C = 2..100, f_C is at least the value listed.", by_capacity, Form.AT_LEAST),
        ("rerun", "The values listed are what Algorithm 1 returns.", reruns.table_5, Form.SOLVED),
    ):
        yield claim(
            f"table-5.{name}",
            says,
            measure,
            *(Printed(text, form, f"C = {one}") for one, text in TABLE_5.items()),
        )
    yield claim(
        "theorem-3.mhr",
        "With two units and MHR valuations, the geometric-mean price earns at least this.",
        MHR_TWO_UNITS,
        at_least("99.06%"),
    )
    yield claim(
        "theorem-3.uniform",
        "With two units and any uniform valuations, the geometric-mean price earns at least this.",
        UNIFORM,
        at_least("99.53%"),
    )
    proof = "Proof of Theorem 3"
    yield claim(
        "theorem-3.from-zero",
        "With two units and valuations uniform on [0, v], that price earns at least this.",
        FROM_ZERO,
        at_least("0.9953725"),
        at=proof,
    )
    yield claim(
        "theorem-3.any-support",
        "Taking the lowest valuation as 0 loses no generality, so this bound holds for all uniform ones.",
        LEAST_UNIFORM,
        at_least("0.9953725"),
        at=proof,
        known=UNIFORM_SUPPORT,
    )
    minimiser = {"omega_0": "2.1103", "omega_1": "1.7290", "omega_g": "1.8600"}
    yield claim(
        "theorem-3.minimiser",
        "On [0, v], the ratio is least at these rates.",
        reruns.two_unit_minimiser,
        *(Printed(text, Form.ROUNDED, label) for label, text in minimiser.items()),
        at=proof,
    )


def _extensions() -> Iterator[PrintedClaim]:
    yield claim(
        "theorem-4.convexity",
        "The best fixed prices solve a concave fractional program, because Q_C is convex.",
        spot_checks.least_curvature_of_q,
        at_least("0", "least second difference"),
        formula="Q_C convex",
    )
    yield claim(
        "theorem-5.randomised",
        "With irregular valuations, a fixed lottery over prices earns at least G(C).",
        RANDOMISED,
        MEETS_GUARANTEE,
        at_least("15/19", "least ratio"),
        formula="G(C) >= 15/19",
    )
    yield claim(
        "theorem-5.deterministic",
        "With irregular valuations, fixed prices without a lottery earn at least this.",
        DETERMINISTIC,
        MEETS_GUARANTEE,
        at_least("1/2", "least ratio"),
        formula="C/(2C-1) >= 1/2",
    )
    yield claim(
        "theorem-5.tight",
        "With two valuations far apart, the share of fixed prices without a lottery tends to this.",
        partial(examples.single_price_limits, capacities=(2, 3, 10)),
        *(limit(Fraction(one, 2 * one - 1), f"C = {one}") for one in (2, 3, 10)),
        formula="C/(2C-1)",
    )
    yield claim(
        "theorem-6.unit-bundles",
        "Where each class takes one unit of at most K resources, the fluid policy earns at least this.",
        examples.network_spot_check,
        MEETS_GUARANTEE,
        formula="(1/2)^K",
    )
    yield claim(
        "theorem-6.large-bundles",
        "With larger bundles, the fluid policy's limit in Example 5 is at most this, which tends to 0.",
        spot_checks.large_bundle_bound,
        at_most("1", "greatest ratio/bound"),
        formula="n^3 e^(-n/2+1/(2n))",
    )
