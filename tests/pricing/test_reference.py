"""Against values computed apart from this project, to twelve decimals."""

from fractions import Fraction

import pytest
from systems import pool

from certify import price
from certify.audit.evidence import instances
from certify.pricing import Uniform

ROUNDING = Fraction(1, 10**12)
SHIFTED = pool(2, ("2.1", 1, Uniform(12, 19)))
MILLI = Fraction(1, 1000)


def encloses(enclosure, text):
    lower, upper = enclosure
    return lower - ROUNDING <= Fraction(text) <= upper + ROUNDING and upper - lower <= lower / 10**9


@pytest.mark.parametrize(
    ("system", "dynamic", "static", "ratio"),
    [
        (instances.TABLE_4_REGULAR, "1.609936458335", "1.271052646242", "0.789504852605"),
        (instances.TABLE_4_MHR, "4.950676941288", "4.829574856992", "0.975538277748"),
        (instances.TABLE_4_TWO_UNITS, "1.683578974262", "1.667977423463", "0.990733104275"),
        (instances.TABLE_4_LINEAR, "4.824728986308", "4.802485364755", "0.995389664038"),
        (SHIFTED, "14.904247596962", "14.835599448553", "0.995394054751"),
        (instances.EXAMPLE_2, "0.964554173147", "0.761897058999", "0.789895560261"),
    ],
)
def test_the_best_revenues_are_enclosed(system, dynamic, static, ratio):
    result = price(system)
    assert encloses(result.dynamic.revenue, dynamic)
    assert encloses(result.static.revenue, static)
    assert encloses(result.ratio, ratio)


@pytest.mark.parametrize(
    ("system", "policy", "ratio"),
    [
        (instances.TABLE_4_MHR, "geometric-mean", "0.975538277726"),
        (instances.TABLE_4_TWO_UNITS, "geometric-mean", "0.990733104275"),
        (instances.TABLE_4_LINEAR, "geometric-mean", "0.995376484583"),
        (SHIFTED, "geometric-mean", "0.995366079554"),
        (instances.example_1(MILLI), "one-price", "0.010931968871"),
        (instances.example_3(Fraction(1, 100), 10**4), "averaged", "0.040745938793"),
        (instances.example_4(1, 3, MILLI, 10**4), "fluid", "0.125447245781"),
        (instances.ONE_UNIT, "fluid", "0.550032095686"),
    ],
)
def test_the_papers_policies_are_enclosed(system, policy, ratio):
    assert encloses(price(system, compare=True).policies[policy].ratio, ratio)


def test_the_averaged_policy_of_example_2():
    assert encloses(price(instances.EXAMPLE_2, compare=True).policies["averaged"].revenue, "0.761827930079")


def test_single_prices_in_the_tight_example_of_theorem_5():
    result = price(instances.two_valuations(3, Fraction(1, 100), 1000, Fraction(1, 10**9)))
    assert encloses(result.deterministic.ratio, "0.602718241991")
    assert result.static.prices[0].lottery


def test_large_bundles_in_example_5():
    lower, upper = price(instances.example_5(5, MILLI, 10**8)).policies["fluid"].ratio
    assert Fraction("0.02318696") <= lower <= upper <= Fraction("0.02318700")
