"""Stops `verify` and `show` when their time is up, even in the middle of one long call into Arb.

Python cannot interrupt such a call. So under a time limit the checker runs in a second process, which is
killed at the deadline. That process is a fresh interpreter and not one of `multiprocessing`'s, so it can be
started from any thread, from a daemonic worker, and from a script with no `__main__` guard.
"""

import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from math import ceil
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, TYPE_CHECKING, Any, Self, TypeVar

from certify.commands.meter import Progress
from certify.errors import InputError
from certify.precision import giving_way, isolated
from certify.request import Number, parse_number

if TYPE_CHECKING:
    from subprocess import Popen

Result = TypeVar("Result")
Send = Callable[[tuple[str, Any]], None]  # takes ("progress", (done, total)), ("result", …) or ("error", …)

LONGEST_SECONDS = 10**9
GRACE_SECONDS = 2  # this long after the deadline, a second process whose parent has died ends itself
START = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import _serve; _serve(int(sys.argv[1]))"


class Stopped(Exception):
    """The work did not finish: its time ran out, or its process died. The message says which."""


class TimeLimit:
    """A context whose clock starts when it is made. With `timeout` None, all work runs in this thread."""

    def __init__(self, timeout: Number | None) -> None:
        self._seconds = None if timeout is None else _parse_seconds(timeout)
        self._began = time.monotonic()
        self._process: Popen[bytes] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._end_process()

    def read(self, call: Callable[[], Result]) -> Result:
        """Return `call()`, which may wait for a disk or a pipe but computes little. Raises `Stopped`."""
        if self._seconds is None:
            return call()
        result: Result = self._in_thread(lambda send: send(("result", call())), None)
        return result

    def compute(self, task: Callable[[Progress | None], Result], progress: Progress | None) -> Result:
        """Return `task(progress)`. The task and its result must pickle. Raises `Stopped`."""
        if self._seconds is None:
            return isolated(task)(progress)
        try:
            process = self._process = self._process or self._start_process()
            result: Result = self._in_thread(lambda send: _relay(process, task, send), progress)
        except Stopped:
            self._end_process()
            raise
        return result

    def _remaining(self) -> float:
        remaining = self._began + (self._seconds or 0) - time.monotonic()
        if remaining <= 0:
            raise Stopped(f"the time limit of {self._seconds:g} s ran out; raise it with --timeout")
        return remaining

    def _in_thread(self, work: Callable[[Send], None], progress: Progress | None) -> Any:
        """Run `work` in a thread that can be abandoned, and wait for its result until the deadline."""
        messages: SimpleQueue[tuple[str, Any]] = SimpleQueue()

        def run() -> None:
            try:
                work(messages.put)
            except Exception as error:
                messages.put(("error", error))

        self._remaining()
        threading.Thread(target=run, daemon=True).start()
        with giving_way():
            while True:
                try:
                    label, value = messages.get(timeout=min(self._remaining(), 60))
                except Empty:
                    continue
                if label == "result":
                    return value
                if label == "error":
                    raise value
                if progress is not None:
                    progress(*value)

    def _start_process(self) -> "Popen[bytes]":
        from subprocess import DEVNULL, PIPE, Popen  # here, so that a run with no limit starts sooner

        lifetime = ceil(self._remaining()) + GRACE_SECONDS
        search_path = [str(Path(__file__).parents[2]), *map(str, sys.path)]  # this very package comes first
        command = [sys.executable, "-c", START, str(lifetime), *search_path]
        try:
            return Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL)
        except OSError as error:
            raise Stopped(f"the checker's process could not start: {error.strerror}") from None

    def _end_process(self) -> None:
        if self._process is not None:
            process, self._process = self._process, None
            process.kill()
            with suppress(OSError), process:  # leaving closes its pipes and waits for it
                pass


def _parse_seconds(timeout: Number) -> float:
    seconds = parse_number(timeout, "timeout")
    if not 0 < seconds < LONGEST_SECONDS:
        raise InputError("timeout: expected a positive number of seconds below 10^9")
    return float(seconds)


def _write(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message))
    stream.flush()


def _relay(process: Any, task: object, send: Send) -> None:
    """Hand a task to the second process, and pass on its messages up to the last."""
    label = "progress"
    try:
        _write(process.stdin, task)
        while label == "progress":
            label, value = pickle.load(process.stdout)
            send((label, value))
    except (EOFError, OSError, pickle.UnpicklingError):
        raise Stopped("the checker's process died, perhaps for lack of memory") from None


def _serve(lifetime: int) -> None:
    """Run in the second process: do each task that arrives, until the parent kills it or dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent
    if hasattr(signal, "alarm"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(lifetime)
    out = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # so that nothing that a library prints is a message
    while True:
        task = pickle.load(sys.stdin.buffer)
        try:
            _write(out, ("result", task(lambda *state: _write(out, ("progress", state)))))
        except Exception as error:
            _write(out, ("error", error))
