"""The text that Coq is given for a certificate against fully dynamic prices. None of this needs Coq."""

import re
from fractions import Fraction

import pytest
from coq_support import document, unchecked
from support import CERTIFICATES, DATA, encode

from certify.formal.sources import sources_for

STORED = document(CERTIFICATES / "mhr-dynamic-93.json")
FRACTION = r"\(\(?(-?\d+)\)? # (\d+)\)"


@pytest.fixture(scope="module")
def development():
    return unchecked(STORED)


def test_the_theorem_is_in_the_words_of_the_statements_alone(development):
    result = development.files["Result.v"]
    assert development.theorem == "Theorem result : forall C, (2 <= C)%nat -> dynamic_guarantee (93/100) C."
    assert development.theorem in result
    assert re.findall(r"From Certify Require Import (.*)\.", result) == ["Statement DynamicStatement"]


def test_the_parts_hold_every_stage_in_order(development):
    text = "".join(development.files.values())
    written = [
        (Fraction(n[0], n[1]), n[2], Fraction(n[3], n[4]), Fraction(n[5], n[6]), Fraction(n[7], n[8]))
        for found in re.findall(rf"Stage {FRACTION} (\d+) {FRACTION} {FRACTION} {FRACTION}", text)
        for n in [list(map(int, found))]
    ]
    assert written == [
        tuple(Fraction(stage[key]) for key in ("length", "steps", "rho", "kappa", "eta"))
        for block in STORED["blocks"]
        for line in block["lines"]
        for stage in line["stages"]
    ]


def test_the_folder_holds_the_dynamic_proof_and_not_the_inventory_one(development):
    names = set(sources_for(development))
    assert {"DynamicStatement.v", "Clock.v", "Cover.v"} <= names
    assert not {"Lines.v", "LineCheck.v", "DynamicExamples.v"} & names


def test_both_arguments_outside_coq_are_premises(development):
    premises = " ".join(development.premises)
    assert "Finitely many prices" in premises
    assert "every service law" in premises


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"benchmark": "fixed-service"}, "Coq has no proof for the benchmark fixed-service"),
        ({"valuations": "regular"}, "the benchmark dynamic goes with mhr only"),
    ],
)
def test_what_coq_has_no_proof_for_is_refused_with_the_reason(cli, tmp_path, change, reason):
    path = tmp_path / "certificate.json"
    path.write_bytes(encode(document(DATA / "conformance" / "dynamic" / "accept" / "tail.json") | change))
    outcome = cli("formal", path, "--out", tmp_path / "proof")
    assert outcome.code == 2
    assert reason in " ".join(outcome.err.split())
    assert not (tmp_path / "proof").exists()
