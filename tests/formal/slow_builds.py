"""Real builds of block certificates and counterexamples. They run only when this file is named."""

import re
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest
from coq_support import BLOCKS, COUNTEREXAMPLE, SMALL, document, needs_coq, refutation, unchecked
from support import RHO, TINY, arb_outcome, changed

import certify
from certify.formal.assumptions import LOGIC
from certify.formal.coq import CoqFailed
from certify.formal.writers import block_bound

pytestmark = needs_coq

JUST = ("cell-left-end", "cell-right-end", "high-range", "low-range", "recurrence", "tail")
BROKEN = (
    "claim-runs-past-the-blocks",
    "claim-starts-before-the-blocks",
    "endless-block-with-lines",
    "line-missing",
    "line-too-weak-for-the-last-capacity",
    "negative-revenue",
    "no-blocks",
    "no-lines",
    "service-too-low-at-the-first-capacity",
    "steps-past-empty",
    "too-few-steps",
)


def accepted_and_rejected():
    counterexample = document(COUNTEREXAMPLE)
    accepted = [
        *(unchecked(document(BLOCKS / "accept" / f"{name}-just-holds.json")) for name in JUST),
        unchecked(document(BLOCKS / "accept" / "tail-exact-tie.json")),
        refutation(counterexample, RHO[22] + TINY),
    ]
    rejected = [
        *(unchecked(document(BLOCKS / "reject" / f"{name}-just-fails.json")) for name in JUST),
        *(unchecked(document(BLOCKS / "reject" / f"{name}.json")) for name in BROKEN),
        refutation(counterexample, RHO[22] - TINY),
        refutation(changed(counterexample, ("resources", 0, "capacity"), 23), "0.98"),
        refutation(changed(counterexample, ("dynamic", "rates", 0), "225"), "0.99"),  # a negative price
    ]
    return accepted, rejected


def test_coq_rejects_forgeries_beside_their_twins(coq):
    coq.decides(*accepted_and_rejected())


def test_planted_files_and_variables_change_nothing(cli, tmp_path, monkeypatch):
    folder, libraries = tmp_path / "a proof", tmp_path / "libraries" / "coq"
    for path in (folder / "Result.vo", libraries / "Certify/Statement.vo", libraries / "Interval/Xreal.vo"):
        path.parent.mkdir(parents=True)
        path.write_text("not compiled by Coq")
    (folder / "Makefile.local-late").write_text("COQC = false\n")
    with monkeypatch.context() as planted:
        for name in ("COQBIN", "COQPATH", "COQLIB"):
            planted.setenv(name, str(libraries))
        planted.setenv("XDG_DATA_HOME", str(libraries.parent))
        outcome = cli("formal", SMALL, "--out", folder, "--json")
    assert outcome.code == 0, outcome
    assert outcome.json["theorem"] in (folder / "Result.v").read_text()
    assert set(LOGIC) < set(outcome.json["axioms"])

    (folder / "Makefile.local-late").unlink()
    (folder / "Result.vo").unlink()
    by_hand = "coq_makefile -f _CoqProject -o Makefile && make"
    assert "Axioms:" in subprocess.check_output(by_hand, shell=True, cwd=folder, text=True)


def test_the_examples_rest_on_standard_axioms(coq):
    assert len(coq.check_examples("Examples")) >= 4


def test_an_admitted_lemma_is_noticed(coq):
    honest = unchecked(document(BLOCKS / "reject" / "tail-just-fails.json"))
    admitted = re.sub(r"(?s)Proof\..*Qed\.", "Admitted.", honest.files["Part1.v"])
    with pytest.raises(CoqFailed, match=r"assumes more .*Part1\.checked"):
        coq.prove(replace(honest, files={**honest.files, "Part1.v": admitted}))


@pytest.mark.parametrize("name", ["recurrence-just-fails", "block-missing"])
def test_a_forged_guarantee_does_not_build(coq, name):
    with pytest.raises(CoqFailed, match=r"Coq failed at line \d+ of (Part\d+|Result)\.v"):
        coq.prove(unchecked(document(BLOCKS / "reject" / f"{name}.json")))


def test_a_gap_between_parts_does_not_build(coq, monkeypatch):
    monkeypatch.setattr(block_bound, "PART_WORK", 1)
    certificate = changed(document(SMALL), ("claim", "to"), None)
    tail = {"from": certificate["blocks"][0]["to"] + 1, "to": None, "start": "1", "lines": []}
    certificate["claim"]["bound"] = "0.6"
    certificate["blocks"].append(tail)
    assert coq.builds(unchecked(certificate))
    with pytest.raises(CoqFailed, match=r"of Result\.v"):
        coq.prove(unchecked(changed(certificate, ("blocks", 1, "from"), tail["from"] + 1)))


def test_a_forged_refutation_does_not_build(coq):
    with pytest.raises(CoqFailed, match=r"of Part1\.v"):
        coq.prove(refutation(document(COUNTEREXAMPLE), RHO[22] - TINY))


@pytest.mark.parametrize(
    ("first", "last"), [(2, 2), (2, 5_000), (2, 10**10), (5_000, None), (5_001, None), (10**9, 10**10)]
)
def test_ranges_of_every_form(coq, first, last):
    span = {"from": first, "to": last}
    certificate = document(SMALL) | {
        "claim": {"bound": "0.6", **span},
        "blocks": [{**span, "start": "1", "lines": []}],
    }
    assert coq.builds(unchecked(certificate))


def test_a_system_in_other_units_that_stops_selling(coq):
    certificate = document(COUNTEREXAMPLE)
    certificate["classes"][0] |= {"arrival_rate": "30", "service_rate": "3"}
    certificate["classes"][0]["valuation"]["mean"] = "7"
    certificate["resources"][0]["capacity"] = 3
    certificate["static"] = {"lower": "1", "upper": "54", "rates": ["6"], "load": "2"}
    certificate["dynamic"] |= {"lower": "41", "upper": "999", "rates": ["7", "5", "0"], "costs": ["1"] * 3}
    assert arb_outcome(certificate)[0] == 0
    assert coq.builds(refutation(certificate, Fraction(54, 41) + TINY))
    with pytest.raises(CoqFailed):
        coq.prove(refutation(certificate, Fraction(53, 42)))


def test_a_counterexample_of_many_units(coq, tmp_path):
    certify.sharp(1_200, digits=6, out=tmp_path / "sharp")
    (path,) = (tmp_path / "sharp").glob("*upper.json")
    assert coq.builds(refutation(document(path), "0.99"))
