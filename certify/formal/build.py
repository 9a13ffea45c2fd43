"""Has Coq compile a result's sources in a fresh folder, and checks what its theorems assume.

`coqc` is called directly, once for each file. So no Makefile, and no file but the sources, has a say.
"""

import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from certify.errors import InputError
from certify.files import write_atomically
from certify.formal import assumptions
from certify.formal.coq import POLL_SECONDS, Compiler, CoqFailed, CoqMissing, Run, find_compiler, find_program
from certify.formal.development import RESULT, final_theorems
from certify.formal.folder import BUILD_FILES, LOG, MAKEFILE, MAPPING, PROJECT, holds, with_project
from certify.formal.sources import Sources, required_by

Progress = Callable[[int, int], None]  # is told how many files are compiled, and how many there are
NO_LIBRARY = re.compile(
    r"(Cannot find a physical path|Unable to locate library)[^:]*\b(Interval|Coquelicot|Flocq|Bignums)\b"
)
ERROR = re.compile(r'^File "[^"]*", line (\d+).*\nError', re.MULTILINE)


class Build:
    """Runs of Coq in one folder of their own. `timeout` is in seconds, for all of them together."""

    def __init__(self, folder: Path, jobs: int, timeout: float, progress: Progress | None = None) -> None:
        self.folder, self._jobs, self._timeout, self._progress = folder, jobs, timeout, progress
        self._deadline = time.monotonic() + timeout
        self.log = ""
        self.compiler: Compiler = find_compiler(folder, self._check_time)

    def prove(self, sources: Sources) -> tuple[str, ...]:
        """Compile the sources, and return the axioms that the theorems of Result.v rest on.

        Raises `CoqFailed` unless Coq lists the assumptions of every theorem, and all are standard axioms.
        """
        output = self.compile(sources)[RESULT]
        asked = re.findall(r"^Print Assumptions ([\w']+)\.$", sources[RESULT], re.MULTILINE)
        if unasked := set(final_theorems(sources[RESULT])) - set(asked):
            raise CoqFailed(f"{RESULT} does not print the assumptions of {', '.join(sorted(unasked))}")
        axioms = assumptions.listed_in(output)
        if assumptions.count_listings(output) != len(asked) or not axioms:
            raise CoqFailed("the build ended without a result and its assumptions")
        if others := [axiom for axiom in axioms if not assumptions.is_standard(axiom)]:
            raise CoqFailed(
                f"the result assumes more than the standard library's axioms: {', '.join(others)}"
            )
        return axioms

    def compile(self, sources: Sources) -> dict[str, str]:
        """Compile each source after those that it loads, and return what Coq printed for each."""
        self._write(sources)
        waiting = {name: set(required_by(sources[name])) & set(sources) for name in _urgent_first(sources)}
        running: dict[str, Run] = {}
        outputs: dict[str, str] = {}
        try:
            while len(outputs) < len(sources):
                self._check_time()
                ready = [name for name, required in waiting.items() if required <= outputs.keys()]
                for name in ready[: self._jobs - len(running)]:
                    del waiting[name]
                    running[name] = Run(self.compiler.path, ["-q", "-noglob", *MAPPING, name], self.folder)
                time.sleep(POLL_SECONDS)
                for name in [name for name, run in running.items() if run.exit_code() is not None]:
                    outputs[name] = self._output_of(name, running.pop(name))
                    if self._progress is not None:
                        self._progress(len(outputs), len(sources))
        finally:
            for run in running.values():
                self._collect(run)
        return outputs

    def hand_over(self, sources: Sources, destination: Path) -> None:
        """Copy the log, the compiled files and a Makefile to the folder that holds the user's sources."""
        write_atomically(destination / LOG, self.log.encode(errors="replace"))
        if not holds(destination, sources):
            raise CoqFailed(f"the files in {destination} changed during the build")
        self._write(with_project(sources))
        if (program := find_program("coq_makefile")) is not None:
            with suppress(CoqFailed):  # the Makefile is a convenience, and no part of the verdict
                Run(program, ["-f", PROJECT, "-o", MAKEFILE], self.folder).finish(self._check_time)
        for name in (*BUILD_FILES, *(f"{source}o" for source in sources)):
            if (self.folder / name).is_file():
                write_atomically(destination / name, (self.folder / name).read_bytes())

    def _write(self, files: Sources) -> None:
        try:
            for name, text in files.items():
                (self.folder / name).write_text(text, "utf-8")
        except OSError as error:
            raise InputError(f"cannot write into {self.folder}: {error.strerror}") from None

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise CoqFailed(
                f"Coq did not finish within the limit of {self._timeout:g} s; raise it with --timeout"
            )

    def _collect(self, run: Run) -> None:
        run.stop()
        self.log += f"$ {run.command}\n{run.output}{run.errors}"

    def _output_of(self, name: str, run: Run) -> str:
        self._collect(run)
        if library := NO_LIBRARY.search(run.errors):
            raise CoqMissing(f"Coq's library {library[2]}")
        if run.exit_code() != 0:
            error = ERROR.search(run.errors)
            raise CoqFailed(f"Coq failed at line {error[1]} of {name}" if error else f"Coq failed on {name}")
        if not (self.folder / f"{name}o").is_file():
            raise CoqFailed(f"Coq ended without a result for {name}")
        return run.output


@contextmanager
def fresh_build(jobs: int, timeout: float, progress: Progress | None = None) -> Iterator[Build]:
    """Start a build in an empty temporary folder, which is removed afterwards."""
    with TemporaryDirectory(prefix="certify-coq-", ignore_cleanup_errors=True) as folder:
        yield Build(Path(folder), jobs, timeout, progress)


def _urgent_first(sources: Sources) -> list[str]:
    """Order the files by the longest chain of others that waits for each, to keep every processor busy."""
    chain = dict.fromkeys(sources, 0)
    for name in reversed(list(sources)):  # each source comes after those that it loads
        for required in set(required_by(sources[name])) & set(sources):
            chain[required] = max(chain[required], chain[name] + 1)
    return sorted(sources, key=lambda name: -chain[name])
