"""`certify rerun`."""

from typing import Any

import click

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.output import print_json, progress_bar, say, say_premises
from certify.commands.rerun import RerunResult, rerun
from certify.errors import Exit
from certify.exact import exact_text, lower_text
from certify.paper import ALGORITHM_LAST_CAPACITY, ALGORITHM_TARGET


@click.command("rerun")
@options.capacity(f"2..{ALGORITHM_LAST_CAPACITY}")
@click.option("--target", default=ALGORITHM_TARGET, show_default=True, metavar="X", help="The algorithm's x.")
@click.option("--intervals", type=int, metavar="N", help="Its N.  [default: 12000 up to C = 100, then 100]")
@options.solver("clarabel")
@click.option("--csv", metavar="FILE", help="Write the bound for each capacity here.")
@click.option("--out", metavar="FILE", help="Write the certificate here.")
@click.option("--explicit", is_flag=True, help="Check, and write, each line's multipliers s.")
@options.sweep
def command(as_json: bool, max_capacity: int, max_work: int, **request: Any) -> Exit:
    """Run the paper's Algorithm 1 on its uniform grid, checking every cell."""
    with progress_bar("stretches") as progress:
        result = rerun(
            **request, limits=Limits(max_capacity=max_capacity, max_work=max_work), progress=progress
        )
    if as_json:
        print_json(_json(result))
    else:
        _describe(result)
    return Exit.VERIFIED


def _describe(result: RerunResult) -> None:
    say(f"{'C':>6}  {'cells':>8}  {'bound':<11}  {'printed':<8}  difference")
    for row in result.rows:
        line = f"{row.capacity:>6}  {row.intervals:>8}  {lower_text(row.bound, 9)}"
        if row.printed is not None:
            line += f"  {lower_text(row.printed, 6)}  {float(row.bound - row.printed):+.1e}"
        say(line)
    say("", f"VERIFIED; the least bound is at C = {result.worst_capacity}", f"  {result.statement}")
    say(f"  Checked in Arb: cells {sum(row.intervals for row in result.rows):,}, each with its line.")
    say_premises(result.premises)


def _json(result: RerunResult) -> dict[str, object]:
    return {
        "bound": exact_text(result.bound),
        "worst_capacity": result.worst_capacity,
        "statement": result.statement,
        "premises": result.premises,
        "rows": [
            {
                "C": row.capacity,
                "bound": exact_text(row.bound),
                "intervals": row.intervals,
                "printed": None if row.printed is None else lower_text(row.printed, 6),
            }
            for row in result.rows
        ],
    }
