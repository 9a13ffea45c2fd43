"""The benchmark `fixed-service` in both block kinds: each new condition is missed and met by 1e-40."""

import json
from fractions import Fraction
from math import isqrt

import pytest
from flint import arb, ctx, fmpq
from support import DATA, TINY, arb_outcome, changed, encode, fraction, mp, real, standalone_outcome

import certify
from certify.check import check
from certify.check.block_refutation.format import read
from certify.check.judge import Judge
from certify.check.lambert import closed_form_sides
from certify.check.reader import load
from certify.check.verdict import DEFAULT_LIMITS

FILES = DATA / "conformance" / "blocks-fixed-service"
BOUND, REFUTATION = (
    json.loads((FILES / "accept" / f"{name}.json").read_bytes())
    for name in ("three-capacities", "three-refuted")
)


def gamma(capacity, t):
    """Every term, with no use of their symmetry."""
    return sum(
        mp.lambertw(-t * mp.expjpi(mp.mpf(2 * k) / (capacity + 1))) for k in range(1, capacity + 1)
    ).real


def best_revenue(capacity, b, guess):
    n = capacity + 1
    return mp.findroot(
        lambda g: gamma(capacity, capacity * mp.exp(b - 1 - capacity * g / n) / n) - capacity * g / n, guess
    )


def test_one_unit_earns_what_the_best_fixed_price_earns():
    """With one unit no price can depend on anything, and the best earns W(exp(b − 1))."""
    exact = fraction(mp.lambertw(mp.e).real)
    with ctx.workprec(256):
        for step in (TINY, -TINY):
            claimed, found = closed_form_sides(1, fmpq(2), fmpq(*(exact + step).as_integer_ratio()))
            assert found < claimed if step > 0 else found > claimed


@pytest.mark.parametrize("capacity", [2, 3, 14, 101])
@pytest.mark.parametrize("b", ["-40", "1", "2.52334", "300"])
def test_the_enclosure_holds_the_sum_over_all_roots(capacity, b):
    n = capacity + 1
    expected = gamma(capacity, capacity * mp.exp(real(b) - 1 - mp.mpf(capacity) / n) / n)
    with ctx.workprec(128):
        claimed, found = closed_form_sides(capacity, fmpq(*Fraction(b).as_integer_ratio()), fmpq(1))
        assert claimed == fmpq(capacity, n)
        assert found.overlaps(arb(mp.nstr(expected, 60))) and found.rel_accuracy_bits() > 90


@pytest.mark.parametrize("index", range(3))
def test_a_line_is_held_to_the_best_revenue(index):
    block = BOUND["blocks"][index]
    line, path = block["lines"][1], ("blocks", index, "lines", 1, "g")
    edge = fraction(best_revenue(block["to"], real(line["b"]), real(line["g"])))
    assert arb_outcome(changed(BOUND, path, str(edge + TINY)))[0] == 0
    code, reason = arb_outcome(changed(BOUND, path, str(edge - TINY)))
    assert code == 1 and "line 2: C*g/N >= gamma(t) fails" in reason


@pytest.mark.parametrize("index", range(3))
def test_a_policy_is_held_to_the_best_revenue(index):
    block, path = REFUTATION["blocks"][index], ("blocks", index, "g")
    edge = fraction(best_revenue(block["to"], real(block["b"]), real(block["g"])))
    assert arb_outcome(changed(REFUTATION, path, str(edge - TINY)))[0] == 0
    code, reason = arb_outcome(changed(REFUTATION, path, str(edge + TINY)))
    assert code == 1 and "gamma(t) >= C*g/N fails" in reason


@pytest.mark.parametrize(
    ("document", "path", "value", "message"),
    [
        (BOUND, ("blocks", 0, "lines", 0, "steps"), 1, "unknown key 'steps'"),
        (BOUND, ("blocks", 0, "lines", 0, "stages"), [], "unknown key 'stages'"),
        (BOUND, ("valuations",), "alpha=1", "goes with mhr only"),
        (REFUTATION, ("blocks", 0, "steps"), 1, "unknown key 'steps'"),
        (REFUTATION, ("benchmark",), "dynamic", "expected inventory or fixed-service"),
        (REFUTATION, ("benchmark",), None, "expected inventory or fixed-service"),
        (REFUTATION, ("valuations",), "alpha=1", "goes with mhr only"),
    ],
)
def test_what_is_not_a_certificate(document, path, value, message):
    code, reason = arb_outcome(changed(document, path, value))
    assert code == 2 and message in reason


@pytest.mark.parametrize("document", [BOUND, REFUTATION], ids=["bound", "refutation"])
def test_the_limits_apply_before_any_work(document):
    large = {**document["blocks"][0], "from": 10**6, "to": 10**6}
    assert "--max-work" in arb_outcome({**document, "blocks": [large] * 100})[1]
    assert "--max-capacity" in arb_outcome({**document, "blocks": [large]}, max_capacity=10**6 - 1)[1]


def test_the_verdicts_name_the_benchmark_and_count_capacities():
    bound, refutation = check(encode(BOUND)), check(encode(REFUTATION))
    for verdict in bound, refutation:
        assert verdict.claim.benchmark == "fixed-service"
        assert verdict.statement.endswith("the best fully dynamic revenue with fixed service times.")
        assert any("closed form" in premise for premise in verdict.premises)
        assert verdict.counts["capacities"] == 3
    assert bound.counts["cells"] == sum(len(block["lines"]) for block in BOUND["blocks"])


@pytest.mark.parametrize("document", [BOUND, REFUTATION], ids=["bound", "refutation"])
def test_coq_is_not_handed_this_benchmark(document, tmp_path):
    with pytest.raises(certify.InputError):
        certify.formal(encode(document), tmp_path / "proof")


def test_a_refutation_counts_two_coefficients_and_no_steps_for_each_block():
    assert check(encode(REFUTATION)).counts["coefficients"] == 6
    _, blocks = read(load(encode(REFUTATION), DEFAULT_LIMITS), Judge(DEFAULT_LIMITS))
    assert [block.steps for block in blocks] == [0, 0, 0]


def test_the_work_of_a_bound_is_as_specified():
    """One service level counts 50 + 11·⌊√C⌋ steps at these capacities, and a line 12·C more."""
    work = sum(
        (50 + 11 * isqrt(block["to"])) * (1 + len(block["lines"])) + 12 * block["to"] * len(block["lines"])
        for block in BOUND["blocks"]
    )
    assert arb_outcome(BOUND, max_work=work)[0] == 0
    assert arb_outcome(BOUND, max_work=work - 1)[0] == 2


def test_a_refutation_at_one_capacity_does_not_stretch_to_others():
    """Its inequalities are about the block's last capacity, so they would still hold. The claim would not."""
    stretched = {
        **REFUTATION,
        "claim": {**REFUTATION["claim"], "from": 2},
        "blocks": [{**REFUTATION["blocks"][-1], "from": 2}],
    }
    code, reason = arb_outcome(stretched)
    assert code == 1 and "holds for one capacity only" in reason
    assert standalone_outcome(stretched)[0] == 1
