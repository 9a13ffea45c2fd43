"""The Coq text for two units with uniform valuations. slow_two_unit.py hands it to Coq."""

import pytest
from coq_support import document, unchecked
from support import CERTIFICATES, encode

import certify

ANY = document(CERTIFICATES / "c2-uniform-any.json")


@pytest.mark.parametrize(
    ("support", "statement"),
    [
        ("any", "forall low, 0 <= low -> two_unit_guarantee (6221/6250) low"),
        ("from-zero", "two_unit_guarantee (6221/6250) 0"),
    ],
)
def test_the_theorem_and_the_tree(support, statement):
    development = unchecked(ANY | {"support": support, "cover": ["xt.", "..", ""]})
    assert development.theorem == f"Theorem result : {statement}."
    assert development.theorem in development.files["Result.v"]
    assert "(X (T L L) L)." in development.files["Part1.v"]


def test_one_system_is_refused_and_so_is_a_target(tmp_path):
    system = {
        "format": 1,
        "kind": "two-unit-uniform",
        "system": {"low": "12", "high": "19", "load": "2.1"},
        "revenue": {"lower": "14.90424759", "upper": "14.90424760"},
        "ratio": {"lower": "0.995366", "upper": "0.995367"},
    }
    with pytest.raises(certify.InputError, match="certify prove --two-unit-uniform"):
        certify.formal(encode(system), tmp_path)
    with pytest.raises(certify.InputError, match="a target goes with a counterexample"):
        certify.formal(encode(ANY), tmp_path, target="0.9")
