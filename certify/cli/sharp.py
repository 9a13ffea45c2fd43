"""`certify sharp`: its options, its JSON, and the details that `--verbose` adds."""

from typing import Any

import click

from certify.cli import options
from certify.cli.help import Command
from certify.cli.output import Output, progress_bar, report_json, say, say_report
from certify.cli.prove import RULE_NAMES, search_request
from certify.commands.sharp import BENCHMARKS, RULES, sharp
from certify.errors import Exit
from certify.exact import exact_text, lower_text, upper_text
from certify.proving.results import SharpResult
from certify.text.layout import Table


@click.command("sharp", cls=Command)
@options.capacity("2..")
@click.option(
    "--digits", default=12, show_default=True, metavar="N", help="The two bounds differ by less than 10^-N."
)
@options.valuations
@options.benchmark(BENCHMARKS)
@click.option("--out", metavar="DIR", help="Save the certificates in this folder.")
@click.option("--plot", metavar="FILE", help="Draw the share against the capacity: .png, .svg or .pdf.")
@click.option("--table", is_flag=True, help="Also give the share at each capacity of the range.")
@click.option("--csv", metavar="FILE", help="Save that table here.")
@options.solver("newton")
@click.option("--rule", type=click.Choice(RULES), help="The argument to use, as in prove.")
@options.long_search
@options.some_limits("max_block_capacity")
@options.output
def command(output: Output, **request: Any) -> Exit:
    """Find the exact share of the best revenue that one fixed price is sure to earn. A proof bounds it from
    below, and a counterexample from above.

    Examples:
      certify sharp
      certify sharp --capacity 2..30 --table --plot shares.png
      certify sharp --benchmark fixed-service --digits 30
    """
    with progress_bar("jobs") as progress:
        result = sharp(**search_request(request), progress=progress)
    places = result.digits + 1
    output.present(result, lambda: _json(result, places), lambda: _describe(result, places))
    return Exit.VERIFIED


def _describe(result: SharpResult, places: int) -> None:
    if result.table:
        rows = [
            (str(r.capacity), lower_text(r.lower, places), upper_text(r.upper, places)) for r in result.table
        ]
        say(Table(rows, ("C", "lower", "upper")), "")
    say(f"The worst-case ratio for {result.valuations} valuations and C = {result.capacities} is")
    say(f"  at least {lower_text(result.lower, places)}", f"  at most  {upper_text(result.upper, places)}")
    if result.others_at_least is not None:
        floor = exact_text(result.others_at_least)
        say(f"The worst capacity is C = {result.worst_capacity}: every other one is proved to reach {floor}.")
    say(f"Rule: {RULE_NAMES[result.rule]}.")
    for certificate in result.all_certificates:
        say()
        say_report(certificate.report)


def _json(result: SharpResult, places: int) -> dict[str, object]:
    return {
        "lower": lower_text(result.lower, places),
        "upper": upper_text(result.upper, places),
        "worst_capacity": result.worst_capacity,
        "others_at_least": result.others_at_least and exact_text(result.others_at_least),
        "valuations": str(result.valuations),
        "certificates": [
            report_json(one.report) for one in (result.lower_certificate, result.upper_certificate)
        ],
        "rule": result.rule,
        "benchmark": result.benchmark,
        "others_certificates": [report_json(one.report) for one in result.others_certificates],
        "table": [
            {
                "C": row.capacity,
                "lower": lower_text(row.lower, places),
                "upper": upper_text(row.upper, places),
            }
            for row in result.table
        ],
    }
