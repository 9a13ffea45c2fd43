"""`timeout=` stops `verify` and `show` wherever they are, and changes nothing if they finish in time."""

import json
import os
import subprocess

import pytest
from support import DATA, encode

import certify
from certify.commands.time_limit import Stopped, TimeLimit

QUICK = "bundled:c2-mhr-9906-blocks"
LONG = json.loads((DATA / "inputs" / "long-refutation.json").read_bytes())
LONG["blocks"][0]["steps"] = 200_000_000  # within the limit of work, and ten minutes long

pytestmark = pytest.mark.subprocess


class Calls:
    """A task that calls `function(argument)` as the second process unpickles it."""

    def __init__(self, function, argument):
        self.call = function, (argument,)

    def __reduce__(self):
        return self.call


@pytest.fixture(autouse=True)
def no_process_is_left(monkeypatch):
    started, start = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1])
    yield
    assert all(process.returncode is not None for process in started)


def test_a_limit_that_is_met_changes_nothing():
    files, seen = (QUICK, b"{", "no-such-file.json"), []
    limited = certify.verify(*files, at_least="0.5", timeout=600, progress=lambda *state: seen.append(state))
    assert limited == certify.verify(*files, at_least="0.5")
    assert seen == sorted(seen) and seen[0] < (1000, 3000) and seen[-1] == (3000, 3000)
    assert certify.show(QUICK, timeout="600") == certify.show(QUICK)
    with pytest.raises(certify.InputError, match="not valid JSON"):
        certify.show(b"{", timeout=600)


def test_unfinished_files_are_undecided():
    result = certify.verify(encode(LONG), QUICK, timeout=0.3)
    assert [file.status for file in result.files] == ["undecided"] * 2
    assert result.exit_code == 3 and "--timeout" in result.files[0].reason
    assert certify.show(encode(LONG), timeout=0.1).report.exit_code == 3


def test_one_long_call_into_a_library_is_stopped():
    with TimeLimit(0.5) as limit, pytest.raises(Stopped, match="ran out"):
        limit.compute(Calls(sum, range(10**15)), None)


def test_a_process_that_dies_gives_no_verdict():
    with TimeLimit(600) as limit, pytest.raises(Stopped, match="died"):
        limit.compute(Calls(os._exit, 0), None)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_file_that_never_arrives_is_stopped(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe.json")
    assert certify.verify(pipe, timeout=0.2).exit_code == 3
    os.close(os.open(pipe, os.O_RDWR))  # lets the abandoned reader end


@pytest.mark.parametrize("timeout", [0, -1, "soon", float("nan"), 10**9])
def test_a_bad_timeout_is_refused(timeout):
    with pytest.raises(certify.InputError, match="timeout"):
        certify.verify(QUICK, timeout=timeout)


@pytest.mark.parametrize("command", ["verify", "show"])
def test_the_option_exits_3(cli, tmp_path, command):
    (path := tmp_path / "long.json").write_bytes(encode(LONG))
    outcome = cli(command, path, "--timeout", "0.2")
    assert outcome.code == 3 and "the time limit of 0.2 s ran out" in outcome.text
