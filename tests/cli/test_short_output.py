"""What each command prints by default: short, within 120 columns, and the same as `str()` of its result."""

import json
import os
import re
import shutil
import sys
from fractions import Fraction
from itertools import pairwise

import pytest
from support import CERTIFICATES, DATA, RHO

import certify
from certify.cli.group import COMMANDS

DYNAMIC = ("--benchmark", "dynamic", "--target", "0.9")
REQUESTS = [
    "prove --capacity 2..30",
    "prove --target 0.995",
    "prove --target 0.98",
    "prove --target 15/19 --valuations regular",
    "prove --target 0.98 --valuations uniform --capacity 2..9",
    "prove --benchmark fixed-service --target 0.962",
    "prove --benchmark dynamic --target 0.962 --capacity 20",
    "prove --two-unit-uniform from-zero",
    "sharp --capacity 2..30",
    "sharp --capacity 14 --benchmark fixed-service --digits 30",
]


@pytest.mark.parametrize("command", REQUESTS)
def test_an_ordinary_request_fits_sixteen_lines(cli, command):
    outcome = cli(*command.split(), "-j1")
    lines = outcome.out.splitlines()
    assert len(lines) <= 16
    assert max(map(len, lines)) <= 120
    assert "?" in "".join(lines[: lines.index("")])
    assert "verified" not in outcome.text.lower()
    assert "checked by machine" in outcome.text
    assert "MHR" not in outcome.text.partition("monotone hazard rate")[0]


@pytest.mark.parametrize(
    ("options", "is_ours"),
    [("--rule monotone", False), ("--rule blocks", True), ("--benchmark fixed-service", True)],
)
def test_an_argument_of_our_own_is_never_left_unsaid(cli, options, is_ours):
    text = cli("prove", "--capacity", 5, *options.split()).text
    assert ("not peer-reviewed" in text, "no argument of this project's own" in text) == (
        is_ours,
        not is_ours,
    )


def test_verify_gives_each_file_two_lines_and_then_a_summary(cli, tmp_path):
    small = [path for path in CERTIFICATES.glob("*.json") if path.stat().st_size < 20_000]
    paths = [path for path in small if "dynamic" not in path.name]
    paths += sorted((DATA / "conformance" / "reject").glob("c3-*fails.json"))
    names = [f"bundled:{path.stem}" if path.parent == CERTIFICATES else path for path in paths]
    lines = cli("verify", *names).out.splitlines()
    starts = [i for i, line in enumerate(lines) if re.match(r"VERIFIED|FAILED|\d+ of \d+ passed", line)]
    assert len(starts) == len(paths) + 1
    assert all(later - earlier <= 2 for earlier, later in pairwise(starts))
    assert 1 + len(lines) - starts[-1] <= 6
    assert all(line.startswith("VERIFIED bundled:") for line in lines if line.startswith("VERIFIED"))


@pytest.mark.parametrize(
    ("command", "call"),
    [
        (
            "prove --target 0.98 --capacity 2..9 --rule blocks",
            lambda: certify.prove("0.98", "2..9", rule="blocks"),
        ),
        ("sharp --capacity 3", lambda: certify.sharp(3)),
        ("verify bundled:regular-15-19", lambda: certify.verify("bundled:regular-15-19")),
        ("show bundled:mhr-c2-sharp-upper", lambda: certify.show("bundled:mhr-c2-sharp-upper")),
        ("rerun --capacity 2 --solver newton", lambda: certify.rerun(2, solver="newton")),
    ],
)
def test_str_is_what_the_command_prints(cli, command, call):
    result = call()
    assert cli(*command.split()).out == f"{result}\n"
    assert result._repr_html_().startswith("<div")


def test_a_users_text_stays_text_in_a_notebook(tmp_path):
    document = json.loads((CERTIFICATES / "mhr-c2-sharp-upper.json").read_bytes())
    document["classes"][0]["name"] = "<b>x</b>"
    path = tmp_path / "<i>y.json"
    path.write_text(json.dumps(document))
    for page in (certify.show(path)._repr_html_(), certify.verify(path)._repr_html_()):
        assert "&lt;i&gt;y.json" in page
        assert not re.search("<[bi]>", page)


@pytest.mark.parametrize("digits", [3, 8, 25])
def test_percentages_have_the_digits_asked_for_and_round_outwards(cli, digits):
    text = cli("sharp", "--capacity", 22, "--digits", digits).text
    lower, upper = re.search(r"At least ([\d.]+)% At most ([\d.]+)%", text).groups()
    assert Fraction(lower) < 100 * RHO[22] < Fraction(upper)
    assert Fraction(upper) - Fraction(lower) <= Fraction(100, 10**digits)


def test_a_counterexample_is_never_rounded_up_to_the_target(cli):
    text = cli("prove", "--capacity", 22, "--target", "0.97553827765").text
    share = Fraction(re.search(r"earns more than ([\d.]+)%", text)[1])
    assert 100 * RHO[22] < share < Fraction("97.553827765")


@pytest.mark.parametrize(
    ("command", "code"),
    [("prove --capacity 22 --target 0.98", 1), ("sharp --capacity 2", 0), ("show bundled:regular-15-19", 0)],
)
def test_quiet_leaves_the_exit_code_to_speak_and_verbose_adds_to_the_answer(cli, command, code):
    quiet, usual, verbose = (cli(*command.split(), *flags) for flags in (["--quiet"], [], ["--verbose"]))
    assert (quiet.code, quiet.out, usual.code, verbose.code) == (code, "", code, code)
    assert verbose.out.startswith(usual.out)
    assert "Taken from written proofs" in verbose.out


def test_output_wraps_to_the_terminal(cli, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setattr(shutil, "get_terminal_size", lambda *fallback: os.terminal_size((50, 24)))
    assert max(map(len, cli("prove", "--capacity", 22, "--target", "0.98").out.splitlines())) <= 50


@pytest.mark.parametrize("command", COMMANDS)
def test_help_opens_with_the_purpose_and_examples(cli, command):
    purpose, _, rest = cli(command, "--help").out.partition("Examples:\n")
    examples, _, options = rest.partition("Usage:")
    assert purpose.strip().endswith(".")
    assert examples.count(f"certify {command}") in (2, 3)
    everyday = options.partition("Limits:")[0]
    assert "--verbose" in everyday
    assert "--quiet" in everyday
    assert not re.search("^  --max-", everyday, re.MULTILINE)


def test_the_offer_of_coq_names_its_limit(cli):
    assert "only for service times made of exponential stages" in cli("prove", "--capacity", 2, *DYNAMIC).text
    assert "(only" not in cli("prove", "--capacity", 2).text
    assert "Coq" not in cli("prove", "--capacity", 2, "--benchmark", "fixed-service").text
