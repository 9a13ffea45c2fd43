"""The standalone checker on the stored files to accept and to reject, and on those that once went wrong."""

import re
import subprocess
import sys

import pytest
from standalone.documents import SCRIPT
from support import CERTIFICATES, DATA


@pytest.mark.subprocess
@pytest.mark.parametrize(
    ("folder", "code", "words"), [("accept", 0, {"VERIFIED"}), ("reject", 2, {"FAILED", "REFUSED"})]
)
def test_conformance_isolated_and_optimised(folder, code, words):
    paths = list((DATA / "conformance").glob(f"**/{folder}/*.json"))
    done = subprocess.run([sys.executable, "-O", "-I", "-S", SCRIPT, *paths], capture_output=True, text=True)
    outcomes = re.findall(r"^[A-Z]+", done.stdout, re.MULTILINE)
    assert (done.returncode, done.stderr, len(outcomes), set(outcomes)) == (code, "", len(paths), words)


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("standalone-hang", 0, "at least 50%"),
        ("block-exact-tie", 3, "too close to decide"),
        ("long-refutation", 2, "--max-work"),
        ("name-forges-sentence", 2, "does not read"),
        ("sweep-opposite-verdicts", 0, "benchmark: dynamic"),
    ],
)
def test_files_that_once_went_wrong(run, name, code, words):
    assert run((DATA / "inputs" / f"{name}.json").read_bytes(), "--timeout=60") == code
    assert words in run.text and "9.1" not in run.text


@pytest.mark.parametrize(
    ("name", "words"), [("lower", "always earns at least"), ("upper", "earns less than")]
)
def test_both_sides_of_the_constant_for_fixed_service_times(run, name, words):
    assert run((CERTIFICATES / f"mhr-fixed-service-sharp-{name}.json").read_bytes()) == 0
    assert f"{words} 96.0483405178299060624502837576" in run.text
