"""No random system breaks the paper's theorems, and none defeats the search."""

import json
import random
from fractions import Fraction

import pytest
from support import CERTIFICATES, changed, encode, service
from systems import network, pool, random_class

from certify import price
from certify.errors import UndecidedError
from certify.pricing import Exponential, Logistic, Pareto, Table, Uniform, guarantees

SLACK = 1 - Fraction(1, 10**9)  # an enclosure's lower end may lie this far below a tie
seeds = pytest.mark.parametrize("seed", range(25))


def g(capacity):
    return service(capacity, Fraction(capacity - 1))


def assert_consistent(result):
    """The reported prices are floats, which the checker never sees."""
    earned = sum(p.price * p.rate * p.service_level for p in result.static.prices if p.price)
    shape_one = any(getattr(c.valuation, "shape", 0) == 1 for c in result.system.classes)
    if not (shape_one or any(p.lottery for p in result.static.prices)):
        assert earned == pytest.approx(float(result.static.revenue.lower), rel=1e-7)
    for lower, upper in [result.dynamic.revenue] + [result.static.revenue] * result.system.is_pool:
        assert lower >= upper * SLACK or result.dynamic.method == "fluid"
    for policy in result.policies.values():
        assert policy.revenue.lower * SLACK <= result.static.revenue.lower
    assert all(result.ratio.lower >= guarantee.bound * SLACK for guarantee in result.guarantees)


@seeds
def test_theorem_1_and_proposition_1(seed):
    generator = random.Random(seed)
    capacity = generator.randint(1, 6)
    classes = [random_class(generator) for _ in range(generator.randint(2, 4))]
    result = price(pool(capacity, *classes), compare=True)
    assert_consistent(result)
    assert result.policies["averaged"].ratio.lower >= g(capacity) * SLACK
    assert result.policies["fluid"].ratio.lower >= service(capacity, Fraction(capacity)) * SLACK


@seeds
def test_theorem_2(seed):
    generator = random.Random(seed)
    customers = random_class(generator, ("exponential", "uniform", "logistic"))
    result = price(pool(generator.randint(2, 60), customers), compare=True)
    assert_consistent(result)
    assert result.policies["geometric-mean"].ratio.lower >= Fraction("0.9755")


@seeds
def test_theorem_5(seed):
    generator = random.Random(seed)
    capacity = generator.randint(2, 6)
    classes = [random_class(generator, ("table",)) for _ in range(generator.randint(1, 3))]
    result = price(pool(capacity, *classes), compare=True)
    assert_consistent(result)
    assert result.ratio.lower >= g(capacity)
    assert result.deterministic.ratio.lower >= Fraction(capacity, 2 * capacity - 1)
    assert result.deterministic.revenue.lower >= result.deterministic.revenue.upper * SLACK
    assert not any(offer.lottery for offer in result.deterministic.prices)


@seeds
def test_theorem_6(seed):
    generator = random.Random(seed)
    bundles = [[bundle >> k & 1 for k in range(3)] for bundle in generator.choices(range(1, 8), k=3)]
    capacities = [generator.randint(1, 3) for _ in range(3)]
    system = network(capacities, *((*random_class(generator), bundle) for bundle in bundles))
    guarantee = Fraction(1, 2 ** max(map(sum, bundles)))
    for result in price(system), price(system, max_states=1):
        assert_consistent(result)
        assert result.policies["fluid"].ratio.lower >= guarantee * SLACK
        assert [one.bound for one in result.guarantees] == [guarantee]


@pytest.mark.parametrize(
    ("valuation", "capacity", "expected"),
    [
        (Exponential(1), 22, "0.9755382"),
        (Logistic(3, 1), 22, "0.9755382"),
        (Uniform(1, 5), 38, "0.9850691"),
        (Pareto(scale=1, shape="0.25"), 17, "0.9703351"),
        (Pareto(scale=1, shape=1), 3, "0.7894736"),
        (Table([1, 2, 3], [30, 20, 0]), 38, "0.9850691"),
    ],
)
def test_the_strongest_guarantee_is_quoted(valuation, capacity, expected):
    guarantee = price(pool(capacity, (30, 1, valuation))).guarantees[0]
    assert guarantee.checked
    assert abs(guarantee.bound - Fraction(expected)) < Fraction(2, 10**6)


@pytest.mark.parametrize("capacity", [2, 22, 100, 101, 102, 103, 104, 105, 300, 500])
def test_the_bounds_against_fully_dynamic_prices_are_quoted_where_they_beat_theorem_1(capacity):
    _, *dynamic = price(pool(capacity, (30, 1, Uniform(0, 1)))).guarantees
    times = {Fraction("0.93"): "any service times", Fraction("0.9604"): "fixed service times"}
    assert [one.bound for one in dynamic] == [bound for bound in times if g(capacity) < bound]
    for one in dynamic:
        assert one.checked
        assert one.is_unreviewed
        assert f"any dynamic policy, for {times[one.bound]}" in one.scope
        assert "this project's" in one.scope


def test_heavier_tails_get_no_such_bound():
    assert len(price(pool(3, (30, 1, Pareto(scale=1, shape="0.01")))).guarantees) == 1


@pytest.mark.parametrize("benchmark", guarantees.STORED)
def test_those_bounds_rest_on_the_checker(benchmark, monkeypatch, tmp_path):
    for name, _ in guarantees.STORED.values():
        stored = json.loads((CERTIFICATES / name).read_bytes())
        forged = changed(stored, ("claim", "bound"), "0.99") if benchmark in name else stored
        (tmp_path / name).write_bytes(encode(forged))
    monkeypatch.setattr(guarantees, "bundled_certificates", lambda: tmp_path)
    guarantees._against_dynamic_prices.cache_clear()
    with pytest.raises(UndecidedError, match=f"{benchmark}.* proves nothing at C = 3"):
        price(pool(3, (30, 1, Exponential(1))))


def test_several_classes_get_only_theorem_1():
    (guarantee,) = price(pool(3, *[(5, 1, Uniform(0, 1))] * 2)).guarantees
    assert Fraction("0.78947") <= guarantee.bound <= Fraction(15, 19)


def test_large_bundles_get_no_guarantee():
    assert price(network([4], (5, 1, Uniform(0, 1), [2]))).guarantees == ()
