"""The ledger, and the paper's tables beside our values, as CSV and LaTeX."""

import csv
import io
import re
from collections.abc import Sequence

from certify.audit.findings import Audit

Table = list[Sequence[str]]  # the first row is the heading

LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "|": r"\textbar{}",
    "<": "$<$",
    ">": "$>$",
    "[": "{[}",  # after a line break it would open an optional argument
    "±": r"$\pm$",
}
SIGNED_NUMBER = re.compile(r"[-+][0-9.]+(e[-+][0-9]+)?%?")


def tables(audit: Audit) -> dict[str, Table]:
    """The ledger, and one table for each of the paper's that was audited."""
    found: dict[str, Table] = {"ledger": [("id", "where", "printed", "ours", "verdict")]}
    for finding in audit.claims:
        found["ledger"].append((finding.id, finding.where, finding.printed, finding.ours, finding.verdict))
        group, _, name = finding.id.partition(".")
        if group.startswith("table-"):
            table = found.setdefault(group, [("claim", "entry", "printed", "as", "ours", "outcome")])
            table += [(name, row.label, row.printed, row.form, row.ours, row.outcome) for row in finding.rows]
    return found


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


def as_latex(table: Table) -> bytes:
    heading, *body = (" & ".join(map(_escaped, row)) + r" \\" for row in table)
    columns = "l" * len(table[0])
    lines = [
        r"% Needs \usepackage{longtable}.",
        rf"\begin{{longtable}}{{{columns}}}",
        heading,
        r"\hline\endhead",
    ]
    return "\n".join([*lines, *body, r"\end{longtable}", ""]).encode()


def _escaped(cell: str) -> str:
    return "".join(LATEX.get(character, character if character.isprintable() else " ") for character in cell)
