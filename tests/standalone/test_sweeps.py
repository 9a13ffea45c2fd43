"""The standalone checker on dynamic lines, against a sweep in mpmath."""

import json
import random
import tracemalloc
from fractions import Fraction

import pytest
from standalone.documents import DYNAMIC, DYNAMIC_LINE, LINE, STAGES, code_of, one_block, reason_of, stage
from support import (
    DATA,
    TINY,
    both,
    changed,
    fraction,
    mp,
    real,
)

from scripts import check_standalone as standalone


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


@pytest.mark.parametrize("seed", range(4))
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
    assert [code_of(document, max_work=work) for work in (602, 10**5)] == [3, 1]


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
    with pytest.raises(standalone.NotVerified) as verdict:
        standalone.sweep(20, 2, stages, Fraction(1))
    assert verdict.value.outcome == standalone.UNDECIDED
    assert both(changed(DYNAMIC, (*STAGES, 1, "rho"), str(rho)), max_work=10**4) == 1  # too large to offset


@pytest.mark.parametrize(("key", "value"), [("g", "1"), ("b", "3")])
def test_a_failed_sweep_is_no_proof_rather_than_a_false_line(key, value):
    document = changed(DYNAMIC, (*LINE, key), value)
    assert code_of(document) == 1
    assert "these weights do not prove the line" in reason_of(document) and "false" not in reason_of(document)


@pytest.mark.parametrize(("g", "weights"), [(3, stage(1, 2, 1, 1, 3)), (1, stage(1, 2, 10, 10, 0))])
def test_an_exact_tie_in_a_sweep_is_given_up_at_a_modest_precision(g, weights):
    document = one_block(
        3, 3, [{"b": "1", "g": str(g), "end": "1.1", "stages": [weights]}], benchmark="dynamic"
    )
    assert real(g) == exact_sweep(3, [weights])
    assert "too close to decide within --max-digits" in reason_of(document, max_work=20_000)
