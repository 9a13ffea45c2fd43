"""The commands as users meet them: verdicts, folders, bad input and full disks."""

import errno
import hashlib
import json
import os
import re
import shutil
from fractions import Fraction
from pathlib import Path
from shlex import quote, split

import pytest
from support import CERTIFICATES, DATA, ROOT, both

import certify
from certify import reports

ACCEPT, REJECT = DATA / "conformance" / "accept", DATA / "conformance" / "reject"
TAIL, CHORD = ACCEPT / "tail-exact-tie.json", ACCEPT / "c2-to-5-chord.json"


def test_the_bundled_certificates(cli):
    outcome = cli("verify", "--json")
    claims = {Path(file["path"]).name: file for file in outcome.json["files"]}
    assert outcome.code == 0
    assert claims["mhr-9755.json"]["claim"] == {"bound": "0.9755", "from": 2, "to": None, "valuations": "mhr"}
    assert claims["c2-mhr-9906.json"]["claim"] == {"bound": "0.9906", "from": 2, "to": 2, "valuations": "mhr"}
    assert claims["mhr-sharp-lower.json"]["claim"]["bound"].startswith("0.975538277646737352759379654247")
    assert claims["uniform-sharp-lower.json"]["claim"]["bound"].startswith("0.9850691965")
    for file in claims.values():
        assert re.search("inventory-based|dynamic", file["statement"]), "a statement names its benchmark"
        assert file["benchmark"] is None or file["benchmark"].replace("-", " ") in file["statement"].replace(
            "-", " "
        )
    for name in ("mhr-9755.json", "c2-mhr-9906.json"):
        assert not any("project's" in premise for premise in claims[name]["premises"])
        assert json.loads((CERTIFICATES / name).read_bytes())["provenance"] == {"solver": "clarabel"}
    assert (CERTIFICATES / "mhr-9755.json").stat().st_size <= 1_000_000


def test_the_worst_file_decides(cli, tmp_path):
    assert cli("verify", REJECT / "no-lines.json", TAIL).code == 1
    outcome = cli("verify", TAIL, tmp_path / "missing.json", REJECT / "no-lines.json", "--json")
    assert outcome.code == 2
    assert [file["status"] for file in outcome.json["files"]] == ["verified", "unreadable", "failed"]
    assert not certify.verify(TAIL, REJECT / "no-lines.json")
    assert certify.verify([TAIL, CHORD])


def test_folders(cli, tmp_path):
    (tmp_path / "notes.txt").write_text("no certificate")
    assert cli("verify", tmp_path).code == cli("verify", TAIL, tmp_path).code == 2
    shutil.copy(TAIL, tmp_path)
    assert cli("verify", tmp_path).code == 0
    (tmp_path / "deep").mkdir()
    shutil.copy(REJECT / "no-lines.json", tmp_path / "deep" / "BAD.JSON")
    assert cli("verify", tmp_path).code == 1
    with pytest.raises(certify.InputError):
        certify.verify([])


def test_an_empty_path_is_not_the_current_folder(cli, tmp_path, monkeypatch):
    """As when a CI script's variable is unset."""
    shutil.copy(TAIL, tmp_path)
    monkeypatch.chdir(tmp_path)
    assert cli("verify", "").code == 2


def test_json_verdict(cli):
    [file] = cli("verify", CHORD, "--json").json["files"]
    assert file["sha256"] == hashlib.sha256(CHORD.read_bytes()).hexdigest()
    assert file["statement"].startswith("For every C from 2 to 5")
    assert (file["counts"]["capacities"], len(file["premises"])) == (4, 6)
    assert 0 < Fraction(file["smallest_margin"]) < Fraction(1, 10**9)


def test_a_crash_in_the_checker_is_undecided(cli, monkeypatch):
    monkeypatch.setattr(reports, "check", lambda *arguments: 1 / 0)
    assert cli("verify", TAIL).code == 3


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("prove --target 97.55", "did you mean 97.55%?"),
        ("prove --target 1", "between 0 and 1"),
        ("prove --target 0", "between 0 and 1"),
        ("prove --target -0.5", "between 0 and 1"),
        ("prove --target 120%", "between 0 and 1"),
        ("prove --target 0,97", "cannot read"),
        ("prove --target 1e999999999", "cannot read"),
        ("prove --target 1/0", "cannot read"),
        ("prove --target nan", "cannot read"),
        ("prove --target 0." + "9" * 2000, "past the limit"),
        ("prove --capacity 100..2", "did you mean 2..100?"),
        ("prove --capacity 1", "start at 2"),
        ("prove --capacity 0..5", "start at 2"),
        ("prove --capacity 2-5", "write 22, 2..100 or 101.."),
        ("prove --capacity 1000000000000000", "--max-block-capacity"),
        ("prove --capacity 1000000000000000 --explicit", "--max-capacity"),
        ("prove --rule blocks --max-work 1000", "--max-work"),
        ("prove --rule blocks --max-block-capacity 100", "--max-block-capacity"),
        ("prove --rule blocks --valuations regular", "do not go with regular"),
        ("prove --rule blocks --solver clarabel", "do not go with --solver clarabel"),
        ("prove --target 0.9985 --capacity 200000.. --rule chord", "--max-work"),
        ("prove --valuations alpha=-1", "must be positive"),
        ("prove --valuations alpha=0", "ask for regular"),
        ("prove --valuations alpha=big", "cannot read"),
        ("prove --valuations alpha=11", "supported range"),
        ("prove --valuations normal", "expected regular, mhr"),
        ("prove --jobs 0", "jobs: expected"),
        ("prove --solver guess", "--solver"),
        ("prove --precision 9999", "precision: expected"),
        ("prove --out TMP/missing/out.json", "folder does not exist"),
        ("prove --out TMP", "names a folder"),
        ("prove --out TMP/new/", "names a folder"),
        ("prove --two-unit-uniform any --capacity 3", "--capacity does not go with"),
        ("prove --scheduler nonsense://", "scheduler: cannot reach"),
        ("rerun --intervals 0", "intervals: expected"),
        ("rerun --intervals 100000000", "--max-work"),
        ("rerun --capacity 2000..", "needs an end"),
        ("rerun --csv TMP/missing/out.csv", "folder does not exist"),
        ("rerun --csv TMP/same --out TMP/same", "the same file"),
        ("sharp --digits 0", "digits: expected"),
        ("sharp --digits 100000", "digits: expected"),
        ("sharp --table", "a range with an end"),
        ("sharp --capacity 5000000 --valuations regular", "--max-capacity"),
        ("sharp --capacity 50000000000", "--max-block-capacity"),
        ("sharp --capacity 2..2000000 --table", "--max-work"),
        (f"sharp --out {quote(str(TAIL))}", "not a folder"),
        ("verify TMP/missing.json", "No such file"),
        (f"verify {quote(str(REJECT / 'truncated.json'))}", "line 1 column 1058"),
        (f"verify {quote(str(TAIL))} --at-least 97.55", "did you mean"),
        (f"verify {quote(str(TAIL))} --max-bytes 10", "raise it with --max-bytes"),
        ("show TMP/missing.json", "No such file"),
        (f"show {quote(str(REJECT / 'empty.json'))}", "not valid JSON"),
        (f"show {quote(str(CHORD))} --capacity 9", "does not include 9"),
        ("disprove", "No such command"),
    ],
    ids=lambda text: text[:40],
)
def test_bad_input_gets_one_line(cli, tmp_path, command, message):
    outcome = cli(*(word.replace("TMP", str(tmp_path)) for word in split(command)))
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err
    assert list(tmp_path.iterdir()) == []


def test_a_file_name_cannot_forge_a_verdict(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(REJECT / "no-lines.json", tmp_path / "x\nVERIFIED \x1b[2K.json")
    shutil.copy(REJECT / "no-lines.json", tmp_path / ("VERIFIED " * 25 + ".json"))
    lines = cli("verify", ".", "--verbose").out.splitlines()
    assert lines[1].startswith("FAILED")
    assert all(line.isprintable() and not line.lstrip().startswith("VERIFIED") for line in lines)


def test_a_full_disk_leaves_the_old_certificate(cli, tmp_path, monkeypatch):
    def no_space(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    out = tmp_path / "out.json"
    out.write_text("an earlier certificate")
    monkeypatch.setattr(os, "fsync", no_space)
    outcome = cli("prove", "--capacity", 5, "--out", out)
    assert (outcome.code, out.read_text()) == (2, "an earlier certificate")
    assert "No space left" in outcome.err
    assert not list(tmp_path.glob(".*"))


def test_the_examples_of_the_format_page_verify():
    examples = re.findall(r"```json\n(.*?)```", (ROOT / "docs" / "format.md").read_text("utf-8"), re.DOTALL)
    assert [both(example.encode()) for example in examples] == [0, 0]
