"""The standalone checker's --timeout stops the whole run, whatever the check is doing."""

import decimal
import multiprocessing
import os
import re
import subprocess
import sys

import pytest
from standalone.documents import PLAIN, SCRIPT, edited
from support import CERTIFICATES, DATA

from scripts import check_standalone as standalone

QUICK = CERTIFICATES / "regular-15-19.json"
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="only a forked child sees a patch")


@pytest.mark.subprocess
def test_finished_files_keep_their_results_and_the_rest_are_undecided():
    files = [QUICK, DATA / "inputs" / "long-refutation.json", QUICK]
    command = [sys.executable, "-I", "-S", SCRIPT, *files, "--timeout=1", f"--max-work={10**12}"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr, done.stdout.count("--timeout 1,")) == (3, "", 2)
    assert re.findall(r"^[A-Z]+", done.stdout, re.MULTILINE) == ["VERIFIED", "UNDECIDED", "UNDECIDED"]


@needs_fork
def test_it_stops_one_operation_that_would_take_hours(run, monkeypatch):
    monkeypatch.setattr(standalone, "check_entry", lambda *_: decimal.Context(10**7).exp(1))
    assert run(PLAIN, "--timeout=0.1") == 3
    assert "--timeout" in run.text and not multiprocessing.active_children()


@needs_fork
def test_it_covers_the_reading_of_a_file(tmp_path):
    os.mkfifo(tmp_path / "never-written")
    assert standalone.main([str(tmp_path / "never-written"), "--timeout=0.1"]) == 3


@needs_fork
def test_a_child_that_dies_verifies_nothing(run, monkeypatch):
    monkeypatch.setattr(standalone, "check_entry", lambda *_: os._exit(0))
    assert run(PLAIN, "--timeout=60") == 3
    assert "internal failure" in run.text


def test_enough_time_changes_nothing(run):
    for document, *gates in [(PLAIN,), (PLAIN, "--at-least=0.5"), (edited(PLAIN, {"claim.to": 3}),), ("[",)]:
        without = run(document, *gates), run.text
        assert (run(document, *gates, "--timeout=1e300"), run.text) == without


@pytest.mark.parametrize("seconds", ["0", "-1", "nan", "inf", "soon"])
def test_the_time_must_be_a_positive_number(run, seconds):
    assert run(PLAIN, f"--timeout={seconds}") == 2
    assert "positive number of seconds" in run.text
