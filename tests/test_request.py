"""Arguments from Python: NumPy's numbers, and values of the wrong type."""

from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import certify
from certify import InputError, Limits
from certify.request import parse_capacities, parse_count, parse_target

SMALL = "bundled:c2-mhr-9906"
HUGE = 10**5000


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (5, (5, 5)),
        (np.uint8(5), (5, 5)),
        (" 2 .. 5 ", (2, 5)),
        (np.str_("3.."), (3, None)),
        (range(1, 6), (2, 5)),
        ((np.int64(2), np.int16(5)), (2, 5)),
        ((3, None), (3, None)),
    ],
)
def test_capacities(given, meant):
    assert parse_capacities(given) == meant
    assert all(end is None or type(end) is int for end in parse_capacities(given))


@pytest.mark.parametrize(
    "given",
    [
        *[(), (2,), (2, 2, 9), (None, 5), (2, 5.5), ((2, 3), 4), (True, 3), (2, HUGE), [2, 5], {2}, b"2"],
        *[2.0, 2.5, True, np.True_, np.float64(2), np.array([2, 5]), Fraction(5, 2), Path("2"), HUGE, -2],
        *[range(2, 9, 2), range(5, 5), range(9, 2, -1), (HUGE, 2, 3)],
    ],
    ids=lambda given: type(given).__name__,
)
def test_any_other_capacity_is_bad_input(given):
    for call in (
        lambda: certify.verify(SMALL, capacity=given),
        lambda: certify.show(SMALL, given),
        lambda: certify.prove("0.9", given),
        lambda: certify.sharp(given),
        lambda: certify.rerun(given),
    ):
        with pytest.raises(InputError, match=r"^capacity: "):
            call()


@pytest.mark.parametrize("kind", [float, Decimal, np.float32, np.float64, np.longdouble])
@pytest.mark.parametrize("text", ["0.9755", "1e-7"])
def test_a_float_of_any_width_is_the_decimal_that_it_prints_as(kind, text):
    assert parse_target(kind(text)) == Fraction(text)


@pytest.mark.parametrize(
    "given",
    [
        np.float32("nan"),
        np.inf,
        Decimal("1e-999999999"),
        Decimal("nan"),
        Fraction(1, HUGE),
        HUGE,
        [0.9],
        0.5j,
    ],
    ids=lambda given: type(given).__name__,
)
def test_a_target_that_is_no_usable_number(given):
    with pytest.raises(InputError):
        parse_target(given)


@pytest.mark.parametrize("given", [True, np.True_, 2.0, "2", None, 0, np.int8(11)])
def test_a_count_is_a_whole_number_in_range(given):
    with pytest.raises(InputError):
        parse_count(given, "jobs", 10)


def test_numpys_numbers_give_the_results_of_pythons():
    def results(whole, real):
        limits, few = Limits(max_digits=whole(3000), max_work=real(1e9)), {"jobs": whole(1)}
        return [
            certify.verify(SMALL, at_least=real(0.99), capacity=whole(2), limits=limits),
            certify.show(SMALL, whole(2), limits=limits),
            certify.prove(real(0.97), (whole(2), whole(3)), precision=whole(100), limits=limits, **few),
            certify.sharp(whole(3), whole(30), limits=limits, **few),
            certify.rerun(whole(200), real(0.97), whole(200), solver="newton", limits=limits, **few),
            certify.prove_two_unit(real(0.99), "from-zero"),
        ]

    assert results(np.int16, np.float32) == results(int, float)


@pytest.mark.parametrize("limits", [None, {"max_work": 5}, Limits(max_work="5"), Limits(max_bytes=np.nan)])
def test_limits_of_the_wrong_type(limits):
    with pytest.raises(InputError, match=r"^limits: "):
        certify.verify(SMALL, limits=limits)
