"""The ledger, and the paper's tables beside our values, as rows of text and as CSV."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from certify.audit.findings import Audit, Finding, Row

Table = list[Sequence[str]]  # the first row is the heading

CELL_HEADING = "as described", "as programmed", "cause"
SIGNED_NUMBER = re.compile(r"[-+][0-9.]+(e[-+][0-9]+)?%?")


def tables(audit: Audit) -> dict[str, Table]:
    """The ledger, one table for each of the paper's that was audited, and this project's results."""
    found = {"ledger": _ledger(audit.claims, "printed")}
    for finding in audit.claims:
        group, _, name = finding.id.partition(".")
        if group.startswith("table-"):
            table = found.setdefault(group, [("claim", "entry", "printed", "as", "ours", "outcome")])
            table += [(name, row.label, row.printed, row.form, row.ours, row.outcome) for row in finding.rows]
    for name, table in (
        ("table-2-cells", simulated_cells(audit.claims)),
        ("own-results", _ledger(audit.own_results, "stated")),
    ):
        if table[1:]:
            found[name] = table
    return found


def _ledger(findings: Iterable[Finding], figure: str) -> Table:
    rows = [(one.id, one.where, one.printed, one.ours, one.verdict, one.says) for one in findings]
    return [("id", "where", figure, "ours", "verdict", "says"), *rows]


def simulated_cells(findings: Iterable[Finding], only_differing: bool = False) -> Table:
    rows = [
        (finding.id.partition(".")[2], row.label, row.printed, *cell_texts(row))
        for finding in findings
        for row in finding.rows
        if row.cell and (row.cell.cause or not only_differing)
    ]
    return [("column", "size", "printed", *CELL_HEADING), *rows]


def cell_texts(row: Row) -> tuple[str, ...]:
    """Under CELL_HEADING, with a star on a value that differs from the printed one."""
    if (cell := row.cell) is None:
        return ()
    both = (cell.described, cell.described_outcome), (cell.programmed, cell.programmed_outcome)
    return *(ours if outcome == "agrees" else f"{ours} *" for ours, outcome in both), cell.cause


def evidence_rows(finding: Finding) -> Table:
    """A claim's figures beside ours."""
    if any(row.cell for row in finding.rows):
        return [row[1:] for row in simulated_cells([finding])]
    rows = [
        (row.label, row.printed, row.form, row.ours, f"{row.outcome} {row.difference}".strip())
        for row in finding.rows
    ]
    return [("", "stated" if finding.is_own else "printed", "as", "ours", "outcome"), *rows]


def as_csv(table: Table) -> bytes:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(map(_inert, row) for row in table)
    return stream.getvalue().encode("utf-8-sig")  # without the mark, spreadsheets misread ±


def _inert(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return (
        f"'{cell}"
        if cell.startswith(("=", "+", "-", "@", "\t", "\r")) and not SIGNED_NUMBER.fullmatch(cell)
        else cell
    )
