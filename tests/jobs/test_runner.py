"""Jobs on other processes, and runs that are cut short."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest
from distributed import LocalCluster
from support import ROOT

import certify
from certify.search.blocks import walk
from certify.search.lower_bound import grid, one_capacity

JOBS = {
    "prove": lambda out, **where: certify.prove("0.975", "2..140", out=out, **where),
    "blocks": lambda out, **where: certify.prove("0.98", rule="blocks", out=out, **where),
    "fixed": lambda out, **where: certify.prove("0.95", "2..40", benchmark="fixed-service", out=out, **where),
    "clarabel": lambda out, **where: certify.prove("0.97", "2..6", solver="clarabel", out=out, **where),
    "rerun": lambda out, **where: certify.rerun("2..30", intervals=60, solver="newton", out=out, **where),
    "sharp": lambda out, **where: certify.sharp("2..90", out=out.parent, **where),
}


def written(name, folder, **where):
    folder.mkdir(exist_ok=True)
    JOBS[name](folder / "out.json", **where)
    return {path.name: path.read_bytes() for path in folder.iterdir()}


class StopError(Exception):
    pass


def interrupted(name, folder, after):
    """Returns the journal that is left."""

    def progress(done, total):
        if done == after:
            raise StopError

    with pytest.raises(StopError):
        written(name, folder, progress=progress)
    [journal] = folder.iterdir()
    return journal


@pytest.mark.parametrize("name", JOBS)
def test_the_output_does_not_depend_on_the_number_of_jobs(name, tmp_path):
    assert written(name, tmp_path / "one") == written(name, tmp_path / "three", jobs=3)


@pytest.mark.parametrize(
    ("name", "module", "search", "after", "searches"),
    [
        ("prove", one_capacity, "_cover", 100, 39),
        ("blocks", walk, "_next_block", 3, 2),
        ("fixed", walk, "_next_block", 2, 7),
        ("sharp", one_capacity, "_cover", 60, 28),
        ("rerun", grid, "_solve", 4, 25),
    ],
)
def test_resuming_searches_only_what_is_missing(name, module, search, after, searches, tmp_path, monkeypatch):
    expected = written(name, tmp_path / "whole")
    interrupted(name, tmp_path / "parts", after)
    calls, real = [], getattr(module, search)
    monkeypatch.setattr(module, search, lambda *arguments: calls.append(1) or real(*arguments))
    assert written(name, tmp_path / "parts") == expected
    assert len(calls) == searches


def test_a_damaged_journal_is_not_believed(tmp_path):
    expected = written("prove", tmp_path / "whole")
    journal = interrupted("prove", tmp_path / "parts", 50)
    records = dict(line.split("\t") for line in journal.read_text().split("\n") if line)
    forged = json.loads(records["22"])
    forged["entries"][0]["lines"].pop()
    other_system = certify.prove("0.99", 9, valuations="alpha=1/2").counterexample.certificate.data
    records |= {
        "22": json.dumps(forged),
        "3": records["4"],
        "5": "[1]",
        "6": '{"rule": "monotone", "entries": []}',
        "7": '{"system": {}}',
        "8": "[" * 5_000,
        "9": json.dumps({"system": json.loads(other_system)}),  # valid, but of a wider class
        "51": records["50"][:40],
    }
    journal.write_bytes(b"\xff\x00junk\n" + "\n".join(map("\t".join, records.items())).encode())
    assert written("prove", tmp_path / "parts") == expected


def test_a_damaged_block_journal_is_not_believed(tmp_path):
    expected = written("blocks", tmp_path / "whole")
    journal = interrupted("blocks", tmp_path / "parts", 3)
    text = journal.read_text().replace('"g":"1', '"g":"9').replace('"to":2,', '"to":null,')
    journal.write_text(text.replace('"from":64', '"from":65').replace('[{"from":8', '[7,{"from":8'))
    assert written("blocks", tmp_path / "parts") == expected


def test_a_damaged_grid_journal_is_not_believed(tmp_path):
    expected = written("rerun", tmp_path / "whole")
    journal = interrupted("rerun", tmp_path / "parts", 4)
    journal.write_text(journal.read_text().replace("[[-", "[[", 2).replace("]]", "],[1]]"))
    assert written("rerun", tmp_path / "parts") == expected


def test_leftovers_of_other_settings_are_left_alone(tmp_path):
    journal = interrupted("prove", tmp_path, 50)
    before = journal.read_bytes()
    result = certify.prove("0.97", "2..30", out=tmp_path / "out.json")
    assert result.certificates[0].data == certify.prove("0.97", "2..30").certificates[0].data
    assert journal.read_bytes() == before


def wait_until(condition):
    deadline = time.monotonic() + 60  # only so that a fault cannot hang the suite
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def living_members(group):
    listing = subprocess.run(["ps", "-A", "-o", "pgid=,pid=,stat="], capture_output=True, text=True).stdout
    rows = [line.split() for line in listing.splitlines()]
    return [int(pid) for pgid, pid, state in rows if int(pgid) == group and not state.startswith("Z")]


@pytest.mark.parametrize(
    ("stop", "code"),
    [
        (lambda pid: os.killpg(pid, signal.SIGINT), 130),
        (lambda pid: os.kill(pid, signal.SIGTERM), 130),
        (lambda pid: os.kill(pid, signal.SIGKILL), -signal.SIGKILL),
        (lambda pid: os.kill(max(set(living_members(pid)) - {pid}), signal.SIGKILL), 3),
    ],
    ids=["ctrl-c", "terminated", "killed", "worker killed"],
)
def test_a_stopped_run_leaves_the_old_file_and_no_worker(stop, code, tmp_path):
    out = tmp_path / "out.json"
    out.write_text("an earlier certificate")
    command = [sys.executable, "-m", "certify", "prove", "--target", "0.99", "--jobs", "2", "--out", out]
    process = subprocess.Popen(
        command,
        cwd=ROOT,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A suite started in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        wait_until(lambda: any(path.stat().st_size for path in tmp_path.glob("*.progress")))
        stop(process.pid)
        complaint = process.communicate(timeout=60)[1]
        wait_until(lambda: not living_members(process.pid))
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    assert process.returncode == code
    assert len(complaint.splitlines()) <= 1
    assert out.read_text() == "an earlier certificate"
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [".json", ".progress"]


def test_a_dask_cluster_that_loses_a_worker(tmp_path):
    with LocalCluster(
        n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0", silence_logs=100
    ) as cluster:
        victim, killed = next(iter(cluster.workers.values())).pid, []

        def kill_midway(done, total):
            if done == 1:
                os.kill(victim, signal.SIGKILL)
                killed.append(victim)

        for name in ("rerun", "prove", "sharp", "blocks", "fixed"):
            progress = kill_midway if name == "rerun" else None
            remote = written(
                name, tmp_path / f"{name}-remote", scheduler=cluster.scheduler_address, progress=progress
            )
            assert remote == written(name, tmp_path / f"{name}-local")
    assert killed == [victim]
