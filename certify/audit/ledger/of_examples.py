"""The claims of Examples 1 to 5."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from certify.audit.claims import Form, Printed, PrintedClaim
from certify.audit.evidence import examples, instances, spot_checks
from certify.audit.ledger.shared import at_most, claim, limit
from certify.exact import exact_text


def claims() -> Iterator[PrintedClaim]:
    yield from _example_1()
    yield from _example_2()
    yield from _limiting_examples()


def _example_2() -> Iterator[PrintedClaim]:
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
    yield claim(
        "example-2.revenues",
        "The best revenue of dynamic prices, and that of fixed prices.",
        examples.example_2_revenues,
        rounded("0.96455", label="dynamic"),
        truncated("0.76189", label="static"),
    )
    yield claim(
        "example-2.ratio",
        "The best fixed prices' share of the best dynamic revenue; 78.99% in Appendix B.",
        ratio,
        truncated("0.78989"),
        Printed("0.7899", Form.BELOW),
        at_most("78.99%"),
    )
    yield claim(
        "example-2.dynamic-policy", "The best dynamic policy's rates in each state.", policies, *matrices
    )
    yield claim(
        "example-2.static-policy",
        "The rates of sales at the best fixed prices.",
        policies,
        rounded("0.00194", label="static rate 1"),
        truncated("0.10999", label="static rate 2"),
    )
    yield claim(
        "example-2.averaged-policy",
        "The averaged policy's rates, revenue and ratio, and its distance from the best fixed prices'.",
        policies,
        truncated("0.00199", label="averaged rate 1"),
        truncated("0.10999", label="averaged rate 2"),
        rounded("0.76183", label="averaged revenue"),
        rounded("0.78982", label="averaged ratio"),
        Printed("0.01%", Form.BELOW, "difference"),
    )


def _limiting_examples() -> Iterator[PrintedClaim]:
    epsilon, shapes, sizes = Fraction(1, 100), ((1, 1), (1, 3), (2, 1), (2, 2)), (2, 3, 5)
    yield claim(
        "example-3.limits",
        f"At epsilon = {exact_text(epsilon)}, the limiting ratios of the averaged policy "
        "and of serving class 1 alone.",
        partial(examples.averaged_network_limits, epsilon=epsilon),
        limit(4 * epsilon / (1 + 2 * epsilon), "averaged"),
        limit(1 / (1 + 2 * epsilon), "class 1 alone"),
        formula="4epsilon/(1+2epsilon), 1/(1+2epsilon)",
    )
    yield claim(
        "example-4.limit",
        "The fluid policy's ratio tends to this, so Theorem 6 and Proposition 1 are tight.",
        partial(examples.fluid_network_limits, shapes=shapes),
        *(limit(spot_checks.level(c, c) ** k, f"C = {c}, K = {k}") for c, k in shapes),
        formula="(1 - B_C(C))^K",
    )
    yield claim(
        "example-5.limit",
        "With C = n^3, the fluid policy's ratio tends to the chance that n^2 units are free at load C.",
        partial(examples.large_bundle_limits, sizes=sizes),
        *(limit(spot_checks.chance_of_room(n), f"n = {n}") for n in sizes),
        formula="P(n^2 units free)",
    )


def _example_1() -> Iterator[PrintedClaim]:
    yield claim(
        "example-1.revenues",
        "One price earns at most 2 mu_1, while serving class 2 alone at rate 1/2 earns 1/6.",
        examples.one_price_revenues,
        at_most("2", "one price, over mu_1"),
        Printed("1/6", Form.EXACT, "class 2 alone"),
    )
    yield claim(
        "example-1.limit",
        "The ratio of one price to a price for each class tends to this.",
        examples.one_price_limit,
        limit(Fraction(0)),
    )
