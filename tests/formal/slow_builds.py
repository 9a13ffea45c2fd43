"""Real builds that take minutes in all. They run only when named: pytest tests/formal/slow_builds.py."""

import re
import shutil
from dataclasses import replace
from fractions import Fraction

import pytest
from coq_support import BLOCKS, COUNTEREXAMPLE, SMALL, coqc, document, guarantee, needs_coq, refutation
from support import RHO, TINY, arb_outcome, changed

import certify
from certify.formal import assumptions, block_bound
from certify.formal.build import CoqFailed, build
from certify.formal.folder import contents, general_proof, write_folder

pytestmark = needs_coq


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    result = certify.formal(SMALL, tmp_path_factory.mktemp("library"), jobs=None)
    assert result, result.reason
    return result.folder


@pytest.fixture
def prove(library, tmp_path):
    """Builds a development, with the general proof compiled already."""

    def run(development):
        folder = write_folder(tmp_path / "proof", contents(development))
        for name in general_proof():
            for suffix in (".v", ".glob", ".vo"):
                shutil.copy2((library / name).with_suffix(suffix), folder)
        return build(folder, list(development.files), 2, 600)

    return run


def test_the_examples_rest_on_standard_axioms(library):
    theorems = re.findall(r"^Theorem (\w+)", general_proof()["Examples.v"], re.MULTILINE)
    together = ", ".join(theorems)
    text = f"From Certify Require Import Examples. Definition all := ({together}). Print Assumptions all."
    axioms = assumptions.listed_in(coqc(library, "Together.v", text).stdout)
    assert len(theorems) >= 4
    assert axioms
    assert set(axioms) <= set(assumptions.LOGIC)


def test_an_admitted_lemma_is_noticed(prove):
    honest = guarantee(document(BLOCKS / "reject" / "tail-just-fails.json"))
    admitted = re.sub(r"Proof\..*", "Admitted.", honest.files["Part1.v"])
    with pytest.raises(CoqFailed, match=r"assumes more .*Part1\.checked"):
        prove(replace(honest, files={**honest.files, "Part1.v": admitted}))


@pytest.mark.parametrize("name", ["recurrence-just-fails", "block-missing"])
def test_a_forged_guarantee_does_not_build(prove, name):
    with pytest.raises(CoqFailed, match=r"make failed at line \d+ of (Part\d+|Result)\.v"):
        prove(guarantee(document(BLOCKS / "reject" / f"{name}.json")))


def test_a_gap_between_parts_does_not_build(prove, monkeypatch):
    monkeypatch.setattr(block_bound, "PART_WORK", 1)
    certificate = changed(document(SMALL), ("claim", "to"), None)
    tail = {"from": certificate["blocks"][0]["to"] + 1, "to": None, "start": "1", "lines": []}
    certificate["claim"]["bound"] = "0.6"
    certificate["blocks"].append(tail)
    assert prove(guarantee(certificate))
    with pytest.raises(CoqFailed, match=r"of Result\.v"):
        prove(guarantee(changed(certificate, ("blocks", 1, "from"), tail["from"] + 1)))


def test_a_forged_refutation_does_not_build(prove):
    with pytest.raises(CoqFailed, match=r"of Part1\.v"):
        prove(refutation(document(COUNTEREXAMPLE), RHO[22] - TINY))


@pytest.mark.parametrize(
    ("first", "last"), [(2, 2), (2, 5_000), (2, 10**10), (5_000, None), (5_001, None), (10**9, 10**10)]
)
def test_ranges_of_every_form(prove, first, last):
    span = {"from": first, "to": last}
    certificate = document(SMALL) | {
        "claim": {"bound": "0.6", **span},
        "blocks": [{**span, "start": "1", "lines": []}],
    }
    assert prove(guarantee(certificate))


def test_a_system_in_other_units_that_stops_selling(prove):
    certificate = document(COUNTEREXAMPLE)
    certificate["classes"][0] |= {"arrival_rate": "30", "service_rate": "3"}
    certificate["classes"][0]["valuation"]["mean"] = "7"
    certificate["resources"][0]["capacity"] = 3
    certificate["static"] = {"lower": "1", "upper": "54", "rates": ["6"], "load": "2"}
    certificate["dynamic"] |= {"lower": "41", "upper": "999", "rates": ["7", "5", "0"], "costs": ["1"] * 3}
    assert arb_outcome(certificate)[0] == 0
    assert prove(refutation(certificate, Fraction(54, 41) + TINY))
    with pytest.raises(CoqFailed):
        prove(refutation(certificate, Fraction(53, 42)))


def test_a_counterexample_of_many_units(prove, tmp_path):
    certify.sharp(1_200, digits=6, out=tmp_path / "sharp")
    (path,) = (tmp_path / "sharp").glob("*upper.json")
    assert prove(refutation(document(path), "0.99"))
