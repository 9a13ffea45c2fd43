"""The audit as one HTML page that needs no other file and runs no script."""

import base64
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from importlib.resources import files

from certify.audit.findings import VERDICTS, Audit, Finding
from certify.audit.report import conclusion
from certify.audit.report.contents import GUIDE_TITLE, Step
from certify.audit.report.figures import DRAWINGS
from certify.audit.report.tables import Table, evidence_rows, simulated_cells


def page(audit: Audit, figures: Mapping[str, bytes], steps: Sequence[Step] = ()) -> bytes:
    """`figures` holds SVG by name. `steps` say how to check the packet that the page lies in."""
    style = files("certify.audit").joinpath("data/page.css").read_text("utf-8")
    body = [
        *_conclusion(audit),
        *_failures(audit),
        *_discrepancies(audit),
        *_ledger(audit),
        *_papers_figures({name: svg for name, svg in figures.items() if not DRAWINGS[name].is_own}),
        *_own_results(audit, {name: svg for name, svg in figures.items() if DRAWINGS[name].is_own}),
        *_checking(steps),
    ]
    head = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        _text("title", conclusion.TITLE),
        f"<style>\n{style}</style>",
    ]
    return "\n".join([*head, "<main>", *body, "</main>\n</html>\n"]).encode(errors="backslashreplace")


def _text(tag: str, text: str, kind: str = "") -> str:
    return f"<{tag}{f' class={kind!r}' if kind else ''}>{escape(text)}</{tag}>"


def _badge(verdict: str) -> str:
    return _text("span", verdict, f"verdict {verdict}")


def _table(table: Table, marked: Sequence[bool] = ()) -> str:
    """`marked` says which rows to highlight."""
    heading, *rows = table
    lines = [f"<tr>{''.join(_text('th', cell) for cell in heading)}</tr>"]
    for row, mark in zip(rows, marked or [False] * len(rows), strict=True):
        lines += ["<tr class='differs'>" if mark else "<tr>", *(_text("td", cell) for cell in row), "</tr>\n"]
    return f"<div class='scroll'><table>{''.join(lines)}</table></div>"


def _conclusion(audit: Audit) -> Iterable[str]:
    yield _text("h1", conclusion.TITLE)
    yield _text("p", f"The numerical claims of {conclusion.PAPER}, as certify audit judged them.")
    yield _text("h2", "Conclusion")
    yield _text("p", conclusion.headline(audit), "headline")
    if standings := conclusion.standings(audit):
        doubted = [one.status == conclusion.UNCONFIRMED for one in standings]
        yield _table([conclusion.Standing._fields, *standings], doubted)
    yield from (_text("p", remark) for remark in conclusion.counts(audit))


def _failures(audit: Audit) -> Iterable[str]:
    if not audit:
        yield _text("h2", "Unexpected failures")
        yield from (_text("p", reason) for reason in audit.undrawn)
        yield from (_claim(finding) for finding in audit.failures)


def _discrepancies(audit: Audit) -> Iterable[str]:
    cells = simulated_cells(audit.claims, only_differing=True)
    if audit.discrepancies or cells[1:]:
        yield _text("h2", "Discrepancies")
    for discrepancy, findings in audit.discrepancies.items():
        yield _text("h3", discrepancy.title)
        yield _text("p", f"{discrepancy.account} {conclusion.causes(findings)}")
        yield from map(_claim, findings)
    if cells[1:]:
        yield _text("h3", conclusion.CELLS_TITLE)
        yield _text("p", f"{conclusion.CELLS_WORDS} {conclusion.causes(audit.claims)}")
        yield _table(cells)


def _ledger(audit: Audit) -> Iterable[str]:
    if not audit.claims:
        return
    yield _text("h2", "The ledger")
    yield '<table class="key">'
    for verdict, count in audit.counts.items():
        yield f"<tr>{_text('td', str(count))}<td>{_badge(verdict)}</td>{_text('td', VERDICTS[verdict])}</tr>"
    yield "</table>"
    yield _text("p", "Open a claim for its evidence. Lower bounds are rounded down, and upper bounds up.")
    yield from map(_claim, audit.claims)


def _figures(figures: Mapping[str, bytes]) -> Iterable[str]:
    for name, svg in figures.items():
        drawing, source = DRAWINGS[name], base64.b64encode(svg).decode()
        yield f'<figure><img alt="{escape(drawing.title)}" src="data:image/svg+xml;base64,{source}">'
        yield f"<figcaption>{_text('b', drawing.title + '.')} {escape(drawing.caption)}</figcaption></figure>"


def _papers_figures(figures: Mapping[str, bytes]) -> Iterable[str]:
    if figures:
        yield _text("h2", "Figures")
        yield _text("p", conclusion.FIGURES_WORDS)
        yield from _figures(figures)


def _own_results(audit: Audit, figures: Mapping[str, bytes]) -> Iterable[str]:
    if audit.own_results or figures:
        yield _text("h2", conclusion.OWN_TITLE)
        yield _text("p", conclusion.OWN_WORDS)
        yield from map(_claim, audit.own_results)
        yield from _figures(figures)


def _checking(steps: Sequence[Step]) -> Iterable[str]:
    if steps:
        yield _text("h2", GUIDE_TITLE)
    for step in steps:
        yield _text("p", step.words)
        if step.command:
            yield _text("pre", step.command, "scroll")
        if step.files:
            yield f"<ul>{''.join(_text('li', name) for name in step.files)}</ul>"


def _claim(finding: Finding) -> str:
    summary = (
        f"<span>{_text('b', finding.where)} {escape(finding.says)}</span>{_badge(finding.verdict)}"
        f"<span class='values'>{'Stated' if finding.is_own else 'Printed'} {_text('code', finding.printed)} "
        f"Ours {_text('code', finding.ours)}</span>"
    )
    return f"<details><summary>{summary}</summary>\n{''.join(_evidence(finding))}</details>"


def _evidence(finding: Finding) -> Iterable[str]:
    if finding.rows:
        yield _table(evidence_rows(finding), [row.outcome != "agrees" for row in finding.rows])
    yield from (_text("p", note) for note in finding.notes)
    for proof in finding.certificates:
        yield f"<p>Checked in Arb, from {_text('b', proof.title)}: {escape(proof.statement)} "
        yield "It takes from written proofs:</p>"
        yield f"<ul>{''.join(_text('li', premise) for premise in proof.premises)}</ul>"
        yield f"<p>SHA-256 {_text('code', proof.sha256)}</p>"
    yield f"<p>{_text('code', f'certify audit {finding.id}')}</p>"
