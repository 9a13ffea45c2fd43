"""A copy of the exported folder, on its own, can be read, checked and compiled."""

import base64
import csv
import hashlib
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from links import broken_links
from support import CERTIFICATES

from certify import audit, verify
from certify.audit import running
from certify.audit.context import AuditContext
from certify.audit.report import conclusion, figures
from certify.audit.report.figures import DRAWINGS
from certify.audit.report.packet import write_packet
from certify.commands.formal import why_coq_cannot_take, write_proof

IDS = (
    *("theorem-3", "proposition-1.one-unit", "g.tail", "example-2.revenues", "table-2.linear-best-worst"),
    *("table-4.uniform-static", "project.blocks", "project.threshold-995"),
)
needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    root = tmp_path_factory.mktemp("packet")
    result = audit(*IDS, export=root / "first", html=root / "page.html")
    return result, (root / "first").rename(root / "moved")


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def files(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def digest(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def compiled(folder):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "audit.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout
    return (folder / "audit.log").read_text("utf-8", "replace")


def test_it_holds_the_certificates_that_verdicts_name_and_no_others(exported):
    result, folder = exported
    named = {(finding.id, proof.sha256) for finding in result.findings for proof in finding.certificates}
    verification = verify(folder)
    assert result
    assert verification
    assert sorted(report.sha256 for report in verification.files) == sorted({sha for _, sha in named})
    index = rows(folder / "index.csv")
    assert {row["claim"] for row in index} == {finding.id for finding in result.findings}
    listed = [row for row in index if row["certificate"]]
    assert {(row["claim"], row["sha256"]) for row in listed} == named
    assert all(digest(folder / row["certificate"]) == row["sha256"] for row in listed)


def test_the_manifest_covers_every_other_file(exported):
    _, folder = exported
    others = [path for path in files(folder) if path.name != "SHA256SUMS"]
    expected = {f"{digest(path)}  {path.relative_to(folder).as_posix()}" for path in others}
    assert set((folder / "SHA256SUMS").read_text().splitlines()) == expected


@pytest.mark.subprocess
def test_the_guide_says_truly_what_the_standalone_checker_reads(exported):
    def checker(*names):
        command = [sys.executable, "-I", "-S", "check_standalone.py", *names]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True)

    result, folder = exported
    read = (folder / "standalone-files.txt").read_text().split()
    unread = re.findall(
        r"- (proofs/\S+)", (folder / "HOW-TO-CHECK.txt").read_text().split("does not read")[1]
    )
    assert len({*read, *unread}) == len(result.proofs)
    assert (len(read), checker(*read).returncode) == (6, 0)
    refusal = checker(*unread)
    assert (refusal.returncode, refusal.stdout.count("REFUSED")) == (2, len(unread))


def test_the_first_page_answers_a_referees_questions_in_order(exported):
    result, folder = exported
    first = (
        "language model",
        "No person",
        "theorems stand?",
        "What differs",
        "checked by what",
        "five minutes",
    )
    rest = (
        "words and symbols of this report",
        "differences in detail",
        "Every claim",
        "not peer-reviewed. Each",
        "check all of",
    )
    for name, parts in ("audit.html", first + rest), ("audit.tex", first + rest), ("HOW-TO-CHECK.txt", first):
        text = " ".join((folder / name).read_text("utf-8").split())
        assert sorted(parts, key=text.index) == list(parts)
        assert "Coq did not run" in text
        assert not re.search(r"(Coq|standalone checker):? (ran|checked)", text)
    assert "project." not in (folder / "ledger.csv").read_text("utf-8")
    assert [row["id"] for row in rows(folder / "own-results.csv")] == [one.id for one in result.own_results]
    assert conclusion.headline(result) in (folder / "HOW-TO-CHECK.txt").read_text()


def test_it_holds_every_page_that_it_cites_and_no_link_is_broken(exported):
    _, folder = exported
    assert (
        broken_links({path.relative_to(folder).as_posix(): path.read_bytes() for path in files(folder)}) == []
    )
    assert broken_links({"page.html": (folder.parent / "page.html").read_bytes()}) == []
    for name in "audit.html", "audit.tex", "HOW-TO-CHECK.txt":
        text = (folder / name).read_text("utf-8")
        cited = set(re.findall(r"manual/[\w/-]+\.html", text))
        assert cited
        assert all((folder / page).is_file() for page in cited)
        assert not re.search(r"docs/\S+\.md", text)
    assert 'href="manual/blocks.html"' in (folder / "audit.html").read_text("utf-8")


def test_its_coq_sources_are_those_that_formal_writes(exported, tmp_path):
    result, folder = exported
    taken = [proof for proof in result.proofs if why_coq_cannot_take(proof.data) is None]
    results = {path.parent.name for path in folder.glob("coq/*/_CoqProject")}
    assert results == {proof.file.removesuffix(".json") for proof in taken} != set()
    for proof in taken:
        ours = folder / "coq" / proof.file.removesuffix(".json")
        theirs = write_proof(proof.data, tmp_path / ours.name).folder
        listed = [
            ours / line for line in (ours / "_CoqProject").read_text().splitlines() if line.endswith(".v")
        ]
        assert {path.name: path.read_bytes() for path in listed} == {
            path.name: path.read_bytes() for path in theirs.glob("*.v")
        }


def test_the_tables_and_figures(exported):
    _, folder = exported
    images = re.findall(r'src="([^"]*)"', (folder.parent / "page.html").read_text("utf-8"))
    document = (folder / "audit.tex").read_text("utf-8")
    for name, image in zip(DRAWINGS, images, strict=True):
        svg = base64.b64decode(image.removeprefix("data:image/svg+xml;base64,"))
        assert ElementTree.fromstring(svg).tag.endswith("svg")
        assert (folder / f"{name}.svg").read_bytes() == svg
        assert (folder / f"{name}.pdf").read_bytes().startswith(b"%PDF")
        assert f"{{{name}.pdf}}" in document
    included = {f"{name}.tex" for name in re.findall(r"\\input\{(.*)\}", document)}
    assert included == {path.name for path in folder.glob("*.tex")} - {"audit.tex"}
    assert {row["outcome"] for row in rows(folder / "table-4.csv")} == {"agrees"}
    assert r"99.539\%" in (folder / "table-4.tex").read_text("utf-8")
    for row in rows(folder / "table-2-cells.csv"):
        assert row["as described"].endswith("*") == bool(row["cause"])


@needs_pdflatex
def test_it_compiles_and_fits_the_page(exported, tmp_path):
    log = compiled(shutil.copytree(exported[1], tmp_path / "copy"))
    assert "Overfull" not in log
    assert "Missing character" not in log


@needs_pdflatex
def test_any_text_in_a_failure_compiles_and_fits(exported, tmp_path):
    text = r"\input{/x} 価格 $%&#^_~ [1] !` --- x^2^2 1e3^2 (x^) `a` C_^ " + "\x1b\n" + "w" * 300
    failed = replace(exported[0].claims[0], verdict="not-reproduced", ours=text, rows=())
    (tmp_path / "proofs").mkdir()
    write_packet(
        tmp_path, replace(exported[0], claims=(failed,), undrawn=(text,)), AuditContext(CERTIFICATES), {}
    )
    assert "Overfull" not in compiled(tmp_path)


def test_a_second_export_removes_only_what_the_first_wrote(exported, tmp_path, cli, monkeypatch):
    monkeypatch.setattr(figures, "DRAWINGS", {})
    folder = shutil.copytree(exported[1], tmp_path / "copy")
    (folder / "notes.json").write_text("{}")
    (folder / "table-4.tex").write_text("edited")
    result = cli("audit", "g.tail", "--export", folder)
    assert result.code == 0
    assert "notes.json" in result.err
    assert {path.name for path in folder.rglob("*.json")} == {"notes.json", "made-regular-from-975.json"}
    assert (folder / "table-4.tex").read_text() == "edited"
    assert not (folder / "table-2.tex").exists()
    assert {path.name for path in (folder / "coq").iterdir()} == {"general", "made-regular-from-975"}


def test_an_export_keeps_the_certificates_that_it_was_given(exported, tmp_path, monkeypatch):
    monkeypatch.setattr(figures, "DRAWINGS", {})
    folder = shutil.copytree(exported[1], tmp_path / "copy")
    assert audit("theorem-3.mhr", certificates=folder / "proofs", export=folder)
    assert len(list(folder.rglob("*.json"))) == len(exported[0].proofs)


def test_a_folder_that_cannot_take_the_packet_is_refused_before_the_work(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(running, "examine", None)
    (tmp_path / "proofs").touch()
    result = cli("audit", "--export", tmp_path)
    assert (result.code, result.out) == (2, "")
