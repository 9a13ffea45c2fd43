"""Decides where jobs run: in this process, in local processes, or on a Dask cluster."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Protocol, TypeVar

from certify.jobs.threads import one_blas_thread
from certify.precision import giving_way, isolated
from certify.request import parse_count

if TYPE_CHECKING:
    from concurrent.futures import Future

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_JOBS = 512
QUEUED_PER_WORKER = 4


class Pool(Protocol):
    size: int

    def submit(self, call: Callable[[], Result]) -> "Future[Result]": ...

    def result(self, future: "Future[Result]") -> Result:
        """Wait for the result and return it. Raise an error if it can never come."""


@dataclass(frozen=True)
class Workers:
    """A number of local processes, or the address of a Dask scheduler."""

    jobs: int | None = 1  # None: one for each core
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None:
            object.__setattr__(self, "jobs", parse_count(self.jobs, "jobs", MOST_JOBS))

    def map(
        self, task: Callable[[Item], Result], items: Iterable[Item], count: int
    ) -> Generator[Result, None, None]:
        """Yield `task(item)` for each of the `count` items, in their order.

        Only a few results are in memory at a time. Closing the iterator stops the work.
        """
        jobs = min(self.jobs or cores(), count)
        if self.scheduler is None and jobs <= 1:
            for item in items:
                yield _run_alone(task, item)
                with giving_way():  # to calls from other threads
                    pass
            return
        with self._pool(jobs) as pool:
            pending: deque[Future[Result]] = deque()
            for item in items:
                pending.append(pool.submit(partial(_run_alone, task, item)))
                while pending and (len(pending) > QUEUED_PER_WORKER * pool.size or pending[0].done()):
                    yield pool.result(pending.popleft())
            while pending:
                yield pool.result(pending.popleft())

    def _pool(self, jobs: int) -> AbstractContextManager[Pool]:
        # Imported here, so that work in one process does not wait for either.
        if self.scheduler is None:
            from certify.jobs.processes import local_processes

            return local_processes(jobs)
        from certify.jobs.cluster import dask_cluster

        return dask_cluster(self.scheduler)


@isolated  # a Dask worker runs several tasks in one process
def _run_alone(task: Callable[[Item], Result], item: Item) -> Result:
    with one_blas_thread():
        return task(item)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
