"""Printing that the commands share. Results go to stdout, progress and warnings to stderr."""

import json
from collections.abc import Sequence

import click

from certify.cli.terminal import printable, progress_bar, warn
from certify.exact import exact_text, leading_digits
from certify.reports import FileReport

__all__ = [
    "print_json",
    "printable",
    "progress_bar",
    "report_json",
    "say",
    "say_premises",
    "say_report",
    "warn",
]


def say(*lines: str) -> None:
    for line in lines or ("",):
        click.echo(printable(line))


def print_json(document: object) -> None:
    click.echo(json.dumps(document, indent=2))


def say_report(report: FileReport) -> None:
    name = f" {report.path}" if report.path else ""
    if not report.verified:
        say(f"{report.status.upper()}{name}: {report.reason}")
        return
    say(f"VERIFIED{name}", f"  {report.statement}")
    counts = ", ".join(f"{name} {count:,}" for name, count in report.counts.items())
    say(f"  Checked in Arb: {counts}.")
    say_premises(report.premises)


def say_premises(premises: Sequence[str]) -> None:
    say("  Taken from written proofs:", *(f"    - {premise}" for premise in premises))


def report_json(report: FileReport) -> dict[str, object]:
    guarantee, margin = report.guarantee, report.smallest_margin
    return {
        "path": None if report.path is None else str(report.path),
        "verified": report.verified,
        "status": report.status,
        "reason": report.reason or None,
        "sha256": report.sha256,
        "kind": report.kind,
        "statement": report.statement,
        "claim": guarantee
        and {
            "bound": exact_text(guarantee.bound),
            "from": guarantee.capacities.first,
            "to": guarantee.capacities.last,
            "valuations": str(guarantee.valuations),
        },
        "benchmark": guarantee and guarantee.benchmark,
        "premises": report.premises,
        "counts": dict(report.counts),
        "smallest_margin": None if margin is None else leading_digits(margin),
    }
