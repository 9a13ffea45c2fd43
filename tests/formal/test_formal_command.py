"""Everything around Coq, with small shell scripts in its place."""

import os
import pickle
import re
import shutil
import time
from fractions import Fraction

import pytest
from coq_support import BLOCKS, COUNTEREXAMPLE, SMALL, document
from support import CERTIFICATES, RHO, changed, encode

import certify
from certify.formal.folder import general_proof

THEOREM = (
    "Theorem result : forall C, (2 <= C)%nat -> "
    r"guarantee (1951/2000) C /\ geometric_guarantee (1951/2000) C."
)
COMPILE = 'for source in *.v; do : > "${source}o"; done'
AXIOMS = "Axioms:\nClassical_Prop.classic : forall P, P\nCOQC Examples.v\nUint63.add_spec\n  : a : b\n"
SLEEP = shutil.which("sleep")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "proof"


@pytest.fixture(autouse=True)
def make(tmp_path, monkeypatch):
    """No program is on the path until make(script) puts stand-ins there."""
    programs = tmp_path / "bin"
    programs.mkdir()
    monkeypatch.setenv("PATH", str(programs))

    def install(script):
        for name, text in {"coqc": "", "coq_makefile": "", "make": script}.items():
            (programs / name).write_text(f"#!/bin/sh\n{text}\n")
            (programs / name).chmod(0o755)

    return install


def succeeding(printed=AXIOMS):
    return f"{COMPILE}; echo '{printed}'"


def test_without_coq_the_sources_are_written(cli, out):
    outcome = cli("formal", BLOCKS / "accept" / "theorem-2.json", "--out", out)
    assert outcome.code == 2
    assert "coq libcoq-interval libcoq-coquelicot" in outcome.out
    assert THEOREM in (out / "Result.v").read_text()
    assert (out / "Statement.v").read_text() == general_proof()["Statement.v"]
    mapping, *listed = (out / "_CoqProject").read_text().splitlines()
    assert mapping == "-Q . Certify"
    assert sorted(listed) == sorted(path.name for path in out.glob("*.v"))


def test_success_prints_the_theorem_and_the_axioms(cli, make, out):
    make(succeeding())
    outcome = cli("formal", "bundled:mhr-sharp-upper", "--out", out, "--target", "97.554%")
    assert outcome.code == 0
    assert "Theorem result : refuted (48777/50000) 22." in outcome.out
    assert "The share is 0.97554," in outcome.out
    assert "Classical_Prop: classic" in outcome.out
    assert "Uint63: add_spec" in outcome.out


def test_the_result_is_small_and_pickles(make, out):
    make(succeeding())
    seen = []
    result = certify.formal(SMALL.read_bytes(), out, progress=lambda *counts: seen.append(counts))
    assert result
    assert result.axioms == ("Classical_Prop.classic", "Uint63.add_spec")
    assert pickle.loads(pickle.dumps(result)) == result
    assert len(repr(result)) < 700
    assert seen[-1] == (len(list(out.glob("*.v"))),) * 2


@pytest.mark.parametrize(
    ("script", "code", "words"),
    [
        (succeeding(AXIOMS + "Part1.checked : False"), 3, "Part1.checked"),
        (succeeding(AXIOMS + "Certify.Uint63.add_spec : False"), 3, "Certify.Uint63.add_spec"),
        (succeeding(AXIOMS + "Uint63.add is assumed to be guarded."), 3, "assumed to be guarded"),
        (succeeding(AXIOMS + "Theory:\nType hierarchy is collapsed"), 3, "collapsed"),
        (succeeding(""), 3, "without a result"),
        (f"echo '{AXIOMS}'", 3, "without a result"),
        (succeeding() + "; exit 2", 3, "make failed"),
        (succeeding() + "; echo >> Result.v", 3, "changed during the build"),
        ("kill -9 $$", 3, "make failed"),
        (
            """echo 'File "./Part1.v", line 9, characters 1-2:\nError: no' >&2; exit 2""",
            3,
            "line 9 of Part1.v",
        ),
        (
            "echo 'Error: Cannot find a physical path bound to logical path\nXreal with prefix Interval.' >&2"
            "; exit 2",
            2,
            "libcoq-interval",
        ),
    ],
)
def test_nothing_short_of_acceptance_is_verified(cli, make, out, script, code, words):
    make(script)
    outcome = cli("formal", SMALL, "--out", out, "--json")
    assert (outcome.code, outcome.json["verified"], outcome.json["axioms"]) == (code, False, [])
    assert words in outcome.json["reason"]


def test_a_time_out_stops_the_compilers_too(cli, make, out):
    make(f"(while :; do echo >> beats; {SLEEP} 0.02; done) & wait")
    outcome = cli("formal", SMALL, "--out", out, "--timeout", "0.5")
    assert outcome.code == 3
    assert "--timeout" in outcome.out
    time.sleep(0.1)
    beats = (out / "beats").read_text()
    time.sleep(0.2)
    assert (out / "beats").read_text() == beats


def test_flags_in_the_environment_do_not_reach_coq(make, out, monkeypatch):
    monkeypatch.setenv("COQEXTRAFLAGS", "-type-in-type")
    monkeypatch.setenv("MAKEFLAGS", "--touch")
    make(f'[ -z "$COQEXTRAFLAGS$MAKEFLAGS" ] || exit 1; {succeeding()}')
    assert certify.formal(SMALL, out)


def test_a_second_run_starts_from_clean(make, out):
    make(succeeding())
    assert certify.formal(BLOCKS / "accept" / "theorem-2.json", out)
    assert (out / "Part2.vo").exists()
    (out / "Notes.v").write_text("mine")
    make(f"echo '{AXIOMS}'")
    assert not certify.formal(SMALL, out)
    assert not [*out.glob("*.vo"), *out.glob("Part2*")]
    assert (out / "Notes.v").read_text() == "mine"


@pytest.mark.parametrize("name", ["Makefile", "Result.v", "_CoqProject"])
def test_files_of_another_project_are_kept(cli, out, name):
    out.mkdir()
    (out / name).write_text("mine")
    outcome = cli("formal", SMALL, "--out", out)
    assert outcome.code == 2
    assert name in outcome.err
    assert {path.name: path.read_text() for path in out.iterdir()} == {name: "mine"}


def test_a_false_certificate_never_reaches_coq(cli, make, out):
    make(succeeding())
    outcome = cli("formal", BLOCKS / "reject" / "recurrence-just-fails.json", "--out", out)
    assert outcome.code == 1
    assert outcome.out.startswith("FAILED")
    assert not out.exists()


@pytest.mark.parametrize(
    ("path", "command"),
    [
        (CERTIFICATES / "mhr-9755.json", "certify prove --rule blocks --out FILE"),
        (CERTIFICATES / "c2-uniform-any.json", "certify prove --rule blocks --out FILE"),
        (BLOCKS / "accept" / "other-valuations.json", "certify prove --rule blocks --out FILE"),
        (CERTIFICATES / "uniform-sharp-upper.json", "certify sharp"),
        (CERTIFICATES / "alpha-0.5-sharp-upper.json", "certify sharp"),
    ],
)
def test_what_is_not_supported_names_a_command(cli, out, path, command):
    outcome = cli("formal", path, "--out", out)
    assert outcome.code == 2
    assert command in outcome.err
    assert not out.exists()


def test_the_dynamic_benchmark_is_not_supported(out):
    tail = document(BLOCKS / "accept" / "tail-exact-tie.json")
    with pytest.raises(certify.InputError, match="certify prove --rule blocks --out FILE"):
        certify.formal(encode(tail | {"benchmark": "dynamic"}), out)


@pytest.mark.parametrize(
    "arguments",
    [
        ("missing.json",),
        (__file__,),
        (SMALL, "--target", "0.5"),
        (SMALL, "--timeout", "0"),
        (SMALL, "--timeout", "nan"),
        (SMALL, "--jobs", "0"),
        (SMALL, "--max-bytes", "10"),
        (SMALL, "--out", ""),
        (SMALL, "--out", os.devnull),
        (COUNTEREXAMPLE, "--target", "1"),
    ],
)
def test_bad_input(cli, make, out, arguments):
    make(succeeding())
    outcome = cli("formal", "--out", out, *arguments)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert not out.exists()


def test_the_share_lies_just_above_the_ratio(out):
    theorem = certify.formal(COUNTEREXAMPLE, out).theorem
    share = Fraction(re.fullmatch(r"Theorem result : refuted \((\d+/\d+)\) 22\.", theorem)[1])
    assert 0 < share - RHO[22] < Fraction(1, 10**30)


def test_a_counterexample_refutes_nothing_below_its_ratio(out):
    assert certify.formal(COUNTEREXAMPLE, out, target="0.9755").exit_code == 1
    loose = changed(document(COUNTEREXAMPLE), ("dynamic", "lower"), "40")
    assert "no counterexample" in certify.formal(encode(loose), out).reason
    assert not out.exists()


@pytest.mark.parametrize(
    ("first", "last", "hypotheses"),
    [
        (2, 2, "(2 <= C)%nat -> (C <= 2)%nat"),
        (7, None, "(7 <= C)%nat"),
        (7, 10**10, "(7 <= C)%nat -> (C <= Z.to_nat 10000000000)%nat"),
    ],
)
def test_the_theorem_has_the_claims_numbers(out, first, last, hypotheses):
    span = {"from": first, "to": last}
    blocks = {"claim": {"bound": "0.5", **span}, "blocks": [{**span, "start": "1", "lines": []}]}
    assert certify.formal(encode(document(SMALL) | blocks), out).theorem == (
        rf"Theorem result : forall C, {hypotheses} -> guarantee (1/2) C /\ geometric_guarantee (1/2) C."
    )


def test_only_numbers_reach_coq(tmp_path):
    words = "*) Axiom anything : False. (*"
    plain = document(COUNTEREXAMPLE)
    named = changed(changed(plain, ("classes", 0, "name"), words), ("resources", 0, "name"), words)
    (tmp_path / words).write_bytes(encode(named | {"provenance": {"by": words}}))
    folders = [
        certify.formal(one, tmp_path / name).folder
        for name, one in [("a", tmp_path / words), ("b", encode(plain))]
    ]
    first, second = ({path.name: path.read_bytes() for path in folder.iterdir()} for folder in folders)
    assert first == second
