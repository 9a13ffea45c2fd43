"""The standalone checker on blocks and fixed service times: thresholds from an oracle, limits and scope."""

import contextlib
import json
import random
import re
import tracemalloc
from fractions import Fraction
from itertools import product

import pytest
from support import (
    CERTIFICATES,
    DATA,
    ROOT,
    TINY,
    both,
    changed,
    encode,
    fraction,
    mp,
    psi,
    real,
    service,
    standalone_outcome,
    u,
)

from scripts import check_standalone as standalone

ALPHAS = [Fraction(alpha) for alpha in ("1/100", "1/2", "0.999999", "1", "2", "7/2", "10")]
EITHER_SIDE = pytest.mark.parametrize(("offset", "code"), [(TINY, 0), (-TINY, 1)], ids=["holds", "fails"])


def examples(page):
    return [
        json.loads(text)
        for text in re.findall(r"```json\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)
    ]


INVENTORY, DYNAMIC_LINE, REFUTATION = examples("format-blocks.md")
(FIXED,) = examples("format-fixed-service.md")
LINE = ("blocks", 0, "lines", 0)
STAGES = (*LINE, "stages")


def one_block(first, last, lines=(), x="1/1000", start="1", valuations="mhr", benchmark="inventory"):
    """By default the claim is so weak that only the lines decide the verdict."""
    capacities = {"from": first, "to": last}
    return INVENTORY | {
        "valuations": valuations,
        "benchmark": benchmark,
        "claim": {"bound": str(x), **capacities},
        "blocks": [{**capacities, "start": str(start), "lines": list(lines)}],
    }


def line(b, g, steps=0, end="1.1"):
    return {"b": str(b), "g": str(g), "steps": steps, "end": str(end)}


def stage(length=1, steps=1, rho=1, kappa=2, eta=0):
    return {"length": str(length), "steps": steps, "rho": str(rho), "kappa": str(kappa), "eta": str(eta)}


DYNAMIC = one_block(3, 3, [DYNAMIC_LINE | {"g": "2"}], benchmark="dynamic")


def code_of(document, **limits):
    return standalone_outcome(document, **limits)[0]


def threshold(holds, low, high):
    """Where `holds` turns true, to 50 digits."""
    low, high = mp.mpf(low), mp.mpf(high)
    assert holds(high) and not holds(low)
    for _ in range(175):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return fraction(high)


def wide_psi(alpha, s):
    return mp.inf if alpha < 1 and real(1 - alpha) * s >= 1 else psi(alpha, s)


# ---- The series and the quick exp ----


@pytest.mark.parametrize("c", [2, 3, 64, 65, 66, 129, 700])
def test_the_series_encloses_the_service_level(c):
    rates = ["1e-30", "0.3", "0.9", "0.99", "1", "1.0000001", "1.2", "3", "1e30", "1e900"]
    for v, digits in product(map(Fraction, rates), (20, 60)):
        level = service(c, c * real(v))
        low, high = (mp.mpf(str(standalone.m_at(side, c, v))) for side in standalone.down_and_up(digits))
        truth = (1 / level - 1) / real(v)
        assert low - 1e-80 / real(v) <= truth <= high + 1e-80 / real(v)
        assert high - low <= mp.mpf(10) ** (2 - digits)


def test_the_series_at_the_largest_capacity():
    # Ramanujan's Q-function (Knuth, The Art of Computer Programming, 1.2.11.3) is T at v = 1.
    n = mp.mpf(10**10)
    truth = mp.sqrt(mp.pi * n / 2) - mp.mpf(1) / 3 + mp.sqrt(mp.pi / (2 * n)) / 12 - 4 / (135 * n)
    low, high = (mp.mpf(str(side.series(10**10, Fraction(1)))) for side in standalone.down_and_up(20))
    assert truth - 1e-14 < low < truth < high < truth + 1e-14


@pytest.mark.parametrize("digits", [20, 40])
def test_chords_lie_just_above_exp(digits):
    (bits, shift, chord), rng = standalone.chords(digits), random.Random(digits)
    for _ in range(300):
        node = rng.randint(-45 << bits, 9 << bits) >> shift << shift
        for z in (node, node + 1, node - 1, node + rng.getrandbits(shift)):
            (a, b), truth = chord(z >> shift), mp.exp(mp.mpf(z) / 2**bits) * 2**bits
            assert truth <= a + b * z >> shift <= truth * (1 + mp.mpf(4) ** (shift - bits) / 7) + 3


# ---- Inventory lines and ranges ----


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
    outcome = standalone_outcome(document)
    assert outcome[0] == both(document) == code and (code == 0 or words in outcome[1])


@pytest.mark.parametrize(("excess", "code"), [(0, 0), (TINY, 1)])
def test_rational_ties(excess, code):
    low, high = Fraction(4, 3), Fraction(2, 3)
    assert both(one_block(7, None, x=service(7, 7 * low) + excess, start=low)) == code
    assert both(one_block(7, None, x=high * service(7, 7 * high) + excess, start=high)) == code
    level = service(7, Fraction(7))
    assert both(one_block(7, 8, [line(9, 900, end="1.01")], level / 100 + excess)) == code
    x = 2 * service(7, Fraction(14)) / 200 + excess  # u(2) = 1 at α = 2
    assert both(one_block(7, 8, [line(2, 200, end=2)], x, valuations="uniform")) == code


# ---- Dynamic lines ----


def exact_sweep(c, stages):
    stages = [{key: real(value) for key, value in each.items()} for each in stages]
    w = [mp.mpf(0)] * c + [-sum(each["length"] * each["eta"] for each in stages)]
    for each in reversed(stages):
        h, rho, kappa, eta = each["length"] / each["steps"], each["rho"], each["kappa"], each["eta"]
        for _ in range(int(each["steps"])):
            new = [*w[:c], w[c] + h * eta]
            for n in reversed(range(c)):
                s = max(eta, rho * mp.exp((kappa + c * (w[n + 1] - w[n])) / rho - 1))
                new[n] += h * max(s, rho * mp.exp((kappa + c * (new[n + 1] - w[n] - h * s)) / rho - 1))
            w = new
    return w[0] / sum(each["length"] * each["rho"] for each in stages)


@pytest.mark.parametrize("seed", range(8))
def test_a_sweep_at_its_threshold(seed):
    rng = random.Random(seed)
    c, stages = rng.randint(2, 4), []
    for length in ("1/2", "1/3", "1/6"):
        rho, b, eta = (Fraction(rng.randint(*span), 100) for span in ((30, 200), (100, 180), (-50, 150)))
        stages.append(stage(length, rng.randint(12, 20), rho, rho * b, eta))
    g = fraction(exact_sweep(c, stages))
    for offset in (Fraction(1, 10**7), Fraction(1, 10**12), TINY):
        lines = [
            [{"b": "1", "g": str(g + sign * offset), "end": "1.1", "stages": stages}] for sign in (1, -1)
        ]
        assert [both(one_block(c, c, each, benchmark="dynamic")) for each in lines] == [0, 1]


def test_a_close_miss_is_undecided_until_the_precision_is_paid_for():
    g = fraction(exact_sweep(3, DYNAMIC_LINE["stages"])) - Fraction(1, 10**12)
    document = changed(DYNAMIC, (*LINE, "g"), str(g))
    assert [code_of(document, max_work=work) for work in (262, 10**5)] == [3, 1]


@pytest.mark.parametrize(
    ("kappa", "steps"), [(9, 3), (900, 10**6), (10**200, 10**6)], ids=["9", "900", "1e200"]
)
def test_a_diverging_sweep_fails_in_little_memory(kappa, steps):
    lines = [DYNAMIC_LINE | {"stages": [stage(steps=steps, kappa=kappa)]}]
    document = one_block(50, 50, lines, benchmark="dynamic")
    tracemalloc.start()
    code, peak = code_of(document, max_work=10**14), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert code == 1 and peak < 5_000_000


def test_rounding_that_long_steps_magnify_is_not_called_false():
    path = DATA / "conformance/dynamic/accept/rounding-magnified.json"
    (block,) = json.loads(path.read_bytes())["blocks"]
    (only,) = block["lines"]
    stages = tuple(
        standalone.Stage(**{k: v if k == "steps" else Fraction(v) for k, v in each.items()})
        for each in only["stages"]
    )
    goal = Fraction(only["g"]) * sum(each.length * each.rho for each in stages)
    assert standalone.sweep(20, block["from"], stages, goal) < -goal / 10**5
    assert standalone.main([str(path)]) == 0


def test_a_large_exponent_with_a_tiny_rho_is_not_called_false():
    # φ = ρ·exp(1199) is about 1e-79, so the exact sweep holds.
    rho = Fraction(1, 10**600)
    stages = (standalone.Stage(Fraction(1), 1, rho, 1200 * rho, Fraction(0)),)
    assert exact_sweep(2, [stage(rho=rho, kappa=1200 * rho)]) * real(rho) < 1
    with pytest.raises(standalone.Verdict) as verdict:
        standalone.sweep(20, 2, stages, Fraction(1))
    assert verdict.value.args[0] == standalone.UNDECIDED
    assert both(changed(DYNAMIC, (*STAGES, 1, "rho"), str(rho)), max_work=10**4) == 1  # too large to offset


# ---- Refutations ----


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


# ---- Fixed service times ----


@pytest.mark.parametrize(("n", "degree"), [(0, 3), (1, 1), (2, 2), (3, 4), (5, 2)])
def test_indices_ascend(n, degree):
    expected = [k for k in product(range(degree + 1), repeat=n + 1) if sum(k) == degree]
    assert list(standalone.indices(n, degree)) == expected


@EITHER_SIDE
def test_fixed_service_at_its_thresholds(offset, code):
    def q(w):
        return 1 / service(2, w)

    w = real(FIXED["static"]["load"])
    value, slope = q(w), mp.diff(q, w)
    upper = threshold(lambda g: g * (value - w * slope) >= 12 * mp.exp(-1 - g * slope), 1, 3)
    assert both(changed(FIXED, ("static", "upper"), str(upper + offset))) == code
    assert both(changed(FIXED, ("dynamic", "base_rate"), str(fraction(12 / mp.e) - offset))) == code
    decay = fraction(mp.log(12 / real("4.414")) - 1) - offset
    assert both(changed(FIXED, ("dynamic", "decay"), str(decay))) == code
    assert both(changed(FIXED, ("claim", "ratio"), str(Fraction(2165, 2180) + min(offset, 0)))) == code


@pytest.mark.parametrize(("excess", "code"), [(0, 0), (TINY, 1)])
def test_a_tie_in_the_drift(excess, code):
    # With N = 1 and every coefficient 1, the drifts are z, z + γ and 2·γ.
    lists = [["1"], ["1"] * 2, ["1"] * 3]
    arguments = lists, 1, Fraction(9), Fraction(3), Fraction(1), 2 + excess
    with pytest.raises(standalone.Verdict, match=r"\[2\]\[0\]: drift") if code else contextlib.nullcontext():
        standalone.check_coefficients(*arguments)


def test_every_coefficient_counts():
    for n, values in enumerate(FIXED["dynamic"]["coefficients"]):
        for place, value in enumerate(values):
            for wrong in (0, 3 * int(value)):
                assert both(changed(FIXED, ("dynamic", "coefficients", n, place), str(wrong))) == 1


# ---- Forgeries, limits, sentences and scope ----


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
        (DYNAMIC, STAGES, [stage(2), stage(-1)], 1, "> 0"),
        (DYNAMIC, (*STAGES, 0, "steps"), 0, 1, "> 0"),
        (DYNAMIC, (*STAGES, 0, "rho"), "0", 1, "> 0"),
        (DYNAMIC, (*STAGES, 0, "steps"), 10**4000, 2, "--max-work"),
        (REFUTATION, ("claim", "to"), None, 2, "type"),
        (REFUTATION, ("claim", "to"), 23, 1, "claim.to"),
        (REFUTATION, ("blocks", 0, "static"), str(Fraction("0.99") * Fraction("1.994")), 1, "static < x*g"),
        (REFUTATION, ("blocks", 0, "static"), "1.9", 1, "tangent"),
        (REFUTATION, ("blocks", 0, "rate"), "0", 1, "rate"),
        (REFUTATION, ("blocks", 0, "steps"), 20, 1, "steps < K"),
        (REFUTATION, ("blocks", 0, "steps"), 2, 1, "policy"),
        (REFUTATION, ("blocks", 0, "steps"), 19, 0, ""),
        (FIXED, ("claim", "ratio"), "1", 1, "claim.ratio"),
        (FIXED, ("claim", "capacity"), 3, 1, "C + 1 lists"),
        (FIXED, ("claim", "capacity"), -(10**7), 2, "--max-capacity"),
        (FIXED, ("dynamic", "degree"), 10**50, 1, "binomial"),
        (FIXED, ("dynamic", "lower"), "2.19", 1, "drift"),
        (FIXED, ("dynamic", "coefficients", 0, 0), "20000/2", 0, ""),
        (FIXED, ("arrival_rate",), "1", 1, "price"),
        (FIXED, ("dynamic", "decay"), "-1/1000000000", 1, "decay >= 0"),
        (FIXED, ("static", "load"), "0", 1, "load"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_forgeries(document, path, value, code, words):
    document = changed(document, path, value)
    assert both(document) == code
    assert words in standalone_outcome(document)[1]


@pytest.mark.parametrize(
    ("document", "limit", "least"),
    [
        (INVENTORY, "max_block_capacity", 13),
        (INVENTORY, "max_work", 11 * 4 + 12 * 2 + 13 + 20),
        (DYNAMIC, "max_capacity", 3),
        (DYNAMIC, "max_work", 11 * 2 + 3 * 80),
        (REFUTATION, "max_block_capacity", 22),
        (REFUTATION, "max_work", 14 + 8),
        (FIXED, "max_capacity", 2),
        (FIXED, "max_work", 127),
    ],
)
def test_limits_are_exact(document, limit, least):
    assert [both(document, **{limit: value}) for value in (least, least - 1)] == [0, 2]
    assert limit.replace("_", "-") in standalone_outcome(document, **{limit: least - 1})[1]


def test_only_a_sweep_counts_against_max_capacity():
    for document in (INVENTORY, REFUTATION, one_block(9, None, benchmark="dynamic")):
        assert both(document, max_capacity=1) == 0


@pytest.mark.parametrize("document", [INVENTORY, DYNAMIC, REFUTATION, FIXED])
def test_every_value_has_its_type_checked(document):
    def values(node, path=()):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node[:1]):
            yield (*path, key), value
            if isinstance(value, dict | list):
                yield from values(value, (*path, key))

    for (path, value), wrong in product(values(document), (True, 2.0, 2, "2", [], {})):
        if type(wrong) is not type(value) and (value, wrong) != (None, 2):
            assert code_of(changed(document, path, wrong)) == 2, (path, wrong)


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (INVENTORY, "at least 0.8 of the best inventory-based revenue, for mhr valuations and every C >= 2"),
        (DYNAMIC, "at least 1/1000 of the best fully dynamic revenue, for mhr valuations and 3 <= C <= 3"),
        (REFUTATION, "every fixed price earns less than 0.99 of the best inventory-based revenue"),
        (FIXED, "no fixed price earns more than 0.995 of the best fully dynamic revenue"),
        (one_block(9, None, valuations="uniform"), "alpha extension"),
    ],
)
def test_a_statement_names_its_benchmark_and_premises(document, words):
    code, text = standalone_outcome(document)
    assert code == 0 and words in text
    assert ("docs/dynamic.md" in text) == ("fully dynamic" in text)


def test_reads_tells_the_scope():
    system = json.loads((CERTIFICATES / "mhr-sharp-upper.json").read_bytes())
    assert all(standalone.reads(encode(each)) for each in (INVENTORY, DYNAMIC, REFUTATION, FIXED, system))
    assert not standalone.reads(encode(system | {"classes": system["classes"] * 2}))
    assert not standalone.reads((CERTIFICATES / "c2-uniform-any.json").read_bytes())
    assert not standalone.reads(b"[")
