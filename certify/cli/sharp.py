"""`certify sharp`."""

from typing import Any

import click

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.output import print_json, progress_bar, report_json, say, say_report
from certify.commands.sharp import SharpResult, sharp
from certify.errors import Exit
from certify.exact import exact_text, lower_text, upper_text


@click.command("sharp")
@options.capacity("2..")
@click.option(
    "--digits", default=12, show_default=True, metavar="N", help="The bounds differ by less than 10^-N."
)
@options.valuations
@options.solver("newton")
@click.option("--out", metavar="DIR", help="Write the two certificates into this folder.")
@click.option("--table", is_flag=True, help="Also enclose each capacity of the range.")
@click.option("--csv", metavar="FILE", help="Write that table here.")
@options.sweep
def command(as_json: bool, max_capacity: int, max_work: int, **request: Any) -> Exit:
    """Enclose the exact worst-case ratio from both sides."""
    with progress_bar("capacities") as progress:
        result = sharp(
            **request, limits=Limits(max_capacity=max_capacity, max_work=max_work), progress=progress
        )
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
    for certificate in (result.lower_certificate, result.upper_certificate):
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
        "table": [
            {
                "C": row.capacity,
                "lower": lower_text(row.lower, places),
                "upper": upper_text(row.upper, places),
            }
            for row in result.table
        ],
    }
