"""Everything around Coq, with small shell scripts in its place."""

import os
import pickle
import re
import shutil
import time
from fractions import Fraction

import pytest
from coq_support import BLOCKS, COUNTEREXAMPLE, SMALL, document
from flint import fmpq
from support import RHO, changed, encode

import certify
from certify.commands.formal import why_coq_cannot_take, write_proof
from certify.formal import build
from certify.formal.coq import CoqFailed
from certify.formal.development import result_file
from certify.formal.folder import RELEASED_MODULES
from certify.formal.sources import general_proof

THEOREM = (
    "Theorem result : forall C, (2 <= C)%nat -> "
    r"guarantee (1951/2000) C /\ geometric_guarantee (1951/2000) C."
)
AXIOMS = "Axioms:\nClassical_Prop.classic : forall P, P\nUint63.add_spec\n  : a : b\n"
COMPILE = ': > "${source}o"'
SLEEP = shutil.which("sleep")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "proof"


@pytest.fixture(autouse=True)
def coqc(tmp_path, monkeypatch):
    """No program is on the PATH until coqc(script) puts a stand-in there, which finds its file in $source."""
    programs = tmp_path / "bin"
    programs.mkdir()
    monkeypatch.setenv("PATH", str(programs))
    monkeypatch.setattr(build, "POLL_SECONDS", 0.001)

    def install(script):
        version = "[ $1 != --version ] || { echo The Coq Proof Assistant, version 8.99.1; exit; }"
        (programs / "coqc").write_text(f"#!/bin/sh\n{version}\nfor source; do :; done\n{script}\n")
        (programs / "coqc").chmod(0o755)
        return programs / "coqc"

    return install


def succeeding(printed=AXIOMS):
    """A stand-in that prints this for each `Print Assumptions`."""
    answer = f"case $line in 'Print Assumptions'*) echo '{printed}';; esac"
    return f"{COMPILE}; [ $source != Result.v ] || while read -r line; do {answer}; done < Result.v"


def test_without_coq_the_sources_are_written(cli, out):
    outcome = cli("formal", BLOCKS / "accept" / "theorem-2.json", "--out", out)
    assert outcome.code == 2
    assert "coq libcoq-interval libcoq-coquelicot" in outcome.text
    assert THEOREM in (out / "Result.v").read_text()
    assert (out / "Statement.v").read_text() == general_proof()["Statement.v"]
    mapping, *listed = (out / "_CoqProject").read_text().splitlines()
    assert mapping == "-Q . Certify"
    assert sorted(listed) == sorted(path.name for path in out.glob("*.v"))


def test_success_prints_the_theorem_and_the_axioms(cli, coqc, out):
    coqc(succeeding())
    outcome = cli("formal", "bundled:mhr-sharp-upper", "--out", out, "--target", "97.554%", "--verbose")
    assert outcome.code == 0
    assert "Theorem result : refuted (48777/50000) 22." in outcome.out
    assert "The share is 0.97554," in outcome.out
    assert "Classical_Prop: classic" in outcome.out
    assert "Uint63: add_spec" in outcome.out


def test_the_short_output_is_the_results_own_text(cli, coqc, tmp_path):
    coqc(succeeding(AXIOMS + "FloatAxioms.add_spec : a"))
    out = tmp_path / "<b>"
    result, arguments = certify.formal(SMALL, out), ("formal", SMALL, "--out", out)
    printed = cli(*arguments)
    assert printed.out == f"{result}\n"
    assert len(printed.out.splitlines()) <= 16
    assert "Yes. For C = 40 to 44, with monotone hazard rate (MHR) valuations" in printed.text
    assert "floating-point" in printed.text
    assert "<b>" not in result._repr_html_()
    quiet = cli(*arguments, "--quiet")
    assert (quiet.code, quiet.out) == (0, "")


def test_the_result_is_small_and_pickles(coqc, out):
    coqc(succeeding())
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
        (succeeding() + "; exit 2", 3, "Coq failed on"),
        ("kill -9 $$", 3, "Coq failed on"),
        (
            COMPILE
            + """; [ $source = Part1.v ] || exit 0
            echo 'File "./Part1.v", line 9, characters 1-2:\nError: no' >&2; exit 2""",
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
def test_nothing_short_of_acceptance_is_verified(cli, coqc, out, script, code, words):
    coqc(script)
    outcome = cli("formal", SMALL, "--out", out, "--json")
    assert (outcome.code, outcome.json["verified"], outcome.json["axioms"]) == (code, False, [])
    assert words in outcome.json["reason"]


def test_the_verdict_names_the_compiler(cli, coqc, out):
    path = coqc(succeeding())
    result = certify.formal(SMALL, out)
    assert (result.coqc, result.coq_version) == (path, "8.99.1")
    printed = cli("formal", SMALL, "--out", out, "--json").json
    assert (printed["coqc"], printed["coq_version"]) == (str(path), "8.99.1")
    text = cli("formal", SMALL, "--out", out).text
    assert str(path) in text
    assert "8.99.1" in text


def test_a_program_that_is_not_coq_proves_nothing(coqc, out):
    coqc("").write_text("#!/bin/sh\n")
    assert "did not print a version" in certify.formal(SMALL, out).reason


def test_the_assumptions_of_every_theorem_are_read(coqc, tmp_path):
    body = "".join(f"Theorem {name} : True.\nProof. exact I. Qed.\n" for name in ("used", "unused"))
    body += "Theorem result : True.\nProof. (* unused *) Part1.unused. exact used. Qed.\n"
    text = result_file(fmpq(1, 2), ["Part1"], body)
    assert text.endswith("Check result.\nPrint Assumptions unused.\nPrint Assumptions result.\n")

    def prove(script, source):
        coqc(script)
        return build.Build(tmp_path, 1, 60).prove({"Result.v": source})

    assert prove(succeeding(), text)
    with pytest.raises(CoqFailed, match="does not print the assumptions of unused"):
        prove(succeeding(), text.replace("Print Assumptions unused.", ""))
    with pytest.raises(CoqFailed, match="without a result and its assumptions"):
        prove(f"{COMPILE}; echo '{AXIOMS}'", text)
    with pytest.raises(CoqFailed, match=r"assumes more .*: unused"):
        prove(f"{COMPILE}; echo 'Axioms:\nunused : True\n{AXIOMS}'", text)


def test_a_folder_that_changes_during_the_build_is_not_verified(coqc, out):
    coqc(f"{succeeding()}; echo >> '{out}/Result.v'")
    assert "changed during the build" in certify.formal(SMALL, out).reason


def test_a_time_out_stops_the_compilers_too(cli, coqc, out):
    coqc(f"(while :; do echo >> '{out}/beats'; {SLEEP} 0.02; done) & wait")
    outcome = cli("formal", SMALL, "--out", out, "--timeout", "0.5")
    assert outcome.code == 3
    assert "--timeout" in outcome.out
    time.sleep(0.1)
    beats = (out / "beats").read_text()
    time.sleep(0.2)
    assert (out / "beats").read_text() == beats


def test_the_environment_does_not_reach_coq(coqc, out, monkeypatch):
    names = ["COQBIN", "COQC", "COQPATH", "COQLIB", "COQEXTRAFLAGS", "OCAMLPATH", "XDG_DATA_HOME", "ENV"]
    for name in names:
        monkeypatch.setenv(name, "planted")
    coqc(f"case {''.join(f'${name}' for name in names)} in *planted*) exit 1;; esac; {succeeding()}")
    assert certify.formal(SMALL, out)


def test_nothing_in_the_folder_takes_part_in_the_build(coqc, out):
    mine = ["Makefile.local", "Makefile.local-late", ".coqrc", "Reals.vo", "Notes.v"]
    out.mkdir()
    for name in [*mine, "Result.vo"]:
        (out / name).write_text("COQC = true")
    coqc("".join(f"[ ! -e {name} ] || exit 1; " for name in [*mine, "Result.vo"]) + succeeding())
    assert certify.formal(SMALL, out)
    assert {(out / name).read_text() for name in mine} == {"COQC = true"}
    assert (out / "Result.vo").read_text() == ""


def test_a_second_run_starts_from_clean(coqc, out):
    coqc(succeeding())
    assert certify.formal(BLOCKS / "accept" / "theorem-2.json", out)
    assert (out / "Part2.vo").exists()
    coqc(f"echo '{AXIOMS}'")
    assert not certify.formal(SMALL, out)
    assert not [*out.glob("*.vo"), *out.glob("Part2*")]


def test_the_folder_of_a_release_is_written_into_again(out, tmp_path):
    sources = [f"{module}.v" for module in [*RELEASED_MODULES.split(), "Part1", "Part2", "Result"]]
    out.mkdir()
    for name in [*sources, *(f"{name}o" for name in sources), "Makefile", "build.log", "Notes.v"]:
        (out / name).write_text("earlier")
    (out / "_CoqProject").write_text("\n".join(["-Q . Certify", *sources, "Notes.v", ""]))
    fresh = write_proof(COUNTEREXAMPLE, tmp_path / "fresh").folder
    assert write_proof(COUNTEREXAMPLE, out).status == "unbuilt"
    assert files_in(out) == files_in(fresh) | {"Notes.v": b"earlier"}


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_folder_holds_only_what_its_result_loads(out):
    assert not write_proof(COUNTEREXAMPLE, out)
    texts = {path.stem: path.read_text() for path in out.glob("*.v")}
    lines = re.findall(r"From Certify Require([^.]*)", "".join(texts.values()))
    assert set(" ".join(lines).split()) - {"Import", "Export"} == set(texts) - {"Result"}


def test_it_is_known_beforehand_what_coq_can_take():
    assert why_coq_cannot_take(BLOCKS / "reject" / "recurrence-just-fails.json") is None
    assert "certify sharp" in why_coq_cannot_take("bundled:mhr-dynamic-counterexample")
    assert "kind" in why_coq_cannot_take(encode({"format": 1, "kind": []}))


@pytest.mark.parametrize("name", ["Makefile", "Result.v", "_CoqProject"])
def test_files_of_another_project_are_kept(cli, out, name):
    out.mkdir()
    (out / name).write_text("mine")
    outcome = cli("formal", SMALL, "--out", out)
    assert outcome.code == 2
    assert name in outcome.err
    assert {path.name: path.read_text() for path in out.iterdir()} == {name: "mine"}


def test_a_false_certificate_never_reaches_coq(cli, coqc, out):
    coqc(succeeding())
    outcome = cli("formal", BLOCKS / "reject" / "recurrence-just-fails.json", "--out", out)
    assert outcome.code == 1
    assert "No: C = 40..44" in outcome.text
    assert "Coq was not run" in outcome.text
    assert not out.exists()


def test_what_is_not_supported_names_a_command(cli, out):
    outcome = cli("formal", "bundled:mhr-dynamic-counterexample", "--out", out)
    assert outcome.code == 2
    assert "certify sharp" in outcome.err
    assert not out.exists()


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
def test_bad_input(cli, coqc, out, arguments):
    coqc(succeeding())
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
    assert files_in(folders[0]) == files_in(folders[1])
