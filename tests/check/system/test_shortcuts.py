"""The checker's shortcuts give what brute force gives."""

import random
from itertools import product
from operator import le

import pytest
import system_oracle as oracle
from flint import fmpq

from certify.check.judge import Judge
from certify.check.system.families import read_pieces
from certify.check.system.levels import exact_levels, least_levels
from certify.check.system.model import CustomerClass, System
from certify.check.system.states import binding_resources, occupancies
from certify.check.verdict import DEFAULT_LIMITS, Limits, OverLimit
from certify.exact import to_fraction


def network(capacities, bundles):
    return System(tuple(capacities), tuple(CustomerClass(fmpq(1), fmpq(1), b, "", ()) for b in bundles))


def random_network(generator):
    capacities = [generator.randint(2, 7) for _ in range(generator.randint(1, 4))]
    bundles = [tuple(generator.choice((0, 0, 1, 1, 2)) for _ in capacities) for _ in range(3)]
    return capacities, [bundle for bundle in bundles if any(bundle)] or [(1,) * len(capacities)]


@pytest.mark.parametrize(
    ("capacities", "bundles", "binding"),
    [
        ((800, 3200), [(1, 2), (4, 16), (16, 64)], (0,)),
        ((800, 3199), [(1, 2), (4, 16), (16, 64)], (0, 1)),
        ((5, 5), [(1, 1)], (0,)),
        ((5, 5), [(0, 1)], (1,)),
        ((16, 10, 6), [(1, 1, 0), (1, 0, 1)], (1, 2)),
        ((15, 10, 6), [(1, 1, 0), (1, 0, 1)], (0, 1, 2)),
        ((10, 10, 6), [(1, 1, 0), (1, 1, 1)], (0, 2)),
        ((5, 7), [(2, 3)], (0,)),
        ((5, 4, 3, 7), [(2, 2, 0, 2), (0, 0, 1, 1)], (1, 2, 3)),
    ],
)
def test_resources_that_cannot_bind_are_dropped(capacities, bundles, binding):
    assert binding_resources(network(capacities, bundles), Judge(DEFAULT_LIMITS)) == binding


def test_dropping_resources_admits_no_new_state():
    generator, dropped = random.Random(1), 0
    for _ in range(300):
        capacities, bundles = random_network(generator)
        binding = binding_resources(network(capacities, bundles), Judge(DEFAULT_LIMITS))
        dropped += len(capacities) - len(binding)
        columns = list(zip(*bundles, strict=True))
        for counts in product(range(9), repeat=len(bundles)):
            fits = list(map(le, (sum(map(int.__mul__, counts, column)) for column in columns), capacities))
            assert all(fits) == all(fits[k] for k in binding)
    assert dropped > 200


@pytest.mark.parametrize("seed", range(20))
def test_the_recursion_gives_the_product_form_exactly(seed):
    generator = random.Random(seed)
    capacities, bundles = random_network(generator)
    bundles.append(bundles[0])
    loads = [fmpq(generator.randrange(30), 7) for _ in bundles]
    document = {"resources": [{"capacity": c} for c in capacities], "classes": [{"uses": b} for b in bundles]}
    levels = exact_levels(network(capacities, bundles), Judge(DEFAULT_LIMITS))[0](loads)
    assert list(map(to_fraction, levels)) == oracle.exact_levels(document, list(map(to_fraction, loads)))


def test_resources_of_one_unit_are_kept_apart():
    levels = exact_levels(network((1, 1), [(1, 0), (0, 1)]), Judge(DEFAULT_LIMITS))[0]
    assert levels([fmpq(1), fmpq(2)]) == [fmpq(1, 2), fmpq(1, 3)]


def test_the_size_of_a_network_is_limited_and_counts_as_work():
    system = network((2, 3), [(1, 0), (0, 1), (0, 1)])
    busy = occupancies(system, Judge(Limits(max_capacity=12 * 2))).busy
    assert sorted(busy) == list(product(range(3), range(4)))
    assert busy == sorted(busy, key=sum)
    with pytest.raises(OverLimit, match="state space"):
        occupancies(system, Judge(Limits(max_capacity=12 * 2 - 1)))
    assert exact_levels(system, Judge(DEFAULT_LIMITS))[1] == 12 * 2  # occupancies, distinct bundles
    assert least_levels(system)[1] == 2 + 3 + 2 * 3  # units, then resources by classes


@pytest.mark.parametrize("seed", range(10))
def test_a_table_need_not_be_searched_whole(seed):
    generator = random.Random(seed)
    prices = sorted(generator.sample(range(60), 25))
    shares = sorted((generator.randint(0, 20) for _ in prices), reverse=True)
    table = {"family": "table", "prices": list(map(str, prices)), "shares": [f"{n}/20" for n in shares]}
    customers = CustomerClass(fmpq(3), fmpq(1), (1,), "table", read_pieces(table, ""))
    costs = [fmpq(generator.randint(-200, 200), 3) for _ in range(150)]
    assert list(map(customers.conjugate_among(costs), costs)) == list(map(customers.conjugate, costs))
    for share in (fmpq(n, 40) for n in range(-1, 42)):
        earnings = [3 * piece.revenue(share) for piece in customers.pieces if piece.covers(share)]
        assert customers.can_sell_at(3 * share) == bool(earnings)
        assert not earnings or customers.revenue(3 * share) == max(earnings)
