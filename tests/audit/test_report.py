import pickle
from dataclasses import replace

import pytest

from certify import audit
from certify.audit.findings import Audit, Finding
from certify.audit.ledger import LEDGER
from certify.audit.report import conclusion
from certify.audit.report.latex import as_latex
from certify.audit.report.page import page
from certify.audit.report.tables import as_csv


def judged(**changed):
    """Every claim of the paper with a good verdict, but for those named (with _ for - and .)."""
    good = {True: "certified", False: "analytic"}
    verdicts = {
        claim.id: changed.get(claim.id.replace("-", "_").replace(".", "_"), good[claim.id < "theorem-4"])
        for claim in LEDGER
    }
    return Audit(tuple(Finding(name, "", "", "", one, "") for name, one in verdicts.items() if one), False)


@pytest.mark.parametrize(
    ("changed", "words", "second"),
    [
        ({}, "six theorems stand", "stands"),
        ({"theorem_2_lower": "not-reproduced"}, "does not confirm", "NOT CONFIRMED"),
        ({"theorem_2_upper": "refuted"}, "theorem-2.upper", "NOT CONFIRMED"),
        ({"lemma_9_bound": "refuted"}, "does not confirm", "stands"),
        ({"theorem_2_upper": None}, f"Only {len(LEDGER) - 1} of", "audited in part"),
    ],
)
def test_the_conclusion_follows_from_the_verdicts(changed, words, second):
    result = judged(**changed)
    assert words in conclusion.headline(result)
    statuses = [standing.status for standing in conclusion.standings(result)]
    assert statuses == ["stands", second, "stands", *["no objection"] * 3]


def test_a_result_pickles_and_has_a_short_repr():
    result = audit("theorem-3", "table-2.linear-best-worst", "project.blocks")
    assert pickle.loads(pickle.dumps(result)) == result
    cells = result.claims[-1]
    for part in result, *result.findings, *result.proofs, *cells.rows, *result.discrepancies:
        assert len(repr(part)) < 1000


def test_text_stays_text():
    result = audit("g.exact")
    hostile = replace(result.claims[0], ours="<script>", says="<script>", notes=("<script>",))
    assert b"<script>" not in page(replace(result, claims=(hostile,)), {})
    table = [("heading",), ("=1+1",), ("-0.5%",), (r"\input{file}",)]
    assert as_csv(table).decode("utf-8-sig").splitlines()[1:3] == ["'=1+1", "-0.5%"]
    assert rb"\textbackslash{}input\{file\}" in as_latex(table)


def test_an_unwritable_page_is_refused_before_the_work(cli, tmp_path):
    result = cli("audit", "--html", tmp_path / "missing" / "audit.html")
    assert (result.code, result.out) == (2, "")
