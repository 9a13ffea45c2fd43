"""`certify audit`."""

import textwrap
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import click

from certify.audit import audit
from certify.audit.findings import Audit, Finding, Row
from certify.audit.report import conclusion
from certify.audit.report.tables import Table, evidence_rows, simulated_cells
from certify.cli import options
from certify.cli.output import print_json, progress_bar, say, say_premises, warn
from certify.errors import Exit
from certify.exact import lower_text, upper_text

WIDTH = 110
JSON_PLACES = 15


@click.command("audit")
@click.argument("ids", nargs=-1, metavar="[ID]...")
@click.option(
    "--full", is_flag=True, help="Repeat Table 2 a hundred times, and rerun Algorithm 1 at every C."
)
@click.option("--html", metavar="FILE", help="Write the report as one page.")
@click.option(
    "--export",
    metavar="DIR",
    help="Write a folder that stands alone: the report, its certificates, and a checker.",
)
@click.option(
    "--certificates", metavar="DIR", help="Take the certificates from here.  [default: the bundled ones]"
)
@options.jobs
@options.as_json
def command(ids: tuple[str, ...], as_json: bool, **request: Any) -> Exit:
    """Judge every numerical claim of the paper; with an ID or a group, show the evidence in full.

    The group "project" holds this project's own results.
    """
    with progress_bar("claims") as progress:
        result = audit(*ids, **request, progress=progress)
    for reason in result.undrawn:
        warn(reason)
    if result.strays:
        warn(f"the export folder holds other .json files, which verify will read too: {_few(result.strays)}")
    if as_json:
        print_json(_json(result))
        return result.exit_code
    _say_conclusion(result)
    if ids:
        _say_in_full(result)
    else:
        _say_discrepancies(result)
        _say_ledger(result)
    failures = ", ".join(finding.id for finding in result.failures)
    ending = f"FAILED: {failures}." if failures else "No unexpected failure."
    _say_wrapped(f"{conclusion.tally(result.claims or result.own_results)}. {ending}")
    return result.exit_code


def _few(names: Sequence[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if names[3:] else "")


def _say_wrapped(text: str, indent: str = "") -> None:
    say(*textwrap.wrap(text, WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False))


def _say_columns(rows: Table, indent: str = "") -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    say(*((indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows))


def _say_conclusion(result: Audit) -> None:
    _say_wrapped(conclusion.headline(result))
    _say_columns([*conclusion.standings(result)], "  ")
    for remark in conclusion.remarks(result):
        _say_wrapped(remark)
    say()


def _say_discrepancies(result: Audit) -> None:
    for discrepancy, findings in result.discrepancies.items():
        say(f"Known discrepancy: {discrepancy.title}")
        words = (
            discrepancy.account,
            conclusion.causes(findings),
            f"See {', '.join(one.id for one in findings)}.",
        )
        _say_wrapped(" ".join(filter(None, words)), "  ")
        say()
    if (cells := simulated_cells(result.claims, only_differing=True))[1:]:
        say(conclusion.CELLS_TITLE)
        _say_wrapped(f"{conclusion.CELLS_WORDS} {conclusion.causes(result.claims)}", "  ")
        _say_columns(cells, "  ")
        say()


def _say_ledger(result: Audit) -> None:
    def say_lines(findings: Sequence[Finding], figure: str) -> None:
        lines = [(finding.id, finding.verdict, finding.printed, finding.ours) for finding in findings]
        _say_columns([("ID", "VERDICT", figure, "OURS"), *lines])
        say()

    say_lines(result.claims, "PRINTED")
    if result.own_results:
        _say_own_heading()
        say_lines(result.own_results, "STATED")
    say("certify audit ID shows a claim's evidence and names its certificates.")


def _say_own_heading() -> None:
    say(conclusion.OWN_TITLE)
    _say_wrapped(conclusion.OWN_WORDS, "  ")
    say()


def _say_in_full(result: Audit) -> None:
    for finding in result.claims:
        _say_evidence(finding)
    if result.own_results:
        _say_own_heading()
    for finding in result.own_results:
        _say_evidence(finding)


def _say_evidence(finding: Finding) -> None:
    say(f"{finding.verdict.upper()} {finding.id}")
    _say_wrapped(f"{finding.where}: {finding.says}", "  ")
    if finding.rows:
        _say_columns(evidence_rows(finding), "  ")
    for note in finding.notes if finding.rows else (finding.ours,):
        _say_wrapped(note, "  ")
    for proof in finding.certificates:
        _say_wrapped(f"Checked in Arb, from {proof.title}: {proof.statement}", "  ")
        say_premises(proof.premises)
    if finding.discrepancy:
        _say_wrapped(f"Known discrepancy: {finding.discrepancy.account}", "  ")
    say()


def _json(result: Audit) -> dict[str, object]:
    known = [{"id": one.id, "title": one.title, "account": one.account} for one in result.discrepancies]
    return {
        "passed": bool(result),
        "full": result.full,
        "conclusion": conclusion.headline(result),
        "theorems": [standing._asdict() for standing in conclusion.standings(result)],
        "counts": result.counts,
        "discrepancies": known,
        "claims": list(map(_finding_json, result.claims)),
        "own_results": list(map(_finding_json, result.own_results)),
    }


def _finding_json(finding: Finding) -> dict[str, object]:
    proof_keys = "name", "sha256", "statement", "premises", "kind", "file"
    return {
        **{key: getattr(finding, key) for key in ("id", "where", "says", "printed", "verdict", "ours")},
        "failed": finding.failed,
        "discrepancy": finding.discrepancy and finding.discrepancy.id,
        "rows": list(map(_row_json, finding.rows)),
        "notes": finding.notes,
        "certificates": [{key: getattr(proof, key) for key in proof_keys} for proof in finding.certificates],
    }


def _row_json(row: Row) -> dict[str, object]:
    lower, upper = row.value.lower, row.value.upper
    return {
        **{key: getattr(row, key) for key in ("label", "printed", "form", "ours", "outcome")},
        "lower": None if lower is None else lower_text(lower, JSON_PLACES),
        "upper": None if upper is None else upper_text(upper, JSON_PLACES),
        "cell": row.cell and asdict(row.cell),
    }
