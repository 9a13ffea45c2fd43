import json
import shutil
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
from support import CERTIFICATES

from certify import audit
from certify.audit.claims import Form, Printed, PrintedClaim
from certify.audit.context import AuditContext, once
from certify.audit.evidence import sampling
from certify.audit.evidence.values import Evidence, Method, Value
from certify.audit.findings import UNEXPLAINED, examine
from certify.audit.ledger import LEDGER

CLAIMS = {claim.id: claim for claim in LEDGER}
DISCREPANCIES = {
    "theorem-3.any-support": "refuted",
    "table-3.uniform": "refuted",
    "proposition-1.one-unit": "refuted",
    "table-2.exponential-fluid-average": "not-reproduced",
    "table-2.exponential-best-worst": "not-reproduced",
    "table-2.exponential-best-average": "not-reproduced",
}


def misprinted(claim, text):
    return replace(claim, printed=(replace(claim.printed[0], text=text), *claim.printed[1:]))


def test_every_claim_gets_its_verdict_and_loses_it_when_misprinted(monkeypatch):
    """One test, because the claims share their evidence."""
    monkeypatch.setattr(sampling, "OPTIMISED", 40)
    context, causes = AuditContext(CERTIFICATES), Counter()
    for claim in LEDGER:
        claim = replace(claim, measure=once(claim.measure))
        finding = examine(claim, context)
        assert not finding.failed, finding
        assert (finding.verdict if finding.discrepancy else None) == DISCREPANCIES.get(claim.id)
        assert finding.certificates or finding.verdict not in ("certified", "refuted")
        causes.update((claim.id, row.cell.cause) for row in finding.rows if row.cell and row.cell.cause)
        if not finding.discrepancy:
            wrong = [
                replace(one, text="-1" if one.form in (Form.AT_MOST, Form.BELOW) else "1000")
                for one in claim.printed
            ]
            assert examine(replace(claim, printed=tuple(wrong)), context).failed, claim.id
    # The accounts of the discrepancies name these causes.
    assert causes == {
        ("table-2.linear-best-worst", sampling.GRID): 2,
        ("table-2.exponential-fluid-average", sampling.FILTER): 9,
        ("table-2.exponential-best-worst", sampling.GRID): 2,
        ("table-2.exponential-best-worst", UNEXPLAINED): 9,
        ("table-2.exponential-best-average", UNEXPLAINED): 1,
    }


@pytest.mark.parametrize(
    ("fits", "cause"),
    [
        ((1, 1, 1), ""),
        ((0, 1, 1), "grid"),
        ((0, 0, 1), "filter"),
        ((0, 0, 0), UNEXPLAINED),
        ((0, 1, 0), UNEXPLAINED),
        ((1, 1, 0), UNEXPLAINED),
    ],
)
def test_a_change_is_a_cause_only_if_the_cell_agrees_from_it_on(fits, cause):
    methods = tuple(
        Method(name, {"": Value.exactly(fit)})
        for name, fit in zip(("described", "grid", "filter"), fits, strict=True)
    )
    evidence = Evidence("reproduced", methods[0].values, methods=methods)
    claim = PrintedClaim("table-2.cell", "", "", lambda context: evidence, (Printed("1", Form.EXACT),))
    assert examine(claim, AuditContext(CERTIFICATES)).rows[0].cell.cause == cause


def test_the_ledger_covers_the_paper():
    numbered = {"theorem": 6, "table": 5, "example": 5, "proposition": 1}
    expected = {f"{kind}-{n + 1}" for kind, count in numbered.items() for n in range(count)}
    assert {name.partition(".")[0] for name in CLAIMS} == {*expected, "lemma-9", "g"}
    assert len(CLAIMS) == len(LEDGER)


@pytest.mark.parametrize(
    ("name", "text", "verdict"),
    [
        ("theorem-3.mhr", "99.06%", "certified"),
        ("theorem-3.mhr", "99.07%", "not-reproduced"),  # true, but more than the certificate proves
        ("table-4.mhr-static", "97.553%", "refuted"),
        ("table-4.mhr-static", "97.555%", "refuted"),
        ("example-2.revenues", "0.96456", "refuted"),
        ("g.rounded", "0.790", "not-reproduced"),
        ("proposition-1.from-two-units", "0.6001", "not-reproduced"),
        (
            "proposition-1.one-unit",
            "1/2",
            "not-reproduced",
        ),  # a known discrepancy excuses only its own verdict
    ],
)
def test_the_last_printed_digit_matters(name, text, verdict):
    finding = examine(misprinted(CLAIMS[name], text), AuditContext(CERTIFICATES))
    assert (finding.verdict, finding.failed) == (verdict, verdict != "certified")


@pytest.mark.parametrize(
    ("form", "fits", "too_low", "too_high"),
    [
        (Form.ROUNDED, "0.12451 0.12549", "0.12449", "0.12551"),
        (Form.TRUNCATED, "0.125 0.12599", "0.12499", "0.126"),
        (Form.ROUNDED_UP, "0.12401 0.125", "0.124", "0.12501"),
        (Form.EXACT, "0.125", "0.12499", "0.12501"),
    ],
)
def test_what_each_way_of_printing_asserts(form, fits, too_low, too_high):
    printed, low, high = Printed("12.5%", form), Fraction(too_low), Fraction(too_high)
    assert {printed.side(Fraction(value)) for value in fits.split()} == {0}
    assert (printed.side(low), printed.side(high)) == (-1, 1)
    assert printed.against(low, high) == printed.against(None, high) == "open"


def raise_the_bound(path):
    document = json.loads(path.read_bytes())
    document["claim"]["bound"] = document["capacities"][0]["bound"] = "0.9908"
    path.write_text(json.dumps(document))


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (raise_the_bound, "not verified"),
        (lambda path: path.write_bytes(path.read_bytes()[:-9]), "not valid JSON"),
        (lambda path: path.unlink(), "cannot read"),
        (lambda path: shutil.copy(CERTIFICATES / "c2-uniform-from-zero.json", path), "something else"),
        (lambda path: shutil.copy(CERTIFICATES / "regular-15-19.json", path), "something else"),
    ],
)
def test_a_damaged_or_swapped_certificate_changes_the_verdict(damage, words, cli, tmp_path):
    path = tmp_path / "c2-mhr-9906.json"
    shutil.copy(CERTIFICATES / path.name, path)
    assert audit("theorem-3.mhr", certificates=tmp_path).claims[0].verdict == "certified"
    damage(path)
    result = cli("audit", "theorem-3.mhr", "--certificates", tmp_path, "--json")
    (claim,) = result.json["claims"]
    assert (result.code, claim["verdict"]) == (1, "not-reproduced")
    assert words in claim["ours"]


def test_blocks_do_not_stand_in_for_the_papers_bounds_by_capacity(tmp_path):
    shutil.copy(CERTIFICATES / "mhr-9755-blocks.json", tmp_path / "mhr-table5.json")
    assert "something else" in audit("lemma-9.bound", certificates=tmp_path).claims[0].ours


def test_a_known_discrepancy_leaves_the_exit_code_zero(cli):
    result = cli("audit", "Proposition-1.One-Unit", "--verbose")
    assert result.code == 0
    assert all(words in result.out for words in ("REFUTED", "Known discrepancy", "Checked in Arb"))


def test_a_misspelt_id_gets_a_suggestion(cli):
    result = cli("audit", "theorem2")
    assert result.code == 2
    assert "did you mean theorem-2?" in result.err
