"""The standalone checker on the two block kinds: ranges, cells, inventory lines and refutations."""

import random
from fractions import Fraction

import pytest
from standalone.documents import (
    ALPHAS,
    DYNAMIC,
    EITHER_SIDE,
    INVENTORY,
    LINE,
    REFUTATION,
    STAGES,
    line,
    one_block,
    reason_of,
    stage,
)
from standalone.oracle import threshold, wide_psi
from support import TINY, both, changed, fraction, mp, real, service, u

from scripts import check_standalone as standalone


@EITHER_SIDE
@pytest.mark.parametrize("alpha", ALPHAS, ids=str)
def test_a_line_at_its_threshold(alpha, offset, code):
    def holds(g):
        cost = g
        for i in range(11, 7, -1):
            if (cost := (g - wide_psi(alpha, 2 - cost)) * 12 / i) < 0:
                return False
        return wide_psi(alpha, 2 - cost) + cost * 7 / 12 <= g

    g = threshold(holds, 0.1, 9) + offset
    assert both(one_block(9, 12, [line(2, g, steps=4)], valuations=f"alpha={alpha}")) == code


@EITHER_SIDE
@pytest.mark.parametrize("alpha", ALPHAS, ids=str)
@pytest.mark.parametrize(("start", "end", "words"), [("1/5", "0.9", "left end"), ("1", "1.3", "right end")])
def test_a_cell_at_its_threshold(alpha, start, end, words, offset, code):
    v = real(start if words == "left end" else end)
    x = fraction(v * service(90, 90 * v) * (2 - u(alpha, v)) / 200) - offset
    document = one_block(90, 95, [line(2, 200, end=end)], x, start, f"alpha={alpha}")
    assert both(document) == code and (code == 0 or words in reason_of(document))


@pytest.mark.parametrize(("excess", "code"), [(0, 0), (TINY, 1)])
def test_rational_ties(excess, code):
    low, high = Fraction(4, 3), Fraction(2, 3)
    assert both(one_block(7, None, x=service(7, 7 * low) + excess, start=low)) == code
    assert both(one_block(7, None, x=high * service(7, 7 * high) + excess, start=high)) == code
    level = service(7, Fraction(7))
    assert both(one_block(7, 8, [line(9, 900, end="1.01")], level / 100 + excess)) == code
    x = 2 * service(7, Fraction(14)) / 200 + excess  # u(2) = 1 at α = 2
    assert both(one_block(7, 8, [line(2, 200, end=2)], x, valuations="uniform")) == code


@pytest.mark.parametrize("alpha", ALPHAS, ids=str)
def test_a_refutation_at_its_thresholds(alpha):
    def q(v):
        return 1 / service(12, 12 * v)

    def misses_the_policy(g):
        cost = g
        for i in range(8, 3, -1):
            if wide_psi(alpha, 2 - cost) >= g:
                return False
            cost = (g - wide_psi(alpha, 2 - cost)) * 9 / i
        return wide_psi(alpha, 2 - cost) < g

    k, v, b = (1 - alpha) / alpha, Fraction(9, 10), Fraction(2)
    value, slope = q(real(v)), mp.diff(q, real(v))
    static = threshold(lambda g: wide_psi(alpha, 2 - g * slope) <= g * (value - real(v) * slope), 0.1, 9)
    g = threshold(misses_the_policy, 0.1, 9)
    down, up = standalone.down_and_up(60)
    assert standalone.tangent_margin(down, 12, k, b, v, static + TINY) > 0
    assert standalone.tangent_margin(up, 12, k, b, v, static - TINY) < 0
    assert standalone.policy_margin(down, 9, k, b, g - TINY, 5) > 0
    assert standalone.policy_margin(up, 9, k, b, g + TINY, 5) < 0


@pytest.mark.parametrize("digits", [20, 40])
def test_the_two_sides_of_a_block_margin_never_cross(digits):
    rng, (down, up), (finer, _) = random.Random(5), standalone.down_and_up(digits), standalone.down_and_up(80)
    for _ in range(60):
        alpha, c = rng.choice(ALPHAS[1:]), rng.randint(5, 200)
        k, (v, g) = (1 - alpha) / alpha, (Fraction(rng.randint(80, 160), 101) for _ in range(2))
        for margin, *arguments in [
            (standalone.range_margin, v, g),
            (standalone.block_cell_margin, 1 - alpha, v, g + 1, g),
            (standalone.inventory_margin, k, g / 2, g, 3),
            (standalone.policy_margin, k, g, g, 3),
            (standalone.tangent_margin, k, g, v, g),
        ]:
            low, middle, high = (margin(side, c, *arguments) for side in (down, finer, up))
            assert middle <= high
            assert low <= middle or margin is standalone.inventory_margin  # which tests the rounded costs


@pytest.mark.parametrize(
    ("document", "path", "value", "code", "words"),
    [
        (INVENTORY, ("claim", "bound"), "0", 1, "claim.bound"),
        (one_block(1, None), ("claim", "from"), 1, 1, "claim.from"),
        (one_block(5, 4), ("claim", "to"), 4, 1, "from <= to"),
        (INVENTORY, ("blocks", 1, "from"), 5, 1, "not covered"),
        (INVENTORY, ("blocks", 1, "to"), None, 1, "not covered"),
        (INVENTORY, ("blocks", 2, "to"), 99, 1, "claim.to"),
        (INVENTORY, ("blocks", 0, "start"), "-1", 1, "start > 0"),
        (INVENTORY, (*LINE, "end"), "0.49", 1, "increase"),
        (INVENTORY, (*LINE, "steps"), -1, 1, "steps"),
        (INVENTORY, (*LINE, "steps"), 5, 1, "steps"),
        (INVENTORY, (*LINE, "b"), "9" * 900, 1, "no cost is negative"),
        (one_block(9, 12, [line(9, 2)]), ("valuations",), "alpha=1/2", 1, "no cost is negative"),  # ψ = ∞
        (one_block(9, 12, [line(1, 9)]), ("valuations",), "uniform", 0, ""),  # ψ = 0
        (INVENTORY, ("valuations",), "regular", 2, "valuations"),
        (INVENTORY, ("valuations",), "alpha=1/101", 2, "alpha"),
        (one_block(9, None, benchmark="dynamic"), ("valuations",), "alpha=1", 2, "valuations"),
        (DYNAMIC, ("benchmark",), "inventory", 2, "key"),
        (DYNAMIC, STAGES, [], 1, "add up"),
        (DYNAMIC, STAGES, [stage(2), stage(-1)], 1, "must be positive"),
        (DYNAMIC, (*STAGES, 0, "steps"), 0, 1, "must be positive"),
        (DYNAMIC, (*STAGES, 0, "rho"), "0", 1, "must be positive"),
        (DYNAMIC, (*STAGES, 0, "steps"), 10**4000, 2, "--max-work"),
        (REFUTATION, ("claim", "to"), None, 2, "type"),
        (REFUTATION, ("claim", "to"), 23, 1, "claim.to"),
        (REFUTATION, ("blocks", 0, "static"), str(Fraction("0.99") * Fraction("1.994")), 1, "static < x*g"),
        (REFUTATION, ("blocks", 0, "static"), "1.9", 1, "tangent"),
        (REFUTATION, ("blocks", 0, "rate"), "0", 1, "rate"),
        (REFUTATION, ("blocks", 0, "steps"), 20, 1, "steps < K"),
        (REFUTATION, ("blocks", 0, "steps"), 2, 1, "policy"),
        (REFUTATION, ("blocks", 0, "steps"), 19, 0, ""),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_forgeries(document, path, value, code, words):
    document = changed(document, path, value)
    assert both(document) == code
    assert words in reason_of(document)
