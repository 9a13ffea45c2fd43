"""The standalone checker on the benchmark `fixed-service`, against mpmath's Lambert function."""

import random
from fractions import Fraction
from math import ceil

import pytest
from standalone.documents import (
    CLOSED_FORM,
    CLOSED_FORM_REFUTATION,
    EITHER_SIDE,
    HUGE,
    code_of,
    edited,
    one_block,
    reason_of,
)
from support import both, fraction, mp, real, service

from scripts import check_standalone as standalone


def gamma(c, exponent):
    """The sum as the specification writes it, with no use of conjugates."""
    t = mp.exp(exponent) * c / (c + 1)
    return sum(mp.lambertw(-t * mp.expjpi(mp.mpf(2 * k) / (c + 1))) for k in range(1, c + 1)).real


def best_revenue(c, b):
    """The g at which γ(t) = C·g/N."""
    level = mp.findroot(lambda level: gamma(c, real(b) - 1 - level) - level, real(b) / 2, tol=1e-120)
    return level * (c + 1) / c


def disc_around(w, bits):
    return standalone.Disc(int(w.real * 2**bits), int(w.imag * 2**bits), 2)


@pytest.mark.parametrize("bits", [1, 7, 74, 200])
def test_pi(bits):
    assert abs(standalone.pi(bits) - mp.pi * 2**bits) <= 2


@pytest.mark.parametrize("bits", [16, 74, 150])
def test_the_disc_of_an_exponential_holds_every_value_near_its_argument(bits):
    rng, one = random.Random(bits), 1 << bits
    for _ in range(60):
        x, y = (rng.randint(-one, one) * rng.choice([0, 1, 4, 30]) >> rng.choice([0, 9]) for _ in range(2))
        x -= rng.choice([0, 0, bits - 1, bits + 1]) * one
        disc = standalone.complex_exp(x, y, bits)
        for doubt in (4, -4, 4j):
            truth = mp.exp((mp.mpc(x, y) + doubt) / one) * one
            assert abs(truth - mp.mpc(disc.x, disc.y)) <= disc.radius <= 4 + 1000 * abs(truth) / one


@pytest.mark.parametrize("seed", range(3))
def test_the_disc_of_a_root_holds_it_even_when_newton_stops_early(seed):
    rng, bits, one = random.Random(seed), 40, 1 << 40
    for _ in range(30):
        exponent = rng.randint(-3 * one, 3 * one), rng.randint(0, 2 * one)
        truth = mp.lambertw(mp.exp(mp.mpc(*exponent) / one) * 5 / 6) * one
        guess = [int(part) + rng.randint(-one, one) // 30 for part in (truth.real, truth.imag)]
        root = standalone.enclose_root(5, exponent, guess, bits, one >> rng.randint(5, 25))
        assert abs(truth - mp.mpc(root.x, root.y)) <= root.radius


@pytest.mark.parametrize("c", [2, 3, 4, 5, 14, 41])
def test_gamma_is_enclosed_closely(c):
    at_the_branch_point = fraction(mp.log(mp.mpf(c + 1) / c) - 1)
    exponents = [at_the_branch_point, *map(Fraction, ("-1e900", "-40", "-1.3", "-0.8", "0", "2.7", "60"))]
    for exponent in exponents:
        truth = gamma(c, real(exponent)) if exponent > -1000 else 0
        for digits in (20, 80):
            low, high = map(real, standalone.gamma(digits, c, exponent))
            assert low < truth < high < low + c * mp.mpf(8) ** (1 - digits)


def test_gamma_at_a_huge_argument():
    # W(z) = log z − log log z + o(1).
    low, high = standalone.gamma(20, 3, Fraction(HUGE))
    rest = 3 * (mp.log(0.75) - mp.log(real(HUGE)))
    assert real(low - 3 * int(HUGE)) < rest < real(high - 3 * int(HUGE)) < rest + 1e-15


def test_only_the_principal_branch_passes():
    rng, bits = random.Random(0), 60
    worst_demand = -mp.mpf("0.581482") * mp.expjpi(mp.mpf(-2) / 15)
    assert abs(mp.lambertw(worst_demand, -1).imag) < mp.pi  # So a test of |y| < π would let it pass.
    points = [mp.exp(rng.uniform(-6, 6)) * mp.expjpi(1 - rng.uniform(0.01, 1) ** 3) for _ in range(40)]
    for z in (worst_demand, mp.mpc(2), *points):
        passes = [standalone.is_principal(disc_around(mp.lambertw(z, k), bits), bits) for k in (-1, 0, 1)]
        assert passes == [False, True, False]


def test_a_root_on_another_branch_decides_nothing(monkeypatch):
    other_branch = mp.lambertw(-mp.mpf("0.581482") * mp.expjpi(mp.mpf(-2) / 15), -1)
    monkeypatch.setattr(standalone, "enclose_root", lambda c, z, w, bits, _: disc_around(other_branch, bits))
    standalone.gamma.cache_clear()
    assert code_of(CLOSED_FORM, max_digits=20) == code_of(CLOSED_FORM_REFUTATION, max_digits=20) == 3


@pytest.fixture(scope="module", params=[(2, "2.4"), (3, "0.1"), (14, "2.52334"), (9, "30")], ids=str)
def demand(request):
    c, b = request.param
    return c, b, fraction(best_revenue(c, b))


@EITHER_SIDE
def test_a_line_at_its_threshold(demand, offset, code):
    c, b, g = demand
    line = {"b": b, "g": str(g + offset), "end": "1.01"}
    document = one_block(c, c, [line], benchmark="fixed-service")
    assert both(document) == code and (code == 0 or "gamma(t) <= C*g/N is false" in reason_of(document))


@EITHER_SIDE
def test_a_policy_at_its_threshold(offset, code):
    for place, block in enumerate(CLOSED_FORM_REFUTATION["blocks"][:2]):  # N is odd, and then even.
        g = fraction(best_revenue(block["from"], block["b"])) - offset
        document = edited(CLOSED_FORM_REFUTATION, {f"blocks.{place}.g": str(g)})
        assert both(document) == code and (code == 0 or "gamma(t) >= C*g/N is false" in reason_of(document))


def test_the_sentence_of_a_refutation_is_true_of_its_system():
    block = CLOSED_FORM_REFUTATION["blocks"][0]
    c, b = block["from"], real(block["b"])
    static = max(v * service(c, c * v) * (b - mp.log(v)) for v in mp.linspace(0.5, 2, 151))
    percent = ceil(100 * static / best_revenue(c, block["b"]))
    assert f"every fixed price earns less than {percent}% of" in reason_of(CLOSED_FORM_REFUTATION)


@pytest.mark.parametrize(
    ("document", "changes", "code", "words"),
    [
        (CLOSED_FORM, {"valuations": "alpha=1"}, 2, "valuations"),
        (CLOSED_FORM, {"blocks.0.lines.0.steps": 1}, 2, "unknown key"),
        (CLOSED_FORM, {"benchmark": "fixed"}, 2, "benchmark"),
        (CLOSED_FORM, {"claim.to": 7, "blocks.2.to": 7}, 1, "one capacity"),
        (CLOSED_FORM, {"claim.to": None, "blocks.2.to": None}, 1, "no lines"),
        (CLOSED_FORM, {"blocks.0.lines.0.b": HUGE}, 1, "gamma"),
        (one_block(9, 99, benchmark="fixed-service"), {}, 0, "benchmark: fixed-service"),
        (CLOSED_FORM_REFUTATION, {"valuations": "alpha=1"}, 2, "valuations"),
        (CLOSED_FORM_REFUTATION, {"benchmark": "dynamic"}, 2, "benchmark"),
        (CLOSED_FORM_REFUTATION, {"benchmark": None}, 2, "benchmark"),
        (CLOSED_FORM_REFUTATION, {"benchmark": "inventory"}, 2, "steps"),
        (CLOSED_FORM_REFUTATION, {"blocks.0.steps": 1}, 2, "unknown key"),
        (CLOSED_FORM_REFUTATION, {"claim.to": 7, "blocks.2.to": 7}, 1, "one capacity"),
        (CLOSED_FORM_REFUTATION, {"blocks.0.g": HUGE}, 1, "gamma"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_forgeries(document, changes, code, words):
    document = edited(document, changes)
    assert both(document) == code and words in reason_of(document)
