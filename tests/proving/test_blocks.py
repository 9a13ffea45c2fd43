"""`prove` and `sharp` by blocks, and when each turns to them."""

import json
import random
from fractions import Fraction

import pytest
from support import CERTIFICATES, RHO, arb_outcome, both

import certify
from certify.exact import exact_text
from certify.search.blocks import walk


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_the_stored_theorem_is_what_the_search_finds():
    stored = json.loads((CERTIFICATES / "mhr-9755-blocks.json").read_bytes())
    found = json.loads(certify.prove(rule="blocks").certificates[0].data)
    assert found["claim"] == stored["claim"] == {"bound": "0.9755", "from": 2, "to": None}
    assert len(found["blocks"]) < 80


def test_a_target_past_the_lemmas_is_decided_in_pieces(cli, tmp_path):
    outcome = cli("prove", "--target", "0.995", "--out", tmp_path / "t.json", "--json", "-j1")
    assert outcome.code == 1
    answer = [outcome.json[key] for key in ("proved", "refuted", "undecided", "rule")]
    assert answer == [[[9016, None]], [[2, 9015]], [], "blocks"]
    assert names(tmp_path) == ["t.C9016-on.json", "t.counterexample.json", "t.refuted-C2-9015.json"]
    assert [both(path.read_bytes()) for path in tmp_path.iterdir()] == [0, 0, 0]
    assert outcome.json["counterexample"]["certificate"]["kind"] == "system"
    assert cli("verify", tmp_path / "t.refuted-C2-9015.json", "--at-least", "0.5").code == 1


@pytest.mark.parametrize(("target", "threshold"), [("0.999", 382_451), ("0.9999", 51_487_452)])
def test_the_reference_thresholds(target, threshold):
    result = certify.prove(target, (threshold - 1, threshold), rule="blocks")
    assert (result.refuted, result.proved) == (
        ((threshold - 1,) * 2,),
        ((threshold,) * 2,),
    )
    worst = result.counterexample
    assert (worst.capacity, worst.certificate.report.kind) == (threshold - 1, "block-refutation")
    assert worst.ratio <= Fraction(target)


@pytest.mark.parametrize("seed", range(12))
def test_blocks_and_the_lemmas_agree(seed):
    generator = random.Random(seed)
    valuations = generator.choice(
        ["mhr", "mhr", "uniform", "alpha=1/2", "alpha=0.05", "alpha=1.1", "alpha=5"]
    )
    first = generator.choice([2, 3, 10, 60])
    last = first + generator.randint(1, 12)
    target = round(certify.sharp(generator.randint(first, last), 5, valuations=valuations).lower, 5)
    by_blocks, by_lemmas = (
        certify.prove(target, (first, last), valuations=valuations, rule=rule) for rule in ("blocks", "chord")
    )
    assert (by_blocks.proved, by_blocks.refuted) == (by_lemmas.proved, by_lemmas.refuted)
    assert not by_blocks.undecided and not by_lemmas.undecided
    assert {both(one.data) for one in (*by_blocks.certificates, *by_blocks.refutations)} == {0}


def test_precision_rises_near_the_constant():
    below, above = (RHO[22] + side * Fraction(1, 10**38) for side in (-1, 1))
    assert certify.prove(below, "21..23", rule="blocks").proved == ((21, 23),)
    result = certify.prove(above, "21..23", rule="blocks")
    assert (result.proved, result.refuted) == (((21, 21), (23, 23)), ((22, 22),))
    result = certify.prove(above, "21..23", rule="blocks", precision=20)
    assert (result.undecided, result.exit_code) == (((22, 22),), 3)
    assert "20 digits" in result.reasons[0]


def test_nothing_is_refuted_without_a_verdict(monkeypatch):
    honest = walk.refuting_block
    monkeypatch.setattr(walk, "refuting_block", lambda *given: {**honest(*given), "g": "99"})
    result = certify.prove("0.99", "20..63", rule="blocks", precision=12)
    assert (result.refuted, result.undecided, result.exit_code) == ((), ((20, 63),), 3)


def test_capacities_past_the_limit_are_left_undecided():
    result = certify.prove("0.999", limits=certify.Limits(max_block_capacity=500))
    assert (result.refuted, result.undecided, result.exit_code) == (((2, 500),), ((501, None),), 1)
    assert "--max-block-capacity" in result.reasons[0]


@pytest.mark.parametrize(
    ("arguments", "rule", "kind"),
    [
        ("--capacity 2..30", "lemmas", "lower-bound"),
        ("--capacity 2..30 --rule blocks", "blocks", "block-bound"),
        ("--target 0.9", "lemmas", "lower-bound"),
        ("--capacity 2..900 --max-work 100000 --out TMP/t.json", "blocks", "block-bound"),
        ("--capacity 1404.. --target 0.99", "blocks", "block-bound"),
        ("--capacity 20001 --target 0.99", "blocks", "block-bound"),
        ("--capacity 20001 --target 0.99 --out TMP/t.json", "lemmas", "lower-bound"),
        ("--capacity 20001 --target 0.99 --explicit", "lemmas", "lower-bound"),
        ("--capacity 20001 --target 0.99 --valuations regular", "lemmas", "lower-bound"),
    ],
)
def test_the_choice_of_rule(arguments, rule, kind, cli, tmp_path):
    words = [word.replace("TMP", str(tmp_path)) for word in arguments.split()]
    answer = cli("prove", *words, "--json", "-j1").json
    assert (answer["rule"], answer["certificates"][0]["kind"]) == (rule, kind)


def test_the_rule_is_named(cli):
    assert "Rule: blocks" in cli("prove", "--capacity", 22, "--rule", "blocks", "--verbose").out
    assert "Rule: the paper's lemmas" in cli("prove", "--capacity", 22, "--verbose").out
    assert certify.prove("0.99", 20_001).certificates[0].report.kind == "lower-bound"


def test_sharp_at_a_million(tmp_path):
    result = certify.sharp(10**6, out=tmp_path)
    assert result.lower < Fraction("0.99935567981958") < result.upper < result.lower + Fraction(1, 10**12)
    assert names(tmp_path) == ["mhr-c1000000-sharp-lower.json", "mhr-c1000000-sharp-upper.json"]
    assert {arb_outcome(path.read_bytes())[0] for path in tmp_path.iterdir()} == {0}


def test_sharp_proves_the_floor_of_the_others_apart(cli, tmp_path):
    arguments = ("--capacity", "20..24", "--digits", 30, "--rule", "blocks", "--table", "--out", tmp_path)
    answer = cli("sharp", *arguments, "--json", "-j1").json
    assert Fraction(answer["lower"]) < RHO[22] < Fraction(answer["upper"])
    assert Fraction(answer["table"][1]["lower"]) < RHO[21] < Fraction(answer["table"][1]["upper"])
    floor = answer["others_at_least"]
    assert answer["worst_capacity"] == 22 and Fraction(answer["upper"]) < Fraction(floor) < RHO[21]
    stem = tmp_path / "mhr-c20-24-sharp"
    for name, capacities, bound in (
        ("lower", "20..24", answer["lower"]),
        ("others-C20-21", "20..21", floor),
        ("others-C23-24", "23..24", floor),
    ):
        assert certify.verify(f"{stem}-{name}.json", at_least=bound, capacity=capacities)
    claim = json.loads((tmp_path / "mhr-c20-24-sharp-upper.json").read_bytes())["claim"]
    assert claim["from"] == claim["to"] == 22 and Fraction(claim["bound"]) <= Fraction(answer["upper"])


def test_sharp_at_the_greatest_alpha():
    result = certify.sharp("150..156", 10, valuations="alpha=10", rule="blocks")
    assert (result.worst_capacity, exact_text(result.lower)[:12]) == (153, "0.9958805992")
