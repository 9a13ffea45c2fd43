"""Only the checker makes a verdict, and a verdict says only what is so."""

import dataclasses
import json
import re
from fractions import Fraction

import pytest
from flint import arb
from support import CERTIFICATES, DATA, arb_outcome, changed, conformance, documented, encode

import certify
from certify.check import check
from certify.check.judge import failure
from certify.check.verdict import Verdict

FIXED_SERVICE = DATA / "conformance" / "blocks-fixed-service" / "accept"


def test_the_type_refuses_to_be_made_elsewhere():
    verdict = check(encode(conformance("tail-only")))
    with pytest.raises(TypeError, match="only the checker"):
        Verdict(**vars(verdict))
    with pytest.raises(TypeError, match="only the checker"):
        dataclasses.replace(verdict, statement="Anything at all.")
    with pytest.raises(TypeError, match="only the checker"):
        type("Forged", (Verdict,), {})
    with pytest.raises(dataclasses.FrozenInstanceError):
        verdict.statement = "Anything at all."


def test_a_name_cannot_pass_for_the_checkers_words():
    statement = check((DATA / "inputs" / "name-forges-sentence.json").read_bytes()).statement
    before, name, after = statement.split("'")
    assert "[9.0, 9.1]" in name and name.endswith("...")
    assert "9.1" not in before + after and after.startswith(" earns [2.34")


@pytest.mark.parametrize(
    "path", [("x' VERIFIED '" * 9,), ("valuations",), ("claim", "bound"), ("claim", "from")]
)
def test_text_in_an_error_is_quoted_and_short(path):
    code, reason = arb_outcome(changed(conformance("tail-only"), path, "x'\nVERIFIED '" * 9))
    assert code == 2 and reason.count("'") == 2 and reason.endswith("...'") and reason.isprintable()


def test_a_failed_sweep_is_no_proof_and_not_a_false_line():
    code, reason = arb_outcome((DATA / "inputs" / "sweep-opposite-verdicts.json").read_bytes())
    assert code == 1 and reason.endswith("these weights do not prove the line")


@pytest.mark.parametrize(
    ("certificate", "headline", "sources"),
    [
        (
            "bundled:regular-15-19",
            "C >= 2, any classes, regular valuations: fixed prices earn at least 78.947368% of the best "
            "fully dynamic revenue.",
            {"literature", "paper"},
        ),
        (
            "bundled:mhr-9755-blocks",
            "C >= 2, one class, MHR valuations: a fixed price earns at least 97.55% of the best "
            "inventory-based revenue.",
            {"literature", "paper", "project"},
        ),
        (
            FIXED_SERVICE / "three-refuted.json",
            "Each C = 4 to 6, fixed service times: in some MHR system, no fixed price earns 97% of the best "
            "fully dynamic revenue.",
            {"literature", "project"},
        ),
        (
            documented("format-fixed-service.md"),
            "One MHR system, C = 2, fixed service times: no fixed price earns over 99.5% of the best "
            "fully dynamic revenue.",
            {"literature", "project"},
        ),
        (
            documented("two-unit.md"),
            "C = 2, one class uniform from 0: the geometric-mean price earns at least 80% of the best "
            "inventory-based revenue.",
            {"literature", "project"},
        ),
    ],
    ids=range(5),
)
def test_the_headline_and_whose_the_premises_are(certificate, headline, sources):
    [report] = certify.verify(certificate).files
    assert report.headline == headline
    assert {premise.source for premise in report.premise_details} == sources
    for line, premise in zip(report.premises, report.premise_details, strict=True):
        assert ("not peer-reviewed" in line) == (premise.source == "project")
        assert ("certify formal" in line) == premise.in_coq
    assert report.in_coq == any(premise.in_coq for premise in report.premise_details)


def test_the_headline_of_a_system_is_rounded_outwards():
    path = CERTIFICATES / "mhr-sharp-upper.json"
    static, dynamic = (json.loads(path.read_bytes())[key] for key in ("static", "dynamic"))
    ratio = 100 * Fraction(static["upper"]) / Fraction(dynamic["lower"])
    least, most = map(Fraction, re.findall(r"([\d.]+)%", certify.verify(path).files[0].headline))
    assert least < ratio < most == least + Fraction(1, 10**6)


def test_coq_discharges_a_dynamic_line_only_for_some_service_laws():
    verdict = check((DATA / "conformance" / "dynamic" / "accept" / "one-capacity.json").read_bytes())
    assert all("exponential stages" in line for line in verdict.premises if "certify formal" in line)
    assert "exponential stages" in verdict.premises[-1]


@pytest.mark.parametrize(
    ("margin", "ending"),
    [
        (arb("-0.00012345"), ": it misses by about 0.000123"),
        (arb(-3), ": it misses by about 3.00"),
        (arb(-2, 1), ""),
        (arb(0), ""),
        (arb.neg_inf(), ""),
    ],
)
def test_a_failure_gives_its_margin_only_if_that_is_known(margin, ending):
    assert str(failure("here", "a >= b", margin)) == f"here: a >= b fails{ending}"
