"""Lays the report out as one LaTeX document on A4, which includes the packet's tables and figures."""

from collections.abc import Collection, Iterable, Iterator

from certify.audit.findings import Audit, Finding
from certify.audit.report import conclusion, parts
from certify.audit.report.checkers import COQ
from certify.audit.report.contents import Packet
from certify.audit.report.figures import DRAWINGS
from certify.audit.report.latex import table_lines, typeset
from certify.audit.report.outline import outline
from certify.audit.report.tables import Table, tables

PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[hmargin=2cm,top=1.5cm,bottom=2cm]{geometry}
\usepackage{graphicx,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\LTpre}{3pt}
\setlength{\LTpost}{0pt}
\clubpenalty=10000 \widowpenalty=10000
\raggedbottom\raggedright
\makeatletter
\renewcommand{\section}{\@startsection{section}{1}{0pt}{-6pt}{1pt}{\large\bfseries}}
\renewcommand{\subsection}{\@startsection{subsection}{2}{0pt}{-6pt}{1pt}{\bfseries}}
\makeatother
% Starts a new page unless this one has so much room left.
\newcommand{\room}[1]{\par\penalty0\relax\ifdim\dimexpr\pagegoal-\pagetotal\relax<#1\relax\newpage\fi}
\begin{document}"""


def typeset_tables(audit: Audit) -> dict[str, Table]:
    """The tables that the document includes, with the columns that suit a page."""
    found = {**tables(audit), "ledger": _ledger(audit.claims)}
    if "table-2-cells" in found:
        found["table-2"] = found.pop("table-2-cells")
    if audit.own_results:
        found["own-results"] = _ledger(audit.own_results)
    return found


def _ledger(findings: Collection[Finding]) -> Table:
    figure = "stated" if findings and all(finding.is_own for finding in findings) else "printed"
    rows = [(one.id, one.says, one.printed, one.ours, _verdict(one)) for one in findings]
    return [("id", "claim", figure, "ours", "verdict"), *rows]


def _verdict(finding: Finding) -> str:
    return f"{finding.verdict}; Coq: {COQ.status(finding)}" if finding.certificates else finding.verdict


def document(audit: Audit, figures: Collection[str], packet: Packet) -> bytes:
    title = rf"{{\Large\bfseries {typeset(conclusion.TITLE)}\par}}"
    body = (line for part in outline(audit, figures, packet) for line in _lines(part, audit))
    return "\n".join([PREAMBLE, title, *body, r"\end{document}", ""]).encode()


def _lines(part: parts.Part, audit: Audit) -> Iterator[str]:
    match part:
        case parts.Heading(words, level, new_page):
            room = r"\newpage" if new_page else r"\room{2.5cm}"
            yield rf"{room}\{'sub' * (level - 1)}section{{{typeset(words)}}}"
        case parts.Items(items):
            lines = (rf"\leavevmode\llap{{$\bullet$\enspace}}{typeset(item)}\par" for item in items)
            yield from (r"{\parskip1pt\leftskip1.5em", *lines, "}")
        case parts.Grid(table):
            yield from table_lines(table)
        case parts.Findings(findings, stored_as):
            yield from [rf"\input{{{stored_as}}}"] if stored_as else table_lines(_ledger(findings))
        case parts.Entry(name, digest, paragraphs):
            title = rf"{typeset(name)}\hfill{{\scriptsize\ttfamily {digest}}}\par\leftskip1em"
            yield from _kept_together([r"\small", title, *map(_paragraph, paragraphs)])
        case parts.Picture():
            drawing = DRAWINGS[part]
            image = rf"\centerline{{\includegraphics[width=0.68\linewidth]{{{part}.pdf}}}}"
            yield from _kept_together(
                [image, rf"\small\textbf{{{typeset(drawing.title)}.}} {typeset(drawing.caption)}"]
            )
        case parts.PaperTable():
            yield from _paper_table(part, audit)
        case parts.Command():
            yield rf"\nopagebreak{{\small\parskip1pt\quad\verb|{part}|\par}}"
        case parts.Strong():
            yield rf"\textbf{{{typeset(part)}}}\par"
        case str():
            yield _paragraph(part)


def _paragraph(words: str) -> str:
    return rf"{typeset(words)}\par"


def _kept_together(lines: Iterable[str]) -> list[str]:
    return [r"\begin{minipage}{\linewidth}\raggedright", *lines, r"\end{minipage}\par\medskip"]


def _paper_table(name: str, audit: Audit) -> Iterator[str]:
    yield from _lines(
        parts.Heading(f"The paper's {name.replace('-', ' ').title()}, beside our values", 2), audit
    )
    simulated = (one for one in audit.claims if one.id.startswith(name) and any(row.cell for row in one.rows))
    yield from map(_paragraph, dict.fromkeys(note for finding in simulated for note in finding.notes))
    yield rf"\input{{{name}}}"
