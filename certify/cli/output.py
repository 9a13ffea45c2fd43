"""Printing that the commands share. Results go to stdout, progress and warnings to stderr."""

import json
import shutil
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import click

from certify.cli.terminal import progress_bar, warn
from certify.exact import exact_text, leading_digits
from certify.reports import FileReport
from certify.text.layout import NARROWEST, NO_BREAK, WIDTH, Part, Summarised, as_lines, printable
from certify.text.phrases import file_name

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


@dataclass(frozen=True)
class Output:
    """How much to print, as `--json`, `--verbose` and `--quiet` ask."""

    as_json: bool = False
    verbose: bool = False
    quiet: bool = False

    def present(
        self, result: Summarised, document: Callable[[], object], details: Callable[[], None]
    ) -> None:
        """Print the result's summary, followed under `--verbose` by `details`; or its JSON `document`."""
        if self.quiet:
            return
        if self.as_json:
            print_json(document())
            return
        say(*result.summary())
        if self.verbose:
            say("", "In detail:", "")
            details()


def say(*parts: Part) -> None:
    """Print paragraphs and tables, wrapped to the terminal. With no argument, print a blank line."""
    is_terminal = sys.stdout is not None and sys.stdout.isatty()
    width = max(NARROWEST, min(WIDTH, shutil.get_terminal_size().columns)) if is_terminal else WIDTH
    for line in as_lines(parts or ("",), width):
        click.echo(line)


def print_json(document: object) -> None:
    click.echo(json.dumps(document, indent=2))


def say_report(report: FileReport) -> None:
    name = f"{NO_BREAK}{file_name(report.path)}" if report.path else ""
    if not report.verified:
        say(f"{report.status.upper()}{name}", f"  {report.reason}")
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
