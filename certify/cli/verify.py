"""`certify verify`."""

import click

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.output import print_json, progress_bar, report_json, say, say_report, warn
from certify.commands.gate import Gate
from certify.commands.verify import verify_against
from certify.errors import Exit
from certify.request import BENCHMARKS


@click.command("verify")
@click.argument("paths", nargs=-1, metavar="[FILE|DIR|bundled:NAME]...")
@click.option(
    "--at-least", multiple=True, metavar="X", help="Require a bound of at least X: 0.9755, 97.55% or 15/19."
)
@click.option("--capacity", multiple=True, metavar="R", help="Require these capacities: 22, 2..100 or 2..")
@click.option(
    "--valuations",
    multiple=True,
    metavar="CLASS",
    help="Require this class or a wider one; uniform means alpha=2.  [default in a gate: mhr]",
)
@click.option(
    "--benchmark",
    multiple=True,
    type=click.Choice(BENCHMARKS),
    help="Require a bound against these prices; dynamic implies inventory.  [default in a gate: inventory]",
)
@options.as_json
@options.limits
def command(
    paths: tuple[str, ...],
    at_least: tuple[str, ...],
    capacity: tuple[str, ...],
    valuations: tuple[str, ...],
    benchmark: tuple[str, ...],
    as_json: bool,
    **limits: int,
) -> Exit:
    """Check certificates; with no path, the bundled ones.

    Each must meet every requirement, also one that is repeated.
    """
    gate = Gate.of(at_least, capacity, valuations, benchmark)
    with progress_bar() as progress:
        result = verify_against(gate, paths, Limits(**limits), progress)
    for report in result.files:
        if report.exit_code == Exit.BAD_INPUT:
            warn(f"{report.path}: {report.reason}")
        elif not as_json:
            say_report(report)
    if as_json:
        files = [report_json(report) for report in result.files]
        print_json({"verified": result.verified, "files": files, "notes": result.notes})
        return result.exit_code
    for note in result.notes:
        say(note)
    if len(result.files) > 1:
        say(f"{sum(map(bool, result.files))} of {len(result.files)} passed.")
    return result.exit_code
