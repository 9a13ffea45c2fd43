"""No small file holds the checker for long: long work and exact ties both count against `max_work`."""

import json
from fractions import Fraction

import pytest
from support import DATA, arb_outcome, changed, conformance, documented, service

INPUTS = DATA / "inputs"


def given(name):
    return json.loads((INPUTS / f"{name}.json").read_bytes())


def test_a_long_refutation_is_refused_at_once():
    code, reason = arb_outcome(given("long-refutation"))
    assert code == 2 and "--max-work" in reason


def test_a_long_sweep_is_refused_at_once():
    forged = changed(given("standalone-hang"), ("blocks", 0, "lines", 0, "stages", 0, "steps"), 99_000_000)
    code, reason = arb_outcome(forged)
    assert code == 2 and "--max-work" in reason


def test_work_too_large_to_print_is_still_refused():
    forged = changed(given("standalone-hang"), ("blocks", 0, "lines", 0, "stages", 0, "steps"), 10**4299)
    assert arb_outcome(forged) == (
        2,
        "the work, at least 10^30 steps, is past the limit of 1000000000; raise it with --max-work",
    )


def test_a_sweep_that_meets_exact_zeros_is_verified():
    assert arb_outcome(given("standalone-hang"))[0] == 0


def test_a_miss_that_no_precision_shows_is_found_exactly():
    code, reason = arb_outcome(given("block-exact-tie"))
    assert code == 1 and "fails" in reason


def block_tie():
    block = {"from": 30, "to": None, "start": "1", "lines": []}
    claim = {"bound": str(service(30, Fraction(30))), "from": 30, "to": None}
    return {**json.loads(documented("format-blocks.md")), "claim": claim, "blocks": [block]}


def system_tie():
    """With two units and the load 1, the service level is 4/5. The price is 2/3, so the revenue is 8/15."""
    system = json.loads(documented("format-system.md"))
    return changed(system, ("static", "lower"), "8/15")


@pytest.mark.parametrize(
    ("document", "planned", "repeated", "exact"),
    [
        (conformance("tail-exact-tie"), 3, 3, 3 * (2 + 2)),
        (block_tie(), 105, 2 * 105, 2 * 30 * (5 + 5)),
        (system_tie(), 20 + 1 + 1, 3, 4 * 3**2 * len("customers")),
    ],
    ids=["lower-bound", "block-bound", "system"],
)
def test_an_exact_tie_counts_as_work(document, planned, repeated, exact):
    """At 100 digits the precision stops after five doublings. A system plans some work after the tie."""
    work = planned + repeated * sum(4**n for n in range(1, 6)) + exact
    code, reason = arb_outcome(document, max_digits=100, max_work=work - planned)
    assert code == 3 and "within --max-work" in reason
    assert arb_outcome(document, max_digits=100, max_work=work + 2)[0] == 0
