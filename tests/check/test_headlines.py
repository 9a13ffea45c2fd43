"""A headline fits one line, names its benchmark, and rounds its shares towards the weaker statement."""

import re
from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import pytest
from flint import fmpq

from certify.check import claims
from certify.check.block_refutation import statement as refutation
from certify.check.block_refutation.format import Refutation
from certify.check.fixed_service import statement as fixed_service
from certify.check.fixed_service.format import Counterexample
from certify.check.headlines import first_that_fits
from certify.check.system import statement as system
from certify.check.two_unit import statement as two_unit
from certify.check.two_unit.format import Enclosure, UniformGuarantee

SHARE = fmpq(29, 31)
RANGES = [(2, 2), (14, 14), (2, 9015), (9016, 999_999), (10**10 - 1, 10**10)]
CLASSES = [(fmpq(1), benchmark) for benchmark in claims.BENCHMARKS]
CLASSES += [(alpha, "inventory") for alpha in (fmpq(2), fmpq(1, 2), fmpq(1, 3), fmpq(1234, 1000))]


def benchmark_named(headline):
    if "fixed service times" in headline or "the fixed-service benchmark" in headline:
        return "fixed-service"
    return re.search(r"(inventory|dynamic)(-based)? (revenue|benchmark)\.$", headline)[1]


def shares_in(headline, benchmark):
    assert len(headline) <= 118 and benchmark_named(headline) == benchmark, headline
    shares = [Fraction(text) / 100 for text in re.findall(r"([\d.]+)%", headline)]
    return [fmpq(share.numerator, share.denominator) for share in shares]


def capacities_in(headline):
    return {int(text.replace(",", "")) for text in re.findall(r"(?:C >?= |to |\.\.)(\d[\d,]*)", headline)}


def is_just_below(low, high):
    return 0 < high - low < fmpq(1, 10**6)


@pytest.mark.parametrize(("alpha", "benchmark"), [*CLASSES, (fmpq(0), "dynamic")], ids=str)
def test_a_guarantee(alpha, benchmark):
    for first, last in [*RANGES, (2, None), (10**10, None)]:
        headline = claims.headline(claims.Claim(alpha, SHARE, first, last, benchmark))
        [share] = shares_in(headline, benchmark)
        assert is_just_below(share, SHARE) and capacities_in(headline) == {first, last or first}
        assert re.search("earns? (at least|>=) ", headline)
        assert ("MHR" in headline) == (alpha == 1) and (", one " in headline) == (alpha != 0)


@pytest.mark.parametrize(("alpha", "benchmark"), [one for one in CLASSES if "dynamic" not in one], ids=str)
def test_a_refutation(alpha, benchmark):
    for first, last in RANGES:
        headline = refutation.headline(Refutation(alpha, SHARE, first, last, benchmark))
        [share] = shares_in(headline, benchmark)
        assert is_just_below(SHARE, share) and capacities_in(headline) == {first, last}
        assert ("MHR" in headline) == (alpha == 1) and "no fixed price earns" in headline


@pytest.mark.parametrize("capacity", [2, 10**6])
def test_a_counterexample_with_fixed_service_times(capacity):
    headline = fixed_service.headline(Counterexample(capacity, SHARE, None, None, None))
    [share] = shares_in(headline, "fixed-service")
    assert is_just_below(SHARE, share) and capacities_in(headline) == {capacity}


def test_two_units():
    for support in "from-zero", "any":
        headline = two_unit.headline(UniformGuarantee(support, SHARE))
        assert is_just_below(*shares_in(headline, "inventory"), SHARE)
        assert ("from 0" in headline) == (support == "from-zero")
    least, most = shares_in(two_unit.system_headline(Enclosure(None, SHARE, SHARE)), "inventory")
    assert is_just_below(least, SHARE) and is_just_below(SHARE, most)
    vague = Enclosure(None, fmpq(-(10**99)), fmpq(10**99))
    assert shares_in(two_unit.system_headline(vague), "inventory") == [0, 1]


@pytest.mark.parametrize("method", ["one-class", "states", "fluid"])
def test_a_system(method):
    for capacity, is_pool, lotteries, classes in product([2, 10**6], [True, False], [True, False], [1, 2]):
        certificate = SimpleNamespace(
            static=SimpleNamespace(lower=SHARE, upper=SHARE),
            dynamic=SimpleNamespace(lower=fmpq(1), upper=fmpq(1), method=method),
            system=SimpleNamespace(
                capacities=(capacity,), is_pool=is_pool, lotteries_can_gain=lotteries, classes=[0] * classes
            ),
        )
        headline = system.headline(certificate)
        least, most = shares_in(headline, "inventory" if method == "one-class" else "dynamic")
        assert is_just_below(least, SHARE) and is_just_below(SHARE, most)
        assert ("exponential service times" in headline) == (method == "states")
        assert ("lottery" in headline) == lotteries and ("network" in headline) != is_pool
        assert ("prices earn " in headline) == (classes > 1 and not lotteries)


def test_a_longer_claim_gets_a_terser_wording():
    def guarantee(alpha, first, last, benchmark="inventory"):
        return claims.headline(claims.Claim(alpha, SHARE, first, last, benchmark)).partition(": ")

    def refuted(alpha, first, last):
        return refutation.headline(Refutation(alpha, SHARE, first, last))

    big, third = 10**9, fmpq(1, 3)
    assert guarantee(fmpq(0), 2, big, "dynamic")[0] == "C = 2 to 1,000,000,000, regular classes"
    assert guarantee(fmpq(0), big, big + 1, "dynamic")[0].endswith("1,000,000,001, regular classes")
    assert guarantee(third, 2, 2)[0] == "C = 2, one 1/3-strongly regular class"
    assert guarantee(third, 2, 9015)[0] == "C = 2 to 9,015, one alpha=1/3 class"
    assert guarantee(fmpq(1), 2, 9015, "fixed-service") == (
        "C = 2 to 9,015, one MHR class",
        ": ",
        "a fixed price earns at least 93.548387% of the fixed-service benchmark.",
    )
    assert guarantee(third, big, big + 1) == (
        "C = 1000000000..1000000001, one alpha=1/3 class",
        ": ",
        "a fixed price earns >= 93.548387% of the inventory benchmark.",
    )
    assert refuted(third, 2, 2).startswith("C = 2: in some 1/3-strongly regular system, no fixed price")
    assert refuted(third, 2, 9015) == (
        "Each C = 2 to 9,015: in some alpha=1/3 system, no fixed price earns 93.548388% of the best "
        "inventory-based revenue."
    )
    assert refuted(third, 2, big).startswith("Each C = 2 to 1,000,000,000: in some alpha=1/3 system")
    assert refuted(third, big, big + 1).startswith("C = 1000000000..1000000001: in some alpha=1/3 system")
    assert guarantee(fmpq(10**99 + 1, 10**99), 2, 2)[2].endswith(">= 93.548387% of the inventory benchmark.")
    assert refuted(fmpq(1), big, big + 1).startswith("C = 1000000000..1000000001: in some MHR system")


def test_a_system_gives_up_decimal_places_before_its_capacity():
    certificate = SimpleNamespace(
        static=SimpleNamespace(lower=SHARE, upper=SHARE),
        dynamic=SimpleNamespace(lower=fmpq(1), upper=fmpq(1), method="one-class"),
        system=SimpleNamespace(capacities=(10**8,), is_pool=True, lotteries_can_gain=True, classes=[0]),
    )
    assert system.headline(certificate).startswith(
        "One system, C = 100,000,000: the best price lottery earns "
    )
    assert "93.5483% to 93.5484%" in system.headline(certificate)
    assert "93.5483% to 93.5484%" in two_unit.system_headline(Enclosure(None, SHARE, SHARE))


def test_a_wording_of_exactly_the_width_fits():
    assert first_that_fits("a" * 119, "b" * 118, "c") == "b" * 118


def test_a_wording_that_names_the_benchmark_also_abbreviates_the_class():
    headline = claims.headline(claims.Claim(fmpq(1, 3), SHARE, 2, 10**9))
    assert headline.startswith("C = 2 to 1,000,000,000, one alpha=1/3 class: a fixed price earns at least")
