"""Calls from several threads, and the caller's own precision."""

import multiprocessing
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import mpmath
import pytest
from flint import ctx
from support import ROOT

import certify
from certify.precision import give_way, giving_way, isolated

PATIENCE = 60
CALLS = [
    lambda: certify.sharp(5, digits=100).lower_certificate.data,
    lambda: certify.verify("bundled:c2-uniform-from-zero", "bundled:c2-mhr-9906"),
    lambda: certify.show("bundled:mhr-c2-sharp-lower").steps,
    lambda: certify.prove("0.97", "2..6").certificates,
    lambda: certify.prove("0.98", "4..8", rule="blocks"),
    lambda: certify.prove_two_unit("0.99", "from-zero").certificate,
    lambda: certify.rerun("2..3", intervals=20, solver="newton").rows,
    lambda: certify.price(ROOT / "examples" / "spare-parts.toml").certificate,
]


def settings():
    return ctx.prec, ctx.cap, mpmath.mp.prec


@pytest.fixture
def odd_precision():
    before = settings()
    ctx.prec, ctx.cap, mpmath.mp.prec = 7, 1, 11
    yield settings()
    ctx.prec, ctx.cap, mpmath.mp.prec = before


@pytest.fixture(scope="module")
def alone():
    return [call() for call in CALLS]


def test_threads_get_what_they_get_alone_whatever_the_callers_precision(alone, odd_precision):
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(len(CALLS)) as pool:
            together = list(pool.map(lambda call: call(), CALLS))
    finally:
        sys.setswitchinterval(interval)
    assert together == alone
    assert settings() == odd_precision


def test_a_call_that_fails_puts_the_precision_back(odd_precision):
    @isolated
    def fails():
        ctx.prec = mpmath.mp.prec = 300
        assert isolated(settings)() == (53, 10, 53)
        with giving_way():
            assert settings() == odd_precision
        assert settings() == (300, 10, 300)
        raise KeyError

    with pytest.raises(KeyError):
        fails()
    assert settings() == odd_precision


def test_a_progress_callback_may_wait_for_another_threads_call():
    verdicts = []
    with ThreadPoolExecutor(1) as pool:

        def progress(done, total):
            verdicts.append(bool(pool.submit(certify.verify, "bundled:c2-mhr-9906").result(PATIENCE)))

        assert certify.prove("0.97", "2..3", progress=progress)
    assert verdicts and all(verdicts)


def test_a_long_call_gives_way_to_one_that_waits():
    started, served = threading.Event(), threading.Event()

    @isolated
    def long():
        started.set()
        deadline = time.monotonic() + PATIENCE
        while not served.wait(0.001) and time.monotonic() < deadline:
            give_way()
        return served.is_set()

    with ThreadPoolExecutor(1) as pool:
        outcome = pool.submit(long)
        started.wait(PATIENCE)
        isolated(served.set)()
    assert outcome.result()


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_a_child_forked_during_another_threads_call_is_free_to_call():
    inside, finish, before = threading.Event(), threading.Event(), settings()

    @isolated
    def hold():
        ctx.prec = 999
        inside.set()
        finish.wait(PATIENCE)

    def child():
        sys.exit(0 if settings() == before and certify.verify("bundled:c2-mhr-9906") else 1)

    holder = threading.Thread(target=hold)
    holder.start()
    inside.wait(PATIENCE)
    process = multiprocessing.get_context("fork").Process(target=child, daemon=True)
    process.start()
    process.join(PATIENCE)
    finish.set()
    holder.join()
    assert process.exitcode == 0
