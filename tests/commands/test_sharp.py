import csv
from fractions import Fraction

import pytest
from support import RHO, both

import certify
from certify.proving import constant


@pytest.mark.parametrize("capacity", RHO)
def test_the_mhr_constants_are_enclosed(capacity):
    digits = 38 if capacity < 900 else 12
    result = certify.sharp(capacity, digits)
    assert result.lower < RHO[capacity] < result.upper < result.lower + Fraction(1, 10**digits)


def test_a_hundred_digits():
    result = certify.sharp(22, 100)
    assert 0 < result.upper - result.lower < Fraction(1, 10**100)
    assert abs(result.lower - RHO[22]) < Fraction(1, 10**42)
    assert both(result.lower_certificate.data) == both(result.upper_certificate.data) == 0


@pytest.mark.parametrize(
    ("valuations", "capacities", "worst", "value"),
    [
        ("uniform", "2", 2, "0.99538429395225"),
        ("uniform", "2..69", 38, "0.9850691965"),
        ("alpha=3/4", "2..29", 17, "0.9703351476"),
        ("alpha=0.999999", "20..24", 22, "0.9755383"),
        ("alpha=1.000001", "20..24", 22, "0.9755383"),
        ("mhr", "2..10", 10, "0.977"),
        ("mhr", "100..110", 100, "0.979184709722"),
        ("regular", "2..", 3, "0.789473684211"),
    ],
)
def test_the_worst_capacity_of_a_range(valuations, capacities, worst, value):
    result, rounding = (
        certify.sharp(capacities, valuations=valuations),
        Fraction(1, 2 * 10 ** (len(value) - 2)),
    )
    assert result.worst_capacity == worst
    assert result.lower - rounding <= Fraction(value) <= result.upper + rounding
    assert result.others_at_least is None if capacities == "2" else result.others_at_least > result.upper


def test_the_constant_rises_with_alpha():
    results = [certify.sharp(22, valuations=f"alpha={alpha}") for alpha in ("0.999999", "1", "1.000001")]
    assert results[0].upper < results[1].lower
    assert results[1].upper < results[2].lower


def test_a_wrong_guess_of_the_worst_capacity_is_not_reported(monkeypatch):
    monkeypatch.setattr(constant, "worst_capacity", lambda *request: 20)
    monkeypatch.setattr(constant, "_floor_for_others", lambda request, worst: constant.fmpq(97556, 100000))
    with pytest.raises(certify.UndecidedError, match="C = 21 could not be ruled out"):
        certify.sharp("18..25")


def test_files_and_table(cli, tmp_path):
    table = tmp_path / "table.csv"
    outcome = cli(
        "sharp",
        "--capacity",
        "20..22",
        "--digits",
        3,
        "--out",
        tmp_path / "pair",
        "--csv",
        table,
        "--json",
        "-j1",
    )
    assert [outcome.json[key] for key in ("lower", "upper", "worst_capacity")] == ["0.9755", "0.9756", 22]
    assert "2 of 2 passed." in cli("verify", tmp_path / "pair").out
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert [row["C"] for row in rows] == ["20", "21", "22"]
    assert Fraction(rows[1]["lower"]) < RHO[21] < Fraction(rows[1]["upper"])


def test_text_output(cli):
    outcome = cli("sharp", "--capacity", "21..22", "--digits", 8, "--table", "-j1", "--verbose")
    assert "21 97.5540303% 97.5540304%" in outcome.text
    assert "21 0.975540303 0.975540304" in outcome.text
    assert "at least 0.975538277\n  at most  0.975538278\nThe worst capacity is C = 22" in outcome.out
