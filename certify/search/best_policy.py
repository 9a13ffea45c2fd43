"""Computes the best revenue of a benchmark's policies under one demand, with the solver that suits it."""

from certify.search.arithmetic import Num
from certify.search.bellman import lowest_likely_state, solve
from certify.search.fixed_service.closed_form import revenue_and_occupancy
from certify.search.model import Model
from certify.search.nearly_full import NearlyFull, digits_within_reach


def best_policy(benchmark: str, model: Model, b: Num, guess: Num, load: Num) -> tuple[Num, Num]:
    """Return the best revenue from the demand b − u(w), and its slope in b, which is the mean occupancy.

    `guess` is near that revenue, and `load` is near the demand's best static rate. For `fixed-service` the
    model must be for MHR valuations, with rates per unit.
    """
    if benchmark == "fixed-service":
        return revenue_and_occupancy(model.capacity, b, guess, model.arithmetic)
    if nearly_full := NearlyFull.if_it_applies(model, b):
        guess, occupancy = nearly_full.revenue_and_occupancy(guess)
        if model.arithmetic.digits <= digits_within_reach(model.capacity):
            return guess, occupancy
    solution = solve(model, b, guess, lowest_likely_state(model, load, b))
    return solution.revenue, solution.occupancy()
