"""Printing that the commands share. Results go to stdout, progress and warnings to stderr."""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import click

from certify.exact import exact_text, leading_digits
from certify.reports import FileReport


def printable(text: str) -> str:
    """Users' text with its control characters spelt out, so that it cannot steer the terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def say(*lines: str) -> None:
    for line in lines or ("",):
        click.echo(printable(line))


def warn(line: str) -> None:
    click.echo(f"certify: {printable(line)}", err=True)


def print_json(document: object) -> None:
    click.echo(json.dumps(document, indent=2))


@contextmanager
def progress_bar(unit: str) -> Iterator[Callable[[int, int], None] | None]:
    """A callback for (done, total); None unless stderr is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(unit=f" {unit}", leave=False, delay=0.3) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield advance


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
        "premises": report.premises,
        "counts": dict(report.counts),
        "smallest_margin": None if margin is None else leading_digits(margin),
    }
