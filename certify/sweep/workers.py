"""Where a sweep runs: in this process, in local processes, or on a Dask cluster. All three are executors."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from certify.errors import InputError, UndecidedError
from certify.request import parse_count

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_JOBS = 512
QUEUED_PER_WORKER = 4
CONNECT_SECONDS = 10

# Arb's precision belongs to the process, and a Dask worker runs several tasks in one.
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class Workers:
    jobs: int | None = 1  # None: one for each core
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None:
            parse_count(self.jobs, "jobs", MOST_JOBS)

    def map(
        self, task: Callable[[Item], Result], items: Iterable[Item], count: int
    ) -> Generator[Result, None, None]:
        """Results in order, with few in memory at a time. Closing the iterator stops the work."""
        jobs = min(self.jobs or _cores(), count)
        if self.scheduler is None and jobs <= 1:
            yield from (_run_alone(task, item) for item in items)
            return
        with _processes(jobs) if self.scheduler is None else _cluster(self.scheduler) as (executor, size):
            pending: deque[Future[Result]] = deque()
            for item in items:
                pending.append(executor.submit(_run_alone, task, item))
                while pending and (len(pending) > QUEUED_PER_WORKER * size or pending[0].done()):
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()


def _run_alone(task: Callable[[Item], Result], item: Item) -> Result:
    with _ONE_AT_A_TIME:
        return task(item)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _processes(jobs: int) -> Iterator[tuple[Executor, int]]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import active_children

    others = set(active_children())
    executor = ProcessPoolExecutor(jobs, initializer=_serve_parent)
    try:
        yield executor, jobs
    except BaseException as error:
        for worker in set(active_children()) - others:  # shutdown alone would wait for their tasks
            worker.kill()
        if isinstance(error, BrokenExecutor):
            raise UndecidedError("a worker process died; run the same command again to resume") from None
        raise
    finally:
        executor.shutdown()


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it is killed."""
    from multiprocessing import parent_process

    global _ONE_AT_A_TIME
    _ONE_AT_A_TIME = threading.Lock()  # the copy that fork made may be held
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install this package with its [dask] extra") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler: cannot reach {address}: {error}") from None
    with client:
        yield client.get_executor(pure=False), max(4, sum(client.nthreads().values()))
