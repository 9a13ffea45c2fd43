"""`price` in a notebook or a service."""

import pickle

import numpy as np
import pytest
from support import DATA, ROOT
from systems import network, pool

from certify import price
from certify.pricing import Exponential, Pareto, Table, Uniform
from certify.pricing.solvers import linear

INPUTS = DATA / "pricing"
SPARE_PARTS = ROOT / "examples" / "spare-parts.toml"


@pytest.mark.parametrize("name", ["quotes", "workshop"])
def test_a_result_pickles_and_has_a_short_repr(name):
    result = price(ROOT / "examples" / f"{name}.toml", compare=True)
    assert pickle.loads(pickle.dumps(result)) == result
    assert len(repr(result)) < 1000


def test_numpy_numbers_serve():
    def priced(whole, real, listed):
        classes = [
            (real(2.5), whole(1), Pareto(scale=real(0.1), shape=whole(-2)), [whole(2)]),
            (None, real(1e-5), Table(listed([0.1, 2.5]), listed([3, 1])), [whole(1)]),
        ]
        return price(network([whole(3)], *classes), max_states=whole(100)).certificate

    expected = priced(int, float, list)
    assert priced(np.int64, np.float64, np.array) == expected
    assert priced(np.int8, np.float32, np.array) == expected


def test_progress_runs_to_the_end():
    calls = []
    price(SPARE_PARTS, progress=lambda *call: calls.append(call))
    assert calls == [(done, 4) for done in range(5)]


def test_a_class_with_no_arrivals_changes_nothing(cli, tmp_path):
    path = INPUTS / "class-with-no-arrivals.toml"
    result, alone = price(path, compare=True), price(pool(5, (3, 1, Exponential(1))))
    idle, other = result.static.prices
    assert (result.ratio, result.guarantees) == (alone.ratio, alone.guarantees)
    assert (other.name, other.price) == ("class 2", alone.static.prices[0].price)
    assert (idle.name, idle.price, idle.rate) == ("class 1", None, 0)
    assert idle.service_level == pytest.approx(other.service_level)
    assert result.dynamic.prices == tuple((None, *row) for row in alone.dynamic.prices)
    assert "'class 1'  no arrivals" in cli("price", path, "--plot", tmp_path / "a.svg").out


def test_an_idle_bundle_has_its_own_service_level():
    result = price(network([2, 1], (4, 1, Uniform(0, 1), [1, 0]), (0, 1, Uniform(0, 1), [2, 1])))
    busy, idle = result.static.prices
    assert idle.service_level == pytest.approx(1 / (1 + busy.rate + busy.rate**2 / 2))


def failing_gmres(monkeypatch, fails):
    gmres = linear.gmres

    def solve(matrix, right, start, **options):
        return (np.ones(len(right)), 1) if fails(options["rtol"]) else gmres(matrix, right, start, **options)

    monkeypatch.setattr(linear, "gmres", solve)


def test_no_dynamic_prices_come_from_a_failed_solve(monkeypatch):
    failing_gmres(monkeypatch, lambda accuracy: True)
    result = price(SPARE_PARTS, compare=True)
    assert (result.dynamic.method, result.dynamic.rates) == ("fluid", ())
    assert "averaged" not in result.policies
    assert "did not converge" in result.notes[0]


def test_no_mean_rates_come_from_a_failed_solve(monkeypatch):
    failing_gmres(monkeypatch, lambda accuracy: accuracy < 1e-6)
    result = price(SPARE_PARTS, compare=True)
    assert result.dynamic.method == "states"
    assert "averaged" not in result.policies
    assert "`averaged` is left out" in result.notes[0]


def test_a_failed_solve_is_tried_again(monkeypatch):
    expected = price(SPARE_PARTS, compare=True).policies["averaged"].prices[0].rate
    failing_gmres(monkeypatch, lambda accuracy: accuracy < 1e-10)
    assert price(SPARE_PARTS, compare=True).policies["averaged"].prices[0].rate == pytest.approx(expected)


def test_a_long_table_gets_the_answer_that_trying_every_row_gave():
    result = price(INPUTS / "long-table.toml")
    found = result.static.revenue, result.deterministic.revenue, result.dynamic.revenue
    for enclosure, expected in zip(found, (401.2559285, 398.9982728, 403.4231924), strict=True):
        assert list(map(float, enclosure)) == pytest.approx([expected] * 2, abs=1e-7)
