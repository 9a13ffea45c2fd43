"""Finds Coq on the PATH, and runs its programs in an environment that cannot change what they check."""

import os
import re
import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

PACKAGES = "coq libcoq-interval libcoq-coquelicot make"
# Other variables can name another compiler, other flags or other libraries, so Coq sees none of them.
KEPT_VARIABLES = ("PATH", "HOME", "TMPDIR")
# Unless these are set, Coq also takes libraries and settings from the user's home folder.
SEARCH_VARIABLES = ("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_DATA_DIRS")
POLL_SECONDS = 0.01


class CoqMissing(Exception):
    """The message names what is not installed."""


class CoqFailed(Exception):
    """Coq did not accept the result, or not on the standard axioms alone."""


@dataclass(frozen=True)
class Compiler:
    """The `coqc` that was found on the PATH."""

    path: Path
    version: str


def find_program(name: str) -> Path | None:
    found = shutil.which(name)
    return None if found is None else Path(found).absolute()


class Run:
    """One of Coq's programs, which starts at once in `folder`. Call `finish` or `stop` to collect it."""

    def __init__(self, program: Path, arguments: Sequence[str], folder: Path) -> None:
        self.command = " ".join([str(program), *arguments])
        self.output = self.errors = ""
        self._streams = TemporaryFile(), TemporaryFile()  # noqa: SIM115 (`stop` closes them)
        environment = {name: os.environ[name] for name in KEPT_VARIABLES if name in os.environ}
        try:
            self._process = subprocess.Popen(
                [program, *arguments],
                cwd=folder,
                env=environment | dict.fromkeys(SEARCH_VARIABLES, os.devnull),
                stdin=subprocess.DEVNULL,
                stdout=self._streams[0],
                stderr=self._streams[1],
                process_group=0,  # so that stopping a wrapper script also stops the compiler under it
            )
        except OSError as error:
            for stream in self._streams:
                stream.close()
            raise CoqFailed(f"cannot run {program}: {error.strerror}") from None

    def exit_code(self) -> int | None:
        """Return None while the program runs."""
        return self._process.poll()

    def finish(self, while_waiting: Callable[[], None]) -> None:
        try:
            while self.exit_code() is None:
                while_waiting()
                time.sleep(POLL_SECONDS)
        finally:
            self.stop()

    def stop(self) -> None:
        """End the program if it still runs, and read what it printed."""
        if self.exit_code() is None:
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
        self.output, self.errors = map(_read_and_close, self._streams)


def find_compiler(folder: Path, while_waiting: Callable[[], None]) -> Compiler:
    path = find_program("coqc")
    if path is None:
        raise CoqMissing("coqc")
    run = Run(path, ["--version"], folder)
    run.finish(while_waiting)
    version = re.search(r"\bversion (\d[\w.+~-]*)", run.output)
    if run.exit_code() != 0 or version is None:
        raise CoqFailed(f"`{run.command}` did not print a version of Coq")
    return Compiler(path, version[1])


def _read_and_close(stream: IO[bytes]) -> str:
    with stream:
        stream.seek(0)
        return stream.read().decode("utf-8", "replace")
