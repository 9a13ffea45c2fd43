import csv
import json
import tracemalloc
from fractions import Fraction

import pytest
from support import CERTIFICATES, DATA, RHO, both

import certify
from certify.paper import TABLE_5


def read_bounds(path):
    return {int(row["C"]): Fraction(row["bound"]) for row in csv.DictReader(path.read_text().splitlines())}


PRINTED = read_bounds(DATA / "table5.csv")


@pytest.mark.parametrize(("solver", "capacity"), [("clarabel", 3), ("newton", 22)])
def test_a_row_of_table_5(solver, capacity):
    [row] = certify.rerun(capacity, solver=solver).rows
    assert (row.intervals, row.printed) == (12_000, PRINTED[capacity])
    assert abs(row.bound - row.printed) < Fraction(3, 10**6)


def test_the_printed_table_is_copied_rightly():
    assert {capacity: Fraction(text) for capacity, text in TABLE_5.items()} == PRINTED


def test_the_stored_run_reproduces_table_5_and_lemma_9():
    stored = read_bounds(CERTIFICATES / "rerun.csv")
    assert list(stored) == list(range(2, 975))
    assert max(abs(stored[capacity] - printed) for capacity, printed in PRINTED.items()) < Fraction(3, 10**6)
    assert min(stored.values()) == stored[22] >= Fraction("0.975501")
    assert abs(certify.rerun(974, solver="newton").bound - stored[974]) < Fraction(1, 10**7)


@pytest.mark.parametrize("capacity", [2, 101])
def test_the_solvers_agree(capacity):
    bounds = [
        certify.rerun(capacity, intervals=100, solver=solver).bound for solver in ("newton", "clarabel")
    ]
    assert abs(bounds[0] - bounds[1]) < Fraction(1, 10**5)


@pytest.mark.parametrize("flags", [(), ("--explicit",)])
def test_its_certificate_and_csv(cli, tmp_path, flags):
    out, table = tmp_path / "grid.json", tmp_path / "grid.csv"
    arguments = ("--capacity", "2..3", "--intervals", 1_100, "--solver", "newton", "-j1", "--json", *flags)
    outcome = cli("rerun", *arguments, "--out", out, "--csv", table)
    document = json.loads(out.read_bytes())
    assert both(document) == 0
    assert document["claim"] == {"bound": outcome.json["bound"], "from": 2, "to": 3}
    assert [len(entry["lines"]) for entry in document["capacities"]] == [1_100, 1_100]
    assert table.read_text().startswith("C,bound,")
    assert read_bounds(table) == {entry["C"]: Fraction(entry["bound"]) for entry in document["capacities"]}
    assert outcome.json["rows"][0]["printed"] is None  # another grid than the paper's


def test_a_target_that_leaves_no_cells(tmp_path):
    result = certify.rerun("2..3", "0.5", solver="newton", out=tmp_path / "out.json")
    assert [(row.bound, row.intervals) for row in result.rows] == [(Fraction(1, 2), 0)] * 2
    assert certify.verify(tmp_path / "out.json")


@pytest.mark.parametrize("intervals", [1, 2, 7])
def test_a_coarse_grid_gives_a_weak_but_true_bound(intervals):
    assert 0 < certify.rerun(22, intervals=intervals, solver="newton").bound < RHO[22]


def test_memory_does_not_grow_with_the_grid(tmp_path):
    peaks = []
    for intervals in (10, 2_000, 5_000):  # the first only loads the modules
        tracemalloc.start()
        certify.rerun(2, intervals=intervals, solver="newton", out=tmp_path / "out.json")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.3 * peaks[1]
