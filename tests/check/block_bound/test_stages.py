"""The sweep of a dynamic line, against a plain transcription of the format in mpmath."""

import math
import random
import tracemalloc
from dataclasses import replace
from fractions import Fraction
from itertools import count

import mpmath
import pytest
from flint import arb, ctx, fmpq

from certify.check.block_bound.stages import (
    Stage,
    _Diverges,
    _sweep,
    count_steps,
    read_stages,
    sweep_proves_line,
)
from certify.check.judge import Judge
from certify.check.verdict import Fails, Limits, Malformed, OverLimit, Undecided
from certify.exact import to_fmpq

HAIR = fmpq(1, 10**40)
RAW = [
    {"length": "0.6", "steps": 40, "rho": "0.5", "kappa": "1.6", "eta": "0.2"},
    {"length": "0.4", "steps": 40, "rho": "1.75", "kappa": "2.6", "eta": "1.5"},
]
STAGES = read_stages(RAW, "stages")  # mean rho 1, mean kappa 2
B, G = fmpq(2), fmpq(145, 100)


def prove(capacity=2, b=B, g=G, stages=STAGES, **limits):
    judge = Judge(Limits(**limits))
    sweep_proves_line(judge, "line", capacity, b, g, stages)
    return judge


def constant(b, steps):
    return (Stage(fmpq(1), steps, fmpq(1), b, fmpq(0)),)


def changed(**fields):
    return (replace(STAGES[0], **fields), STAGES[1])


def least_g(capacity, stages):
    def real(value):
        return mpmath.mpf(int(value.p)) / int(value.q)

    with mpmath.workdps(90):
        w = [mpmath.mpf(0)] * capacity + [-real(sum(one.length * one.eta for one in stages))]
        for stage in reversed(stages):
            h, rho, kappa, eta = map(real, (stage.length / stage.steps, stage.rho, stage.kappa, stage.eta))
            for _ in range(stage.steps):
                new = [*w[:-1], w[-1] + h * eta]
                for n in reversed(range(capacity)):
                    s = max(eta, rho * mpmath.exp((kappa + capacity * (w[n + 1] - w[n])) / rho - 1))
                    late = rho * mpmath.exp((kappa + capacity * (new[n + 1] - w[n] - h * s)) / rho - 1)
                    new[n] = w[n] + h * max(s, late)
                w = new
        return to_fmpq(Fraction(mpmath.nstr(w[0] / real(sum(one.length * one.rho for one in stages)), 70)))


@pytest.mark.parametrize(
    ("capacity", "stages"),
    [
        (2, STAGES),
        (7, STAGES),
        (3, changed(eta=fmpq(-1, 3))),
        (3, changed(eta=fmpq(3), rho=fmpq(1, 5))),
        (3, changed(rho=fmpq(3), kappa=fmpq(5))),
        (2, (replace(STAGES[0], steps=1), replace(STAGES[1], steps=2))),
        (20, constant(fmpq(2), 60)),
    ],
)
def test_g_is_judged_to_a_hair(capacity, stages):
    g = least_g(capacity, stages)
    assert prove(capacity, fmpq(1), g + HAIR, stages).inequalities == 2
    with pytest.raises(Fails, match=r"line: g\*mean\(rho\) >= W_0 fails: it misses"):
        prove(capacity, fmpq(1), g - HAIR, stages)


def test_mean_kappa_may_tie_and_no_more():
    prove()
    with pytest.raises(Fails, match="kappa"):
        prove(b=B + HAIR)
    with pytest.raises(Fails, match="kappa"):
        prove(stages=changed(kappa=STAGES[0].kappa - HAIR))
    with pytest.raises(Fails, match="kappa"):
        prove(stages=changed(rho=STAGES[0].rho + HAIR))


@pytest.mark.parametrize(
    "stages", [(), changed(length=STAGES[0].length + HAIR), changed(length=STAGES[0].length - HAIR)]
)
def test_lengths_sum_to_exactly_one(stages):
    with pytest.raises(Fails, match="sum to 1"):
        prove(b=fmpq(1), stages=stages)


@pytest.mark.parametrize(
    "stages",
    [
        changed(steps=0),
        changed(steps=-40),
        changed(rho=fmpq(0)),
        changed(rho=-HAIR),
        (*STAGES, replace(STAGES[0], length=fmpq(0))),
        (*STAGES, replace(STAGES[0], length=HAIR), replace(STAGES[0], length=-HAIR)),
    ],
)
def test_length_steps_and_rho_are_positive(stages):
    with pytest.raises(Fails, match="must be positive"):
        prove(stages=stages)


def test_a_miss_that_rounding_could_explain_is_not_called_false():
    g = least_g(2, STAGES)
    for near in g - HAIR, g + HAIR:
        with pytest.raises(Undecided):
            prove(g=near, max_digits=4)
        with pytest.raises(Undecided, match="max-work"):
            prove(g=near, max_work=200)


@pytest.mark.parametrize(("capacity", "b"), [(2, 1), (5, 2), (12, 3)])
def test_constant_weights_tend_to_the_value_of_selling_a_stock(capacity, b):
    """Gallego and van Ryzin's closed form, which no sweep may undercut."""
    load = capacity * math.exp(b - 1)
    g = math.log(sum(load**i / math.factorial(i) for i in range(capacity + 1))) / capacity
    stages = constant(fmpq(b), 2_000)
    prove(capacity, fmpq(b), to_fmpq(g * 1.002), stages)
    with pytest.raises(Fails):
        prove(capacity, fmpq(b), to_fmpq(g), stages)


@pytest.mark.parametrize(
    ("capacity", "stages"),
    [
        (5, constant(fmpq(12), 40)),
        (50, constant(fmpq(10) ** 900, 10**7)),
        (3, changed(rho=HAIR, steps=10**8)),
        (1_000, (replace(STAGES[0], steps=10**5), replace(STAGES[1], steps=1, rho=fmpq(1, 100)))),
    ],
)
def test_a_diverging_sweep_fails_at_the_first_precision_in_little_memory(capacity, stages):
    tracemalloc.start()
    try:
        with pytest.raises(Fails, match="diverges"):
            prove(capacity, fmpq(1), fmpq(5), stages, max_work=100)
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(("capacity", "steps"), [(50, 20), (10_000, 1), (10_000, 12)])
def test_a_sweep_too_short_to_reach_the_empty_state_fails(capacity, steps):
    """The emptiest states move together, so W_0 ends at e^5, unless it is seen to diverge first."""
    with pytest.raises(Fails, match=r"misses by about 1.43e\+2|diverges"):
        prove(capacity, fmpq(1), fmpq(5), constant(fmpq(6), steps))


def test_random_sweeps_agree_with_the_format():
    generator = random.Random(1)

    def number(least, most):
        return fmpq(generator.randint(least, most), 10)

    for _ in range(40):
        capacity = generator.randint(2, 9)
        stages = tuple(
            Stage(fmpq(1, 3), generator.randint(1, 6), number(10, 30), number(-5, 15), number(-10, 20))
            for _ in range(3)
        )
        g = least_g(capacity, stages)
        prove(capacity, fmpq(-1), g + HAIR, stages)
        with pytest.raises(Fails):
            prove(capacity, fmpq(-1), g - HAIR, stages)


def test_a_sweep_that_rises_far_is_not_taken_for_one_that_diverges():
    stages = constant(fmpq(30), 1)
    prove(2, fmpq(30), least_g(2, stages) + 1, stages)


def test_a_fuller_state_may_rise_far_above_the_goal():
    """W_1 reaches about 100 in one short step, and W_0 ends below 1."""
    idle = Stage(fmpq(999, 1000), 1, fmpq(100), fmpq(-(10**5)), fmpq(-400))
    stages = (idle, Stage(fmpq(1, 1000), 1, fmpq(100), fmpq(0), fmpq(0)))
    g = least_g(2, stages)
    assert 100 * g < 1
    prove(2, fmpq(-1000), g + HAIR, stages)


def blurring(call):
    """Keeps every enclosure, but makes one of them far too wide."""
    calls = count()
    return lambda value: value + arb(0, 100) if next(calls) == call else value


@pytest.mark.parametrize("capacity", [2, 3])
def test_an_enclosure_that_is_too_wide_neither_proves_nor_refutes(capacity):
    stages = (Stage(fmpq(1), 4, fmpq(1), fmpq(1), fmpq(1, 10)),)
    g = least_g(capacity, stages)
    ends = [_sweep(capacity, stages, fmpq(1, 10), g + HAIR, blurring(call)) for call in range(30)]
    assert any(end.is_nan() for end in ends) and ends[-1].is_finite()
    with ctx.workprec(256):
        assert all(end.is_nan() or end.contains(arb(g)) for end in ends)


def test_a_fuller_state_is_seen_to_diverge_after_an_emptier_one_is_given_up():
    steep, mild = (Stage(fmpq(1, 2), 4, fmpq(1), fmpq(kappa), fmpq(1, 10)) for kappa in (50, 1))
    with pytest.raises(_Diverges):
        _sweep(2, (steep, mild), fmpq(1, 10), fmpq(5), blurring(5))  # W_0 after the first step


def test_a_clear_line_is_proved_at_the_first_precision_though_its_enclosures_explode():
    stages = constant(fmpq(2), 200)
    g = least_g(30, stages) * fmpq(101, 100)
    with ctx.workprec(64):
        assert not _sweep(30, stages, fmpq(0), g, arb) < g
    assert prove(30, g=g, stages=stages).work == 0


def test_a_wide_sweep_and_long_exact_sums_count_against_the_limits():
    with pytest.raises(OverLimit, match="max-capacity"):
        prove(10**9, stages=constant(B, 1))
    crowd = tuple(replace(STAGES[0], length=fmpq(1, 10**900 + k)) for k in range(3_000))
    with pytest.raises(OverLimit, match="max-work"):
        prove(stages=crowd, max_work=10**7)


def test_steps_are_counted_by_size_before_numbers_are_read():
    assert count_steps([{**RAW[0], "steps": -7, "rho": "?"}, RAW[1]], "stages") == 47


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        (RAW[0], "stages: expected a list"),
        ([RAW[0], 3], r"stages\[1\]: expected an object"),
        ([{**RAW[0], "mu": "1"}], "unknown key"),
        ([{"length": "1", "steps": 4, "rho": "1", "kappa": "2"}], "missing key 'eta'"),
        ([{**RAW[0], "steps": True}], r"stages\[0\].steps"),
        ([{**RAW[0], "steps": "40"}], r"stages\[0\].steps"),
    ],
)
def test_a_bad_shape_names_its_place(raw, message):
    for read in count_steps, read_stages:
        with pytest.raises(Malformed, match=message):
            read(raw, "stages")


def test_a_weight_is_a_string():
    with pytest.raises(Malformed, match=r"stages\[0\].kappa"):
        read_stages([{**RAW[0], "kappa": 1.6}], "stages")
