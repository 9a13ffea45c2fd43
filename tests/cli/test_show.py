"""`show`: the summary, and each inequality with its numbers."""

import json
from fractions import Fraction

import pytest
from support import CERTIFICATES, DATA, changed, documented, mp, real, service

import certify

ACCEPT, REJECT = DATA / "conformance" / "accept", DATA / "conformance" / "reject"
EVERY_C, CHORD = ACCEPT / "every-capacity-0.85.json", ACCEPT / "c2-to-5-chord.json"
BLOCKS = CERTIFICATES / "mhr-9755-blocks.json"


def test_show_lists_every_inequality_of_a_capacity(cli):
    path = ACCEPT / "c2-to-5-explicit.json"
    entry = json.loads(path.read_bytes())["capacities"][0]
    steps = cli("show", path, "--capacity", 2, "--json").json["steps"]
    assert len(steps) == 2 + sum(3 + 2 * len(line["ends"]) for line in entry["lines"])
    assert Fraction(steps[1]["given"]["s_1"]) == Fraction(entry["lines"][0]["s"][0])
    assert Fraction(steps[4]["given"]["l"]) == Fraction(entry["start"])
    for step in steps:
        left, right = ([Fraction(end) for end in step[side]] for side in ("left", "right"))
        assert left[0] <= left[1]
        assert 0 <= Fraction(step["margin"]) <= left[1] - right[0]
    assert "C = 2, line 1, constraint 0" in cli("show", path, "--capacity", 2).out


def test_show_other_files(cli):
    assert "--capacity C lists" in cli("show", CHORD).out
    assert "tail: G(C) >= bound" in cli("show", EVERY_C, "--capacity", 500).out
    assert "margin at least" in cli("show", CERTIFICATES / "mhr-c2-sharp-upper.json", "--verbose").out
    failed = cli("show", REJECT / "c3-chord-cell-just-fails.json")
    assert (failed.code, failed.out.splitlines()[1][:6]) == (1, "FAILED")


@pytest.mark.parametrize(
    ("name", "rows"), [("mhr-9755-blocks", 70), ("c2-mhr-9906", 2500), ("c2-uniform-from-zero", 450)]
)
def test_the_long_list_is_behind_a_flag(cli, name, rows):
    summary, long = (cli("show", f"bundled:{name}", *flags).out for flags in (["--verbose"], ["--long"]))
    assert summary.count("\n") < 70
    assert "--long" in summary
    assert long.count("\n") > rows


def test_a_long_file_that_fails_at_once_is_summarised_too(cli, tmp_path):
    path = tmp_path / "blocks.json"
    path.write_text(json.dumps(changed(json.loads(BLOCKS.read_bytes()), ("claim", "bound"), "0.99")))
    outcome = cli("show", path, "--verbose")
    assert (outcome.code, outcome.out.splitlines()[1][:6]) == (1, "FAILED")
    assert outcome.out.count("\n") < 30


def test_json_is_whole_with_or_without_the_flag(cli):
    document = cli("show", CHORD, "--json").json
    assert document == cli("show", CHORD, "--json", "--long").json
    assert list(document)[-5:] == ["counts", "smallest_margin", "entries", "steps", "omitted"]
    assert "benchmark" not in document
    assert [entry["capacity"] for entry in document["entries"]] == [2, 3, 4, 5]


def test_the_summary_counts_every_inequality_and_finds_the_tightest():
    conditions, steps = certify.show(CHORD).conditions, certify.show(CHORD, "2..5").steps
    assert sum(one.count for one in conditions) == len(steps)
    for condition in conditions:
        margins = {
            step.place: Fraction(step.margin) for step in steps if step.inequality == condition.inequality
        }
        assert Fraction(condition.margin) == margins[condition.tightest] == min(margins.values())


def test_a_blocks_inequalities_follow_from_the_numbers_shown(cli):
    document = cli("show", BLOCKS, "--capacity", 100, "--json").json
    [block] = document["blocks"]
    assert block["from"] <= 100 <= block["to"]
    assert len(document["steps"]) == 2 + 3 * block["lines"]
    for step in document["steps"]:
        given = {name: real(value) for name, value in step["given"].items()}
        v = given.get("v", given.get("start"))
        if v is None:
            left = given["g"]
        else:
            left = service(block["from"], block["from"] * v) * (v if "v" in given else 1)
            left *= given["b"] - mp.log(v) if "b" in given else 1
        assert real(step["left"][0]) <= left <= real(step["left"][1])


def test_a_range_shows_the_blocks_that_it_meets():
    every = [block.capacities for block in certify.show(BLOCKS).blocks]
    assert every == [(block["from"], block["to"]) for block in json.loads(BLOCKS.read_bytes())["blocks"]]
    assert [block.capacities for block in certify.show(BLOCKS, (every[-2].last, None)).blocks] == every[-2:]
    assert [block.capacities for block in certify.show(BLOCKS, 10**15).blocks] == every[-1:]


def test_a_refutation_and_a_counterexample_are_shown():
    [refutation] = certify.prove("0.98", "6..9", rule="blocks").refutations
    stored = next(
        block for block in json.loads(refutation.data)["blocks"] if block["from"] <= 7 <= block["to"]
    )
    steps = certify.show(refutation, 7).steps
    assert [Fraction(dict(step.given)["g"]) for step in steps] == [Fraction(stored["g"])] * 2
    counterexample = documented("format-fixed-service.md")
    assert certify.show(counterexample, 2).steps[-1].inequality == "x*g >= G"
    for certificate in (refutation, counterexample):
        with pytest.raises(certify.InputError, match="does not include 5"):
            certify.show(certificate, 5)


@pytest.mark.parametrize("path", sorted(DATA.glob("conformance/*/reject/*.json")), ids=lambda path: path.stem)
def test_show_refuses_what_verify_refuses(cli, path):
    assert cli("show", path).code == cli("verify", path).code != 0
