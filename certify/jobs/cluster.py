"""Runs jobs on a Dask cluster. If its workers cannot answer, the work ends with a message of one line."""

import logging
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager
from functools import partial
from pkgutil import resolve_name
from typing import Any, TypeVar

from certify.errors import InputError, UndecidedError
from certify.precision import giving_way

Result = TypeVar("Result")

CONNECT_SECONDS = 10
WORKER_SECONDS = 10.0  # how long a cluster may be without workers
POLL_SECONDS = 0.5
VERSION = "certify:__version__"
RESUME = "run the same command again to resume"
# Dask unpacks a task outside its own error handling, and a worker that cannot import the contents dies.
# Sent as bytes, to be opened by a built-in, the task fails like any other, and the scheduler never opens it.
OPEN_AND_RUN = "__import__('pickle').loads(parcel)()"


class OtherVersionError(Exception):
    """Raised on a worker that has another version of certify. Its argument is that version."""


class Cluster:
    """A pool of Dask workers, which must all have the client's version of certify."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor = client.get_executor(pure=False)
        self._version = resolve_name(VERSION)
        threads = client.nthreads()
        self._had_workers = bool(threads)
        self.size = max(4, sum(threads.values()))

    def require_same_package(self) -> None:
        for worker, answer in sorted(self._client.run(resolve_name, VERSION, on_error="return").items()):
            # A worker that cannot be reached is the scheduler's to drop.
            if answer != self._version and not isinstance(answer, OSError):
                raise self._unfit(f"the worker {worker}", answer)

    def submit(self, call: Callable[[], Result]) -> Future[Result]:
        parcel = pickle.dumps(partial(_run_if_version, self._version, pickle.dumps(call)))
        future: Future[Result] = self._executor.submit(eval, OPEN_AND_RUN, {"parcel": parcel})
        return future

    def result(self, future: Future[Result]) -> Result:
        with giving_way():
            self._wait_for(future)
            try:
                return future.result()
            except OtherVersionError as error:
                raise self._unfit("a worker that joined late", str(error)) from None
            except ImportError as error:
                self.require_same_package()
                raise self._unfit("a worker", error) from None

    def _wait_for(self, future: Future[Result]) -> None:
        """Wait for a job. Give up if the cluster has had no workers for `WORKER_SECONDS`.

        The job is queued before the wait starts, so a cluster that grows on demand has time to do so.
        """
        last_seen = time.monotonic()
        while not wait([future], POLL_SECONDS).done:
            if self._client.nthreads():
                self._had_workers, last_seen = True, time.monotonic()
            elif time.monotonic() - last_seen > WORKER_SECONDS:
                if self._had_workers:
                    raise UndecidedError(
                        f"{self._address} has lost all its workers; start some, and {RESUME}"
                    )
                raise InputError(
                    f"scheduler: {self._address} has no workers, after {WORKER_SECONDS:g} seconds; "
                    f"start one with: dask worker {self._address}"
                )

    def _unfit(self, worker: str, answer: object) -> InputError:
        if isinstance(answer, str):
            cause = f"has another version of certify, {answer}"
        elif isinstance(answer, AttributeError):
            cause = "has another version of certify, too old to say which"
        elif isinstance(answer, ModuleNotFoundError) and answer.name == "certify":
            cause = "lacks the package certify"
        else:
            cause = f"cannot import certify or what it needs ({answer!r})"
        return InputError(
            f"scheduler: {worker} {cause}; install static-pricing-certify {self._version} on every worker"
        )


def _run_if_version(version: str, call: bytes) -> Any:
    """Run a pickled job, if this worker has the client's version of certify.

    Workers may join at any time, so every job tests this. Each version must keep this name and signature.
    """
    if (installed := resolve_name(VERSION)) != version:
        raise OtherVersionError(installed)
    return pickle.loads(call)()


@contextmanager
def dask_cluster(address: str) -> Iterator[Cluster]:
    """Connect to the scheduler at `address`, and turn Dask's failures into certify's own errors."""
    try:
        from distributed import Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError:
        raise InputError("--scheduler needs Dask: install this package with its [dask] extra") from None
    try:
        with giving_way():
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler: cannot reach {address}: {error}") from None
    try:
        with giving_way():
            cluster = Cluster(client, address)
            cluster.require_same_package()
        yield cluster
    except KilledWorker:
        raise UndecidedError(f"one task killed several workers of {address}; see their logs") from None
    except Exception as error:
        # A client that has lost its scheduler fails in many ways.
        if client.status == "running" and not isinstance(error, CancelledError | CommClosedError):
            raise
        raise UndecidedError(f"the scheduler {address} is gone, or cancelled the work; {RESUME}") from None
    finally:
        with giving_way():
            _close(client)


def _close(client: Any) -> None:
    """Close the client, without the traceback that it logs if it is still looking for a lost scheduler."""

    def is_of_use(record: logging.LogRecord) -> bool:
        return not record.exc_info

    logger = logging.getLogger("distributed.client")
    logger.addFilter(is_of_use)
    try:
        client.close()
    finally:
        logger.removeFilter(is_of_use)
