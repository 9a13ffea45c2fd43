import json
from fractions import Fraction

import pytest
from support import ROOT, standalone_outcome
from systems import pool

from certify import price
from certify.pricing import Exponential, Table, Uniform

EXAMPLES = ROOT / "examples"
SPARE_PARTS = EXAMPLES / "spare-parts.toml"


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_each_example_prices_verifies_and_plots(path, cli, tmp_path):
    out, plot = tmp_path / "system.json", tmp_path / "prices.png"
    priced = cli("price", path, "--compare", "--out", out, "--plot", plot, "--json")
    assert (priced.code, priced.err) == (0, "")
    stored = json.loads(out.read_bytes())
    for name in "static", "dynamic":
        bounds = stored[name]["lower"], stored[name]["upper"]
        assert list(map(Fraction, priced.json[name]["revenue"])) == list(map(Fraction, bounds))
    assert cli("verify", out).code == 0
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_the_guide_shows_todays_output(cli):
    guide = (ROOT / "docs" / "pricing.md").read_text("utf-8")
    assert SPARE_PARTS.read_text("utf-8") in guide
    assert cli("price", SPARE_PARTS).out in guide


def test_the_standalone_checker_accepts_a_one_class_system():
    assert standalone_outcome(price(pool(5, (9, 1, Uniform(1, 4)))).certificate)[0] == 0


def test_one_unit_loses_nothing():
    assert price(pool(1, (3, 1, Exponential(2)), (1, 4, Uniform(0, 1)))).ratio.lower > 1 - Fraction(1, 10**9)


def test_a_class_can_be_priced_out():
    wanted, unwanted = price(pool(2, (50, 1, Uniform(0, 100)), (5, 1, Uniform(0, 1)))).static.prices
    assert wanted.price > 50
    assert (unwanted.price, unwanted.rate) == (None, 0)


def test_a_price_at_a_corner_of_a_table_is_exact():
    result = price(
        pool(1, (None, "0.258", Table(["1.53", "79.1", "82.6"], ["0.00947", "0.0088", "0.00831"])))
    )
    assert (result.static.prices[0].price, result.notes) == (79.1, ())


@pytest.mark.filterwarnings("error")
def test_two_prices_may_share_one_float():
    table = Table([1, 1 + Fraction(1, 10**30)], [5, 1])
    assert price(pool(2, (None, 1, table))).static.prices[0].price == 1


def test_the_fluid_policy_never_sells_to_more_than_arrive():
    (offer,) = price(pool(10, (2, 1, Uniform(12, 13))), compare=True).policies["fluid"].prices
    assert (offer.rate, offer.price) == (2, 12)


def test_past_the_state_limit_the_benchmark_is_the_fluid_bound(cli):
    result = cli("price", SPARE_PARTS, "--max-states", 10, "--json").json
    assert result["dynamic"]["method"] == "fluid"
    assert "past the limit" in result["notes"][0]
    assert Fraction(result["dynamic"]["revenue"][1]) > price(SPARE_PARTS).dynamic.revenue.upper


def test_a_state_space_too_large_to_factorise_is_solved():
    classes = [(30, mu, Exponential(1)) for mu in ("0.001", "0.1", 1, 1000)]
    result = price(pool(14, *classes))
    assert (len(result.dynamic.states), result.notes) == (3060, ())


def test_a_name_stays_text(cli, tmp_path):
    path, plot = tmp_path / "system.toml", tmp_path / "prices.svg"
    path.write_text(SPARE_PARTS.read_text().replace("grounded aircraft", r"\u001b[2J<script>$\\frac$"))
    result = cli("price", path, "--plot", plot)
    assert result.code == 0
    assert "\x1b" not in result.out
    assert "<script>" not in plot.read_text("utf-8")


@pytest.mark.parametrize(
    ("flag", "name", "complaint"),
    [
        ("--plot", "a.gif", ".png"),
        ("--out", "missing/a.json", "missing"),
        ("--out", "in.toml", "a file each"),
    ],
)
def test_a_bad_output_is_refused_and_the_input_kept(flag, name, complaint, cli, tmp_path):
    source = tmp_path / "in.toml"
    source.write_bytes(SPARE_PARTS.read_bytes())
    result = cli("price", source, flag, tmp_path / name)
    assert (result.code, result.out) == (2, "")
    assert complaint in result.err
    assert source.read_bytes() == SPARE_PARTS.read_bytes()
