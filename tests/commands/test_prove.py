import json
from dataclasses import FrozenInstanceError
from fractions import Fraction

import pytest
from support import RHO, both

import certify
from certify.search.lower_bound import one_capacity


def test_the_whole_theorem(cli, tmp_path):
    outcome = cli("prove", "--json", "--jobs", 1, "--out", tmp_path / "theorem.json")
    assert (outcome.code, outcome.err) == (0, "")
    assert [outcome.json[key] for key in ("proved", "refuted", "undecided")] == [[[2, None]], [], []]
    document = json.loads((tmp_path / "theorem.json").read_bytes())
    assert (document["rule"], document["capacities"][-1]["C"]) == ("monotone", 974)
    assert [path.name for path in tmp_path.iterdir()] == ["theorem.json"]


@pytest.mark.parametrize("solver", ["newton", "clarabel"])
@pytest.mark.parametrize("rule", ["monotone", "chord"])
@pytest.mark.parametrize(
    ("valuations", "target"), [("mhr", "0.975"), ("uniform", "0.985"), ("alpha=1/2", "0.96")]
)
def test_every_solver_rule_and_class(solver, rule, valuations, target):
    for explicit in (False, True):
        result = certify.prove(target, 12, valuations=valuations, solver=solver, rule=rule, explicit=explicit)
        document = json.loads(result.certificates[0].data)
        assert (result.proved, document["rule"], document["provenance"]) == (
            ((12, 12),),
            rule,
            {"solver": solver},
        )
        assert all(("s" in line) == explicit for line in document["capacities"][0]["lines"])
        assert both(document) == 0


def test_a_target_that_holds_in_part(cli, tmp_path):
    out = tmp_path / "t.json"
    out.write_text("an earlier certificate")
    outcome = cli("prove", "--target", "98%", "--capacity", "2..130", "--out", out, "-j1", "--verbose")
    assert outcome.code == 1
    assert "Yes for C = 2 to 5 No for C = 6 to 122 Yes for C = 123 to 130" in outcome.text
    assert "proved for C = 2..5 and for C = 123..130; refuted for C = 6..122" in outcome.text
    assert "at C = 22, no static price earns more than 0.975538278" in outcome.out
    assert out.read_text() == "an earlier certificate"
    beside = sorted(path for path in tmp_path.iterdir() if path != out)
    assert [path.name for path in beside] == ["t.C123-130.json", "t.C2-5.json", "t.counterexample.json"]
    assert [both(path.read_bytes()) for path in beside] == [0, 0, 0]
    assert cli("verify", beside[2], "--at-least", "0.5").code == 1


@pytest.mark.parametrize("distance", [6, 9, 13, 40])
def test_targets_on_either_side_of_the_constant(distance):
    below, above = (certify.prove(RHO[22] + sign * Fraction(1, 10**distance), 22) for sign in (-1, 1))
    assert below.verified
    assert any("chord rule" in premise for premise in below.certificates[0].report.premises) or distance == 6
    assert (above.refuted, above.exit_code, bool(above)) == (((22, 22),), 1, False)
    assert RHO[22] - Fraction(1, 10**42) < above.counterexample.ratio < above.target


def test_a_target_too_near_to_call(cli):
    outcome = cli("prove", "--target", RHO[22], "--capacity", "21..23", "--precision", 30, "--json")
    assert outcome.code == 3
    assert [outcome.json[key] for key in ("proved", "refuted", "undecided")] == [
        [[21, 21], [23, 23]],
        [],
        [[22, 22]],
    ]


def test_the_monotone_rule_gives_up_rather_than_refine_for_ever(monkeypatch):
    monkeypatch.setattr(one_capacity, "MOST_CELLS", one_capacity.CHEAP_CELLS)
    result = certify.prove("0.975538277", 22, rule="monotone")
    assert result.undecided == ((22, 22),)
    assert "0.9755382776" in result.reasons[0]
    assert "--rule chord" in result.reasons[0]


@pytest.mark.parametrize("target", ["0.9999", "0." + "9" * 400])
def test_under_the_lemmas_a_hopeless_target_is_refuted_at_once(target):
    result = certify.prove(target, rule="chord")
    assert (result.refuted, result.undecided, result.exit_code) == (((22, 22),), ((2, 21), (23, None)), 1)


@pytest.mark.parametrize("target", ["0." + "0" * 400 + "1", "0.5", "15/19", "0.81"])
def test_easy_targets(target):
    assert certify.prove(target).proved == ((2, None),)


def test_a_long_range_is_served_by_the_tail():
    result = certify.prove("0.85", "2..1000000000")
    assert result.proved == ((2, 10**9),)
    assert result.certificates[0].report.guarantee.capacities == (2, None)


def test_regular_valuations():
    assert certify.prove("15/19", valuations="regular").verified
    result = certify.prove("0.8", valuations="regular")  # G(2) = 4/5 exactly
    assert (result.proved, result.refuted) == (((2, 2), (5, None)), ((3, 4),))
    assert 0 < result.counterexample.ratio - Fraction(15, 19) < 1e-9
    assert both(result.counterexample.certificate.data) == 0


@pytest.mark.parametrize("alpha", ["1/100", "1/10", "1/2", "2", "10"])
@pytest.mark.parametrize("capacity", [2, 40, 400])
def test_counterexamples_across_the_range_of_alpha(alpha, capacity):
    result = certify.prove("0.9995", capacity, valuations=f"alpha={alpha}")
    assert result.refuted == ((capacity, capacity),)
    assert both(result.counterexample.certificate.data) == 0


def test_a_search_that_lies_is_never_believed(monkeypatch, tmp_path):
    honest = one_capacity.entry_json
    monkeypatch.setattr(one_capacity, "entry_json", lambda entry: {**honest(entry), "start": "1000"})
    result = certify.prove("0.97", "2..3", out=tmp_path / "out.json")
    assert (result.proved, result.undecided, result.exit_code) == ((), ((2, 3),), 3)
    assert list(tmp_path.iterdir()) == []


def test_the_api_is_quiet_and_its_results_are_frozen(capsys):
    result = certify.prove(0.9755, range(21, 23))
    assert (result.target, result.proved) == (Fraction("0.9755"), ((21, 22),))
    assert capsys.readouterr() == ("", "")
    with pytest.raises(FrozenInstanceError):
        result.proved = ()
