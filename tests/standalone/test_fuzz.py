"""The fuzzer reaches the benchmark `fixed-service`, and tells a fault from a permitted disagreement."""

from collections import Counter
from fractions import Fraction
from itertools import islice

import pytest
from standalone.documents import CLOSED_FORM, DYNAMIC, edited, stored
from support import encode

from scripts import check_standalone, fuzz


def test_every_kind_and_benchmark_starts_from_a_valid_file():
    families = fuzz.seeds()
    assert len(families) >= 9
    for family, files in families.items():
        assert any(fuzz.arb_outcome(data)[0] == "Verified" for data in files), family


@pytest.mark.parametrize("family", ["block-bound fixed-service", "block-refutation fixed-service"])
def test_damaged_fixed_service_files_end_in_every_way(family):
    outcomes = Counter(map(fuzz.outcome, islice(fuzz.inputs(0, family), 250)))
    assert min(outcomes[name] for name in ("Verified", "Fails", "Malformed")) > 0


@pytest.mark.parametrize("cut", [0, Fraction(1, 10**9)], ids=str)
def test_a_sweep_within_rounding_is_no_fault(cut):
    document = stored("inputs/sweep-opposite-verdicts")
    g = Fraction(document["blocks"][0]["lines"][0]["g"]) * (1 - cut)
    data = encode(edited(document, {"blocks.0.lines.0.g": str(g)}))
    assert fuzz.outcome(data) == "A sweep within rounding"


@pytest.mark.parametrize("document", [CLOSED_FORM, DYNAMIC], ids=["fixed-service", "dynamic"])
def test_a_checker_that_passes_a_false_line_is_a_fault(monkeypatch, document):
    monkeypatch.setattr(check_standalone, "check", lambda data, limits: (0, ""))
    with pytest.raises(ValueError, match="Fails, but the standalone checker exits 0"):
        fuzz.outcome(encode(edited(document, {"blocks.0.lines.0.g": "0.1"})))
