"""Workers that cannot do the work: each cause gets one line, and nothing hangs."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from distributed import LocalCluster
from support import ROOT

import certify
from certify.errors import InputError, UndecidedError
from certify.jobs import cluster as cluster_module
from certify.jobs.workers import Workers

pytestmark = pytest.mark.subprocess

# Run by each worker as it starts, to stand for what is installed on its machine.
ABSENT = "import sys; sys.modules['certify'] = None"
OTHER = "import certify; certify.__version__ = '0.0.7'"
UNNUMBERED = "import sys, certify; del certify.__version__; sys.modules['certify.jobs'] = None"
NO_FLINT = "import sys; sys.modules['flint'] = None"


def local_cluster(workers, **options):
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        silence_logs=100,
        **options,
    )


@contextmanager
def worker_with(setup, address):
    serve = f"""{setup}
import asyncio, distributed
async def serve():
    options = dict(host="127.0.0.1", dashboard_address="127.0.0.1:0", nthreads=1)
    async with distributed.Worker({address!r}, **options) as worker:
        print(flush=True)
        await worker.finished()
asyncio.run(serve())"""
    command = [sys.executable, "-c", serve]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            assert process.stdout.readline()
            yield process
        finally:
            process.kill()


@pytest.fixture
def cluster():
    with local_cluster(0) as empty:
        yield empty


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(cluster_module, "WORKER_SECONDS", 0.2)
    monkeypatch.setattr(cluster_module, "POLL_SECONDS", 0.05)


def test_a_scheduler_with_no_workers(cluster, impatient, cli):
    result = cli("sharp", "--capacity", "2..3", "--scheduler", cluster.scheduler_address)
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert f"{cluster.scheduler_address} has no workers" in result.err


@pytest.mark.parametrize(
    ("setup", "cause"),
    [
        (ABSENT, "lacks the package certify"),
        (OTHER, "has another version of certify, 0.0.7"),
        (UNNUMBERED, "has another version of certify, too old"),
        (NO_FLINT, "cannot import certify or what it needs .*flint"),
    ],
    ids=["absent", "other", "unnumbered", "no flint"],
)
def test_an_unfit_worker_is_named_and_survives_even_if_it_joins_late(setup, cause, cluster):
    address = cluster.scheduler_address
    with cluster_module.dask_cluster(address) as pool, worker_with(setup, address) as worker:
        with pytest.raises(InputError, match=cause):
            pool.result(pool.submit(os.getpid))
        with pytest.raises(InputError, match=f"worker (tcp://127.0.0.1:[0-9]+ )?{cause}") as refusal:
            certify.sharp("2..3", scheduler=address)
        assert worker.poll() is None
    assert "\n" not in str(refusal.value)
    assert setup == NO_FLINT or "the worker tcp://127.0.0.1:" in str(refusal.value)
    assert certify.__version__ in str(refusal.value)


def test_a_cluster_that_loses_every_worker(cluster, impatient):
    with (
        worker_with("", cluster.scheduler_address),
        pytest.raises(UndecidedError, match=r"lost all its workers.*resume"),
    ):
        list(Workers(scheduler=cluster.scheduler_address).map(os._exit, [1], 1))


def test_a_scheduler_that_goes_away(cluster):
    with (
        pytest.raises(UndecidedError, match=r"is gone.*resume"),
        cluster_module.dask_cluster(cluster.scheduler_address) as pool,
    ):
        future = pool.submit(os.getpid)
        cluster.close()
        pool.result(future)


def test_workers_in_this_process_get_their_turn_at_arb():
    with local_cluster(2, processes=False, protocol="tcp://") as threads:
        remote = certify.sharp("2..4", scheduler=threads.scheduler_address)
    assert remote == certify.sharp("2..4")


def test_a_failing_sweep_leaves_another_threads_workers_alone():
    failing, other = (Workers(2).map(int, items, 2) for items in ("1x", "1" * 100))
    with ThreadPoolExecutor(1) as thread:
        assert next(failing) == thread.submit(next, other).result() == 1
        with pytest.raises(ValueError, match="invalid literal"):
            next(failing)
        assert thread.submit(sum, other).result() == 99


def run_script(method, guard, folder):
    script = folder / "script.py"
    script.write_text(f"""import multiprocessing, certify
multiprocessing.set_start_method({method!r}, force=True)
if {guard}:
    try:
        print(certify.rerun("2..3", intervals=5, solver="newton", jobs=2) is not None)
    except certify.UndecidedError as error:
        print(error)
""")
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    return subprocess.run(
        [sys.executable, script], env=environment, capture_output=True, text=True, timeout=120
    )


@pytest.mark.parametrize("method", ["spawn", "forkserver"])
def test_a_script_without_a_main_guard_is_told_so(method, tmp_path):
    (line,) = (result := run_script(method, "True", tmp_path)).stdout.splitlines()
    assert f"under the {method} start method" in line
    assert 'if __name__ == "__main__":' in line
    assert "resume" not in line
    assert method == "forkserver" or result.stderr == ""  # a newer Python's fork server prints its own
    assert run_script(method, "__name__ == '__main__'", tmp_path).stdout == "True\n"
