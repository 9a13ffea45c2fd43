"""Runs things in child processes. This process stays small, because a child inherits its peak memory."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from multiprocessing import get_context
from typing import Any

import click

CERTIFY = (sys.executable, "-m", "certify")
STANDALONE = (sys.executable, "-I", "-S", "scripts/check_standalone.py")
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "RAYON_NUM_THREADS": "1"}
EVERY_CORE = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float  # of processor time for the whole process, unless the row says otherwise
    megabytes: float


Measurement = Callable[[], Cost]  # runs when first called, so a row that is left out costs nothing


def use_one_core() -> None:
    os.environ.update(ONE_THREAD)
    if EVERY_CORE:
        os.sched_setaffinity(0, {max(EVERY_CORE)})


def measure(*command: object, repeats: int = 1, expect: int = 0) -> Measurement:
    """Take the median of `repeats` runs, each of which must give the exit code `expect`."""
    return cache(lambda: sorted(_run(command, expect) for _ in range(repeats))[repeats // 2])


def wall_clock_on_every_core(*command: object, **variables: str) -> Cost:
    """Run a command as a user would, with no limit on its threads but what `variables` set."""
    environment = {name: value for name, value in os.environ.items() if name not in ONE_THREAD}
    if EVERY_CORE:
        os.sched_setaffinity(0, EVERY_CORE)
    start = time.perf_counter()
    megabytes = _run(command, 0, environment | variables).megabytes
    use_one_core()
    return Cost(time.perf_counter() - start, megabytes)


def _run(words: Sequence[object], expect: int, environment: dict[str, str] | None = None) -> Cost:
    command = [str(word) for word in words]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != expect:
        raise click.ClickException(f"exit {process.returncode}, not {expect}: {' '.join(command)}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def call_apart(module: str, function: str, *arguments: object) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as child:
        return child.submit(_call, module, function, arguments).result()


def _call(module: str, function: str, arguments: tuple[object, ...]) -> Any:
    return getattr(import_module(f"benchmarks.{module}"), function)(*arguments)
