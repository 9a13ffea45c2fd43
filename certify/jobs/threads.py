"""Holds BLAS, the linear algebra library under NumPy and SciPy, to one thread while certify works.

BLAS starts a thread for each core in every process, and its idle threads spin. Our matrices are too small to
gain from them, and on a busy machine they make the work several times slower.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

# A library reads these once, when it is loaded.
THREAD_VARIABLES = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "OMP_NUM_THREADS")


class _Limit:
    """The limit belongs to the whole process, so only the last of several overlapping users lifts it."""

    def __init__(self) -> None:
        self._users = 0
        self._callers_threads: dict[str, tuple[Any, int]] = {}  # by the path of the library

    def impose(self) -> None:
        # Work that does not use NumPy must not wait for threadpoolctl, which a light install lacks.
        for library in _loaded_libraries(len(sys.modules)) if "numpy" in sys.modules else ():
            if library.filepath not in self._callers_threads:
                self._callers_threads[library.filepath] = library, library.num_threads
                library.set_num_threads(1)
        self._users += 1

    def lift(self) -> None:
        self._users -= 1
        while not self._users and self._callers_threads:
            library, threads = self._callers_threads.popitem()[1]
            library.set_num_threads(threads)


_LIMIT = _Limit()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit each BLAS that is already loaded, and put the caller's setting back afterwards.

    Use it inside an `isolated` call, so that no two threads enter or leave it at the same moment.
    """
    _LIMIT.impose()
    try:
        yield
    finally:
        _LIMIT.lift()


def keep_to_one_blas_thread() -> None:
    """Limit a worker process of our own for good, including any BLAS that it loads later."""
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
    _LIMIT.impose()


@lru_cache(maxsize=1)
def _loaded_libraries(module_count: int) -> list[Any]:
    """The search takes milliseconds, so it is repeated only when more modules have been imported."""
    from threadpoolctl import ThreadpoolController

    return list(ThreadpoolController().select(user_api="blas").lib_controllers)
