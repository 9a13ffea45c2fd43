"""Lays the report out as one HTML page, which holds its own figures and runs no script."""

import base64
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from urllib.parse import quote

from certify.audit.findings import Audit, Finding
from certify.audit.report import conclusion, parts
from certify.audit.report.contents import Packet, page_for, path_of
from certify.audit.report.figures import DRAWINGS
from certify.audit.report.inline import Code, Formula, pieces
from certify.audit.report.markup import LONGEST_UNBROKEN, mathml, whole_page
from certify.audit.report.outline import other_checkers, outline
from certify.audit.report.tables import evidence_rows


def page(audit: Audit, figures: Mapping[str, bytes], packet: Packet | None = None) -> bytes:
    """`figures` holds SVG by name. In a packet, the names of its files become links."""
    layout = _Layout(audit, figures, packet)
    body = (html for part in outline(audit, figures, packet) for html in layout.of(part))
    return whole_page(conclusion.TITLE, [f"<h1>{escape(conclusion.TITLE)}</h1>", *body])


class _Layout:
    def __init__(self, audit: Audit, figures: Mapping[str, bytes], packet: Packet | None) -> None:
        self.figures, self.packet = figures, packet
        self.links = {finding.id: f"#{quote(finding.id)}" for finding in audit.findings}
        if packet:
            self.links |= {name: quote(name) for name in packet.files}

    def of(self, part: parts.Part) -> Iterator[str]:
        match part:
            case parts.Heading(words, level):
                yield self.text(f"h{level + 1}", words)
            case parts.Items(items):
                yield self.items(items)
            case parts.Grid():
                yield self.grid(part)
            case parts.Findings(findings, stored_as):
                if stored_as:
                    yield '<p class="faint">Click on a claim to see its evidence.</p>'
                yield from (self.finding(finding, is_anchor=bool(stored_as)) for finding in findings)
            case parts.Entry(name, digest, paragraphs):
                yield f'<div class="entry"><p><b>{self.inline(name)}</b> <small>{escape(digest)}</small></p>'
                yield from (*(self.text("p", paragraph) for paragraph in paragraphs), "</div>")
            case parts.Picture():
                yield self.picture(part)
            case parts.Command():
                yield f"<pre>{escape(part)}</pre>"
            case parts.Strong():
                yield f"<p>{self.text('b', part)}</p>"
            case str() if part and not isinstance(part, parts.PaperTable):
                yield self.text("p", part)

    def inline(self, text: str) -> str:
        return "".join(map(self.piece, pieces(text)))

    def piece(self, piece: str) -> str:
        if isinstance(piece, Formula):
            return mathml(piece)
        if not isinstance(piece, Code):
            return escape(piece)
        name = page_for(piece) if self.packet else piece
        code = f"<code>{escape(name)}</code>"
        return f'<a href="{self.links[name]}">{code}</a>' if name in self.links else code

    def text(self, tag: str, text: str) -> str:
        return f"<{tag}>{self.inline(text)}</{tag}>"

    def items(self, items: Iterable[str]) -> str:
        return f"<ul>{''.join(self.text('li', item) for item in items)}</ul>"

    def grid(self, grid: parts.Grid) -> str:
        def cell(text: str) -> str:
            opening = '<td class="short">' if len(text) <= LONGEST_UNBROKEN else "<td>"
            return f"{opening}{self.inline(text)}</td>"

        heading, *rows = grid.table
        lines = [f"<tr>{''.join(self.text('th', words) for words in heading)}</tr>"]
        for row, is_marked in zip(rows, grid.marked or [False] * len(rows), strict=True):
            lines += ['<tr class="differs">' if is_marked else "<tr>", *map(cell, row), "</tr>\n"]
        return f'<div class="scroll"><table>{"".join(lines)}</table></div>'

    def picture(self, name: str) -> str:
        drawing, source = DRAWINGS[name], base64.b64encode(self.figures[name]).decode()
        caption = f"{self.text('b', drawing.title + '.')} {self.inline(drawing.caption)}"
        image = f'<img alt="{escape(drawing.title)}" src="data:image/svg+xml;base64,{source}">'
        return f"<figure>{image}<figcaption>{caption}</figcaption></figure>"

    def finding(self, finding: Finding, is_anchor: bool) -> str:
        figure = "Stated" if finding.is_own else "Printed"
        summary = (
            f"<span>{self.text('b', finding.where + '.')} {self.inline(finding.says)}</span>"
            f'<span class="verdict {escape(finding.verdict)}">{escape(finding.verdict)}</span>'
            f'<span class="values">{figure}: {self.text("span", finding.printed)} '
            f"Ours: {self.text('span', finding.ours)}</span>"
        )
        anchor = f' id="{escape(finding.id)}"' if is_anchor else ""
        return f"<details{anchor}><summary>{summary}</summary>\n{''.join(self.evidence(finding))}</details>"

    def evidence(self, finding: Finding) -> Iterator[str]:
        if finding.rows:
            yield self.grid(parts.Grid(evidence_rows(finding), [r.outcome != "agrees" for r in finding.rows]))
        yield from (self.text("p", note) for note in finding.notes)
        for proof in finding.certificates:
            name = path_of(proof) if self.packet else proof.file
            yield self.text(
                "p", f"Arb checked `{name}`: {proof.statement} It relies on these written proofs:"
            )
            yield self.items(proof.premises)
            yield self.text("p", " ".join(other_checkers(proof, self.packet)))
        if finding.rows and not finding.certificates:
            yield "<p>This is only computed. It has no certificate, so no checker can prove it.</p>"
        yield self.text("p", f"To repeat this: `certify audit {finding.id} --verbose`")
