"""Every way of naming a certificate."""

import pytest
from support import CERTIFICATES, ROOT

import certify
from certify import InputError

SMALL = CERTIFICATES / "c2-mhr-9906.json"


@pytest.mark.parametrize("name", ["c2-mhr-9906", "c2-mhr-9906.json", "C2-MHR-9906"])
def test_a_bundled_name_stands_for_its_file(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert certify.verify(f"bundled:{name}") == certify.verify(SMALL)
    assert certify.show(f"bundled:{name}").report.path == SMALL


@pytest.mark.parametrize("command", ["verify", "show"])
@pytest.mark.parametrize("name", ["mhr-9756", "", "../certificates/mhr-9755", "rerun.csv", "*"])
def test_a_wrong_bundled_name_lists_the_right_ones(cli, command, name):
    outcome = cli(command, f"bundled:{name}")
    assert outcome.code == 2
    assert all(file.stem in outcome.err for file in CERTIFICATES.glob("*.json"))


def test_a_file_whose_name_starts_like_a_bundled_one_is_still_read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bundled:mine.json").write_bytes(SMALL.read_bytes())
    assert certify.verify("bundled:mine.json")


def test_verify_and_show_take_what_other_calls_return():
    proof, sharp = certify.prove("0.97", "2..3"), certify.sharp(2, digits=6)
    two_unit = certify.prove_two_unit("0.99", "from-zero")
    pricing = certify.price(ROOT / "examples" / "spare-parts.toml")
    counterexample = certify.prove("0.995", 2).counterexample
    for given, report in [
        (proof, proof.certificates[0].report),
        (proof.certificates, proof.certificates[0].report),
        (proof.certificates[0], proof.certificates[0].report),
        (proof.certificates[0].data, proof.certificates[0].report),
        (sharp.upper_certificate, sharp.upper_certificate.report),
        (counterexample, counterexample.certificate.report),
        (two_unit, two_unit.report),
        (two_unit.certificate, two_unit.report),
        (pricing, pricing.report),
        (pricing.certificate, pricing.report),
    ]:
        assert certify.verify(given).files == (report,)
        assert certify.show(given).report == report
    assert [one.kind for one in certify.verify(sharp).files] == ["lower-bound", "system"]
    with pytest.raises(InputError, match="one certificate, found 2"):
        certify.show(sharp)


def test_an_object_is_checked_again_whatever_its_report_says():
    genuine = certify.prove("0.97", 2).certificates[0]
    forged = type(genuine)(genuine.data.replace(b'"0.97"', b'"0.999"'), genuine.report)
    assert certify.verify(forged).exit_code == 1


def test_a_refuted_result_does_not_pass_for_verified():
    with pytest.raises(InputError, match="does not prove its target"):
        certify.verify(certify.prove("0.99", "2..3"))


@pytest.mark.parametrize("given", [None, 3, [], [None], "", {"format": 1}, certify.Limits()])
def test_anything_else_is_bad_input(given):
    for function in (certify.verify, certify.show):
        with pytest.raises(InputError):
            function(given)


def test_the_version_is_the_commands(cli):
    assert cli("--version").out.split()[-1] == certify.__version__
