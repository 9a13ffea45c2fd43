"""The audit as one HTML page that needs no other file and runs no script."""

import base64
from collections.abc import Iterable, Mapping
from html import escape
from importlib.resources import files

from certify.audit.findings import VERDICTS, Audit, Finding
from certify.audit.report.figures import DRAWINGS

TITLE = "An audit of The Power of Static Pricing for Reusable Resources"


def page(audit: Audit, figures: Mapping[str, bytes]) -> bytes:
    """`figures` holds SVG by name."""
    style = files("certify.audit").joinpath("data/page.css").read_text("utf-8")
    body = [*_opening(audit), *_failures(audit), *_discrepancies(audit), *_figures(figures), *_ledger(audit)]
    head = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        _text("title", TITLE),
        f"<style>\n{style}</style>",
    ]
    return "\n".join([*head, "<main>", *body, "</main>\n</html>\n"]).encode(errors="backslashreplace")


def _text(tag: str, text: str, kind: str = "") -> str:
    return f"<{tag}{f' class={kind!r}' if kind else ''}>{escape(text)}</{tag}>"


def _badge(verdict: str) -> str:
    return _text("span", verdict, f"verdict {verdict}")


def _opening(audit: Audit) -> Iterable[str]:
    yield _text("h1", TITLE)
    yield _text(
        "p",
        f"{len(audit.claims)} numerical claims of Elmachtoub and Shi (arXiv:2302.11723), each judged when "
        f"certify audit wrote this page. {audit.scope}",
    )
    yield '<table class="key">'
    for verdict, count in audit.counts.items():
        yield f"<tr>{_text('td', str(count))}<td>{_badge(verdict)}</td>{_text('td', VERDICTS[verdict])}</tr>"
    yield "</table>"


def _failures(audit: Audit) -> Iterable[str]:
    if not audit:
        yield _text("h2", "Unexpected failures")
        yield from (_text("p", reason) for reason in audit.undrawn)
        yield from (_claim(finding) for finding in audit.failures)


def _discrepancies(audit: Audit) -> Iterable[str]:
    if audit.discrepancies:
        yield _text("h2", "Discrepancies")
    for discrepancy, findings in audit.discrepancies.items():
        yield _text("h3", discrepancy.title)
        yield _text("p", discrepancy.account)
        yield from map(_claim, findings)


def _figures(figures: Mapping[str, bytes]) -> Iterable[str]:
    if figures:
        yield _text("h2", "Figures")
        yield _text("p", "Curves are computed in floating point; only what is marked as certified is proved.")
    for name, svg in figures.items():
        drawing, source = DRAWINGS[name], base64.b64encode(svg).decode()
        yield f'<figure><img alt="{escape(drawing.title)}" src="data:image/svg+xml;base64,{source}">'
        yield f"<figcaption>{_text('b', drawing.title + '.')} {escape(drawing.caption)}</figcaption></figure>"


def _ledger(audit: Audit) -> Iterable[str]:
    yield _text("h2", "The ledger")
    yield _text("p", "Open a claim for its evidence. Lower bounds are rounded down, and upper bounds up.")
    yield from map(_claim, audit.claims)


def _claim(finding: Finding) -> str:
    summary = (
        f"<span>{_text('b', finding.where)} {escape(finding.says)}</span>{_badge(finding.verdict)}"
        f"<span class='values'>Printed {_text('code', finding.printed)} "
        f"Ours {_text('code', finding.ours)}</span>"
    )
    return f"<details><summary>{summary}</summary>\n{''.join(_evidence(finding))}</details>"


def _evidence(finding: Finding) -> Iterable[str]:
    if finding.rows:
        yield "<div class='scroll'><table><tr>"
        yield from (_text("th", name) for name in ("", "Printed", "Ours", "Outcome", "Printed as"))
        for row in finding.rows:
            cells = row.label, row.printed, row.ours, f"{row.outcome} {row.difference}", row.form
            yield f"</tr>\n<tr class='{escape(row.outcome)}'>{''.join(_text('td', cell) for cell in cells)}"
        yield "</tr></table></div>"
    yield from (_text("p", note) for note in finding.notes)
    for proof in finding.certificates:
        yield f"<p>Checked in Arb, from {_text('b', proof.title)}: {escape(proof.statement)} "
        yield "It takes from written proofs:</p>"
        yield f"<ul>{''.join(_text('li', premise) for premise in proof.premises)}</ul>"
    yield f"<p>{_text('code', f'certify audit {finding.id}')}</p>"
