"""`certify sharp`."""

from typing import Any

import click

from certify.cli import options
from certify.cli.output import print_json, progress_bar, report_json, say, say_report
from certify.cli.prove import RULE_NAMES, search_request
from certify.commands.outcome import SharpResult
from certify.commands.sharp import RULES, sharp
from certify.errors import Exit
from certify.exact import exact_text, lower_text, upper_text


@click.command("sharp")
@options.capacity("2..")
@click.option(
    "--digits", default=12, show_default=True, metavar="N", help="The bounds differ by less than 10^-N."
)
@options.valuations
@options.solver("newton")
@click.option("--rule", type=click.Choice(RULES), help="[default: as for prove]")
@click.option("--out", metavar="DIR", help="Write the certificates into this folder.")
@click.option("--table", is_flag=True, help="Also enclose each capacity of the range.")
@click.option("--csv", metavar="FILE", help="Write that table here.")
@options.sweep
@options.some_limits("max_block_capacity")
def command(as_json: bool, **request: Any) -> Exit:
    """Enclose the exact worst-case ratio from both sides."""
    with progress_bar("tasks") as progress:
        result = sharp(**search_request(request), progress=progress)
    places = request["digits"] + 1
    if as_json:
        print_json(_json(result, places))
    else:
        _describe(result, places, request["table"])
    return Exit.VERIFIED


def _describe(result: SharpResult, places: int, with_table: bool) -> None:
    if with_table:
        say(f"{'C':>6}  {'lower':<{places + 2}}  upper")
        say(
            *(
                f"{r.capacity:>6}  {lower_text(r.lower, places)}  {upper_text(r.upper, places)}"
                for r in result.table
            ),
            "",
        )
    say(f"The worst-case ratio for {result.valuations} valuations and C = {result.capacities} is")
    say(f"  at least {lower_text(result.lower, places)}", f"  at most  {upper_text(result.upper, places)}")
    if result.others_at_least is not None:
        floor = exact_text(result.others_at_least)
        say(f"The worst capacity is C = {result.worst_capacity}: every other one is proved to reach {floor}.")
    say(f"Rule: {RULE_NAMES[result.rule]}.")
    for certificate in (result.lower_certificate, result.upper_certificate, *result.others_certificates):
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
