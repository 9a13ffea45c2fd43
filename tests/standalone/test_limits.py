"""The standalone checker counts its work as the specification says, and keeps to its limits."""

import contextlib
from fractions import Fraction

import pytest
from standalone.documents import (
    CLOSED_FORM,
    CLOSED_FORM_REFUTATION,
    DYNAMIC,
    FIXED,
    INVENTORY,
    PLAIN,
    REFUTATION,
    STAGES,
    SYSTEM,
    TEXT,
    bound,
    code_of,
    limits,
    one_block,
    one_line,
    reason_of,
    stage,
)
from standalone.oracle import near, oracle
from support import (
    TINY,
    both,
    changed,
)

from scripts import check_standalone as standalone


@pytest.mark.parametrize(
    ("flag", "least"), [("bytes", len(TEXT)), ("digits", len("lower-bound")), ("capacity", 2), ("work", 9)]
)
def test_limits_are_exact(run, flag, least):
    assert run(PLAIN, f"--max-{flag}", str(least)) == 0
    assert run(PLAIN, f"--max-{flag}", str(least - 1)) == 2
    assert f"--max-{flag}" in run.text


def test_brackets_count_towards_the_size(run):
    document = PLAIN | {"provenance": {"note": "[" * 100}}
    least = 24 * (100 + 1 + TEXT.count("[") + TEXT.count("{"))
    assert [run(document, f"--max-bytes={n}") for n in (least, least - 1)] == [0, 2]


def test_running_out_is_undecided(run):
    close = one_line("mhr", -2, 1, s=[near(1 + oracle.log(2), -TINY), 1])
    assert [run(close, f"--max-work={n}") for n in (9, 1000)] == [3, 0]
    assert run(one_line("alpha=1." + "0" * 60 + "1", -2, 1), "--max-digits=69") == 0
    prover = standalone.Prover(limits(max_work=10**6, max_digits=20), 0)
    with pytest.raises(standalone.NotVerified, match="--max-digits"):
        prover.prove("log 2 >= log 2", 1, lambda side: side.sub(side.log(2), side.other.log(2)))


@pytest.mark.parametrize(
    ("document", "limit", "least"),
    [
        (INVENTORY, "max_block_capacity", 13),
        (INVENTORY, "max_work", 61 * 4 + 72 * 2 + 83 + 4 * 20),
        (DYNAMIC, "max_capacity", 3),
        (DYNAMIC, "max_work", 61 * 2 + 2 * 3 * 80),
        (one_block(10**6, None), "max_work", 50 + 1000 + 5000),
        (REFUTATION, "max_block_capacity", 22),
        (REFUTATION, "max_work", 94 + 4 * 8),
        (CLOSED_FORM, "max_capacity", 6),
        (CLOSED_FORM, "max_work", 72 * (3 + 15) + 12 * 5 * (4 + 5 + 6)),
        (CLOSED_FORM_REFUTATION, "max_capacity", 6),
        (CLOSED_FORM_REFUTATION, "max_work", 72 * 3 + 12 * (4 + 5 + 6)),
        (SYSTEM, "max_work", 5 * 2 + 17),
        (FIXED, "max_capacity", 2),
        (FIXED, "max_work", 127),
    ],
)
def test_both_checkers_count_alike(document, limit, least):
    assert [both(document, **{limit: value}) for value in (least, least - 1)] == [0, 2]
    assert limit.replace("_", "-") in reason_of(document, **{limit: least - 1})


def test_max_capacity_spares_blocks_whose_work_is_not_proportional():
    tails = (one_block(9, None, benchmark=benchmark) for benchmark in ("dynamic", "fixed-service"))
    for document in (INVENTORY, REFUTATION, *tails):
        assert both(document, max_capacity=1) == 0


def test_an_exact_tie_counts_against_the_work():
    theorem_1 = bound("regular", "15/19", last=None)
    assert [code_of(theorem_1, max_work=work) for work in (1, 2, 100)] == [2, 3, 0]
    assert "--max-work" in reason_of(theorem_1, max_work=2)


def test_exact_operations_cost_more_on_longer_numbers():
    def cost(operation):
        steps = []
        with contextlib.suppress(ArithmeticError):
            operation(standalone.Exact(10**6, steps.append))
        return sum(steps)

    short, long = (cost(lambda exact, n=n: exact.mul(3**n, 5**n)) for n in (10, 10_000))
    assert short == 1 and long > 1000
    assert cost(lambda exact: exact.root(3**5000 + 1, 100)) > 1000


def test_long_sums_over_the_stages_count_against_the_work():
    stages = [stage("1/50", rho=Fraction(10**400 + n, 10**400 + 2 * n + 1)) for n in range(50)]
    assert "added up" in reason_of(changed(DYNAMIC, STAGES, stages), max_work=1000)
