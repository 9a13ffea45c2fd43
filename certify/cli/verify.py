"""`certify verify`: its options, its JSON, and the details that `--verbose` adds."""

import click

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.help import Command
from certify.cli.output import Output, progress_bar, report_json, say_report, warn
from certify.commands.gate import Gate
from certify.commands.verify import Verification, verify_against
from certify.errors import Exit
from certify.request import BENCHMARKS


@click.command("verify", cls=Command)
@click.argument("paths", nargs=-1, metavar="[FILE|DIR|bundled:NAME]...")
@click.option(
    "--at-least",
    multiple=True,
    metavar="SHARE",
    help="Require a guarantee of at least this share: 0.9755, 97.55% or 15/19.",
)
@click.option(
    "--capacity",
    multiple=True,
    metavar="RANGE",
    help='Require it for these numbers of units: "22", "2..100", or "2.." for every number from 2 on.',
)
@click.option(
    "--valuations",
    multiple=True,
    metavar="CLASS",
    help=f"Require it for this class or a wider one: {options.VALUATIONS_HELP} uniform means alpha=2.",
)
@click.option(
    "--benchmark",
    multiple=True,
    type=click.Choice(BENCHMARKS),
    help="Require it against these prices. A guarantee against a later choice also meets an earlier one.",
)
@options.limits
@options.timeout
@options.output
def command(
    paths: tuple[str, ...],
    at_least: tuple[str, ...],
    capacity: tuple[str, ...],
    valuations: tuple[str, ...],
    benchmark: tuple[str, ...],
    timeout: str | None,
    output: Output,
    **limits: int,
) -> Exit:
    """Check certificates, or with no path all the stored ones.

    A file passes if it proves its own claim, whatever that is. To require a particular guarantee, add the
    first four options below. With any of them, the valuations are mhr and the benchmark is inventory unless
    you say otherwise. Each file must meet every requirement, also one that is repeated.

    Examples:
      certify verify
      certify verify bundled:mhr-9755
      certify verify proof.json --at-least 97.55% --capacity 2..
    """
    gate = Gate.of(at_least, capacity, valuations, benchmark)
    with progress_bar() as progress:
        result = verify_against(gate, paths, Limits(**limits), progress, timeout)
    unusable = [report for report in result.files if report.exit_code == Exit.BAD_INPUT]
    for report in unusable:
        warn(f"{report.path}: {report.reason}")
    if output.as_json or len(unusable) < len(result.files):  # or the complaints have said it all
        output.present(result, lambda: _json(result), lambda: _describe(result))
    return result.exit_code


def _describe(result: Verification) -> None:
    for report in result.files:
        say_report(report)


def _json(result: Verification) -> dict[str, object]:
    return {"verified": result.verified, "files": list(map(report_json, result.files)), "notes": result.notes}
