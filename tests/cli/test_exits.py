"""Exit 1 means "not so" and nothing else, and progress goes to a terminal alone."""

import os
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from support import DATA, ROOT

from certify.cli import terminal, verify

GOOD, BAD = "bundled:c2-mhr-9906", DATA / "conformance" / "reject" / "no-lines.json"
FULL = Path("/dev/full")


def exit_of(*arguments, environment=None, **streams):
    command = [sys.executable, "-m", "certify", *map(str, arguments)]
    variables = {**os.environ, "PYTHONUNBUFFERED": "", **(environment or {})}
    return subprocess.run(command, cwd=ROOT, env=variables, text=True, **streams)


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.subprocess
@pytest.mark.skipif(not FULL.exists(), reason="needs /dev/full")
@pytest.mark.parametrize(
    ("arguments", "code"),
    [(["verify", GOOD], 3), (["verify", BAD, "--json"], 3), (["verify", "missing"], 2), (["--version"], 3)],
)
def test_nowhere_to_write(closed_pipe, arguments, code):
    with FULL.open("w") as full:
        assert exit_of(*arguments, stdout=full, stderr=full).returncode == code
    assert exit_of(*arguments, stdout=closed_pipe, stderr=closed_pipe).returncode == code


@pytest.mark.subprocess
@pytest.mark.skipif(not FULL.exists(), reason="needs /dev/full")
def test_a_full_disk_is_named():
    with FULL.open("w") as full:
        outcome = exit_of("verify", GOOD, stdout=full, stderr=subprocess.PIPE)
        assert outcome.stderr == "certify: cannot write the output: No space left on device\n"
        assert exit_of("verify", BAD, stdout=subprocess.PIPE, stderr=full).returncode == 1


@pytest.mark.subprocess
@pytest.mark.parametrize("library", ["flint", "click"])
def test_a_broken_install_is_not_a_verdict(tmp_path, library):
    (tmp_path / f"{library}.py").write_text("raise ImportError('built for another Python')")
    outcome = exit_of("verify", GOOD, environment={"PYTHONPATH": str(tmp_path)}, capture_output=True)
    assert (outcome.returncode, outcome.stderr.count("\n")) == (3, 1)
    assert "built for another Python" in outcome.stderr


@pytest.mark.parametrize("error", [SystemExit(1), BaseException("panic"), MemoryError()])
def test_no_exception_escapes(cli, monkeypatch, error):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(verify, "verify_against", fail)
    assert cli("verify", GOOD).code == 3


@pytest.fixture
def screen(monkeypatch):
    """Makes stderr a terminal, and returns a function that reads what has reached it."""
    pty = pytest.importorskip("pty")
    with ExitStack() as stack:
        reader, writer = pty.openpty()
        stack.callback(os.close, reader)
        os.set_blocking(reader, False)
        stream = stack.enter_context(os.fdopen(writer, "w", encoding="utf-8"))
        monkeypatch.setattr(terminal, "sys", type("sys", (), {"stderr": stream}))
        monkeypatch.setattr(terminal, "REDRAW_SECONDS", 0.01)

        def read(until=""):
            text, deadline = "", time.monotonic() + 30
            while True:
                try:
                    text += os.read(reader, 1 << 16).decode(errors="replace")
                except BlockingIOError:
                    if until in text or time.monotonic() > deadline:
                        return text
                    time.sleep(0.01)

        yield read


def test_long_work_shows_progress_and_then_wipes_it(screen, monkeypatch):
    monkeypatch.setattr(terminal, "QUIET_SECONDS", 0)
    with terminal.progress_bar("blocks") as progress:
        assert "working [00:0" in screen(until="working")
        progress(1, 4)
        assert " 25%|" in screen(until="1/4 blocks")
    assert screen(until=" " * 79 + "\r").endswith("\r" + " " * 79 + "\r")


def test_quick_work_shows_nothing(screen, monkeypatch):
    monkeypatch.setattr(terminal, "QUIET_SECONDS", 600)
    with terminal.progress_bar() as progress:
        progress(1, 4)
    assert screen() == ""


@pytest.mark.parametrize("command", ["verify", "show"])
def test_checking_reports_to_the_terminal(cli, screen, monkeypatch, command):
    seen = []
    monkeypatch.setattr(terminal._Bar, "advance", lambda _, done, total: seen.append(done / total))
    assert cli(command, GOOD).code == 0
    assert seen == sorted(seen) and seen[-1] == 1
    assert 0.4 < seen[len(seen) // 2] < 0.6


def test_no_progress_without_a_terminal(capsys):
    with terminal.progress_bar() as progress:
        assert progress is None
