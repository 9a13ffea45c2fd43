"""Runs things in child processes. This process stays small, because a child inherits its peak memory."""

import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from importlib import import_module
from multiprocessing import get_context
from typing import Any

import click

CERTIFY = (sys.executable, "-m", "certify")
STANDALONE = (sys.executable, "-I", "-S", "scripts/check_standalone.py")


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float  # of processor time, for the whole process
    megabytes: float


def use_one_core() -> None:
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", RAYON_NUM_THREADS="1")
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def measure(*command: object, repeats: int = 1, expect: int = 0) -> Cost:
    """The median run."""
    return sorted(_run([str(word) for word in command], expect) for _ in range(repeats))[repeats // 2]


def _run(command: list[str], expect: int) -> Cost:
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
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
