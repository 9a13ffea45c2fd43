"""What `price` prints is true, and its prices are safe to type in."""

import random
import re
from fractions import Fraction
from itertools import pairwise

import pytest
import system_oracle as oracle
from support import DATA, ROOT, mp, real
from systems import network, pool, random_class

from certify import price
from certify.cli.price_output import pricing_lines
from certify.pricing import Exponential, Logistic, Pareto, Table, Uniform

INPUTS = DATA / "pricing"


def printed(system, **options):
    return "\n".join(pricing_lines(price(system, **options)))


def buyers(customers, text):
    """The rate that a price brings, from the definitions in docs/pricing.md."""
    if lottery := re.fullmatch(r"(.+) with probability (.+), else priced out", text):
        return float(lottery[2]) * buyers(customers, lottery[1])
    posted, v = Fraction(text), customers.valuation
    if isinstance(v, Table):
        rows = [(Fraction(-1), v.demand[0]), *zip(v.prices, v.demand, strict=True)]
        for (cheap, more), (dear, fewer) in pairwise(rows):
            if cheap < posted <= dear:
                return float(fewer + (more - fewer) * (dear - posted) / (dear - cheap))
        return 0.0
    if isinstance(v, Exponential):
        share = mp.exp(real(-posted / v.mean))
    elif isinstance(v, Logistic):
        share = 1 / (1 + mp.exp(real((posted - v.location) / v.scale)))
    elif isinstance(v, Uniform):
        share = min(max((v.high - posted) / (v.high - v.low), 0), 1)
    else:
        share = real(max(1 + v.shape * max(posted - v.low, 0) / v.scale, 0)) ** real(-1 / v.shape)
    return float(customers.arrival_rate) * float(share)


@pytest.mark.parametrize(
    ("path", "fixed", "lottery"),
    [(INPUTS / "irregular.toml", "45.4573", "11.2095"), (ROOT / "examples/quotes.toml", "14.2000", "8.8062")],
)
def test_a_fixed_price_is_not_credited_with_a_lotterys_revenue(path, fixed, lottery, tmp_path):
    text = printed(path, plot=tmp_path / "prices.svg")
    assert f"Keeping prices fixed gives up at most {fixed}%" in text
    assert f"lottery between prices gives up at most {lottery}%" in text
    title = (tmp_path / "prices.svg").read_text("utf-8")
    assert "with lotteries" in title
    assert "inventory-based" in title


def test_the_loss_of_a_fixed_price_matches_a_scan_of_prices():
    result = price(INPUTS / "irregular.toml")
    (customers,) = result.system.classes
    rates = {p: buyers(customers, str(p)) for p in [20, *(1 + Fraction(n, 10**5) for n in range(1001))]}
    best = max(p * rate * oracle.service(20, rate) for p, rate in rates.items())
    assert 100 * (1 - best / result.dynamic.revenue.upper) == pytest.approx(45.45724, abs=1e-5)


def test_a_price_at_the_last_row_is_printed_whole():
    text = printed(INPUTS / "price-at-last-row.toml")
    assert "15000" not in text
    assert re.search(r"14999\.99 +2\.6 ", text)
    assert "[35892.798" in text


HARD = [
    (6, 1, Pareto(scale=1e16, shape=-1e16)),
    (6, 1, Pareto(scale=Fraction(2 * 10**18, 3), shape=-1e18)),
    (1e12, 1, Uniform(0, 15000)),
    (9, 1, Uniform(10**17, 10**17 + 1)),
    (9, 1, Logistic(1e9, 1e-3)),
    (1e15, 1, Exponential(1e-9)),
    (0.1, 1, Uniform("12.3456789012345", 13)),
    (None, 1, Table([Fraction(1, 7), Fraction(5, 7)], ["0.3", "0.29"])),
    (None, 1, Table([1, "1.000000001", 20], [1000, 1, 1])),
]
FAMILIES = "exponential", "uniform", "logistic", "pareto", "table"
RANDOM = [random_class(random.Random(seed), FAMILIES) for seed in range(15)]


@pytest.mark.parametrize("entry", HARD + RANDOM)
def test_a_printed_price_brings_the_printed_rate(entry):
    result = price(pool(3, entry), compare=True)
    (customers,) = result.system.classes
    for policy in result.static, result.single_prices, *result.policies.values():
        (offer,) = policy.prices
        chances = [draw.probability for draw in offer.lottery] or [1]
        rate = sum(c * buyers(customers, text) for c, text in zip(chances, offer.posted, strict=True) if text)
        assert rate == pytest.approx(offer.rate, rel=1e-4, abs=0)
        assert offer.price is None or buyers(customers, repr(offer.price)) > 0
    text = "\n".join(pricing_lines(result))
    assert (result.single_prices.prices[0].posted[0] or "ever higher") in text
    rows = re.findall(r"^  ([0-2]) +(.+)$", text, re.MULTILINE)
    for (_, posted), (rate,) in zip(rows, result.dynamic.rates, strict=True):
        assert (buyers(customers, posted) if posted[0].isdigit() else 0) == pytest.approx(rate, 1e-4, 0)


def test_a_steep_pareto_sells_to_nearly_everyone():
    result = price(INPUTS / "steep-pareto.toml")
    assert result.static.prices[0].rate == pytest.approx(6)
    assert float(result.static.revenue.lower) == pytest.approx(1.68)


def test_revenue_in_the_limit_is_not_called_pricing_out():
    text = printed(pool(2, (5, 1, Pareto(scale=1, shape=1))))
    assert "ever higher   0" in text
    assert "priced out" not in text


def test_a_concave_table_is_not_called_uniform():
    assert "2-strongly regular valuations" in printed(pool(3, (None, 1, Table([1, 2, 3], [30, 20, 0]))))


def test_bounded_service_levels_are_printed_as_bounds():
    bundles = [list(map(int, units)) for units in ("11000", "02100", "00110", "10000", "00010", "00001")]
    result = price(network([300] * 4 + [900], *((900, 1, Exponential(1), bundle) for bundle in bundles)))
    text = "\n".join(pricing_lines(result))
    shown = re.findall(r"at least ([0-9.]+)%", text)
    for level, offer in zip(shown, result.static.prices, strict=True):
        assert offer.service_level_is_lower_bound
        assert 0 <= 100 * offer.service_level - float(level) <= 0.01
    assert shown[-1] == "99.99"  # nearly 1, but no bound may round up to it
    assert "past the limit for the product form" in text
    assert b'"service_levels"' in result.certificate
