"""The Coq text that a lower-bound is written as. No Coq is needed."""

import re
from fractions import Fraction

import pytest
from coq_support import document, unchecked
from flint import fmpq
from support import CERTIFICATES, conformance, encode

import certify
from certify.formal.sources import sources_for
from certify.formal.writers import literals, lower_bound

NUMBER = re.compile(r"\((?:\(?(-?\d+)\)? # (\d+)|(q|minus_q) (\d+) (\d+))\)")


def numbers_in(part):
    data = part.partition("Definition data")[2].partition("Lemma")[0]
    return [
        Fraction(int(n), int(d)) if n else Fraction(int(size), int(over)) * (1 if sign == "q" else -1)
        for n, d, sign, size, over in NUMBER.findall(data)
    ]


def numbers_of(entry):
    lines = (x for line in entry["lines"] for x in (line["a"], line["b"], *line.get("s", ()), *line["ends"]))
    return [Fraction(number) for number in (entry["bound"], entry["start"], *lines)]


@pytest.mark.parametrize("name", ["c2-to-5-chord", "c2-to-5-explicit", "c3-dual-constraint-1-just-holds"])
def test_coq_gets_the_certificates_own_numbers(monkeypatch, name):
    monkeypatch.setattr(lower_bound, "PART_WORK", 1)
    certificate = conformance(name)
    *parts, _ = unchecked(certificate).files.values()
    assert list(map(numbers_in, parts)) == list(map(numbers_of, certificate["capacities"]))
    assert all(f" {certificate['rule'].title()} " in part for part in parts)


def test_the_theorem_follows_the_claim_and_the_valuations():
    certificate = document(CERTIFICATES / "c2-mhr-9906.json")
    start = "Theorem result : forall C, (2 <= C)%nat -> (C <= 2)%nat -> "
    assert unchecked(certificate).theorem == (
        f"{start}guarantee (4953/5000) C /\\ geometric_guarantee (4953/5000) C."
    )
    assert unchecked(certificate | {"valuations": "uniform"}).theorem == (
        f"{start}alpha_guarantee (2/1) (4953/5000) C."
    )


def test_each_row_of_table_5_is_stated_with_its_own_bound():
    certificate = document(CERTIFICATES / "mhr-table5.json")
    result = unchecked(certificate).files["Result.v"]
    rows = re.findall(r"\(guarantee \((\S+)\) \((\d+)\) /\\ geometric_guarantee \(\1\) \(\2\)\)", result)
    assert [(Fraction(bound), int(capacity)) for bound, capacity in rows] == [
        (Fraction(entry["bound"]), entry["C"]) for entry in certificate["capacities"]
    ]
    assert "Print Assumptions each_capacity." in result


def test_entries_at_the_claims_bound_get_no_second_theorem():
    assert "each_capacity" not in unchecked(conformance("c3-low-range-just-holds")).files["Result.v"]


def test_the_folder_holds_the_papers_proof_and_no_other():
    sources = sources_for(unchecked(conformance("c2-to-5-chord")))
    assert {"EntropyProgram.v", "PaperCheck.v"} <= sources.keys()
    assert not {"BlockCheck.v", "Cover.v", "Refutation.v", "RegularStatement.v"} & sources.keys()


@pytest.mark.parametrize("valuations", ["mhr", "uniform", "alpha=1/2"])
def test_the_verdict_says_that_coq_takes_it(tmp_path, valuations):
    certificate = conformance("tail-only") | {"valuations": valuations}
    (tmp_path / "tail.json").write_bytes(encode(certificate))
    [report] = certify.verify(tmp_path / "tail.json").files
    assert report.in_coq
    outside = [premise for premise in report.premise_details if not premise.in_coq]
    assert len(outside) == len(unchecked(certificate).premises)


def test_a_lower_bound_takes_no_target(cli, tmp_path):
    outcome = cli("formal", "bundled:c2-mhr-9906", "--target", "0.9", "--out", tmp_path / "proof")
    assert outcome.code == 2
    assert "own share" in outcome.err


def test_machine_integers_are_used_only_where_they_fit():
    assert literals.quick_rational(fmpq(1 - 2**63, 2)) == f"(minus_q {2**63 - 1} 2)"
    assert literals.quick_rational(fmpq(-(2**63), 3)) == f"(({-(2**63)}) # 3)"
    assert literals.quick_rational(fmpq(1, 2**63)) == f"(1 # {2**63})"
