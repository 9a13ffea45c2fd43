"""Runs jobs in worker processes on this machine."""

import copy
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from certify.errors import UndecidedError
from certify.jobs.threads import keep_to_one_blas_thread
from certify.precision import giving_way

Result = TypeVar("Result")

WORKER_NAME = "certify-worker"
LOST_EXIT_CODE = 255  # what multiprocessing reports when the fork server cannot tell
UNGUARDED = (
    "the workers could not start: under the {} start method each one imports the main script again, so the "
    'script must be a file, with its calls under `if __name__ == "__main__":`; or pass jobs=1'
)


class Processes:
    def __init__(self, size: int) -> None:
        self.size = size
        self._workers: list[BaseProcess] = []
        self._context = multiprocessing.get_context()
        self._method = self._context.get_start_method()
        # The executor does not say which processes are its own, and other threads may have theirs.
        recording: Any = copy.copy(self._context)
        recording.Process = self._new_worker
        self._executor = ProcessPoolExecutor(size, recording, initializer=_serve_parent)

    def _new_worker(self, **arguments: Any) -> BaseProcess:
        self._workers.append(self._context.Process(name=WORKER_NAME, **arguments))
        return self._workers[-1]

    def submit(self, call: Callable[[], Result]) -> Future[Result]:
        try:
            return self._executor.submit(call)
        except (EOFError, ConnectionError):
            if self._method != "forkserver":
                raise
            # Newer Pythons import the script in the fork server, which then dies in the workers' place.
            raise UndecidedError(UNGUARDED.format(self._method)) from None

    def result(self, future: Future[Result]) -> Result:
        with giving_way():
            return future.result()

    def kill(self) -> None:
        for worker in self._workers:
            if worker.pid is not None:
                worker.kill()

    def close(self) -> None:
        with giving_way():
            self._executor.shutdown()

    def cause_of_death(self) -> str:
        """Explain why the pool broke.

        An error in a job comes back as its result. So a worker that exits by itself failed while starting.
        """
        if self._method != "fork" and any(0 < (w.exitcode or 0) < LOST_EXIT_CODE for w in self._workers):
            return UNGUARDED.format(self._method)
        return "a worker process died; run the same command again to resume"


@contextmanager
def local_processes(jobs: int) -> Iterator[Processes]:
    """Provide a pool of `jobs` processes. If the block fails, they are killed at once."""
    _stop_if_importing_main()
    pool = Processes(jobs)
    try:
        yield pool
    except BaseException as error:
        pool.kill()  # closing alone would wait for their tasks
        pool.close()
        if isinstance(error, BrokenExecutor):
            raise UndecidedError(pool.cause_of_death()) from None
        raise
    pool.close()


def _stop_if_importing_main() -> None:
    """End this process in silence if it is a new worker that is running the user's script again.

    That happens if the script has no `__main__` guard. The parent then names the cause, once.
    """
    process = multiprocessing.current_process()
    if process.name == WORKER_NAME and getattr(process, "_inheriting", False):
        raise SystemExit(1)


def _serve_parent() -> None:
    """Prepare a new worker. It leaves Ctrl-C to its parent, and ends when the parent ends or is killed."""
    keep_to_one_blas_thread()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow, daemon=True).start()
