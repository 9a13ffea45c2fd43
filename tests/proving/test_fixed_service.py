"""`prove` and `sharp` against fully dynamic prices with fixed service times."""

from fractions import Fraction

import pytest
from support import arb_outcome

import certify
from certify import Limits

# The worst-case shares, truncated, as computed apart from this project with mpmath at 90 digits.
SHARES = {
    2: Fraction("0.982338245349577490803568896720"),
    3: Fraction("0.973849227758899019478488545201"),
    6: Fraction("0.964164536827671438249012475599"),
    14: Fraction("0.960483405178299060624502837576"),
}


def prove(*arguments, **options):
    return certify.prove(*arguments, benchmark="fixed-service", **options)


def sharp(*arguments, **options):
    return certify.sharp(*arguments, benchmark="fixed-service", **options)


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("capacity", SHARES)
def test_the_constants_to_thirty_digits(capacity):
    result, unit = sharp(capacity, 30), Fraction(1, 10**30)
    assert (
        SHARES[capacity] - unit
        < result.lower
        < result.upper
        < result.lower + unit
        < SHARES[capacity] + 2 * unit
    )
    assert result.benchmark == result.lower_certificate.report.guarantee.benchmark == "fixed-service"


@pytest.mark.parametrize(("capacity", "share"), [(100, "0.970760031"), (1_000, "0.986149986")])
def test_the_constants_at_large_capacities(capacity, share):
    result = sharp(capacity, 8)
    assert result.lower <= Fraction(share) <= result.upper


def test_the_worst_capacity_of_a_range(tmp_path):
    result = sharp("12..16", 6, out=tmp_path, table=True)
    assert (result.worst_capacity, result.table[2].lower) == (14, result.lower)
    assert result.upper < result.others_at_least < Fraction("0.9605040")
    labels = ["lower", "others-C12-13", "others-C15-16", "upper"]
    assert names(tmp_path) == [f"mhr-fixed-service-c12-16-sharp-{label}.json" for label in labels]
    assert {arb_outcome(path.read_bytes())[0] for path in tmp_path.iterdir()} == {0}


@pytest.mark.parametrize(("target", "first", "last"), [("0.965", 6, 44), ("0.97", 4, 90), ("0.9755", 3, 187)])
def test_the_thresholds(target, first, last):
    rising, falling = prove(target, (last, last + 1)), prove(target, (first - 1, first))
    assert (rising.refuted, rising.proved) == (((last, last),), ((last + 1, last + 1),))
    assert (falling.refuted, falling.proved) == (((first, first),), ((first - 1, first - 1),))


def test_a_target_that_holds_in_part(cli, tmp_path):
    request = ("--benchmark", "fixed-service", "--target", "0.961", "--capacity", "9..21")
    outcome = cli("prove", *request, "--out", tmp_path / "t.json", "--json", "-j1")
    assert (outcome.code, outcome.json["undecided"], outcome.json["benchmark"]) == (1, [], "fixed-service")
    [[first, last]], worst = outcome.json["refuted"], outcome.json["counterexample"]
    assert (worst["capacity"], worst["ratio_at_most"]) == (14, "0.960483406")
    labels = [f"C9-{first - 1}", f"C{last + 1}-21", "counterexample", f"refuted-C{first}-{last}"]
    assert names(tmp_path) == sorted(f"t.{label}.json" for label in labels)
    assert {arb_outcome(path.read_bytes())[0] for path in tmp_path.iterdir()} == {0}


def test_the_default_target_and_its_tail():
    result = prove(capacity="380..")
    assert (result.target, result.proved) == (Fraction("0.9604"), ((380, None),))
    assert certify.verify(result, benchmark="fixed-service", at_least="0.9604", capacity="380..")
    assert not certify.verify(result, benchmark="dynamic")


def test_precision_rises_near_the_constant():
    below, above = SHARES[14], SHARES[14] + Fraction(1, 10**30)
    assert prove(below, 14)
    result = prove(above, "13..15")
    assert (result.refuted, result.counterexample.capacity) == (((14, 14),), 14)
    assert below < result.counterexample.ratio <= above
    assert prove(above, 14, precision=20).undecided == ((14, 14),)


def test_past_the_limits_counterexamples_still_answer():
    result = prove("0.98", limits=Limits(max_work=150_000))
    assert (result.refuted, result.counterexample.capacity) == (((3, 123),), 14)
    assert (result.undecided, result.proved) == (((2, 2), (124, 1549)), ((1550, None),))
    assert all("--max-work" in reason for reason in result.reasons)


@pytest.mark.parametrize("command", [prove, sharp])
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"limits": Limits(max_work=500_000)}, "--max-work"),
        ({"limits": Limits(max_capacity=100)}, "--max-capacity"),
        ({"valuations": "uniform"}, "mhr or regular valuations, not uniform"),
        ({"solver": "clarabel"}, "fixed-service does not go with --solver clarabel"),
    ],
)
def test_what_is_refused(command, options, message):
    with pytest.raises(certify.InputError, match=message):
        command(**options)


def test_regular_valuations_are_theorem_1():
    assert prove("15/19", valuations="regular").benchmark == "fixed-service"
    result = sharp(valuations="regular")
    assert result.lower < Fraction(15, 19) < result.upper
