"""Which rates a single price brings, and what the verdict says of those that it does not."""

import json
from fractions import Fraction

import pytest
import system_oracle as oracle
from flint import fmpq
from support import DATA, TINY, arb_outcome, changed, encode, fraction, mp

from certify.check import check
from certify.check.system.families import read_pieces
from certify.check.system.model import CustomerClass, System

RATIONED = json.loads((DATA / "pricing" / "rationed-logistic.json").read_bytes())
LOGISTIC = {"family": "logistic", "location": "1", "scale": "1"}
AT_PRICE_ZERO = fraction(1 / (1 + mp.exp(-1)))
TABLE = {"family": "table", "prices": ["1", "2", "3", "4"], "shares": ["0.9", "0.5", "0.5", "0.2"]}
HYPERBOLA = {"family": "pareto", "low": "0", "scale": "1", "shape": "1"}


def selling_to(share, valuation):
    """True but loose bounds, with the last class offered this share."""
    document = changed(RATIONED, ("classes", 2), {**RATIONED["classes"][2], "arrival_rate": "1"})
    section = {"lower": "1", "upper": "1000", "rates": ["1", "0", str(share)]}
    dynamic = {**document["dynamic"], "lower": "1", "upper": "1000"}
    document |= {"static": section, "deterministic": section, "dynamic": dynamic}
    return changed(document, ("classes", 2, "valuation"), valuation)


def test_a_rationed_gift_is_not_a_single_price():
    code, message = arb_outcome(RATIONED)
    assert code == 1
    assert message.startswith("deterministic.rates[2]: a single price brings the rate: price >= 0 fails")


def test_a_rationed_gift_is_a_lottery_and_the_verdict_says_so():
    code, statement = arb_outcome({key: value for key, value in RATIONED.items() if key != "deterministic"})
    assert code == 0
    assert "the best static revenue, lotteries allowed, lies in [7.38" in statement


@pytest.mark.parametrize(
    ("valuation", "in_pool", "in_network"),
    [
        ({"family": "exponential", "mean": "1"}, False, False),
        (LOGISTIC, False, True),
        ({"family": "table", "prices": ["1"], "shares": ["1"]}, True, True),
    ],
)
def test_where_lotteries_can_gain(valuation, in_pool, in_network):
    for uses, gains in ((1,), in_pool), ((2,), in_network):
        customers = CustomerClass(fmpq(1), fmpq(1), uses, "", read_pieces(valuation, ""))
        assert System((3,), (customers,)).lotteries_can_gain == gains


def test_a_gift_to_all_rests_on_a_premise_and_needs_no_inequality():
    places = []
    verdict = check(encode(selling_to(1, LOGISTIC)), observer=lambda place, *_: places.append(place))
    assert verdict.premises[-1].startswith("A negative logistic valuation counts as 0")
    assert "deterministic" in places and "deterministic.rates[2]" not in places


def test_logistic_prices_are_exact_where_they_are_rational():
    [piece] = read_pieces({**LOGISTIC, "location": "1/3"}, "")
    values = [piece.price(fmpq(1, 2)), piece.price(fmpq(1)), piece.revenue(fmpq(1))]
    assert values == [fmpq(1, 3), 0, 0]
    assert all(isinstance(value, fmpq) for value in values)


def test_what_single_prices_do_earn_there():
    gift_to_all = {"upper": "12", "rates": ["1", "100", "1000000000"]}
    assert mp.nstr(oracle.static_revenue(RATIONED, gift_to_all), 9) == "5.98159555"
    for lower, code in ("5.98159554", 0), ("5.98159556", 1):
        assert arb_outcome({**RATIONED, "deterministic": {**gift_to_all, "lower": lower}})[0] == code


@pytest.mark.parametrize(
    ("valuation", "brought", "not_brought"),
    [
        (LOGISTIC, [0, TINY, AT_PRICE_ZERO - TINY, 1], [AT_PRICE_ZERO + TINY, 1 - TINY, 1 + TINY]),
        ({**LOGISTIC, "location": "0"}, ["1/2"], [Fraction(1, 2) + TINY]),
        ({**LOGISTIC, "location": "-1"}, ["1/4"], ["1/2"]),
        (TABLE, [0, "0.2", "0.3", "0.5", "0.9"], [TINY, Fraction(1, 5) - TINY, Fraction(9, 10) + TINY, 1]),
        ({"family": "uniform", "low": "1", "high": "2"}, [0, TINY, 1 - TINY, 1], [-TINY, 1 + TINY]),
        ({"family": "exponential", "mean": "1"}, [0, TINY, 1], [-TINY, 1 + TINY]),
        (HYPERBOLA, [0, TINY, 1], [-TINY, 1 + TINY]),
    ],
)
def test_a_rate_counts_only_if_a_price_brings_it(valuation, brought, not_brought):
    assert [arb_outcome(selling_to(share, valuation))[0] for share in brought] == [0] * len(brought)
    assert [arb_outcome(selling_to(share, valuation))[0] for share in not_brought] == [1] * len(not_brought)


@pytest.mark.parametrize(
    ("valuation", "offer", "is_limit"),
    [
        (HYPERBOLA, "0", True),
        (HYPERBOLA, {"probability": "0.5", "rate": "0.5", "otherwise": "0"}, True),
        (HYPERBOLA, {"probability": "1", "rate": "0.5", "otherwise": "0"}, False),
        ({**HYPERBOLA, "shape": "0.99"}, "0", False),
    ],
)
def test_revenue_from_no_sales_is_called_a_limit(valuation, offer, is_limit):
    policy = {"name": "a", "lower": "1", "upper": "9", "rates": ["1", "0", offer]}
    statement = arb_outcome({**selling_to(0, valuation), "policies": [policy]})[1]
    assert ("] in the limit of ever higher prices." in statement) == is_limit
    supremum = ". Each best revenue is a supremum, which finite prices may only approach."
    assert statement.endswith(supremum) == (valuation is HYPERBOLA)
