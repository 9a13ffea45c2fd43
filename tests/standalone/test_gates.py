"""The standalone checker's gates: what the specification asks, and the same exit codes as `verify`."""

import random
from collections import Counter

import pytest
from standalone.documents import CLOSED_FORM_REFUTATION, FIXED, PLAIN, REFUTATION, SYSTEM, bound, one_block
from support import encode

BENCHMARKS = ["inventory", "fixed-service", "dynamic"]
THEOREM_1 = bound("regular", "15/19", last=None)
MIDDLE = one_block(5, 9, x="0.6")


@pytest.mark.parametrize("asked", BENCHMARKS)
@pytest.mark.parametrize("held", BENCHMARKS)
def test_the_order_of_the_benchmarks(run, held, asked):
    passes = held in (asked, "dynamic") or asked == "inventory"
    assert run(one_block(2, None, benchmark=held), "--benchmark", asked) == (0 if passes else 1)


@pytest.mark.parametrize(
    ("document", "gates", "code", "words"),
    [
        (THEOREM_1, "--at-least 15/19 --capacity 2.. --valuations regular --benchmark dynamic", 0, "asked"),
        (THEOREM_1, "--at-least 0.78947368421052631578947368421052631578948", 1, "bound is below"),
        (THEOREM_1, "--capacity 1..", 0, "C = 1 needs no proof"),
        (MIDDLE, "--at-least 60% --capacity 5..9 --capacity 7 --valuations uniform", 0, "VERIFIED"),
        (MIDDLE, "--at-least 0.7 --at-least 0.5", 1, "below 70%"),
        (MIDDLE, "--capacity 4..9 --capacity 5", 1, "from 4 to 9"),
        (MIDDLE, "--capacity 5..10", 1, "from 5 to 10"),
        (MIDDLE, "--capacity 5..", 1, "from 5 on"),
        (MIDDLE, "--valuations alpha=0.999", 1, "alpha = 999/1000"),
        (MIDDLE | {"valuations": "uniform"}, "--capacity 5", 1, "all MHR"),
        (PLAIN, "--benchmark fixed-service", 1, "INSUFFICIENT"),
        (one_block(5, 9, x="0.9"), "--at-least 0.95", 1, "FAILED"),
        (MIDDLE | {"format": 2}, "--at-least 0.95", 2, "REFUSED"),
        *(
            (other, "--benchmark inventory", 1, "it is no guarantee")
            for other in (REFUTATION, CLOSED_FORM_REFUTATION, SYSTEM, FIXED)
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_gates(run, document, gates, code, words):
    assert run(document, *gates.split()) == code
    assert words in run.text


@pytest.mark.parametrize(
    ("flag", "good", "bad"),
    [
        (
            "--at-least",
            [".5", "+0.5", " 50 % ", "1/2%"],
            ["0", "1", "75", "100%", "-0.1", "5e-1", "0,5", "1/0", "1.5/3", "0_5", "", "%"],
        ),
        (
            "--capacity",
            ["02", " 2 .. 5", "1..2"],
            ["1", "1..1", "0..", "..5", "5..2", "2-5", "1e3", "2...5", "2.." + "9" * 20, "\u0663", ""],
        ),
        (
            "--valuations",
            ["MHR", " uniform", "alpha=.5", "alpha=10"],
            ["alpha=0", "alpha=1/200", "alpha=11", "alpha=50%", "alpha=", "1", ""],
        ),
        ("--benchmark", ["dynamic"], ["fixed", ""]),
    ],
)
def test_both_checkers_read_an_option_alike(run, cli, tmp_path, flag, good, bad):
    path = tmp_path / "theorem.json"
    path.write_bytes(encode(THEOREM_1))
    for value in good + bad:
        codes = run(THEOREM_1, f"{flag}={value}"), cli("verify", path, f"{flag}={value}").code
        assert codes == ((0, 0) if value in good else (2, 2)), value


def test_both_checkers_agree_on_seeded_files_and_gates(run, cli, tmp_path):
    rng, path, tally = random.Random(0), tmp_path / "seeded.json", Counter()
    classes = ["mhr", "uniform", "alpha=1/2", "alpha=1", "alpha=2.0"]
    choices = {
        "--at-least": ["0.4", "1/2", "50.0001%", "0.6"],
        "--capacity": ["1..3", "1..", "2", "3..4", "4", "4..6", "4.."],
        "--valuations": [*classes, "regular"],
        "--benchmark": BENCHMARKS,
    }
    for _ in range(150):
        x, first, last = rng.choice(["1/2", "0.6", "0.6", "0.7"]), rng.randint(2, 4), rng.choice([4, 6, None])
        guarantees = [
            one_block(first, last, x=x, valuations=rng.choice(classes)),
            one_block(first, last, x=x, benchmark=rng.choice(BENCHMARKS)),
            bound(rng.choice([*classes, "regular", "regular"]), x, first, None),
        ]
        document = rng.choice(
            [*guarantees * 3, rng.choice([REFUTATION, CLOSED_FORM_REFUTATION, SYSTEM, FIXED])]
        )
        gates = [
            f"{flag}={rng.choice(choices[flag])}" for flag in rng.choices([*choices], k=rng.randint(1, 3))
        ]
        path.write_bytes(encode(document))
        assert run(document, *gates) == cli("verify", path, *gates).code, (document, gates)
        tally[run.text.split()[0]] += 1
    assert min(tally["VERIFIED"], tally["INSUFFICIENT"]) > 25 and tally["FAILED"] > 0
