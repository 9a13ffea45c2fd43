"""`certify audit`."""

import textwrap
from dataclasses import asdict
from typing import Any

import click

from certify.audit import audit
from certify.audit.findings import Audit, Finding, Row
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
@click.option("--html", metavar="FILE", help="Write the ledger and the figures as one page.")
@click.option(
    "--export", metavar="DIR", help="Write the tables as CSV and LaTeX, the figures as SVG and PDF."
)
@click.option(
    "--certificates", metavar="DIR", help="Take the certificates from here.  [default: the bundled ones]"
)
@options.jobs
@options.as_json
def command(ids: tuple[str, ...], as_json: bool, **request: Any) -> Exit:
    """Judge every numerical claim of the paper; with an ID or a group, show the evidence in full."""
    with progress_bar("claims") as progress:
        result = audit(*ids, **request, progress=progress)
    for reason in result.undrawn:
        warn(reason)
    if as_json:
        print_json(_json(result))
        return result.exit_code
    if ids:
        for finding in result.claims:
            _say_evidence(finding)
    else:
        _say_ledger(result)
    counts = ", ".join(f"{count} {verdict}" for verdict, count in result.counts.items() if count)
    failures = ", ".join(finding.id for finding in result.failures)
    _say_wrapped(f"{counts}. " + (f"FAILED: {failures}." if failures else "No unexpected failure."))
    return result.exit_code


def _say_wrapped(text: str, indent: str = "") -> None:
    say(*textwrap.wrap(text, WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False))


def _say_columns(rows: list[tuple[str, ...]], indent: str = "") -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    say(*((indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows))


def _say_ledger(result: Audit) -> None:
    lines = [(finding.id, finding.verdict, finding.printed, finding.ours) for finding in result.claims]
    _say_columns([("ID", "VERDICT", "PRINTED", "OURS"), *lines])
    for discrepancy, findings in result.discrepancies.items():
        say("", f"Known discrepancy: {discrepancy.title}")
        _say_wrapped(f"{discrepancy.account} See {', '.join(finding.id for finding in findings)}.", "  ")
    say()
    _say_wrapped(f"{result.scope} certify audit ID shows a claim's evidence and names its certificates.")


def _say_evidence(finding: Finding) -> None:
    say(f"{finding.verdict.upper()} {finding.id}")
    _say_wrapped(f"{finding.where}: {finding.says}", "  ")
    if finding.rows:
        rows = [
            (row.label, row.printed, row.form, row.ours, row.outcome, row.difference) for row in finding.rows
        ]
        _say_columns([("", "printed", "as", "ours", "", ""), *rows], "  ")
    for note in finding.notes if finding.rows else (finding.ours,):
        _say_wrapped(note, "  ")
    for proof in finding.certificates:
        _say_wrapped(f"Checked in Arb, from {proof.title}: {proof.statement}", "  ")
        say_premises(proof.premises)
    if finding.discrepancy:
        _say_wrapped(f"Known discrepancy: {finding.discrepancy.account}", "  ")
    say()


def _json(result: Audit) -> dict[str, object]:
    claims = [
        {
            **{key: getattr(finding, key) for key in ("id", "where", "says", "printed", "verdict", "ours")},
            "failed": finding.failed,
            "discrepancy": finding.discrepancy and finding.discrepancy.id,
            "rows": list(map(_row_json, finding.rows)),
            "notes": finding.notes,
            "certificates": list(map(asdict, finding.certificates)),
        }
        for finding in result.claims
    ]
    known = [{"id": one.id, "title": one.title, "account": one.account} for one in result.discrepancies]
    return {
        "passed": bool(result),
        "full": result.full,
        "counts": result.counts,
        "discrepancies": known,
        "claims": claims,
    }


def _row_json(row: Row) -> dict[str, object]:
    lower, upper = row.value.lower, row.value.upper
    return {
        **{key: getattr(row, key) for key in ("label", "printed", "form", "ours", "outcome")},
        "lower": None if lower is None else lower_text(lower, JSON_PLACES),
        "upper": None if upper is None else upper_text(upper, JSON_PLACES),
    }
