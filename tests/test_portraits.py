"""The sentences and tables about a system, against a computation that reads nothing but the printed text."""

import math
import re

import pytest
from scipy.optimize import minimize_scalar
from support import stationary


def revenue(prices, buyers):
    """What a policy earns, with one price for each number of busy units."""
    shares = stationary([buyers(price) for price in prices])
    return float(sum(share * price * buyers(price) for share, price in zip(shares, prices, strict=False)))


def best_fixed_revenue(capacity, buyers, highest):
    found = minimize_scalar(lambda price: -revenue([price] * capacity, buyers), bounds=(0, highest))
    return -found.fun, found.x


def printed_system(text):
    """The buyers at each price, and a price above the best one."""
    load = float(re.search(r"offered load of ([\d.]+\d)|'customers' ([\d.]+)", text).group().split()[-1])
    if uniform := re.search(r"uniform from ([\d.]+) to ([\d.]*\d)", text):
        low, high = map(float, uniform.groups())
        return (lambda price: load * min(1, (high - price) / (high - low))), high
    mean = float(re.search(r"exponential valuations of mean ([\d.]*\d)", text)[1])
    return (lambda price: load * math.exp(-price / mean)), 20 * mean


def best_inventory_revenue(capacity, buyers, highest):
    """Policy iteration, in which a sale costs the revenue that the busy unit would have brought."""
    prices = [best_fixed_revenue(capacity, buyers, highest)[1]] * capacity
    for _ in range(8):
        earned = revenue(prices, buyers)
        costs = [earned / capacity]
        for busy in range(capacity - 1, 0, -1):
            costs.insert(0, (earned - buyers(prices[busy]) * (prices[busy] - costs[0])) / busy)
        prices = [
            minimize_scalar(lambda p, cost=cost: (cost - p) * buyers(p), bounds=(0, highest)).x
            for cost in costs
        ]
    return revenue(prices, buyers)


@pytest.mark.parametrize(
    "options",
    ["--capacity 3..6 --rule chord", "--capacity 3..6 --rule blocks", "--capacity 5 --valuations uniform"],
)
def test_the_worst_case_has_the_share_that_is_printed(cli, options):
    text = cli("prove", "--target", "0.999", *options.split()).text
    capacity = int(re.search(r"worst case found is C = (\d+)", text)[1])
    buyers, highest = printed_system(text)
    share = best_fixed_revenue(capacity, buyers, highest)[0] / best_inventory_revenue(
        capacity, buyers, highest
    )
    assert 100 * share == pytest.approx(float(re.search(r"more than ([\d.]+)%", text)[1]), abs=2e-3)


@pytest.mark.parametrize("valuations", ["mhr", "uniform"])
def test_the_printed_prices_are_the_best_ones(cli, tmp_path, valuations):
    assert cli("sharp", "--capacity", 5, "--valuations", valuations, "--out", tmp_path).code == 0
    [system] = tmp_path.glob("*upper*")
    text = cli("show", system).text
    buyers, highest = printed_system(text)
    prices = [
        float(price) for price in re.findall(r" \d ([\d.]+)", text.partition("busy units price")[2])[:5]
    ]
    assert revenue(prices, buyers) == pytest.approx(best_inventory_revenue(5, buyers, highest), rel=1e-5)
    fixed = float(re.search(r"Best fixed price: ([\d.]+)", text)[1])
    assert fixed == pytest.approx(best_fixed_revenue(5, buyers, highest)[1], rel=1e-3)


def test_many_prices_are_shown_as_a_selection(cli):
    assert "for 12 of the 38 states" in cli("show", "bundled:uniform-sharp-upper").text


@pytest.mark.parametrize(
    "command",
    [
        "show bundled:mhr-c2-sharp-upper",
        "sharp --capacity 2..5",
        "sharp --capacity 9 --benchmark fixed-service",
    ],
)
def test_a_plot_keeps_certified_and_computed_apart(cli, tmp_path, command):
    assert cli(*command.split(), "--plot", tmp_path / "plot.svg").code == 0
    picture = (tmp_path / "plot.svg").read_text("utf-8").lower()
    assert "certified" in picture
    assert "computed" in picture


def test_a_certificate_without_prices_cannot_be_plotted(cli, tmp_path):
    outcome = cli("show", "bundled:regular-15-19", "--plot", tmp_path / "plot.svg")
    assert (outcome.code, outcome.out, list(tmp_path.iterdir())) == (2, "", [])
