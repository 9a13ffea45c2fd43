"""The float solver for large capacities, held to the general solver in Arb."""

import pytest
from flint import fmpq

import certify
from certify.search import bellman, best_policy
from certify.search.arithmetic import working_to
from certify.search.model import Model
from certify.search.nearly_full import NearlyFull, digits_within_reach


@pytest.mark.parametrize("alpha", [fmpq(1, 2), fmpq(1), fmpq(2), fmpq(10)])
@pytest.mark.parametrize(("capacity", "b"), [(10**6, fmpq(17, 10)), (10**7, fmpq(3))])
def test_it_agrees_with_the_general_solver(capacity, b, alpha):
    with working_to(26, per_unit=True) as arithmetic:
        model, b = Model(capacity, alpha, arithmetic, per_unit=True), arithmetic.of(b)
        revenue, occupancy = NearlyFull.if_it_applies(model, b).revenue_and_occupancy(b)
        general = bellman.solve(model, b, revenue, bellman.lowest_likely_state(model, 1, b))
        assert abs(revenue - general.revenue) < 10.0 ** (1 - digits_within_reach(capacity))
        assert abs(occupancy - general.occupancy()) < 1e-11


@pytest.mark.parametrize(("capacity", "b"), [(100, 2.0), (10**6, 0.9), (10**6, 1.0001), (10**6, 10_000.0)])
def test_it_declines_where_its_first_guess_is_poor(capacity, b):
    with working_to(10, per_unit=True) as floats:
        assert NearlyFull.if_it_applies(Model(capacity, fmpq(1), floats, per_unit=True), b) is None


def test_a_proof_from_a_threshold_in_the_billions_needs_no_general_solver(monkeypatch):
    monkeypatch.delattr(best_policy, "solve")
    assert certify.prove("0.99999", "5794454300..5794454303", rule="blocks")
