"""The standalone checker on the kind `fixed-service`, whose policy is a polynomial."""

import contextlib
from fractions import Fraction
from itertools import product

import pytest
from standalone.documents import (
    EITHER_SIDE,
    FIXED,
    reason_of,
)
from standalone.oracle import threshold
from support import (
    TINY,
    both,
    changed,
    fraction,
    mp,
    real,
    service,
)

from scripts import check_standalone as standalone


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
    with (
        pytest.raises(standalone.NotVerified, match=r"\[2\]\[0\]: drift")
        if code
        else contextlib.nullcontext()
    ):
        standalone.check_coefficients(*arguments)


def test_every_coefficient_counts():
    for n, values in enumerate(FIXED["dynamic"]["coefficients"]):
        for place, value in enumerate(values):
            for wrong in (0, 3 * int(value)):
                assert both(changed(FIXED, ("dynamic", "coefficients", n, place), str(wrong))) == 1


@pytest.mark.parametrize(
    ("path", "value", "code", "words"),
    [
        (("claim", "ratio"), "1", 1, "claim.ratio"),
        (("claim", "capacity"), 3, 1, "C + 1 lists"),
        (("claim", "capacity"), -(10**7), 2, "--max-capacity"),
        (("dynamic", "degree"), 10**50, 1, "binomial"),
        (("dynamic", "lower"), "2.19", 1, "drift"),
        (("dynamic", "coefficients", 0, 0), "20000/2", 0, ""),
        (("arrival_rate",), "1", 1, "price"),
        (("dynamic", "decay"), "-1/1000000000", 1, "decay >= 0"),
        (("static", "load"), "0", 1, "load"),
    ],
)
def test_forged_counterexamples(path, value, code, words):
    document = changed(FIXED, path, value)
    assert both(document) == code and words in reason_of(document)
