import base64
import csv
import re
from dataclasses import replace
from xml.etree import ElementTree

from certify import audit
from certify.audit.report.figures import DRAWINGS
from certify.audit.report.page import page
from certify.audit.report.tables import as_csv, as_latex


def test_the_page_and_the_exports(cli, tmp_path):
    html, folder = tmp_path / "audit.html", tmp_path / "export"
    assert cli("audit", "proposition-1", "table-4", "--html", html, "--export", folder).code == 0
    text = html.read_text("utf-8")
    assert text.index("Discrepancies") < text.index("<figure>") < text.index("The ledger")
    images = re.findall(r'(?:src|href)="([^"]*)"', text)
    assert len(images) == len(DRAWINGS)
    for name, image in zip(DRAWINGS, images, strict=True):
        svg = base64.b64decode(image.removeprefix("data:image/svg+xml;base64,"))
        assert ElementTree.fromstring(svg).tag.endswith("svg")
        assert (folder / f"{name}.svg").read_bytes() == svg
        assert (folder / f"{name}.pdf").read_bytes().startswith(b"%PDF")
    rows = list(csv.DictReader((folder / "table-4.csv").read_text("utf-8-sig").splitlines()))
    assert {row["outcome"] for row in rows} == {"agrees"}
    assert r"97.554\%" in (folder / "table-4.tex").read_text("utf-8")


def test_text_stays_text():
    result = audit("g.exact")
    hostile = replace(result.claims[0], ours="<script>", says="<script>", notes=("<script>",))
    assert b"<script>" not in page(replace(result, claims=(hostile,)), {})
    table = [("heading",), ("=1+1",), ("-0.5%",), (r"\input{x}",)]
    assert as_csv(table).decode("utf-8-sig").splitlines()[1:3] == ["'=1+1", "-0.5%"]
    assert rb"\textbackslash{}input\{x\}" in as_latex(table)


def test_an_unwritable_page_is_refused_before_the_work(cli, tmp_path):
    result = cli("audit", "--html", tmp_path / "missing" / "audit.html")
    assert (result.code, result.out) == (2, "")
