"""The standalone checker on the kind `lower-bound`: each condition just holds or just fails."""

from fractions import Fraction

import pytest
from standalone.documents import ALPHAS, HUGE, PLAIN, bound, edited, limits, one_line
from standalone.oracle import exp_k, log_k, near, oracle, q
from support import TINY

from scripts import check_standalone as standalone


@pytest.mark.parametrize("alpha", [*ALPHAS, "1.000001"], ids=str)
@pytest.mark.parametrize(("offset", "code"), [(-TINY, 0), (TINY, 1)])
def test_lines_and_cells_at_their_thresholds(run, alpha, offset, code):
    name, xi = f"alpha={alpha}", 1 - Fraction(alpha)
    k = xi / Fraction(alpha)

    def last_w(b):
        return 2 * (1 + log_k(k, 1 + log_k(k, oracle.mpf(2)) - b + 2) - b) + 2

    b = oracle.findroot(last_w, (1, 2.9), solver="anderson")
    assert run(one_line(name, -2, near(b, offset), start="1.9")) == code
    assert code == 0 or "C = 2, line 1: w_0" in run.text

    s = near(1 + log_k(k, oracle.mpf(2)), offset)
    assert run(one_line(name, -2, 1, s=[s, "1/2"], start="1.9")) == code
    assert code == 0 or "C = 2, line 1, constraint 0" in run.text

    w = exp_k(xi, 1 - 2 / oracle.mpf("1.9"))
    end = near(100 * w / q(2, w), offset)
    assert run(one_line(name, -2, 1, start="1.9", ends=[end])) == code
    assert code == 0 or "C = 2, line 1, cell 1: W(l) >= x*r" in run.text


@pytest.mark.parametrize(("excess", "code"), [(0, 0), (TINY, 1)])
def test_rational_ties(run, excess, code):
    third = Fraction(1, 3)
    assert run(bound(x=str(Fraction(15, 19) + excess), first=3, last=None)) == code
    assert run(one_line("mhr", -1, third, s=[1 + excess, third])) == code  # ψ(1) = exp(0)
    assert run(one_line("uniform", "-16/9", 2, s=[5 * third + excess, "10/9"])) == code  # ψ(5/3) = 16/9
    assert run(one_line("uniform", -2, 2, ends=[str(80 + excess)])) == code  # W(1) = A_2(1) = 4/5


def test_tie_in_the_recurrence():
    # At α = 2 and C = 1, a = −16/9 and b = 31/9 give w_1 = 2·√(16/9) − 1 − b − a = 0.
    prover = standalone.Prover(limits(max_work=10**6, max_digits=100), 0)
    arguments = 1, Fraction(-1, 2), Fraction(-16, 9)
    prover.prove("tie", 1, standalone.recurrence_margin, *arguments, Fraction(31, 9))
    with pytest.raises(standalone.NotVerified, match="is false"):
        prover.prove("tie", 1, standalone.recurrence_margin, *arguments, Fraction(31, 9) + TINY)


@pytest.mark.parametrize(
    ("document", "code", "words"),
    [
        (one_line("alpha=1/2", -2, 1, s=[2, 1]), 1, "domain of psi"),
        (one_line("uniform", -9, 1, s=[-1, -2], start="8", ends=["9"]), 0, ""),  # ψ = 0
        (one_line("uniform", -2, 1), 1, "domain of the inverse of u"),
        (one_line("mhr", 0, -5), 1, "w_0"),
        (one_line("mhr", -2, 1, s=[HUGE, 1]), 1, "constraint 0"),
        (one_line("mhr", "-" + HUGE, 1), 1, "cell 1"),
        (one_line("mhr", "-" + HUGE, "1" + "0" * 899, start="20", ends=["21"]), 0, ""),
        (one_line("mhr", -2, 1, ends=[]), 1, "ends"),
        (one_line("mhr", -2, 1, ends=["2", "2"]), 1, "l < r"),
        (one_line("mhr", -2, 1, start="0"), 1, "start > 0"),
        (one_line("mhr", -2, 1, start="1/100", rule="chord"), 1, "W(l) >= x*l"),
        (one_line("alpha=0", -2, 1), 2, "alpha"),
        (one_line("alpha=10.001", -2, 1), 2, "alpha"),
        (one_line("regular", -2, 1), 1, "empty"),
        (edited(PLAIN, {"claim.to": 1}), 1, "claim.to"),
        (bound("regular", "4/5"), 0, "any number of classes"),
        (bound("regular", "4/5", last=3), 1, "C = 3"),
        (bound("regular", "15/19", last=None), 0, "every capacity C from 2 on"),
        (bound("regular", "4/5", first=5, last=None), 0, ""),
        (bound("regular", first=1), 1, "claim.from"),
        (bound("regular", "0"), 1, "claim.bound"),
    ],
)
def test_conditions_and_domains(run, document, code, words):
    assert run(document) == code
    assert words in run.text
