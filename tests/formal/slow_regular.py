"""Coq on Theorem 1, from a lower-bound for regular valuations. These tests run only when named."""

from fractions import Fraction
from math import factorial

import pytest
from coq_support import document, needs_coq, unchecked
from support import CERTIFICATES

pytestmark = needs_coq

HAIR = Fraction(1, 10**40)


def tail_share(capacity):
    weights = [Fraction((capacity - 1) ** busy, factorial(busy)) for busy in range(capacity + 1)]
    return 1 - weights[-1] / sum(weights)


def claiming(bound, first, last):
    claim = {"bound": str(bound), "from": first, "to": last}
    return unchecked(document(CERTIFICATES / "regular-15-19.json") | {"claim": claim})


def test_the_examples_rest_on_standard_axioms(coq):
    assert "no_share_above_15_19" in coq.check_examples("RegularExamples")


def test_ties_are_accepted_and_a_hair_more_is_rejected(coq):
    least_at = {(2, None): 3, (2, 2): 2, (2, 3): 3, (3, 3): 3, (4, None): 4, (20, 30): 20}
    ties = [(tail_share(capacity), *claimed) for claimed, capacity in least_at.items()]
    coq.decides(
        [claiming(*tie) for tie in ties],
        [claiming(bound + HAIR, *claimed) for bound, *claimed in ties] + [claiming("0.5", 1, None)],
    )


@pytest.mark.parametrize(("bound", "first", "last"), [("4/5", 2, 2), ("0.98", 6_000, 7_000)])
def test_a_bounded_claim_builds(coq, bound, first, last):
    assert coq.builds(claiming(bound, first, last))
