"""The audit as one LaTeX document on A4, which includes the packet's tables and figures."""

from collections.abc import Iterable, Iterator, Sequence

from certify.audit.findings import VERDICTS, Audit, Finding
from certify.audit.report import conclusion, contents
from certify.audit.report.contents import Step
from certify.audit.report.figures import DRAWINGS
from certify.audit.report.latex import escaped, table_lines
from certify.audit.report.tables import Table, simulated_cells, tables

PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{graphicx,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{5pt}
\setlength{\LTpre}{4pt}
\setlength{\LTpost}{4pt}
\clubpenalty=10000 \widowpenalty=10000
\raggedbottom\raggedright
% Starts a new page unless this one has so much room left.
\newcommand{\room}[1]{\par\penalty0\relax\ifdim\dimexpr\pagegoal-\pagetotal\relax<#1\relax\newpage\fi}
\begin{document}"""
SHORT_DIGEST = 16


def typeset_tables(audit: Audit) -> dict[str, Table]:
    """The tables that the document includes, with the columns that suit a page."""
    found = {**tables(audit), "ledger": _ledger(audit.claims, "printed")}
    if "table-2-cells" in found:
        found["table-2"] = found.pop("table-2-cells")
    if audit.own_results:
        found["own-results"] = _ledger(audit.own_results, "stated")
    return found


def _ledger(findings: Iterable[Finding], figure: str) -> Table:
    rows = [(one.id, one.says, one.printed, one.ours, one.verdict) for one in findings]
    return [("id", "claim", figure, "ours", "verdict"), *rows]


def document(audit: Audit, figures: Sequence[str], steps: Sequence[Step]) -> bytes:
    body = [
        *_conclusion(audit),
        *_discrepancies(audit),
        *_ledger_and_tables(audit),
        *_papers_figures([name for name in figures if not DRAWINGS[name].is_own]),
        *_own_results(audit, [name for name in figures if DRAWINGS[name].is_own]),
        *_checking(steps),
        *_certificates(audit),
    ]
    return "\n".join([PREAMBLE, *body, r"\end{document}", ""]).encode()


def _heading(words: str, level: str = "section", room: str = "4cm") -> str:
    return rf"\room{{{room}}}\{level}{{{escaped(words)}}}"


def _paragraph(words: str) -> str:
    return rf"{escaped(words)}\par"


def _conclusion(audit: Audit) -> Iterator[str]:
    yield rf"{{\Large\bfseries {escaped(conclusion.TITLE)}\par}}"
    yield _paragraph(f"The numerical claims of {conclusion.PAPER}, as certify audit judged them.")
    yield _heading("Conclusion")
    yield rf"\textbf{{{escaped(conclusion.headline(audit))}}}\par"
    if standings := conclusion.standings(audit):
        yield from table_lines([conclusion.Standing._fields, *standings])
    yield from map(_paragraph, (*conclusion.counts(audit), *audit.undrawn))
    if audit.failures:
        yield _heading("Unexpected failures")
        yield from table_lines(_ledger(audit.failures, "figure"))


def _discrepancies(audit: Audit) -> Iterator[str]:
    cells = simulated_cells(audit.claims, only_differing=True)
    if audit.discrepancies or cells[1:]:
        yield _heading("Discrepancies")
    for discrepancy, findings in audit.discrepancies.items():
        yield _heading(discrepancy.title, "subsection")
        yield _paragraph(f"{discrepancy.account} {conclusion.causes(findings)}")
        for one in findings:
            if not any(row.cell for row in one.rows):
                words = f"{one.id} is {one.verdict}. Printed: {one.printed}. Ours: {one.ours}."
                yield _paragraph(" ".join([words, *one.notes]))
    if cells[1:]:
        yield _heading(conclusion.CELLS_TITLE, "subsection")
        yield _paragraph(f"{conclusion.CELLS_WORDS} {conclusion.causes(audit.claims)}")
        yield from table_lines(cells)


def _ledger_and_tables(audit: Audit) -> Iterator[str]:
    if not audit.claims:
        return
    yield _heading("The ledger")
    yield from table_lines([("verdict", "meaning"), *VERDICTS.items()])
    yield _paragraph("Lower bounds are rounded down, and upper bounds up.")
    yield r"\input{ledger}"
    if names := [name for name in typeset_tables(audit) if name.startswith("table-")]:
        yield _heading("The paper's tables, beside our values")
    for name in names:
        yield _heading(name.replace("-", " ").capitalize(), "subsection*")
        simulated = (one for one in audit.claims if one.id.startswith(name) and any(r.cell for r in one.rows))
        yield from map(_paragraph, dict.fromkeys(note for one in simulated for note in one.notes))
        yield rf"\input{{{name}}}"


def _figure(name: str) -> Iterator[str]:
    drawing = DRAWINGS[name]
    yield r"\noindent\begin{minipage}{\linewidth}"
    yield rf"\centerline{{\includegraphics[width=0.68\linewidth]{{{name}.pdf}}}}"
    yield rf"\small\textbf{{{escaped(drawing.title)}.}} {escaped(drawing.caption)}"
    yield r"\end{minipage}\par\bigskip"


def _papers_figures(names: Sequence[str]) -> Iterator[str]:
    if names:
        yield _heading("Figures", room="13cm")
        yield _paragraph(conclusion.FIGURES_WORDS)
    for name in names:
        yield from _figure(name)


def _own_results(audit: Audit, figures: Sequence[str]) -> Iterator[str]:
    if audit.own_results or figures:
        yield _heading(conclusion.OWN_TITLE)
        yield _paragraph(conclusion.OWN_WORDS)
    if audit.own_results:
        yield r"\input{own-results}"
    for name in figures:
        yield from _figure(name)


def _checking(steps: Sequence[Step]) -> Iterator[str]:
    yield _heading(contents.GUIDE_TITLE)
    for step in steps:
        yield _paragraph(step.words)
        if step.command:
            yield rf"\nopagebreak\quad\verb|{step.command}|\par"
        if step.files:
            yield rf"{{\footnotesize\leftskip1em {escaped(', '.join(step.files))}\par}}"


def _certificates(audit: Audit) -> Iterator[str]:
    if not audit.proofs:
        return
    yield _heading("The certificates")
    yield _heading("From each claim to its certificates", "subsection*")
    rows = [(claim, file, digest[:SHORT_DIGEST]) for claim, _, file, _, digest in contents.index(audit)[1:]]
    yield from table_lines([("claim", "certificate", "SHA-256 begins"), *(row for row in rows if row[1])])
    yield _heading("What each certificate proves", "subsection*")
    premises = list(dict.fromkeys(premise for proof in audit.proofs for premise in proof.premises))
    for proof in audit.proofs:
        numbers = ", ".join(map(str, sorted(premises.index(one) + 1 for one in proof.premises)))
        yield r"\noindent\begin{minipage}{\linewidth}\small\raggedright"
        yield rf"\textbf{{{escaped(proof.file)}}}\hfill{{\scriptsize\ttfamily {proof.sha256}}}\par"
        yield escaped(f"{proof.statement} Written proofs: {numbers or 'none'}.")
        yield r"\end{minipage}\par\smallskip"
    yield _heading("The written proofs that the verdicts take for granted", "subsection*")
    yield from (rf"{{\small {n}. {escaped(premise)}.\par}}" for n, premise in enumerate(premises, 1))
