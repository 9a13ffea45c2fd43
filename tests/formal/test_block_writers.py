"""The theorem that each block certificate and counterexample is written as. No Coq is needed."""

import pytest
from coq_support import SMALL, document, unchecked
from support import CERTIFICATES, DATA, changed

from certify.formal.development import Unsupported
from certify.formal.sources import sources_for
from certify.formal.writers import block_refutation

REFUTATION = CERTIFICATES / "mhr-995-refuted.json"
FIXED_SERVICE = DATA / "conformance" / "blocks-fixed-service" / "accept"
REFUTED_RANGE = "forall C, (2 <= C)%nat -> (C <= Z.to_nat 9015)%nat -> "


@pytest.mark.parametrize(
    ("name", "valuations", "statement"),
    [
        ("mhr-995-refuted", "mhr", REFUTED_RANGE + "refuted (199/200) C"),
        ("mhr-995-refuted", "alpha=1", REFUTED_RANGE + "refuted (199/200) C"),
        ("mhr-995-refuted", "alpha=0.5", REFUTED_RANGE + "alpha_refuted (1/2) (199/200) C"),
        ("uniform-985-blocks", "uniform", "forall C, (2 <= C)%nat -> alpha_guarantee (2/1) (197/200) C"),
    ],
)
def test_the_theorem_follows_the_valuations(name, valuations, statement):
    development = unchecked(document(CERTIFICATES / f"{name}.json") | {"valuations": valuations})
    assert development.theorem == f"Theorem result : {statement}."
    result = development.files["Result.v"]
    assert development.theorem in result
    assert "from_one_unit" not in result
    for text in result, " ".join(development.premises):
        assert ("AlphaStatement" in text) == ("alpha_" in statement)


def test_a_counterexample_has_the_alpha_of_its_shape():
    theorem = unchecked(document(CERTIFICATES / "alpha-0.5-sharp-upper.json")).theorem
    assert theorem.startswith("Theorem result : alpha_refuted (1/2) (961538705929")
    assert theorem.endswith(") 13.")


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("classes", 0, "valuation", "shape"), "1"),  # alpha = 0
        (("static", "load"), "71.69407870008456"),  # the arrival rate, so the price is the lowest valuation
    ],
)
def test_a_counterexample_outside_the_proof_is_refused(path, value):
    with pytest.raises(Unsupported, match="certify sharp"):
        unchecked(changed(document(CERTIFICATES / "alpha-0.5-sharp-upper.json"), path, value))


@pytest.mark.parametrize("name", sorted(path.name for path in FIXED_SERVICE.glob("*.json")))
def test_the_benchmark_fixed_service_is_never_written(cli, tmp_path, name):
    outcome = cli("formal", FIXED_SERVICE / name, "--out", tmp_path / "proof")
    assert outcome.code == 2
    assert "benchmark fixed-service" in outcome.err
    assert not (tmp_path / "proof").exists()


def test_a_refutation_takes_no_target(cli, tmp_path):
    outcome = cli("formal", REFUTATION, "--target", "0.999", "--out", tmp_path / "proof")
    assert outcome.code == 2
    assert "own share" in outcome.err


def test_each_block_goes_into_one_part(monkeypatch):
    monkeypatch.setattr(block_refutation, "PART_WORK", 1)
    certificate = document(REFUTATION)
    files = unchecked(certificate).files
    assert len(files) == len(certificate["blocks"]) + 1
    for number, block in enumerate(certificate["blocks"], 1):
        assert files[f"Part{number}.v"].count(f"Refuting {block['from']} {block['to']} (") == 1
        assert f"Part{number}.checked" in files["Result.v"]


def test_each_side_needs_only_its_own_proof():
    guarantee, refutation = (sources_for(unchecked(document(path))) for path in (SMALL, REFUTATION))
    assert "Cover.v" in guarantee.keys() - refutation.keys()
    assert "Refutation.v" in refutation.keys() - guarantee.keys()
