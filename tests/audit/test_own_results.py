"""This project's results are judged like the paper's claims, and kept apart from them."""

import json
import shutil
from dataclasses import replace
from fractions import Fraction

import pytest
from support import CERTIFICATES

from certify import audit
from certify.audit import running
from certify.audit.context import AuditContext, once
from certify.audit.evidence.stored import guarantee
from certify.audit.evidence.values import NoEvidence
from certify.audit.findings import examine
from certify.audit.ledger import LEDGER, OWN_RESULTS

DYNAMIC_TAIL = CERTIFICATES.parent / "tests/data/conformance/dynamic/accept/tail.json"
RESULTS = {claim.id.removeprefix("project."): claim for claim in OWN_RESULTS}


@pytest.mark.parametrize(
    ("name", "overstated"),
    [
        ("blocks", ["97.56%"]),
        ("threshold-995", ["9015", "9017"]),
        ("exact-constant", ["97.5538277645%", "97.5538277647%"]),
        ("dynamic-upper", ["96.04%"]),
        ("fixed-service", ["96.05%"]),
        ("fixed-service-constant", ["96.0483405177%", "96.0483405179%"]),
        ("alpha-half", ["96.16%"]),
    ],
)
def test_a_result_is_certified_and_no_more_than_it(name, overstated):
    claim, context = replace(RESULTS[name], measure=once(RESULTS[name].measure)), AuditContext(CERTIFICATES)
    finding = examine(claim, context)
    assert finding.verdict == "certified"
    assert finding.certificates
    for text in overstated:
        assert examine(replace(claim, printed=(replace(claim.printed[0], text=text),)), context).failed


def test_the_dynamic_bound_is_the_certificates_own(tmp_path):
    """A file with the tail alone, as the stored one takes seconds to check."""
    shutil.copy(DYNAMIC_TAIL, tmp_path / "tail.json")
    claim = json.loads(DYNAMIC_TAIL.read_bytes())["claim"]
    context, capacity = AuditContext(tmp_path), f"{claim['from']}.."
    evidence = guarantee(context, "tail.json", "mhr", capacity, "dynamic")
    assert evidence.values[""].lower == Fraction(claim["bound"])
    with pytest.raises(NoEvidence, match="something else"):
        guarantee(context, "tail.json", "mhr", capacity, "inventory")


@pytest.mark.parametrize(
    ("name", "impostor"),
    [
        ("blocks", CERTIFICATES / "mhr-9755.json"),
        ("blocks", CERTIFICATES / "c2-mhr-9906-blocks.json"),
        ("dynamic-lower", CERTIFICATES / "mhr-9755-blocks.json"),
        ("dynamic-lower", DYNAMIC_TAIL),
        ("dynamic-upper", CERTIFICATES / "mhr-sharp-upper.json"),
        ("dynamic-upper", CERTIFICATES / "mhr-995-refuted.json"),
        ("fixed-service", CERTIFICATES / "mhr-9755-blocks.json"),
    ],
)
def test_a_valid_certificate_of_something_else_is_no_evidence(name, impostor, tmp_path):
    shutil.copy(impostor, tmp_path / RESULTS[name].needs[0])
    result = audit(f"project.{name}", certificates=tmp_path)
    assert not result
    assert "something else" in result.own_results[0].ours


def test_they_stay_out_of_the_papers_claims_and_counts(cli):
    document = cli("audit", "g.exact", "project.blocks", "--json").json
    assert [claim["id"] for claim in document["claims"]] == ["g.exact"]
    assert [claim["id"] for claim in document["own_results"]] == ["project.blocks"]
    assert sum(document["counts"].values()) == 1


def test_a_folder_with_only_the_papers_proofs_passes_unless_ours_are_asked_for(tmp_path, monkeypatch):
    monkeypatch.setattr(running, "LEDGER", LEDGER[:1])
    monkeypatch.setattr(running, "OWN_RESULTS", (RESULTS["blocks"],))
    shutil.copy(CERTIFICATES / "regular-15-19.json", tmp_path)
    result = audit(certificates=tmp_path)
    assert result
    assert not result.own_results
    assert not audit("project", certificates=tmp_path)
