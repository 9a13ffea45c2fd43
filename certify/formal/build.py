"""Has Coq build a folder, by the two commands that a reader would type."""

import os
import re
import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from certify.formal import assumptions
from certify.formal.folder import LOG, MAKEFILE, PROJECT

PROGRAMS = ("coqc", "coq_makefile", "make")
PACKAGES = "coq libcoq-interval libcoq-coquelicot make"
# Makefiles read these from the environment, where they could change what is checked or printed.
SETTINGS = re.compile(
    r"(GNU)?MAKE.*|MFLAGS|COQ(C|FLAGS|EXTRAFLAGS|DEBUG)|OTHERFLAGS|OPT|TIM(ED|ECMD|ING)|VERBOSE"
)
NO_LIBRARY = re.compile(
    r"(Cannot find a physical path|Unable to locate library)[^:]*\b(Interval|Coquelicot)\b"
)
POLL_SECONDS = 0.2


class CoqMissing(Exception):
    """The message names what is not installed."""


class CoqFailed(Exception):
    """Coq did not accept the result, or not on the standard axioms alone."""


def missing_programs() -> list[str]:
    return [program for program in PROGRAMS if shutil.which(program) is None]


def build(
    folder: Path,
    sources: Sequence[str],
    jobs: int,
    timeout: float,
    progress: Callable[[int, int], None] | None = None,
) -> tuple[str, ...]:
    """The axioms under `result`, all of them the standard library's. Nothing may be compiled beforehand."""
    if missing := missing_programs():
        raise CoqMissing(", ".join(missing))
    deadline = time.monotonic() + timeout

    def compiled() -> int:
        return sum((folder / source).with_suffix(".vo").exists() for source in sources)

    def while_waiting() -> None:
        if progress is not None:
            progress(compiled(), len(sources))
        if time.monotonic() > deadline:
            raise CoqFailed(f"Coq did not finish within the limit of {timeout:g} s; raise it with --timeout")

    _run(["coq_makefile", "-f", PROJECT, "-o", MAKEFILE], folder, while_waiting)
    output = _run(["make", "-f", MAKEFILE, "--no-print-directory", f"-j{jobs}"], folder, while_waiting)
    axioms = assumptions.listed_in(output)
    if compiled() < len(sources) or not axioms:
        raise CoqFailed(f"the build ended without a result and its assumptions; see {folder / LOG}")
    if others := [axiom for axiom in axioms if not assumptions.is_standard(axiom)]:
        raise CoqFailed(f"the result assumes more than the standard library's axioms: {', '.join(others)}")
    if progress is not None:
        progress(len(sources), len(sources))
    return axioms


def _run(command: list[str], folder: Path, while_waiting: Callable[[], None]) -> str:
    """The command's standard output. Both streams are added to the log, however it ends."""
    with TemporaryFile() as out, TemporaryFile() as err:
        try:
            code = _exit_code(command, folder, out, err, while_waiting)
        except OSError as error:
            raise CoqFailed(f"cannot run {command[0]}: {error.strerror}") from None
        finally:
            output, errors = _text(out), _text(err)
            with (folder / LOG).open("a", encoding="utf-8") as log:
                log.write(f"$ {' '.join(command)}\n{output}{errors}")
    if code == 0:
        return output
    if library := NO_LIBRARY.search(errors):
        raise CoqMissing(f"Coq's library {library[2]}")
    raise CoqFailed(f"{command[0]} failed{_first_error(errors)}; see {folder / LOG}")


def _exit_code(
    command: list[str], folder: Path, out: IO[bytes], err: IO[bytes], while_waiting: Callable[[], None]
) -> int:
    environment = {name: value for name, value in os.environ.items() if not SETTINGS.fullmatch(name)}
    # In a process group of its own, so that stopping make stops the compilers under it.
    with subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=out,
        stderr=err,
        process_group=0,
    ) as process:
        try:
            while True:
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(POLL_SECONDS)
                while_waiting()
        finally:
            if process.returncode is None:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)


def _text(stream: IO[bytes]) -> str:
    stream.seek(0)
    return stream.read().decode("utf-8", "replace")


def _first_error(errors: str) -> str:
    found = re.search(r'^File "(?:\./)?([^"]*)", line (\d+).*\nError', errors, re.MULTILINE)
    return f" at line {found[2]} of {found[1]}" if found else ""
