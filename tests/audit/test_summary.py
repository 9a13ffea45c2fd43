"""What `certify audit` prints, and above all that it credits no checker with a run that it did not make."""

import shlex
from dataclasses import replace

import pytest
from support import CERTIFICATES

from certify import audit
from certify.audit import rechecks
from certify.audit.evidence.values import Recheck
from certify.audit.findings import Finding
from certify.audit.ledger import LEDGER
from certify.audit.report import conclusion
from certify.audit.report.checkers import COQ, STANDALONE
from certify.commands.formal import FormalResult, why_coq_cannot_take


@pytest.fixture(scope="module")
def chosen():
    return audit("theorem-3", "proposition-1.one-unit", "table-4.two-units-mhr-static", "project.blocks")


@pytest.fixture
def whole(chosen, monkeypatch):
    """It has the shape of a whole audit, with every discrepancy, and `certify audit` returns it."""
    found = {finding.id: finding for finding in chosen.claims}
    claims = tuple(
        found.get(claim.id) or Finding(claim.id, "", "", "", "analytic", "", discrepancy=claim.discrepancy)
        for claim in LEDGER
    )
    result = replace(chosen, claims=claims, ids=())
    monkeypatch.setattr("certify.cli.audit.audit", lambda **request: result)
    return result


def test_the_answer_and_its_grounds_fit_one_screen(whole, cli):
    out = cli("audit").out
    lines = out.splitlines()
    assert out == f"{whole}\n"
    assert len(lines) <= 24
    assert lines[0].endswith("?")
    assert lines[2] == conclusion.headline(whole)
    assert out.split("MHR")[0].replace("(", "").split()[-3:] == ["monotone", "hazard", "rate"]
    assert all(words in " ".join(lines) for words in ("Arb", "Coq did not run", "not peer-reviewed"))


def test_verbose_gives_the_discrepancies_then_the_ledger(whole, cli):
    out = cli("audit", "--verbose").out
    details = out.removeprefix(str(whole))
    parts = "Theorem 3", "Known discrepancy: ", "VERDICT", "not peer-reviewed", "project.blocks", "COMMAND"
    assert sorted(parts, key=details.index) == list(parts)
    assert all(claim.id in details for claim in LEDGER)
    assert max(map(len, out.splitlines())) <= 120


def test_quiet_leaves_the_exit_code_to_speak(cli, tmp_path):
    outcome = cli("audit", "theorem-3.mhr", "--quiet", "--certificates", tmp_path)
    assert (outcome.code, outcome.out) == (1, "")


def test_a_failure_gives_its_place_and_cause_and_stays_text(tmp_path):
    result = audit("theorem-3.mhr", certificates=tmp_path)
    assert "does not confirm theorem-3.mhr" in str(result)
    assert "c2-mhr-9906.json: cannot read" in str(result)
    assert "<script>" not in replace(result, ids=("<script>",))._repr_html_()


def test_a_known_discrepancy_is_not_answered_with_yes():
    assert str(audit("proposition-1.one-unit")).splitlines()[2].startswith("Not in proposition-1.one-unit")


def test_what_coq_can_check_is_what_formal_takes(chosen):
    for proof in chosen.proofs:
        takes = why_coq_cannot_take(proof.data) is None
        assert (proof.coq.status, bool(proof.coq.command)) == ("not run" if takes else "unsupported", takes)
    statuses = {finding.id: (COQ.status(finding), STANDALONE.status(finding)) for finding in chosen.findings}
    assert statuses["project.blocks"] == ("can check", "can check")
    assert statuses["theorem-3.minimiser"] == statuses["proposition-1.one-unit"] == ("cannot check",) * 2
    # Coq bounds a system's ratio from above only, and this claim has two sides.
    assert statuses["table-4.two-units-mhr-static"] == ("can check in part", "can check")
    # Its counterexamples are exponential or else just strongly regular, and this second claim says uniform.
    uppers = audit("table-3.two-units-mhr-upper", "table-3.uniform-upper").claims
    assert list(map(COQ.status, uppers)) == ["can check", "can check in part"]
    assert "accepted" not in str(chosen)


def test_the_command_for_coq_names_the_very_file(tmp_path):
    folder = tmp_path / "my proofs"
    folder.mkdir()
    (folder / "c2-mhr-9906.json").write_bytes((CERTIFICATES / "c2-mhr-9906-blocks.json").read_bytes())
    (proof,) = audit("theorem-3.mhr", certificates=folder).proofs
    assert shlex.split(proof.coq.command)[:3] == ["certify", "formal", str(folder / "c2-mhr-9906.json")]


@pytest.mark.parametrize(
    ("status", "code", "words"),
    [("verified", 0, "Coq ran and accepted it"), ("undecided", 3, "in doubt"), ("unbuilt", 3, "in doubt")],
)
def test_coq_is_credited_only_with_what_it_accepted(status, code, words, cli, monkeypatch):
    monkeypatch.setattr(rechecks, "find_program", lambda name: name)
    monkeypatch.setattr(rechecks, "formal", lambda *_, jobs: FormalResult(status, "it stopped", None))
    outcome = cli("audit", "theorem-3.mhr", "--coq")
    text = " ".join(outcome.out.split())
    assert outcome.code == code
    assert words in text
    assert ("Coq checked" in text) == (code == 0)


def test_coq_is_refused_before_the_work_if_it_is_missing(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    outcome = cli("audit", "--coq")
    assert (outcome.code, outcome.out) == (2, "")
    assert "coqc" in outcome.err


@pytest.mark.subprocess
def test_the_standalone_checker_really_runs(cli):
    (claim,) = cli("audit", "theorem-1.lower", "--standalone", "--json").json["claims"]
    assert (claim["standalone"], claim["certificates"][0]["standalone"]["status"]) == ("checked", "accepted")
    result = audit("theorem-1.lower")
    (finding,), (proof,) = result.claims, result.proofs
    forged = rechecks.by_standalone(replace(proof, data=proof.data.replace(b"15/19", b"16/19")), run=True)
    assert forged.status == "rejected"
    doubted = replace(result, claims=(replace(finding, certificates=(replace(proof, standalone=forged),)),))
    assert doubted.exit_code == 1
    assert "in doubt" in str(doubted)
    assert conclusion.standings(doubted)[0].status == "NOT CONFIRMED"


def test_a_tally_keeps_what_ran_apart_from_what_could(chosen):
    finding = chosen.own_results[0]

    def after(*statuses):
        proofs = tuple(replace(finding.certificates[0], coq=Recheck(status)) for status in statuses)
        return replace(finding, certificates=proofs)

    findings = (
        after("accepted"),
        after("accepted", "unsupported"),
        after("not run"),
        after("undecided"),
        after(),
    )
    assert COQ.tally(findings) == "checked 1, and 1 in part; can check 1; DID NOT ACCEPT 1"
