"""A gate passes only a certificate that implies all that was asked."""

import json

import pytest
from support import CERTIFICATES, DATA, documented

import certify

ACCEPT, REJECT = DATA / "conformance" / "accept", DATA / "conformance" / "reject"
EVERY_C, TAIL, CHORD = (
    ACCEPT / f"{name}.json" for name in ("every-capacity-0.85", "tail-exact-tie", "c2-to-5-chord")
)
BENCHMARKS = ("inventory", "fixed-service", "dynamic")
DYNAMIC_TAIL = {
    "format": 1,
    "kind": "block-bound",
    "valuations": "mhr",
    "benchmark": "dynamic",
    "claim": {"bound": "0.9", "from": 100, "to": None},
    "blocks": [{"from": 100, "to": None, "start": "1", "lines": []}],
}


@pytest.mark.parametrize(
    ("path", "gate", "code"),
    [
        (EVERY_C, "--at-least 0.85 --capacity 2..", 0),
        (EVERY_C, "--at-least 85% --capacity 1..", 0),
        (EVERY_C, "--at-least 0.8500000000000000000000001", 1),
        (EVERY_C, "--valuations uniform", 0),
        (EVERY_C, "--valuations alpha=0.999", 1),
        (EVERY_C, "--valuations regular", 1),
        (TAIL, "--at-least 15/19 --capacity 3..", 0),
        (TAIL, "--at-least 15/19 --capacity 2..", 1),
        (TAIL, "--capacity 2", 1),
        (CHORD, "--capacity 3..5", 0),
        (CHORD, "--capacity 3..6", 1),
        (CHORD, "--capacity 2..", 1),
        (CERTIFICATES / "regular-15-19.json", "--at-least 15/19 --capacity 2..", 0),
        (CERTIFICATES / "mhr-sharp-upper.json", "--at-least 0.5", 1),
        (CERTIFICATES / "c2-uniform-from-zero.json", "--at-least 0.5 --valuations uniform", 1),
        (EVERY_C, "--at-least 0.999 --at-least 0.5", 1),
        (EVERY_C, "--at-least 0.5 --at-least 0.999", 1),
        (EVERY_C, "--at-least 0.8 --at-least 0.5", 0),
        (EVERY_C, "--at-least nonsense --at-least 0.5", 2),
        (EVERY_C, "--valuations regular --valuations mhr", 1),
        (EVERY_C, "--valuations uniform --valuations mhr", 0),
        (EVERY_C, "--benchmark dynamic --benchmark inventory", 1),
        (CHORD, "--capacity 6 --capacity 3", 1),
        (CHORD, "--capacity 2 --capacity 4..5", 0),
        (EVERY_C, "--benchmark inventory", 0),
        (EVERY_C, "--benchmark dynamic", 1),
        (EVERY_C, "--benchmark fluid", 2),
        ("bundled:regular-15-19", "--benchmark dynamic --at-least 15/19 --capacity 2..", 0),
        ("bundled:regular-15-19", "--benchmark inventory", 0),
        ("bundled:c2-mhr-9906-blocks", "--at-least 0.9906 --capacity 2", 0),
        ("bundled:c2-mhr-9906-blocks", "--at-least 0.99061", 1),
        ("bundled:c2-mhr-9906-blocks", "--capacity 2..3", 1),
        ("bundled:c2-mhr-9906-blocks", "--benchmark dynamic", 1),
        ("bundled:c2-mhr-9906-blocks", "--max-block-capacity 1", 2),
        ("bundled:mhr-sharp-upper", "--benchmark inventory", 1),
        (REJECT / "claim-above-proof.json", "--at-least 0.5", 1),
    ],
)
def test_gates(cli, path, gate, code):
    outcome = cli("verify", path, *gate.split())
    assert outcome.code == code
    assert ("VERIFIED" in outcome.out) == (code == 0)


def test_a_narrower_class_never_satisfies_the_default_gate(cli, tmp_path):
    certify.prove("0.995", 2, valuations="uniform", out=tmp_path / "uniform.json")
    assert cli("verify", tmp_path, "--at-least", "0.9").code == 1
    assert cli("verify", tmp_path, "--at-least", "0.9", "--valuations", "alpha=2").code == 0


@pytest.mark.parametrize("asked", BENCHMARKS)
@pytest.mark.parametrize("proved", BENCHMARKS)
def test_a_guarantee_passes_for_its_benchmark_and_the_weaker_ones(proved, asked):
    data = json.dumps(DYNAMIC_TAIL | {"benchmark": proved}).encode()
    [file] = certify.verify(data, at_least=0.9, capacity="100..", benchmark=asked).files
    passes = BENCHMARKS.index(proved) >= BENCHMARKS.index(asked)
    assert (file.status, file.guarantee.benchmark) == ("verified" if passes else "insufficient", proved)
    assert passes or "may earn more" in file.reason


@pytest.mark.parametrize("asked", BENCHMARKS)
def test_a_refutation_with_fixed_service_times_passes_no_gate(asked):
    path = DATA / "conformance" / "blocks-fixed-service" / "accept" / "three-refuted.json"
    assert certify.verify(path, benchmark=asked).files[0].status == "insufficient"


def test_an_unknown_benchmark_is_refused():
    with pytest.raises(certify.InputError, match="benchmark: expected inventory"):
        certify.verify(TAIL, benchmark="")


def test_json_names_the_benchmark(cli):
    files = cli("verify", "bundled:regular-15-19", TAIL, "bundled:mhr-sharp-upper", "--json").json["files"]
    assert [file["benchmark"] for file in files] == ["dynamic", "inventory", None]


@pytest.mark.parametrize(
    "gate", [{"at_least": "0.01"}, {"capacity": 2}, {"valuations": "mhr"}, {"benchmark": "dynamic"}]
)
def test_an_upper_bound_passes_no_gate(gate):
    [refutation] = certify.prove("0.995", 2, rule="blocks").refutations
    for certificate, word in [
        (refutation, "refutes"),
        (documented("format-fixed-service.md"), "counterexample"),
    ]:
        assert certify.verify(certificate)
        [file] = certify.verify(certificate, **gate).files
        assert (file.exit_code, file.guarantee) == (1, None)
        assert word in file.reason


def test_a_gate_from_one_unit_says_why_it_passes(cli):
    why = "C = 1 needs no certificate: with one unit"
    assert why in cli("verify", EVERY_C, "--capacity", "1..").out
    assert why in cli("verify", EVERY_C, "--capacity", "1..3", "--json").json["notes"][0]
    assert why in certify.verify(EVERY_C, capacity=range(1, 4)).notes[0]
    assert why not in cli("verify", EVERY_C, "--capacity", "2..").out
    assert why not in cli("verify", TAIL, "--capacity", "1..").out


def test_the_uniform_gate_says_that_it_means_a_wider_class(cli):
    outcome = cli("verify", "bundled:c2-uniform-from-zero", "--valuations", "uniform")
    assert outcome.code == 1
    assert "uniform distributions alone" in outcome.out
    assert "alpha = 2, which is wider" in outcome.out
