"""BLAS has one thread in every job and during an audit, and the caller's setting comes back."""

import subprocess
import sys

import pytest
import scipy.linalg  # noqa: F401  (loads both copies of BLAS)
from threadpoolctl import threadpool_info, threadpool_limits

import certify
from certify.jobs.threads import one_blas_thread
from certify.jobs.workers import Workers


def blas_threads(_=None):
    # SCS, which CVXPY loads, brings a BLAS that was built without threads.
    libraries = [library for library in threadpool_info() if library.get("threading_layer") != "disabled"]
    return {library["num_threads"] for library in libraries if library["user_api"] == "blas"}


@pytest.fixture(autouse=True)
def three_threads():
    with threadpool_limits(3, "blas"):
        yield


@pytest.mark.parametrize("jobs", [1, 2])
def test_every_job_has_one_thread(jobs):
    assert list(Workers(jobs).map(blas_threads, range(3), 3)) == [{1}] * 3
    assert blas_threads() == {3}


def test_an_audit_has_one_thread():
    seen = []
    certify.audit("g.exact", progress=lambda *_: seen.append(blas_threads()))
    assert seen
    assert all(threads == {1} for threads in seen)
    assert blas_threads() == {3}


def test_the_setting_comes_back_after_a_failure():
    with pytest.raises(ZeroDivisionError):
        list(Workers().map((1).__truediv__, [0], 1))
    assert blas_threads() == {3}


def test_calls_that_overlap_keep_the_limit_until_the_last_one_ends():
    first, second = one_blas_thread(), one_blas_thread()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert blas_threads() == {1}
    second.__exit__(None, None, None)
    assert blas_threads() == {3}


LATE_IMPORT = """
import sys
from certify.jobs.workers import Workers

def job(_):
    import numpy, threadpoolctl
    return threadpoolctl.threadpool_info()[0]["num_threads"]

if __name__ == "__main__":
    print(*Workers(1).map(abs, [-1], 1), "threadpoolctl" in sys.modules, *Workers(2).map(job, range(2), 2))
"""


def test_a_worker_limits_a_blas_that_it_loads_late_and_light_work_loads_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    script = tmp_path / "late.py"
    script.write_text(LATE_IMPORT)
    assert subprocess.check_output([sys.executable, script], text=True).split() == ["1", "False", "1", "1"]
