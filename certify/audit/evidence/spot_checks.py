"""Evidence on the paper's formulas: exact values, and its written inequalities over finite ranges."""

import math
from fractions import Fraction
from itertools import pairwise, product
from typing import cast

from flint import fmpq

from certify.audit.context import AuditContext
from certify.audit.evidence.values import Evidence, Value
from certify.check.erlang import service_level
from certify.exact import to_fmpq, to_fraction
from certify.search.arithmetic import Floats

LAST_EXACT = 200  # capacities up to here are cheap in rationals
LAST_ON_GRIDS = 25


def level(capacity: int, load: Fraction | int) -> Fraction:
    """1 − B_C(load), exactly."""
    return to_fraction(cast(fmpq, service_level(capacity, to_fmpq(load))))


def g(capacity: int) -> Fraction:
    return level(capacity, capacity - 1)


def earlier_guarantee(capacity: int) -> Fraction:
    """The bound of Besbes, Elmachtoub and Sun as the paper quotes it: G with its five largest terms only."""
    terms = [Fraction(math.perm(capacity, k), (capacity - 1) ** k) for k in range(min(capacity, 4) + 1)]
    return 1 - 1 / sum(terms, Fraction(0))


def _analytic(extreme: Fraction, how: str, label: str = "") -> Evidence:
    return Evidence("analytic", {label: Value.exactly(extreme)}, (how,))


def values_of_g(context: AuditContext) -> Evidence:
    values = {f"G({capacity})": Value.exactly(g(capacity)) for capacity in range(1, 6)}
    return Evidence("reproduced", values, ("Evaluated in exact rational arithmetic.",))


def least_rise_of_g(context: AuditContext) -> Evidence:
    rise = min(after - before for before, after in pairwise(map(g, range(3, LAST_EXACT + 2))))
    return _analytic(
        rise, f"The least G(C + 1) - G(C) for C = 3..{LAST_EXACT}, in exact arithmetic.", "least rise"
    )


def decay_of_blocking(context: AuditContext) -> Evidence:
    def scaled(capacity: int) -> float:
        return Floats().blocking(capacity, capacity - 1.0) / math.sqrt(2 / (math.pi * capacity))

    capacities = 10**3, 10**6, 10**9
    notes = tuple(f"At C = {one:,}, (1 - G(C))/sqrt(2/(pi C)) is {scaled(one):.5f}." for one in capacities)
    return Evidence("reproduced", {"quotient": Value.about(scaled(capacities[-1]))}, notes)


def greatest_earlier_guarantee(context: AuditContext) -> Evidence:
    greatest = max(map(earlier_guarantee, range(4, 1001)))
    return _analytic(greatest, "Its greatest value for C = 4..1000, in exact arithmetic.")


def least_ratio_of_service_levels(context: AuditContext) -> Evidence:
    steps = [Fraction(n, 10) for n in range(11)]
    least = min(
        level(capacity, capacity * (1 / alpha - 1) + share * (capacity - 1)) / alpha - g(capacity)
        for capacity, alpha, share in product(range(2, LAST_ON_GRIDS + 1), steps[1:], steps)
    )
    how = (
        f"The least R(alpha, beta) - G(C) for C = 2..{LAST_ON_GRIDS}, on a grid of 10 by 11 points, exactly."
    )
    return _analytic(least, how, "least R - G")


def least_fluid_guarantee(context: AuditContext) -> Evidence:
    least = min(level(capacity, capacity) for capacity in range(2, LAST_EXACT + 1))
    return _analytic(least, f"The least 1 - B_C(C) for C = 2..{LAST_EXACT}, in exact arithmetic.")


def least_curvature_of_q(context: AuditContext) -> Evidence:
    def second_differences(capacity: int) -> list[Fraction]:
        q = [1 / level(capacity, Fraction(capacity * n, 20)) for n in range(101)]
        return [q[n - 1] - 2 * q[n] + q[n + 1] for n in range(1, 100)]

    least = min(min(second_differences(capacity)) for capacity in range(1, LAST_ON_GRIDS + 1))
    how = f"The least second difference of Q_C for C = 1..{LAST_ON_GRIDS}, at 101 loads up to 5C, exactly."
    return _analytic(least, how, "least second difference")


def chance_of_room(n: int) -> Fraction:
    """Example 5: at load C = n³, the share of time that n² units are free."""
    capacity, term, terms = n**3, 1, []
    for busy in range(capacity, -1, -1):  # C^i/i!, scaled to be whole
        terms.append(term * capacity**busy)
        term *= busy
    return Fraction(sum(terms[n * n :]), sum(terms))


def large_bundle_bound(context: AuditContext) -> Evidence:
    greatest = max(float(chance_of_room(n)) / (n**3 * math.exp(-n / 2 + 1 / (2 * n))) for n in range(2, 11))
    how = "The limiting ratio over that bound, for n = 2..10."
    return Evidence("analytic", {"greatest ratio/bound": Value.about(greatest)}, (how,))
