"""`certify verify`."""

import click

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.output import print_json, report_json, say, say_report, warn
from certify.commands.verify import verify
from certify.errors import Exit


@click.command("verify")
@click.argument("paths", nargs=-1, metavar="[FILE|DIR]...")
@click.option("--at-least", metavar="X", help="Require a bound of at least X: 0.9755, 97.55% or 15/19.")
@click.option("--capacity", metavar="R", help="Require these capacities: 22, 2..100 or 2..")
@click.option(
    "--valuations", metavar="CLASS", help="Require this class or a wider one.  [default in a gate: mhr]"
)
@options.as_json
@options.limits
def command(
    paths: tuple[str, ...],
    at_least: str | None,
    capacity: str | None,
    valuations: str | None,
    as_json: bool,
    **limits: int,
) -> Exit:
    """Check certificates; with no path, the bundled ones."""
    result = verify(
        *paths, at_least=at_least, capacity=capacity, valuations=valuations, limits=Limits(**limits)
    )
    for report in result.files:
        if report.exit_code == Exit.BAD_INPUT:
            warn(f"{report.path}: {report.reason}")
        elif not as_json:
            say_report(report)
    if as_json:
        print_json({"verified": result.verified, "files": [report_json(report) for report in result.files]})
    elif len(result.files) > 1:
        say(f"{sum(map(bool, result.files))} of {len(result.files)} passed.")
    return result.exit_code
