import json
from fractions import Fraction

import pytest
from support import RHO, both, service

import certify
from certify.check.verdict import Limits
from certify.search.block_bound.dynamic import cover, one_capacity

DYNAMIC = ("prove", "--benchmark", "dynamic", "--jobs", 1)


def prove(*arguments, **options):
    return certify.prove(*arguments, benchmark="dynamic", **options)


@pytest.fixture
def coarse(monkeypatch):
    """The search gives up sooner, and accepts less."""
    monkeypatch.setattr(cover, "REFINEMENTS", (1,))
    monkeypatch.setattr(cover, "BOUND_UNIT", 100)


def test_proved(cli, tmp_path):
    out = tmp_path / "x.json"
    outcome = cli(*DYNAMIC, "--capacity", 3, "--target", "0.94", "--out", out)
    assert outcome.code == 0
    assert "94% of the best fully dynamic revenue" in outcome.text
    assert "Yes for C = 3 " in outcome.text
    assert list(tmp_path.iterdir()) == [out]
    assert cli("verify", out, "--benchmark", "dynamic", "--at-least", "0.94", "--capacity", 3).code == 0
    assert both(out.read_bytes()) == 0


def test_refuted_by_fixed_service_times(cli, tmp_path):
    outcome = cli(*DYNAMIC, "--capacity", 3, "--target", "0.98", "--out", tmp_path / "x.json", "--json")
    assert (outcome.code, outcome.json["refuted"], outcome.json["benchmark"]) == (1, [[3, 3]], "dynamic")
    (file,) = tmp_path.iterdir()
    assert file.name == "x.counterexample.json"
    assert json.loads(file.read_bytes())["benchmark"] == "fixed-service"
    assert Fraction("0.9738") < Fraction(outcome.json["counterexample"]["ratio_at_most"]) < Fraction("0.98")


def test_undecided_gives_both_sides(cli, tmp_path, coarse):
    outcome = cli(*DYNAMIC, "--capacity", 3, "--target", "0.955", "--out", tmp_path / "x.json", "--json")
    assert (outcome.code, outcome.json["undecided"], outcome.json["proved"]) == (3, [[3, 3]], [])
    assert outcome.json["counterexample"] is None
    assert sorted(file.name for file in tmp_path.iterdir()) == ["x.lower-C3-3.json", "x.upper-C3-3.json"]
    (gap,), (reason,) = outcome.json["gaps"], outcome.json["reasons"]
    lower, upper = (
        json.loads((tmp_path / f"x.{side}-C3-3.json").read_bytes()) for side in ("lower", "upper")
    )
    assert Fraction("0.93") <= Fraction(gap["lower"]) < Fraction("0.955") < Fraction(gap["upper"])
    assert gap["lower"] == lower["claim"]["bound"] and f"at least {gap['lower']} " in reason
    assert Fraction(gap["upper"]) == pytest.approx(Fraction(upper["claim"]["bound"]), abs=1e-9)
    assert (gap["upper"], reason.split()[-1]) == ("0.973849228", "0.97385")
    assert cli("verify", tmp_path).code == 0


def test_past_the_search_a_gap_still_has_both_sides():
    result = prove("0.98", "974..980")
    (gap,) = result.gaps
    assert (result.exit_code, result.undecided) == (3, ((974, 980),))
    assert Fraction("0.974") < gap.lower <= service(974, Fraction(974))
    assert gap.upper.capacity == 974 and Fraction("0.9859") < gap.upper.ratio < Fraction("0.98615") < RHO[974]


def test_the_closed_form_refutes_at_any_capacity(cli):
    outcome = cli(*DYNAMIC, "--capacity", 20, "--target", "0.962", "--json")
    assert (outcome.code, outcome.json["refuted"]) == (1, [[20, 20]])


def test_both_kinds_of_counterexample_refute_whole_ranges(tmp_path):
    result = prove("0.976", "3..", out=tmp_path / "x.json")
    [(first, last)], [undecided], [(tail, _)] = result.refuted, result.undecided, result.proved
    assert (result.exit_code, first, result.counterexample.capacity) == (1, 3, 14)
    assert certify.prove("0.976", last + 1, benchmark="fixed-service")
    assert undecided == (last + 1, tail - 1) and "not tried" in result.reasons[0]
    refuted = ["C3-3", "C4-4", "C5-5", "C6-6", "C7-13", "C14-35", f"C36-{last}"]
    labels = [*(f"refuted-{label}" for label in refuted), "counterexample", f"C{tail}-on"]
    assert {file.name for file in tmp_path.iterdir()} == {f"x.{label}.json" for label in labels}


def test_past_the_limits_the_hardest_capacity_may_still_answer(coarse):
    result = prove("0.96")
    assert (result.exit_code, result.undecided[0].first, result.gaps[0].capacities) == (3, 2, (9, 9))
    assert result.undecided[0].last + 1 == result.proved[0].first
    with pytest.raises(certify.InputError, match="--max-work"):
        prove("0.85", limits=Limits(max_work=2_000_000))


@pytest.mark.parametrize(
    ("limit", "flag"),
    [
        (Limits(max_work=500_000), "--max-work"),
        (Limits(max_capacity=40), "--max-capacity"),
        (Limits(max_block_capacity=100), "--max-block-capacity"),
    ],
)
def test_limits_refuse_before_any_search(limit, flag, monkeypatch):
    monkeypatch.setattr(one_capacity, "cover", None)
    with pytest.raises(certify.InputError, match=flag):
        prove(capacity="30..", limits=limit)


def test_the_default_target_and_its_tail(cli):
    outcome = cli(*DYNAMIC, "--capacity", "117..", "--json")
    assert (outcome.code, outcome.json["target"], outcome.json["proved"]) == (0, "0.93", [[117, None]])
    assert outcome.json["certificates"][0]["counts"]["blocks"] == 2


@pytest.mark.subprocess
def test_workers_and_resuming_change_no_byte(tmp_path, monkeypatch):
    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    out, searched, search = tmp_path / "x.json", [], one_capacity.cover
    expected = prove("0.8", jobs=2).certificates[0].data
    with pytest.raises(KeyboardInterrupt):
        prove("0.8", out=out, progress=interrupt)
    monkeypatch.setattr(one_capacity, "cover", lambda *task: searched.append(task[0]) or search(*task))
    assert prove("0.8", out=out)
    assert (searched[0], out.read_bytes(), list(tmp_path.iterdir())) == (5, expected, [out])


def test_regular_valuations_are_theorem_1():
    result = prove("15/19", valuations="regular")
    assert result and result.benchmark == "dynamic"
    assert certify.verify(result, benchmark="dynamic", at_least="15/19", capacity="2..")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--valuations", "uniform"), "mhr or regular valuations, not uniform"),
        (("--valuations", "alpha=0.5"), "regular covers them"),
        (("--solver", "clarabel"), "--solver clarabel"),
        (("--rule", "chord"), "--rule chord"),
        (("--explicit",), "--explicit"),
        (("--two-unit-uniform", "any"), "--benchmark"),
    ],
)
def test_what_does_not_go_with_the_benchmark(cli, options, message):
    outcome = cli(*DYNAMIC, *options)
    assert outcome.code == 2
    assert message in outcome.err
